package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.geometry.Antenna;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.scenario.geometry.Track;
import io.chipstream.studies.page.Figures;
import java.util.List;

/** What the map shows: where things start, their routes, and where the run leaves them. */
final class Places {
  private static final int MOST_WAYPOINTS = 100;

  private Places() {}

  static ArrayNode transmitters(RecordedRun run) {
    ArrayNode nodes = Figures.array();
    for (TransmitterSetup transmitter : run.scenario().transmitters()) {
      ObjectNode node = nodes.addObject().put("id", transmitter.id());
      if (transmitter.baseStation()) {
        node.put("cell_parameter", transmitter.cell().cellParameter());
      }
      place(run, transmitter.id(), node);
    }
    for (EmitterSetup emitter : run.scenario().emitters()) {
      place(run, emitter.id(), nodes.addObject().setAll(OwnSignals.emitter(emitter)));
    }
    return nodes;
  }

  private static void place(RecordedRun run, String id, ObjectNode node) {
    node.set("carrier_mhz", OwnSignals.megahertz(run.scenario().carrierHz(id)));
    run.scenario()
        .placement(id)
        .ifPresent(
            placement ->
                place(run, placement, run.atEnd().placement(id).orElseThrow().track(), node));
  }

  private static void place(RecordedRun run, Placement placement, Track atEnd, ObjectNode node) {
    node.set("place", of(run, placement.track(), atEnd));
    Antenna antenna = placement.antenna();
    if (antenna.isSector()) {
      node.put("azimuth_deg", antenna.azimuthDeg()).put("beamwidth_deg", antenna.beamwidthDeg());
    }
  }

  static ObjectNode of(RecordedRun run, Track track, Track atEnd) {
    ObjectNode node = Figures.object().set("start_m", point(track.at(0)));
    if (atEnd.moves()) {
      node.set("end_m", point(atEnd.at((double) run.frames() / FrameStructure.FRAMES_PER_SECOND)));
      List<Position> waypoints = atEnd.waypoints();
      long last = waypoints.size() - 1L;
      long legs = Math.min(last, MOST_WAYPOINTS - 1);
      ArrayNode route = node.putArray("route_m");
      for (long i = 0; i <= legs; i++) {
        route.add(point(waypoints.get((int) (i * last / Math.max(1, legs)))));
      }
    }
    return node;
  }

  static ArrayNode point(Position position) {
    return Figures.array()
        .add(Figures.rounded(position.x(), 1))
        .add(Figures.rounded(position.y(), 1));
  }

  static ArrayNode blocked(Scenario scenario) {
    ArrayNode users = Figures.array();
    scenario
        .blockedUsers()
        .forEach(
            user -> users.addObject().put("id", user.id()).set("place_m", point(user.positionM())));
    return users;
  }
}
