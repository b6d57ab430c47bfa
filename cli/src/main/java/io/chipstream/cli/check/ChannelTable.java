package io.chipstream.cli.check;

import io.chipstream.cli.print.TextTable;
import io.chipstream.phy.air.Allocation;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.air.OvsfCode;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.CodedPayload;
import io.chipstream.phy.coding.CodingCheck;
import io.chipstream.phy.coding.HighSpeedPayload;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Scenario;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The blocks that each channel takes. */
final class ChannelTable {
  /** Up to this many transmitters are each listed, even if they are alike. */
  private static final int FEW = 12;

  private final TextTable table =
      new TextTable(
          "transmitter",
          "channel",
          "kind",
          "slots",
          "codes",
          "blocks to",
          ">block bits",
          ">per TTI",
          ">TTI ms",
          ">kbit/s",
          "coding");

  private ChannelTable() {}

  static String of(Scenario scenario, boolean all) {
    boolean each = all || scenario.transmitters().size() <= FEW;
    Map<Object, List<TransmitterSetup>> alike = new LinkedHashMap<>();
    for (TransmitterSetup transmitter : scenario.transmitters()) {
      Object key = each ? transmitter.id() : transmitter.channels();
      alike.computeIfAbsent(key, unused -> new ArrayList<>()).add(transmitter);
    }
    ChannelTable channels = new ChannelTable();
    for (List<TransmitterSetup> group : alike.values()) {
      TransmitterSetup first = group.get(0);
      String name = first.id() + (group.size() == 1 ? "" : " and " + (group.size() - 1) + " more");
      first.channels().forEach(channel -> channels.add(name, first.cell(), channel));
    }
    return channels.table.size() == 0 ? "" : "Channels\n" + channels.table;
  }

  private void add(String transmitter, CellSetup cell, ChannelSetup channel) {
    PhysicalChannel physical = channel.physical();
    List<BlockFormat> formats = channel.formats(cell);
    List<String> codings = codings(cell, channel);
    boolean carriesData = DecodeSetup.canDecode(channel);
    int factor = physical.spreadingFactor();
    for (int i = 0; i < formats.size(); i++) {
      BlockFormat format = formats.get(i);
      int ttiMs = 1000 * format.ttiFrames() / FrameStructure.FRAMES_PER_SECOND;
      table.add(
          transmitter,
          channel.id(),
          channel.kind().key(),
          runs(physical.slots()),
          runs(physical.codes()) + (factor == OvsfCode.MAX_SPREADING_FACTOR ? "" : " of " + factor),
          format.id(),
          format.blockBits(),
          format.maxBlocks(),
          ttiMs,
          TextTable.fixed(
              carriesData
                  ? (double) format.blockBits() * format.maxBlocks() * format.usedShare() / ttiMs
                  : null,
              1),
          codings.get(i)
              + frames(channel.allocation())
              + List.of("", "; beamed", "; TSTD").get(channel.beams().size()));
    }
  }

  private static List<String> codings(CellSetup cell, ChannelSetup channel) {
    if (channel.payload() instanceof CodedPayload coded) {
      return CodingCheck.of(coded, cell, channel.physical()).rates().stream()
          .map(ChannelTable::coding)
          .toList();
    }
    if (channel.payload() instanceof HighSpeedPayload fast) {
      int bits = channel.physical().bitsPerFrame(cell.air().frame()) / 2;
      return List.of(
          "turbo at rate %s, %s, versions %s"
              .formatted(
                  TextTable.fixed((double) fast.uncodedBits() / bits, 2),
                  channel.physical().modulation().key(),
                  fast.redundancyVersions()));
    }
    Modulation modulation = channel.physical().modulation();
    return List.of(
        switch (channel.kind()) {
          case PICH -> "paging values";
          case UPPCH -> "SYNC-UL choices";
          default -> modulation == Modulation.QPSK ? "raw" : "raw, " + modulation.key();
        });
  }

  private static String coding(CodingCheck.Rate rate) {
    String share = TextTable.fixed(100 * Math.abs(rate.change()), 1) + "%";
    String matching = rate.change() < 0 ? share + " punctured" : share + " repeated";
    return rate.channel().coding().key() + ", " + (rate.change() == 0 ? "an exact fit" : matching);
  }

  /** When a channel exists, unless that is always. Its rate is that of those frames. */
  private static String frames(Allocation allocation) {
    String text = "";
    if (allocation.durationFrames() < Long.MAX_VALUE) {
      long last = allocation.startFrame() + allocation.durationFrames() - 1;
      text = "; frames " + allocation.startFrame() + " to " + last;
    } else if (allocation.startFrame() > 0) {
      text = "; from frame " + allocation.startFrame();
    }
    return allocation.length() == allocation.period()
        ? text
        : text + "; " + allocation.length() + " of every " + allocation.period() + " frames";
  }

  /** Rising numbers, such as {@code 1-4,7}. */
  private static String runs(List<Integer> numbers) {
    StringJoiner text = new StringJoiner(",").setEmptyValue("-");
    int start = 0;
    for (int end = 1; end <= numbers.size(); end++) {
      if (end == numbers.size() || numbers.get(end) != numbers.get(end - 1) + 1) {
        text.add(numbers.get(start) + (end - start == 1 ? "" : "-" + numbers.get(end - 1)));
        start = end;
      }
    }
    return text.toString();
  }
}
