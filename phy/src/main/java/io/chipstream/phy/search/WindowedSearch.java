package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CodeTables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers a receiver's frames into windows and searches each on its own. One thread uses it. */
public final class WindowedSearch {
  private final List<FrameRing> rings;
  private final SearchPool pool;
  private final int samplesPerChip;
  private SearchSetup setup;
  private @Nullable ArraySearch search;

  /** Sets up the search of one antenna. */
  public WindowedSearch(
      AirInterface air, CodeTables tables, int samplesPerChip, SearchSetup setup) {
    this(new SearchPool(air, tables), samplesPerChip, setup, 1);
  }

  /** Sets up the search of an array. */
  public WindowedSearch(
      AirInterface air, CodeTables tables, int samplesPerChip, SearchSetup setup, int elements) {
    this(new SearchPool(air, tables), samplesPerChip, setup, elements);
  }

  /**
   * Sets up one of a thread's searches.
   *
   * @param samplesPerChip 1 for a matched filter's output, more for the antenna's signal
   */
  public WindowedSearch(SearchPool pool, int samplesPerChip, SearchSetup setup, int elements) {
    this.rings =
        Stream.generate(() -> new FrameRing(pool.air(), samplesPerChip, setup))
            .limit(elements)
            .toList();
    this.pool = pool;
    this.samplesPerChip = samplesPerChip;
    this.setup = setup;
  }

  /** Sets where it looks in the windows that end from now on. */
  public void tune(Tuning wanted) {
    if (!wanted.equals(setup.tuning())) {
      setup = setup.tunedTo(wanted);
      search = null;
    }
  }

  /**
   * Takes a copy of a frame of each element's samples. Frames come in order, from any frame; those
   * in no window may be left out, and a window that lacks a frame gives no result.
   *
   * @return the cells, strongest first, if this is the last frame of a window
   */
  public Optional<List<Detection>> accept(long frame, ComplexBuffer... elements) {
    return gather(frame, elements).map(this::search);
  }

  /** Searches a window that it has just gathered. */
  public List<Detection> search(GatheredWindow window) {
    if (search == null) {
      search = pool.search(samplesPerChip, setup, rings.size());
    }
    return search.search(window.firstFrame(), window.frames());
  }

  /**
   * As {@link #accept}, but returns the window unsearched. Its samples hold until the next call.
   */
  public Optional<GatheredWindow> gather(long frame, ComplexBuffer... elements) {
    List<List<ComplexBuffer>> windows = new ArrayList<>();
    for (int m = 0; m < rings.size(); m++) {
      rings.get(m).accept(frame, elements[m]).ifPresent(windows::add);
    }
    if (windows.isEmpty()) {
      return Optional.empty();
    }
    int length = windows.get(0).size();
    List<List<ComplexBuffer>> frames =
        IntStream.range(0, length)
            .mapToObj(i -> windows.stream().map(window -> window.get(i)).toList())
            .toList();
    return Optional.of(new GatheredWindow(samplesPerChip, setup, frame - length + 1, frames));
  }
}
