package io.chipstream.scenario;

import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.dsp.ReceiverFilter;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Track;
import io.chipstream.scenario.spec.BlockedUser;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Who sends and who listens.
 *
 * @param transmitters the cells, then the terminals
 * @param carriersHz those of the transmitters and emitters, by id
 * @param timingsChips what the timing of each adds to its links' delays
 * @param transmitterPlaces by id, for those that have a position or a track
 * @param receiverTracks likewise
 */
record Network(
    List<TransmitterSetup> transmitters,
    List<EmitterSetup> emitters,
    List<Receiver> receivers,
    Map<String, Double> carriersHz,
    Map<String, Double> timingsChips,
    Map<String, Placement> transmitterPlaces,
    Map<String, Track> receiverTracks,
    List<DroppedLinks> dropped,
    List<BlockedUser> blocked,
    FrameStructure frame) {
  /** A receiver's links from the cells and terminals that it can search for and decode. */
  List<Link> tunedLinks(Receiver receiver) {
    ReceiverFilter filter = receiver.radio().filter(frame);
    Set<String> others = emitters.stream().map(EmitterSetup::id).collect(Collectors.toSet());
    return receiver.radio().links().stream()
        .filter(link -> !others.contains(link.transmitter()) && filter.holdsCarrier(link.shiftHz()))
        .toList();
  }
}
