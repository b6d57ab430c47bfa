package io.chipstream.engine.shard;

import io.chipstream.phy.PackedBits;
import io.chipstream.phy.coding.BlockFeed;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.ChannelBits;
import io.chipstream.phy.coding.ChannelEncoder;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.receiver.SymbolWatcher;
import io.chipstream.phy.transmit.ChannelSetup;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Codes a decoded channel once more, and holds the detector's symbols against those. */
final class SymbolCheck {
  private final ChannelEncoder encoder;
  private final float[] points;
  private final int longestFrames;
  private final NavigableMap<Long, ChannelBits> sent = new TreeMap<>();
  private final NavigableMap<Long, SymbolFit> fits = new TreeMap<>();

  SymbolCheck(DecodeSetup setup) {
    ChannelSetup channel = setup.channel();
    encoder =
        channel.payload().newEncoder(channel.id(), setup.transmitter().cell(), channel.physical());
    points = channel.physical().modulation().levels();
    longestFrames =
        channel.formats(setup.transmitter().cell()).stream()
            .mapToInt(BlockFormat::spanFrames)
            .max()
            .orElseThrow();
  }

  /** Takes each frame that the transmitter makes, in order. */
  void sent(DecodeSetup setup, long frame, BlockFeed blocks) {
    if (setup.channel().allocation().includes(frame)) {
      ChannelBits bits = encoder.encode(frame, blocks);
      sent.put(frame, setup.transmitter().isOn(setup.channel(), frame) ? bits : ChannelBits.SILENT);
    }
  }

  void see(SymbolWatcher.Seen seen) {
    ChannelBits bits = sent.getOrDefault(seen.frame(), ChannelBits.SILENT);
    if (!bits.sending().get(seen.place())) {
      return;
    }
    float[] levels = seen.levels();
    double match = 0;
    double detected = 0;
    double energy = 0;
    int width = seen.burst().modulation().bits();
    for (int i = 0; i < levels.length; i++) {
      float level =
          points[
              2 * PackedBits.get(bits.packed(), seen.burst().firstBit() + i / 2 * width, width)
                  + i % 2];
      match += levels[i] * level;
      detected += levels[i] * levels[i];
      energy += level * level;
    }
    fits.merge(seen.frame(), new SymbolFit(match, detected, energy), SymbolFit::plus);
  }

  SymbolFit during(long firstFrame, int frames) {
    return fits.subMap(firstFrame, firstFrame + frames).values().stream()
        .reduce(SymbolFit.NONE, SymbolFit::plus);
  }

  /** Forgets what no TTI needs once the receiver has read up to a frame. */
  void forgetBefore(long frame) {
    sent.headMap(frame).clear();
    fits.headMap(frame - longestFrames).clear();
  }
}
