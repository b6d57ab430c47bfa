package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.phy.Decibels;
import io.chipstream.phy.antenna.AntennaArray;
import io.chipstream.phy.antenna.Beam;
import io.chipstream.phy.antenna.Wavefront;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.geometry.Antenna;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.studies.page.Figures;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The patterns of the cells' beams at frame 0. */
final class BeamPatterns {
  private static final int STEP_DEG = 2;

  /** So many beams are drawn, from the first cell on. */
  private static final int MOST = 256;

  /** The amplitude on the axis of a beam of all the elements. */
  private static final int FULL = 100;

  private BeamPatterns() {}

  static ObjectNode of(Scenario scenario) {
    ObjectNode node = Figures.object().put("step_deg", STEP_DEG).put("full", FULL);
    ArrayNode cells = node.putArray("cells");
    int count = 0;
    for (TransmitterSetup cell : scenario.transmitters()) {
      Map<Beam, List<String>> beams = new LinkedHashMap<>();
      for (ChannelSetup channel : cell.channels()) {
        // One element alone has the same gain all round.
        cell.beams(channel).stream()
            .filter(beam -> beam.at(0).stream().filter(weight -> weight.abs() > 0).count() > 1)
            .forEach(
                beam -> beams.computeIfAbsent(beam, unused -> new ArrayList<>()).add(channel.id()));
      }
      count += beams.size();
      if (!beams.isEmpty() && count <= MOST) {
        ArrayNode drawn =
            cells
                .addObject()
                .put("id", cell.id())
                .put("elements", cell.array().size())
                .putArray("beams");
        Antenna antenna =
            scenario.placement(cell.id()).map(Placement::antenna).orElse(Antenna.ISOTROPIC);
        beams.forEach(
            (beam, channels) ->
                drawn.add(pattern(cell.array(), antenna, beam).putPOJO("channels", channels)));
      }
    }
    return node.put("count", count);
  }

  private static ObjectNode pattern(AntennaArray array, Antenna antenna, Beam beam) {
    ObjectNode node = Figures.object().put("moves", beam.moves());
    ArrayNode amplitudes = node.putArray("amplitudes");
    double peak = -1;
    for (int bearing = 0; bearing < 360; bearing += STEP_DEG) {
      double amplitude =
          new Wavefront(array, bearing, 0).through(beam.at(0)).steady().abs()
              * Decibels.toAmplitude(antenna.gainDb(bearing) - antenna.gainDbi());
      amplitudes.add(Math.round(FULL * amplitude / Math.sqrt(array.size())));
      peak = Math.max(peak, amplitude);
    }
    return node.set("peak_db", Figures.dbm(peak * peak));
  }
}
