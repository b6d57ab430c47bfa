package io.chipstream.scenario;

import io.chipstream.phy.dsp.ReceiverFilter;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.spec.UsersSpec;
import java.util.Optional;

/**
 * What a link needs to know of a cell, a terminal or an emitter.
 *
 * @param timingChips what its own timing adds to a link's delay
 * @param halfWidthHz how far its signal reaches from its carrier
 * @param direction that of a cell or a terminal
 * @param beaconDbm the power of each code of its beacon, if it sends one
 */
record LinkStart(
    String id,
    double timingChips,
    double carrierHz,
    double halfWidthHz,
    double peakDbm,
    Optional<Double> beaconDbm,
    Optional<Placement> placement,
    Optional<UsersSpec.Traffic> direction) {
  static LinkStart of(Station station) {
    TransmitterSetup setup = station.setup();
    return new LinkStart(
        station.id(),
        station.timingChips(),
        station.carrierHz(),
        ReceiverFilter.CARRIER_EDGE * station.cell().air().frame().chipRateHz(),
        TransmitPower.peakDbm(setup),
        setup.beacon().map(beacon -> beacon.physical().powerDbm()),
        station.placement(),
        Optional.of(station.isCell() ? UsersSpec.Traffic.DOWN : UsersSpec.Traffic.UP));
  }

  static LinkStart of(Emitter emitter) {
    EmitterSetup setup = emitter.setup();
    return new LinkStart(
        setup.id(),
        0,
        emitter.carrierHz(),
        setup.halfWidthHz(),
        // A stream's samples are taken to be of full scale.
        setup.isStream() ? 0 : setup.peakDbm(),
        Optional.empty(),
        emitter.placement(),
        Optional.empty());
  }

  /** The band on its own carrier. */
  Band in(Band band) {
    return new Band(band.air(), band.tables(), carrierHz);
  }

  /** Its carrier less a receiver's. Rounding takes out what the two lost as doubles. */
  double shiftHz(Listener listener, Band band) {
    return (double) Math.round((carrierHz - listener.carrierHz(band)) * 1e3) / 1e3;
  }
}
