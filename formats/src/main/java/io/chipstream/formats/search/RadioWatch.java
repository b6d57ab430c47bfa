package io.chipstream.formats.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.search.CellSearch;
import io.chipstream.phy.search.Tuning;
import io.chipstream.phy.search.WideSearch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.function.IOFunction;

/**
 * Watches a search's results for signs that the radio was off frequency or had I and Q swapped, and
 * decides when that is worth a wide search. One costs dozens of windows, so a file that is on
 * frequency must hardly ever pay for it.
 */
final class RadioWatch {
  /** Windows are searched this many times as long as a wide search takes before one is tried. */
  private static final int PATIENCE = 8;

  /** Among this few windows a false alarm is unlikely, so one cell settles the matter. */
  private static final int FEW_WINDOWS = 10;

  private final WideSearch wide;
  private final Tuning tuning;
  private final double tuneHz;
  private final IOFunction<Long, Optional<Window>> otherSide;
  private final long interval;
  private final BitSet seen = new BitSet();
  private long windows;
  private long nextTry;
  private boolean settled;
  private Optional<Window> loudest = Optional.empty();
  private double mostEnergy;

  /**
   * Starts to watch.
   *
   * @param eager whether to try at the first empty window, as for samples that cannot be read again
   * @param otherSide gives a window from a frame on, cut at {@code -tuneHz}, if that can be had
   */
  RadioWatch(
      WideSearch wide,
      Tuning tuning,
      double tuneHz,
      boolean eager,
      IOFunction<Long, Optional<Window>> otherSide) {
    this.wide = wide;
    this.tuning = tuning;
    this.tuneHz = tuneHz;
    this.otherSide = otherSide;
    this.interval = (long) PATIENCE * wide.tunings() * (tuneHz == 0 ? 2 : 3);
    this.nextTry = eager ? 0 : interval;
  }

  /** Whether the results so far stand: no later correction will go back to them. */
  boolean vouches() {
    return settled || loudest.isEmpty();
  }

  /** Takes each window with its cells. After a correction it must get no more. */
  Optional<Correction> watch(Window window, List<CellSearch.Found> cells) throws IOException {
    if (settled) {
      return Optional.empty();
    }
    windows++;
    if (!cells.isEmpty() && isBelieved(cells)) {
      settled = true;
      return correction(
          wide.review(List.of(window.frames(), window.mirrored().frames()), tuning, cells));
    }
    double energy = window.energy();
    if (!(energy <= mostEnergy)) {
      mostEnergy = energy;
      loudest = Optional.of(window.copy(WideSearch.MOST_FRAMES));
    }
    return windows >= nextTry ? tryWide() : Optional.empty();
  }

  private boolean isBelieved(List<CellSearch.Found> cells) {
    boolean recurs = cells.stream().anyMatch(found -> seen.get(found.cell().cellParameter()));
    cells.forEach(found -> seen.set(found.cell().cellParameter()));
    return recurs || windows <= FEW_WINDOWS;
  }

  /**
   * Tries the loudest window since the last try, unless the matter is settled or all was silent.
   */
  Optional<Correction> tryWide() throws IOException {
    if (vouches()) {
      return Optional.empty();
    }
    Window window = loudest.orElseThrow();
    loudest = Optional.empty();
    mostEnergy = 0;
    nextTry = windows + interval;
    List<List<ComplexBuffer>> views =
        new ArrayList<>(List.of(window.frames(), window.mirrored().frames()));
    // A mirror moves the carrier to the other side of the centre, and the user may not know of it.
    if (tuneHz != 0) {
      otherSide.apply(window.firstFrame()).ifPresent(other -> views.add(other.mirrored().frames()));
    }
    Optional<WideSearch.Hit> hit = wide.find(views);
    settled = hit.isPresent();
    return correction(hit);
  }

  private Optional<Correction> correction(Optional<WideSearch.Hit> hit) {
    return hit.map(
            found ->
                new Correction(
                    found.view() == 2 ? -tuneHz : tuneHz, found.view() > 0, found.lock()))
        .filter(found -> found.mirrored() || !found.lock().isWithin(tuning));
  }
}
