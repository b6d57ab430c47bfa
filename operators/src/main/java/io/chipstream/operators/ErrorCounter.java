package io.chipstream.operators;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.coding.Block;
import io.chipstream.phy.coding.BlockFeed;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.receiver.Decoded;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Receiver;
import io.chipstream.schemas.avro.ChannelScore;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Compares decoded blocks with those that were sent. The reference receiver sees none of this. */
final class ErrorCounter {
  private final long seed;
  private final Map<String, List<Watch>> byReceiver = new HashMap<>();

  private record SentTti(long frame, List<Block> blocks) {}

  /** One receiver's wait for the TTIs of one raw channel or transport channel. */
  private record Watch(DecodeSetup decode, BlockFormat format, Deque<SentTti> awaited) {
    boolean holds(Decoded block, SentTti tti) {
      return block.frame() == tti.frame
          && block.transmitter().equals(decode.transmitter().id())
          && block.channel().equals(format.id());
    }
  }

  ErrorCounter(long seed, List<Receiver> receivers) {
    this.seed = seed;
    for (Receiver receiver : receivers) {
      List<Watch> watches = new ArrayList<>();
      for (DecodeSetup decode : receiver.decode()) {
        for (BlockFormat format : decode.channel().formats(decode.transmitter().cell())) {
          watches.add(new Watch(decode, format, new ArrayDeque<>()));
        }
      }
      byReceiver.put(receiver.radio().id(), watches);
    }
  }

  /** Notes the TTIs that start with a step. */
  void sent(Step step) {
    Map<String, BlockFeed> feeds = step.feeds();
    for (List<Watch> watches : byReceiver.values()) {
      for (Watch watch : watches) {
        if (watch.format.startsTti(step.frame())) {
          watch.awaited.add(new SentTti(step.frame(), onAir(watch, step.frame(), feeds)));
        }
      }
    }
  }

  private List<Block> onAir(Watch watch, long frame, Map<String, BlockFeed> feeds) {
    TransmitterSetup transmitter = watch.decode.transmitter();
    ChannelSetup channel = watch.decode.channel();
    if (!channel.allocation().includes(frame) || !transmitter.isOn(frame)) {
      return List.of();
    }
    BlockFeed accepted = feeds.getOrDefault(transmitter.id(), BlockFeed.EMPTY);
    return transmitter.withFill(seed, channel, accepted).blocks(watch.format, frame);
  }

  /**
   * Marks the TTIs whose results are due at a receiver's frame, given all that it decoded there.
   */
  List<ChannelScore> mark(Receiver receiver, long frame, List<Decoded> decoded) {
    List<ChannelScore> scores = new ArrayList<>();
    for (Watch watch : requireNonNull(byReceiver.get(receiver.radio().id()))) {
      while (!watch.awaited.isEmpty()) {
        SentTti tti = watch.awaited.element();
        List<Decoded> received = decoded.stream().filter(b -> watch.holds(b, tti)).toList();
        if (received.isEmpty() && watch.decode.resultFrame(watch.format, tti.frame) > frame) {
          break;
        }
        watch.awaited.remove();
        scores.add(score(receiver.radio().id(), watch, tti.blocks, received));
      }
    }
    return scores;
  }

  /** A TTI's blocks go on the air closed up, so they are paired by place, not by index. */
  private static ChannelScore score(
      String receiver, Watch watch, List<Block> sent, List<Decoded> received) {
    int pairs = Math.min(sent.size(), received.size());
    long wrongBlocks = 0;
    long wrongBits = 0;
    for (int i = 0; i < pairs; i++) {
      int wrong = distance(sent.get(i).bits(), received.get(i).bits());
      wrongBits += wrong;
      wrongBlocks += wrong > 0 || Boolean.FALSE.equals(received.get(i).crcOk()) ? 1 : 0;
    }
    long missed = (long) sent.size() - pairs;
    return new ChannelScore(
        receiver,
        watch.decode.transmitter().id(),
        watch.format.id(),
        (long) sent.size(),
        wrongBlocks + missed,
        missed,
        (long) received.size() - pairs,
        (long) pairs * watch.format.blockBits(),
        wrongBits);
  }

  private static int distance(byte[] a, byte[] b) {
    int distance = 0;
    for (int i = 0; i < a.length; i++) {
      distance += Integer.bitCount((a[i] ^ b[i]) & 0xFF);
    }
    return distance;
  }
}
