package io.chipstream.scenario;

import io.chipstream.phy.antenna.Bearing;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Unusable;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Track;
import java.util.Optional;

/**
 * What events need to know of a scenario: its parts by their ids, and how their links came about.
 */
record Wiring(
    Optional<Band> bandIfKnown,
    Ids<Station> stations,
    Ids<LinkStart> starts,
    Ids<Listener> listeners,
    LinkTable links,
    Optional<Terrains> terrains,
    Optional<Section> receiverTemplate) {
  Band band() {
    return bandIfKnown.orElseThrow(Unusable::new);
  }

  /** The place of a terminal or an emitter, or else of a receiver. */
  Optional<Track> track(EventKeys.Target target, String id) {
    return target == EventKeys.Target.OF_RECEIVER
        ? listeners.get(id).track()
        : starts.get(id).placement().map(Placement::track);
  }

  ListedChannel channel(String transmitter, String id) {
    return stations.get(transmitter).channels().stream()
        .filter(channel -> channel.setup().id().equals(id))
        .findAny()
        .orElseThrow();
  }

  /** Where a cell must aim to reach a receiver. */
  Optional<Bearing> toward(String cell, String receiver) {
    return Aerials.bearing(stations.get(cell), listeners.get(receiver), links);
  }
}
