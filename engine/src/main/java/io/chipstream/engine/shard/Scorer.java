package io.chipstream.engine.shard;

import static java.util.Objects.requireNonNull;

import io.chipstream.engine.plan.Step;
import io.chipstream.phy.coding.BlockFeed;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.TtiBlock;
import io.chipstream.phy.coding.Turns;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.receiver.Decoded;
import io.chipstream.phy.receiver.SymbolWatcher;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Receiver;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;

/** Compares decoded blocks with those that were sent. The reference receiver sees none of this. */
final class Scorer {
  private final long seed;
  private final Map<String, List<Watch>> byReceiver = new HashMap<>();

  /** By the ids of the receiver, the transmitter and the physical channel. */
  private final Map<List<String>, SymbolCheck> checks = new HashMap<>();

  private final Map<String, List<DecodeSetup>> decodes = new HashMap<>();

  private record SentTti(long frame, List<TtiBlock> blocks) {}

  /** One receiver's wait for the TTIs of one raw channel or transport channel. */
  private record Watch(int place, DecodeSetup decode, BlockFormat format, Deque<SentTti> awaited) {
    boolean holds(Decoded block, SentTti tti) {
      return block.frame() == tti.frame
          && block.transmitter().equals(decode.transmitter().id())
          && block.channel().equals(format.id());
    }
  }

  Scorer(long seed, List<Receiver> receivers) {
    this.seed = seed;
    for (Receiver receiver : receivers) {
      List<Watch> watches = new ArrayList<>();
      for (int place = 0; place < receiver.decode().size(); place++) {
        DecodeSetup decode = receiver.decode().get(place);
        checks.put(ids(receiver.id(), decode), new SymbolCheck(decode));
        for (BlockFormat format : decode.channel().formats(decode.transmitter().cell())) {
          watches.add(new Watch(place, decode, format, new ArrayDeque<>()));
        }
      }
      byReceiver.put(receiver.radio().id(), watches);
      decodes.put(receiver.id(), receiver.decode());
    }
  }

  private static List<String> ids(String receiver, DecodeSetup decode) {
    return List.of(receiver, decode.transmitter().id(), decode.channel().id());
  }

  private SymbolCheck check(String receiver, DecodeSetup decode) {
    return requireNonNull(checks.get(ids(receiver, decode)));
  }

  /** Takes a burst as a receiver detected it. */
  void see(String receiver, SymbolWatcher.Seen seen) {
    check(receiver, seen.setup()).see(seen);
  }

  /** Goes on with a receiver's channels, which events now change in more ways. */
  void steer(Receiver receiver) {
    decodes.put(receiver.id(), receiver.decode());
    requireNonNull(byReceiver.get(receiver.id()))
        .replaceAll(
            watch ->
                new Watch(
                    watch.place, receiver.decode().get(watch.place), watch.format, watch.awaited));
  }

  /** Notes the TTIs that start with a step. */
  void sent(Step step) {
    Map<String, BlockFeed> feeds = step.feeds();
    decodes.forEach(
        (receiver, setups) ->
            setups.forEach(
                setup -> check(receiver, setup).sent(setup, step.frame(), withFill(setup, feeds))));
    for (List<Watch> watches : byReceiver.values()) {
      for (Watch watch : watches) {
        if (watch.format.startsTti(step.frame())) {
          watch.awaited.add(new SentTti(step.frame(), onAir(watch, step.frame(), feeds)));
        }
      }
    }
  }

  private List<TtiBlock> onAir(Watch watch, long frame, Map<String, BlockFeed> feeds) {
    TransmitterSetup transmitter = watch.decode.transmitter();
    ChannelSetup channel = watch.decode.channel();
    if (!channel.allocation().includes(frame) || !transmitter.isOn(frame)) {
      return List.of();
    }
    return withFill(watch.decode, feeds).blocks(watch.format, frame);
  }

  private BlockFeed withFill(DecodeSetup setup, Map<String, BlockFeed> feeds) {
    return setup
        .transmitter()
        .withFill(
            seed, setup.channel(), feeds.getOrDefault(setup.transmitter().id(), BlockFeed.EMPTY));
  }

  /**
   * Marks the TTIs that a receiver has now read to their end, whether or not they gave a block.
   *
   * @param framesRead for each channel that it decodes, the transmitter's first frame not yet read
   * @param decoded all that it has given since the last call
   */
  List<Score> mark(Receiver receiver, long[] framesRead, List<Decoded> decoded) {
    List<Score> scores = new ArrayList<>();
    for (Watch watch : requireNonNull(byReceiver.get(receiver.id()))) {
      long lastStart = framesRead[watch.place] - watch.format.spanFrames();
      while (!watch.awaited.isEmpty() && watch.awaited.element().frame <= lastStart) {
        SentTti tti = watch.awaited.remove();
        List<Decoded> received = decoded.stream().filter(b -> watch.holds(b, tti)).toList();
        // A channel is scored only while it is enabled.
        boolean enabled =
            LongStream.range(tti.frame, tti.frame + watch.format.spanFrames())
                .allMatch(
                    frame -> watch.decode.transmitter().isEnabled(watch.decode.channel(), frame));
        scores.add(
            enabled
                ? score(receiver.id(), watch, tti, received)
                : score(receiver.id(), watch, new SentTti(tti.frame, List.of()), List.of()));
      }
    }
    for (int place = 0; place < framesRead.length; place++) {
      check(receiver.id(), receiver.decode().get(place)).forgetBefore(framesRead[place]);
    }
    return scores;
  }

  /**
   * A TTI's blocks go on the air closed up, so they are paired by place, unless the index is a
   * sub-frame.
   */
  private Score score(String receiver, Watch watch, SentTti tti, List<Decoded> received) {
    List<TtiBlock> sent = tti.blocks;
    Optional<Turns> turns = watch.format.turns();
    int pairs = 0;
    long wrongBlocks = 0;
    long wrongBits = 0;
    long transmissions = (long) sent.size() * turns.map(Turns::versions).orElse(0);
    for (Decoded read : received) {
      for (int i = 0; i < sent.size(); i++) {
        if (read.index() == (turns.isPresent() ? sent.get(i).index() : i)) {
          int wrong = distance(sent.get(i).bits(), read.bits());
          pairs++;
          wrongBits += wrong;
          wrongBlocks += wrong > 0 || Boolean.FALSE.equals(read.crcOk()) ? 1 : 0;
          transmissions -= turns.map(all -> all.versions() - read.transmissions()).orElse(0);
        }
      }
    }
    long missed = (long) sent.size() - pairs;
    return new Score(
        receiver,
        watch.decode.transmitter().id(),
        watch.format.id(),
        sent.size(),
        wrongBlocks + missed,
        missed,
        (long) received.size() - pairs,
        (long) pairs * watch.format.blockBits(),
        wrongBits,
        new Measures(
            check(receiver, watch.decode).during(tti.frame, watch.format.ttiFrames()),
            ErrorBatches.ofTti(tti.frame, sent.size(), wrongBlocks + missed),
            transmissions));
  }

  private static int distance(byte[] a, byte[] b) {
    int distance = 0;
    for (int i = 0; i < a.length; i++) {
      distance += Integer.bitCount((a[i] ^ b[i]) & 0xFF);
    }
    return distance;
  }
}
