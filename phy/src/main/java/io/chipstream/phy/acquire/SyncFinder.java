package io.chipstream.phy.acquire;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.search.BandSearch;
import io.chipstream.phy.search.CellSearch;
import io.chipstream.phy.search.SearchSetup;
import io.chipstream.phy.search.Tuning;
import io.chipstream.phy.search.WideSearch;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Finds a known cell's frames by the cell search. */
final class SyncFinder {
  /** A search of every frequency takes long, so of the windows with no cell only so few get one. */
  private static final int WIDE_EVERY = 64;

  private final CellSetup cell;
  private final CarrierSamples samples;
  private final OptionalDouble centreHz;
  private Tuning tuning = Tuning.NOMINAL;
  private long misses;

  SyncFinder(CellSetup cell, CarrierSamples samples, OptionalDouble centreHz) {
    this.cell = cell;
    this.samples = samples;
    this.centreHz = centreHz;
  }

  /** Its chip 0 starts an even frame. */
  Optional<ChipClock> find(long start, int chips) {
    FrameStructure structure = cell.air().frame();
    int perChip = samples.samplesPerChip();
    int count =
        Math.max(
            SearchSetup.MIN_WINDOW_FRAMES,
            Math.min(SearchSetup.DEFAULT.windowFrames(), chips / structure.chips()));
    List<ComplexBuffer> frames =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    samples.read(
                        (start + (long) i * structure.chips()) * perChip,
                        structure.chips() * perChip))
            .toList();
    Optional<CellSearch.Found> found = search(frames, tuning);
    if (found.isEmpty() && misses++ % WIDE_EVERY == 0) {
      Optional<Tuning> wide =
          new WideSearch(
                  cell.air(),
                  cell.tables(),
                  perChip,
                  SearchSetup.DEFAULT.falseAlarmRate(),
                  centreHz)
              .find(List.of(frames))
              .map(hit -> hit.lock().tuning());
      found = wide.flatMap(other -> search(frames, other));
      tuning = found.isPresent() ? wide.get() : tuning;
    }
    return found.map(
        own ->
            new ChipClock(
                    start
                        + requireNonNull(own.cell().timingChips())
                        - structure.slotStart(0, cell.beaconSlot()),
                    1,
                    2
                        * Math.PI
                        * Objects.requireNonNullElse(own.cell().frequencyOffsetHz(), 0.0)
                        / structure.chipRateHz())
                .faster(
                    own.clockPpm() * 1e-6,
                    count * structure.chips() / 2.0 - requireNonNull(own.cell().timingChips())));
  }

  private Optional<CellSearch.Found> search(List<ComplexBuffer> frames, Tuning at) {
    SearchSetup setup =
        new SearchSetup(frames.size(), frames.size(), SearchSetup.DEFAULT.falseAlarmRate(), at);
    return new BandSearch(cell.air(), cell.tables(), samples.samplesPerChip(), setup)
        .search(0, frames).stream()
            .filter(
                found ->
                    found.cell().cellParameter() == cell.cellParameter()
                        && found.cell().timingChips() != null)
            .findFirst();
  }
}
