package io.chipstream.formats.search;

import io.chipstream.input.recording.Recording;
import io.chipstream.input.recording.SampleReader;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.search.FrameRing;
import io.chipstream.phy.search.SearchSetup;
import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;

/**
 * Cuts a recording into windows at a rate that the search takes. Untuned samples at a receiver's
 * rate pass as they are, so that a recording of the job gives the job's own results.
 */
final class WindowCutter implements Closeable {

  private final boolean ours;
  private final SearchSetup setup;

  private final ComplexBuffer frame;
  private final FrameRing ring;
  private final Iterator<Recording.Part> parts;
  private final LongConsumer progress;
  private final CarrierReader reader;

  /** The first piece after a break, while the resampler gives up the rest of the part before. */
  private Optional<Window> latest = Optional.empty();

  private ComplexBuffer uncut = new ComplexBuffer(0);
  private int cutUpTo;
  private long position;
  private long nextWholeFrame;
  private long firstFrame;
  private long frames;

  /**
   * Starts at {@code fromFrame}.
   *
   * @param progress takes the number of each frame that is cut
   */
  WindowCutter(
      Recording recording,
      AirInterface air,
      SearchSetup setup,
      double tuneHz,
      long fromFrame,
      LongConsumer progress)
      throws IOException {
    this.ours = !recording.origin().runId().isEmpty();
    this.setup = setup;

    this.progress = progress;
    reader = new CarrierReader(recording, air, tuneHz, fromFrame);
    int samplesPerChip = reader.samplesPerChip();
    frame = new ComplexBuffer(air.frame().chips() * samplesPerChip);
    ring = new FrameRing(air, samplesPerChip, setup);
    parts = recording.parts().iterator();
  }

  int samplesPerChip() {
    return reader.samplesPerChip();
  }

  /** The number of the first frame that was cut. */
  long firstFrame() {
    return firstFrame;
  }

  /** How many frames that lack no sample have been cut. */
  long frames() {
    return frames;
  }

  /** What was amiss in the samples so far. */
  List<String> warnings() {
    return reader.warnings();
  }

  /** The last window that {@link #next} gave. */
  Optional<Window> latest() {
    return latest;
  }

  /** The next window, which holds until the next call; empty at the end. */
  Optional<Window> next() throws IOException {
    while (cutUpTo < uncut.length() || refill()) {
      long number = position / frame.length();
      int filled = (int) (position % frame.length());
      int count = Math.min(uncut.length() - cutUpTo, frame.length() - filled);
      uncut.copyTo(cutUpTo, frame, filled, count);
      cutUpTo += count;
      position += count;
      if (filled + count == frame.length() && number >= nextWholeFrame) {
        firstFrame = frames++ == 0 ? number : firstFrame;
        progress.accept(number);
        Optional<List<ComplexBuffer>> held = ring.accept(number, frame);
        if (held.isPresent()) {
          latest = Optional.of(new Window(number - held.get().size() + 1, held.get()));
          return latest;
        }
      }
    }
    return Optional.empty();
  }

  private boolean refill() throws IOException {
    Optional<SampleReader.Piece> piece = reader.next();
    cutUpTo = 0;
    piece.filter(SampleReader.Piece::followsBreak).ifPresent(first -> startPart(first.index()));
    uncut = piece.map(SampleReader.Piece::samples).orElse(new ComplexBuffer(0));

    return piece.isPresent();
  }

  private void startPart(long index) {
    position = index;
    nextWholeFrame = (position + frame.length() - 1) / frame.length();
    ring.restart(wouldGoUnsearched(endOfPart(index)) ? nextWholeFrame : 0);
  }

  private long endOfPart(long index) {
    long end = index;
    while (end <= index && parts.hasNext()) {
      end = reader.indexOf(parts.next().end());
    }
    return end;
  }

  /**
   * A short part may have room for a window, but not at a multiple of the period. It gets one all
   * the same, unless windows are thinned out on purpose or must be those of the job.
   */
  private boolean wouldGoUnsearched(long end) {
    long period = setup.periodFrames();
    long aligned = (nextWholeFrame + period - 1) / period * period;
    return aligned + setup.windowFrames() > end / frame.length()
        && period <= setup.windowFrames()
        && !ours;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
