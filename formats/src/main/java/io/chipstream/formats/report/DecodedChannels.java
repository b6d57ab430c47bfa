package io.chipstream.formats.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.formats.folder.JsonLines;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.formats.results.ChannelResult;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.CodedPayload;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.scenario.Levels;
import io.chipstream.scenario.Receiver;
import io.chipstream.schemas.avro.ChannelScore;
import io.chipstream.studies.channels.ChannelRow;
import io.chipstream.studies.channels.ErrorRate;
import io.chipstream.studies.page.Figures;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The channels that the reference receiver read: their errors, and where to look at them. */
final class DecodedChannels {
  private static final int MOST_CONSTELLATIONS = 12;
  private static final int MOST_SYMBOLS = 1200;

  private final RecordedRun run;
  private final Map<Key, Tally> tallies = new HashMap<>();
  private final Map<Key, ChannelResult> results = new HashMap<>();
  private final Map<Key, ChannelRow> rows = new HashMap<>();

  private record Key(String receiver, String transmitter, String channel) {
    Key(Receiver receiver, DecodeSetup setup, BlockFormat format) {
      this(receiver.id(), setup.transmitter().id(), format.id());
    }
  }

  /** What {@code decoded.jsonl} holds of one raw channel or transport channel. */
  private static final class Tally {
    long blocks;
    long withCrc;
    long crcFailures;

    /** The frame of the block nearest to the middle of the run. */
    long centralFrame = -1;
  }

  private DecodedChannels(RecordedRun run) {
    this.run = run;
  }

  static DecodedChannels read(RecordedRun run, List<ChannelRow> rows) throws IOException {
    DecodedChannels channels = new DecodedChannels(run);
    rows.forEach(
        row -> channels.rows.put(new Key(row.receiver(), row.transmitter(), row.channel()), row));
    JsonLines.forEach(run.folder().resolve(RunFolder.DECODED), channels::add);
    List<ChannelResult> results =
        run.totals()
            .map(totals -> ChannelResult.of(run.scenario(), totals.getScores(), run.frames()))
            .orElse(List.of());
    for (ChannelResult result : results) {
      ChannelScore score = result.score();
      channels.results.put(
          new Key(score.getReceiver(), score.getTransmitter(), score.getChannel()), result);
    }
    return channels;
  }

  private void add(JsonNode block) {
    Key key =
        new Key(
            block.path("receiver").asText(),
            block.path("transmitter").asText(),
            block.path("channel").asText());
    Tally tally = tallies.computeIfAbsent(key, unseen -> new Tally());
    long frame = block.path("frame").asLong();
    if (tally.blocks++ == 0 || fromMiddle(frame) < fromMiddle(tally.centralFrame)) {
      tally.centralFrame = frame;
    }
    JsonNode crcOk = block.path("crc_ok");
    tally.withCrc += crcOk.isBoolean() ? 1 : 0;
    tally.crcFailures += crcOk.isBoolean() && !crcOk.asBoolean() ? 1 : 0;
  }

  private long fromMiddle(long frame) {
    return Math.abs(frame - run.frames() / 2);
  }

  /** A frame in which the receiver's first channel with blocks had one; else the run's middle. */
  long busyFrame(Receiver receiver) {
    return busyFrame(receiver, receiver.decode());
  }

  private long busyFrame(Receiver receiver, List<DecodeSetup> setups) {
    for (DecodeSetup setup : setups) {
      for (BlockFormat format : formats(setup)) {
        Tally tally = tallies.get(new Key(receiver, setup, format));
        if (tally != null) {
          return run.known(setup.arrivalFrame(tally.centralFrame));
        }
      }
    }
    return run.frames() / 2;
  }

  private static List<BlockFormat> formats(DecodeSetup setup) {
    return setup.channel().formats(setup.transmitter().cell());
  }

  ArrayNode toJson(Receiver receiver, List<Stretch> recording) throws IOException {
    ArrayNode channels = Figures.array();
    int drawn = Math.min(MOST_CONSTELLATIONS, receiver.decode().size());
    for (DecodeSetup setup : receiver.decode()) {
      ObjectNode node = channels.addObject();
      node.put("transmitter", setup.transmitter().id()).put("id", setup.channel().id());
      ChannelRow row = requireNonNull(rows.get(new Key(receiver, setup, formats(setup).get(0))));
      Levels.Heard heard = row.heard();
      node.set("ec_n0_db", Figures.dbm(heard.signal() / heard.codes() / heard.noise()));
      node.set("sinr_db", Figures.level(heard.sinrDb()));
      node.set("detected_sinr_db", Figures.level(row.detectedSinrDb()));
      node.put("uplink", row.uplink());
      row.position().ifPresent(place -> node.set("place_m", Places.point(place)));
      ArrayNode errors = node.putArray("errors");
      formats(setup).forEach(format -> errors.add(errors(receiver, setup, format)));
      if (!recording.isEmpty() && channels.size() <= drawn) {
        int symbols = Math.min(MOST_SYMBOLS, run.detail().symbols() / drawn);
        long frame = busyFrame(receiver, List.of(setup));
        Constellation.of(recording, setup, frame, symbols)
            .ifPresent(constellation -> node.set("constellation", constellation));
      }
    }
    return channels;
  }

  private ObjectNode errors(Receiver receiver, DecodeSetup setup, BlockFormat format) {
    Key key = new Key(receiver, setup, format);
    Tally tally = tallies.getOrDefault(key, new Tally());
    ObjectNode node = Figures.object().put("id", key.channel()).put("decoded", tally.blocks);
    if (tally.withCrc > 0) {
      node.put("crc_failures", tally.crcFailures);
    }
    ChannelResult result = results.get(key);
    if (result != null) {
      ChannelScore score = result.score();
      node.put("kind", kind(setup, format));
      ChannelRow row = requireNonNull(rows.get(key));
      ErrorRate rate = row.errors();
      if (rate.blocks() > 0) {
        node.put("low", rate.low()).put("high", rate.high());
        node.set("throughput_kbps", Figures.rounded(row.throughputKbps(), 1));
        node.set("transmissions", Figures.rounded(row.meanTransmissions(), 2));
      }
      result.whyNoBlocks().ifPresent(why -> node.put("why_no_blocks", why));
      node.put("sent", score.getBlocksSent())
          .put("block_errors", score.getBlockErrors())
          .put("missed", score.getBlocksMissed())
          .put("invented", score.getBlocksInvented())
          .put("bits", score.getBitsCompared())
          .put("bit_errors", score.getBitErrors());
    }
    return node;
  }

  /** Channels with one description need about the same SINR, whoever sends them. */
  private static String kind(DecodeSetup setup, BlockFormat format) {
    PhysicalChannel physical = setup.channel().physical();
    String coding =
        (format.turns().isPresent() ? "HS-DSCH" : "raw")
            + (physical.modulation() == Modulation.QPSK ? "" : ", " + physical.modulation().key());
    if (setup.channel().payload() instanceof CodedPayload coded) {
      coding = coded.transport().get(formats(setup).indexOf(format)).coding().key();
    }
    return "%s%s bits in %s ms, %s, %s at Q = %s in %s"
        .formatted(
            format.maxBlocks() > 1 ? format.maxBlocks() + " × " : "",
            format.blockBits(),
            1000 * format.ttiFrames() / FrameStructure.FRAMES_PER_SECOND,
            coding,
            counted(physical.codes().size(), "code"),
            physical.spreadingFactor(),
            counted(physical.slots().size(), "slot"));
  }

  private static String counted(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
