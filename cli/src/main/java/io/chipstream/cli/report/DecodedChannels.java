package io.chipstream.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.cli.record.JsonLines;
import io.chipstream.cli.record.RunFolder;
import io.chipstream.phy.Decibels;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.scenario.Receiver;
import io.chipstream.schemas.avro.ChannelScore;
import io.chipstream.schemas.avro.RunTotals;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The channels that the reference receiver read: their errors, and where to look at them. */
final class DecodedChannels {
  private static final int MOST_CONSTELLATIONS = 12;
  private static final int MOST_SYMBOLS = 1200;

  private final RecordedRun run;
  private final Map<Key, Tally> tallies = new HashMap<>();
  private final Map<Key, ChannelScore> scores = new HashMap<>();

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

  static DecodedChannels read(RecordedRun run) throws IOException {
    DecodedChannels channels = new DecodedChannels(run);
    JsonLines.forEach(run.folder().resolve(RunFolder.DECODED), channels::add);
    for (ChannelScore score : run.totals().map(RunTotals::getScores).orElse(List.of())) {
      channels.scores.put(
          new Key(score.getReceiver(), score.getTransmitter(), score.getChannel()), score);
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
          return tally.centralFrame
              + Math.round(setup.nominalDelayChips() / run.structure().chips());
        }
      }
    }
    return run.frames() / 2;
  }

  private static List<BlockFormat> formats(DecodeSetup setup) {
    return setup.channel().formats(setup.transmitter().cell());
  }

  ArrayNode toJson(Receiver receiver, Optional<Recording> recording) throws IOException {
    ArrayNode channels = Figures.array();
    int drawn = Math.min(MOST_CONSTELLATIONS, receiver.decode().size());
    for (DecodeSetup setup : receiver.decode()) {
      ObjectNode node = channels.addObject();
      node.put("transmitter", setup.transmitter().id()).put("id", setup.channel().id());
      node.set("ec_n0_db", Figures.level(chipToNoiseDb(receiver, setup)));
      ArrayNode errors = node.putArray("errors");
      formats(setup).forEach(format -> errors.add(errors(new Key(receiver, setup, format))));
      if (recording.isPresent() && channels.size() <= drawn) {
        int symbols = Math.min(MOST_SYMBOLS, run.detail().symbols() / drawn);
        long frame = busyFrame(receiver, List.of(setup));
        Constellation.of(recording.get(), setup, frame, symbols)
            .ifPresent(constellation -> node.set("constellation", constellation));
      }
    }
    return channels;
  }

  /** One code's power over the noise, in the middle of the run and before fading. */
  private double chipToNoiseDb(Receiver receiver, DecodeSetup setup) {
    double gain =
        Arrival.strongestFirst(run.scenario(), receiver, run.frames() / 2).stream()
            .filter(arrival -> arrival.from().id().equals(setup.transmitter().id()))
            .mapToDouble(arrival -> Decibels.toPower(arrival.gainDb()))
            .sum();
    return setup.channel().physical().powerDbm()
        + Decibels.fromPower(gain)
        - receiver.radio().noiseDbm().orElse(Double.NaN);
  }

  private ObjectNode errors(Key key) {
    Tally tally = tallies.getOrDefault(key, new Tally());
    ObjectNode node = Figures.object().put("id", key.channel()).put("decoded", tally.blocks);
    if (tally.withCrc > 0) {
      node.put("crc_failures", tally.crcFailures);
    }
    ChannelScore score = scores.get(key);
    if (score != null) {
      node.put("sent", score.getBlocksSent())
          .put("block_errors", score.getBlockErrors())
          .put("missed", score.getBlocksMissed())
          .put("invented", score.getBlocksInvented())
          .put("bits", score.getBitsCompared())
          .put("bit_errors", score.getBitErrors());
    }
    return node;
  }
}
