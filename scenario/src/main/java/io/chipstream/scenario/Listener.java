package io.chipstream.scenario;

import io.chipstream.phy.antenna.AntennaArray;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Track;
import java.util.Optional;

/**
 * A receiver as listed or as a layout made it, before it has links.
 *
 * @param base the cell whose base station it is
 */
record Listener(
    String id,
    Section section,
    boolean isListed,
    Optional<Placement> placement,
    Optional<Station> base) {
  Optional<Track> track() {
    return placement.map(Placement::track);
  }

  double carrierHz(Band band) {
    return base.map(Station::carrierHz).orElseGet(() -> Carriers.hz(section, band));
  }

  boolean hasArray() {
    return section.has(ArrayReader.KEY) || base.flatMap(Station::array).isPresent();
  }

  Optional<AntennaArray> array() {
    return base.isPresent()
        ? base.get().array().flatMap(ArrayReader.OfCell::array)
        : ArrayReader.ofReceiver(section);
  }
}
