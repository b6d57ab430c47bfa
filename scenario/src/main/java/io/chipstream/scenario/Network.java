package io.chipstream.scenario;

import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Track;
import java.util.List;
import java.util.Map;

/**
 * Who sends and who listens.
 *
 * @param transmitters the cells, then the terminals
 * @param transmitterPlaces by id, for those that have a position or a track
 * @param receiverTracks likewise
 */
record Network(
    List<TransmitterSetup> transmitters,
    List<Receiver> receivers,
    Map<String, Placement> transmitterPlaces,
    Map<String, Track> receiverTracks,
    List<DroppedLinks> dropped) {}
