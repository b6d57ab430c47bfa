package io.chipstream.cli.check;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Levels;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.studies.page.Figures;

/** What {@code check} knows of a scenario at frame 0, for programs. What is not finite is null. */
final class CheckJson {
  private CheckJson() {}

  static ObjectNode of(Scenario own) {
    Scenario scenario = own.steered(0);
    ObjectNode root =
        Figures.object()
            .put("air_interface", own.air().name())
            .put("carrier_mhz", own.carrierMhz())
            .put("digest", own.digest());
    ArrayNode cells = root.putArray("cells");
    ArrayNode terminals = root.putArray("terminals");
    for (TransmitterSetup sender : scenario.transmitters()) {
      ObjectNode node =
          station(sender.baseStation() ? cells : terminals, scenario, sender.id())
              .put("cell_parameter", sender.cell().cellParameter())
              .put("timing_chips", scenario.timingChips(sender.id()));
      ArrayNode channels = node.putArray("channels");
      sender
          .at(0)
          .channels()
          .forEach(channel -> describe(channel, sender.cell(), channels.addObject()));
    }
    ArrayNode emitters = root.putArray("emitters");
    scenario
        .emitters()
        .forEach(
            emitter ->
                station(emitters, scenario, emitter.id())
                    .set("power_dbm", level(emitter.signal().powerDbm())));
    ArrayNode receivers = root.putArray("receivers");
    Levels levels = new Levels(scenario, 0, 1, channel -> 1);
    scenario
        .receivers()
        .forEach(receiver -> describe(scenario, receiver, levels, receivers.addObject()));
    ArrayNode blocked = root.putArray("blocked_users");
    own.blockedUsers()
        .forEach(
            user ->
                place(
                    blocked.addObject().put("id", user.id()).put("cell", user.cell()),
                    user.positionM()));
    own.standInTables().forEach(root.putArray("stand_in_tables")::add);
    own.warnings().forEach(root.putArray("warnings")::add);
    return root;
  }

  private static ObjectNode station(ArrayNode list, Scenario scenario, String id) {
    ObjectNode node =
        list.addObject()
            .put("id", id)
            .set("carrier_mhz", Figures.rounded(scenario.carrierHz(id) / 1e6, 6));
    scenario.placement(id).ifPresent(placement -> place(node, placement.track().at(0)));
    return node;
  }

  private static void place(ObjectNode node, Position position) {
    node.putArray("position_m").add(position.x()).add(position.y());
  }

  private static void describe(ChannelSetup channel, CellSetup cell, ObjectNode node) {
    PhysicalChannel physical = channel.physical();
    node.put("id", channel.id())
        .put("kind", channel.kind().key())
        .put("spreading_factor", physical.spreadingFactor())
        .put("power_dbm", physical.powerDbm());
    physical.slots().forEach(node.putArray("slots")::add);
    physical.codes().forEach(node.putArray("codes")::add);
    ArrayNode formats = node.putArray("blocks");
    for (BlockFormat format : channel.formats(cell)) {
      formats
          .addObject()
          .put("id", format.id())
          .put("block_bits", format.blockBits())
          .put("max_blocks", format.maxBlocks())
          .put("tti_ms", 1000 * format.ttiFrames() / FrameStructure.FRAMES_PER_SECOND);
    }
  }

  private static void describe(
      Scenario scenario, Receiver receiver, Levels levels, ObjectNode node) {
    node.put("id", receiver.id())
        .put("bytes_per_second", receiver.bytesPerSecond(scenario.air().frame()));
    node.set("carrier_mhz", Figures.rounded(scenario.carrierHz(receiver) / 1e6, 6));
    node.set("noise_dbm", level(receiver.radio().noiseDbmAt(0)));
    scenario.track(receiver).ifPresent(track -> place(node, track.at(0)));
    ArrayNode links = node.putArray("links");
    for (LinkBudget.Entry entry : LinkBudget.entries(scenario, receiver)) {
      ObjectNode link = links.addObject().put("from", entry.links().get(0).transmitter());
      link.set("gain_db", level(entry.gainDb()));
      link.set("delay_chips", Figures.rounded(LinkBudget.delayChips(entry), 3));
      link.set("sync_dbm", level(entry.syncDbm()));
      link.set("peak_dbm", level(entry.peakDbm()));
    }
    ArrayNode decoded = node.putArray("decode");
    for (DecodeSetup setup : receiver.decode()) {
      decoded
          .addObject()
          .put("transmitter", setup.transmitter().id())
          .put("channel", setup.channel().id())
          .set("sinr_db", level(levels.of(receiver, setup).sinrDb()));
    }
  }

  private static JsonNode level(double db) {
    return Figures.rounded(db, 2);
  }
}
