package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import io.chipstream.scenario.geometry.PathLoss;
import io.chipstream.scenario.geometry.Position;
import java.util.List;
import java.util.Optional;

/**
 * Makes a link for each placed pair that the scenario does not list.
 *
 * @param pathLoss the macro-cell model by default
 * @param shadowingDb the standard deviation, 0 (the default) to 20 dB
 * @param shadowingDistanceM over which the correlation falls to 1/e, 1 to 100,000 m; 50 by default
 * @param minGainDb a link that never reaches this gain is left out; -300 to 100 dB
 * @param multipath each link's paths; by default one that does not fade
 * @param fadingRate how fast a link fades if neither of its ends ever moves
 * @param departureSpreadDeg the RMS width of the fading at the transmitter, up to 90 degrees; by
 *     default 0
 * @param arrivalSpreadDeg the same at the receiver
 * @param shadowingSeed by default the scenario's seed
 * @param crossLinks with false, terminals reach only base stations, and cells only the other
 *     receivers
 * @param wrapM two shifts by which the plane repeats
 */
@Offered
public record PropagationSpec(
    Optional<PathLoss> pathLoss,
    Optional<Double> shadowingDb,
    Optional<Double> shadowingDistanceM,
    Optional<Double> minGainDb,
    Optional<Multipath> multipath,
    Optional<FadingRate> fadingRate,
    Optional<Double> departureSpreadDeg,
    Optional<Double> arrivalSpreadDeg,
    Optional<Long> shadowingSeed,
    Optional<Boolean> crossLinks,
    List<Position> wrapM) {
  /** Copies the list. */
  public PropagationSpec {
    wrapM = List.copyOf(wrapM);
  }

  /** One with every key left out. */
  public static PropagationSpec defaults() {
    return Components.withOnly(PropagationSpec.class);
  }

  public PropagationSpec withPathLoss(PathLoss pathLoss) {
    return Components.with(this, "pathLoss", pathLoss);
  }

  public PropagationSpec withShadowingDb(double shadowingDb) {
    return Components.with(this, "shadowingDb", shadowingDb);
  }

  public PropagationSpec withShadowingDistanceM(double shadowingDistanceM) {
    return Components.with(this, "shadowingDistanceM", shadowingDistanceM);
  }

  public PropagationSpec withMinGainDb(double minGainDb) {
    return Components.with(this, "minGainDb", minGainDb);
  }

  public PropagationSpec withMultipath(Multipath multipath) {
    return Components.with(this, "multipath", multipath);
  }

  public PropagationSpec withFadingRate(FadingRate fadingRate) {
    return Components.with(this, "fadingRate", fadingRate);
  }

  public PropagationSpec withDepartureSpreadDeg(double departureSpreadDeg) {
    return Components.with(this, "departureSpreadDeg", departureSpreadDeg);
  }

  public PropagationSpec withArrivalSpreadDeg(double arrivalSpreadDeg) {
    return Components.with(this, "arrivalSpreadDeg", arrivalSpreadDeg);
  }

  public PropagationSpec withShadowingSeed(long shadowingSeed) {
    return Components.with(this, "shadowingSeed", shadowingSeed);
  }

  public PropagationSpec withCrossLinks(boolean crossLinks) {
    return Components.with(this, "crossLinks", crossLinks);
  }

  public PropagationSpec withWrapM(Position... wrapM) {
    return Components.with(this, "wrapM", List.of(wrapM));
  }
}
