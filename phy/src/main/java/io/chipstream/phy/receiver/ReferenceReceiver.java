package io.chipstream.phy.receiver;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.coding.BlockFormat;
import java.util.List;

/**
 * Gets blocks back from a receiver's samples. It is told the channels' set-up and nominal timing,
 * and finds the paths, the frequency offset and what was sent by itself. One thread uses it.
 */
public final class ReferenceReceiver {
  /**
   * What {@link #accept} returns depends on this many frames, the latest among them. A TTI's frames
   * each use the recent frequencies from whole bursts, those the recent ones from midambles, those
   * the recent surveys, and those a few frames of samples.
   */
  public static final int MEMORY_FRAMES = BlockFormat.LONGEST_TTI_FRAMES + 3 * Recent.FRAMES + 4;

  private final SampleHistory history;
  private final List<ChannelReceiver> channels;

  /** One with one antenna. */
  public ReferenceReceiver(AirInterface air, int samplesPerChip, List<DecodeSetup> setups) {
    this(air, samplesPerChip, 1, setups);
  }

  /** It is told how many elements it has, and not where they lie. */
  public ReferenceReceiver(
      AirInterface air, int samplesPerChip, int elements, List<DecodeSetup> setups) {
    history = new SampleHistory(air.frame(), samplesPerChip, elements);
    channels = setups.stream().map(setup -> new ChannelReceiver(setup, history)).toList();
  }

  /** Goes on with the same channels, which events now change in more ways. */
  public void steer(List<DecodeSetup> setups) {
    for (int i = 0; i < setups.size(); i++) {
      channels.get(i).steer(setups.get(i));
    }
  }

  /** From now on, shows every burst to {@code watcher}. */
  public void watch(SymbolWatcher watcher) {
    channels.forEach(channel -> channel.watch(watcher));
  }

  /**
   * Takes the next frame of each element, and returns the blocks whose {@link
   * DecodeSetup#resultFrame} it is. Frames come in order, from any frame.
   */
  public List<Decoded> accept(long frame, ComplexBuffer... elements) {
    history.accept(frame, elements);
    return channels.stream().flatMap(channel -> channel.catchUp(frame).stream()).toList();
  }

  /** For each channel, the first frame of its transmitter that has not been read. */
  public long[] framesRead() {
    return channels.stream().mapToLong(ChannelReceiver::nextFrame).toArray();
  }

  /** After the last frame, returns the blocks that had arrived whole but were not yet due. */
  public List<Decoded> finish() {
    return channels.stream().flatMap(channel -> channel.finish().stream()).toList();
  }
}
