package io.chipstream.formats.search;

import static io.chipstream.input.recording.SampleOptions.hertz;
import static java.util.Objects.requireNonNull;

import io.chipstream.input.BadInputException;
import io.chipstream.input.recording.Recording;
import io.chipstream.phy.acquire.BlindReceiver;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CodeTables;
import io.chipstream.phy.dsp.Resampler;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.receiver.Decoded;
import io.chipstream.phy.search.BandSearch;
import io.chipstream.phy.search.CellSearch;
import io.chipstream.phy.search.Detection;
import io.chipstream.phy.search.SearchSetup;
import io.chipstream.phy.search.TrafficSearch;
import io.chipstream.phy.search.Tuning;
import io.chipstream.phy.search.WideSearch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Runs a cell search over a whole recording. */
public final class RecordingSearch {
  /** Takes each result as it comes. */
  @FunctionalInterface
  public interface Results {
    void accept(long firstFrame, int frames, List<Detection> cells);
  }

  private final Path file;
  private final Recording recording;
  private final AirInterface air;
  private final double tuneHz;
  private final Consumer<String> warnings;
  private final Consumer<String> progress;
  private long lastReported = -1;

  /**
   * Refuses a recording whose band cannot hold the carrier.
   *
   * @param tuneHz how far the carrier lies above the recording's centre
   */
  public RecordingSearch(
      Path file,
      Recording recording,
      AirInterface air,
      double tuneHz,
      Consumer<String> warnings,
      Consumer<String> progress) {
    this.file = file;
    this.recording = recording;
    this.air = air;
    this.tuneHz = tuneHz;
    this.warnings = warnings;
    this.progress = progress;
    checkBand();
    recording
        .origin()
        .airInterface()
        .filter(name -> !name.equals(air.name()))
        .ifPresent(
            name -> warnings.accept(file + " is a recording of " + name + ", not of " + air));
  }

  /** How the job searched the recording, as far as that holds at this tuning. */
  public SearchSetup usualSetup() {
    SearchSetup recorded = recording.origin().search();
    return tuneHz == 0
        ? recorded
        : recorded.tunedTo(new Tuning(Tuning.NOMINAL.centresHz(), recorded.tuning().clockPpm()));
  }

  /**
   * Searches by the synchronisation channel, with one result for each window. Results without a
   * cell are held back while a correction may yet be found for them.
   *
   * @param corrected hears of a correction before the results that it gives
   */
  public void byWindows(
      SearchSetup setup, CodeTables tables, Consumer<Correction> corrected, Results results)
      throws IOException {
    Optional<Correction> correction;
    try (WindowCutter cutter = cutter(setup, tuneHz, 0)) {
      correction = searchAsItIs(cutter, setup, tables, results);
      correction.ifPresent(corrected);
      if (correction.isPresent() && recording.bytes().isPipe()) {
        searchCorrected(cutter, correction.get(), setup, tables, results);
      }
      if (correction.isEmpty() || recording.bytes().isPipe()) {
        finish(cutter, setup);
        return;
      }
    }
    try (WindowCutter again = cutter(setup, correction.get().tuneHz(), 0)) {
      searchCorrected(again, correction.get(), setup, tables, results);
      finish(again, setup);
    }
  }

  /** Stops at a correction, without the results that it overrules. */
  private Optional<Correction> searchAsItIs(
      WindowCutter cutter, SearchSetup setup, CodeTables tables, Results results)
      throws IOException {
    BandSearch search = new BandSearch(air, tables, cutter.samplesPerChip(), setup);
    RadioWatch watch = watch(cutter, setup, tables);
    Map<Long, List<CellSearch.Found>> held = new LinkedHashMap<>();
    for (var next = cutter.next(); next.isPresent(); next = cutter.next()) {
      Window window = next.get();
      List<CellSearch.Found> cells = search.search(window.firstFrame(), window.frames());
      Optional<Correction> correction = watch.watch(window, cells);
      if (correction.isPresent()) {
        return correction;
      }
      held.put(window.firstFrame(), cells);
      if (watch.vouches() || recording.bytes().isPipe()) {
        held.forEach((first, found) -> report(first, found, setup, results));
        held.clear();
      }
    }
    Optional<Correction> correction =
        recording.bytes().isPipe() ? Optional.empty() : watch.tryWide();
    if (correction.isEmpty()) {
      held.forEach((first, found) -> report(first, found, setup, results));
    }
    return correction;
  }

  private RadioWatch watch(WindowCutter cutter, SearchSetup setup, CodeTables tables) {
    WideSearch wide =
        new WideSearch(
            air, tables, cutter.samplesPerChip(), setup.falseAlarmRate(), recording.centreHz());
    boolean pipe = recording.bytes().isPipe();
    return new RadioWatch(
        wide,
        setup.tuning(),
        tuneHz,
        pipe,
        frame -> pipe ? Optional.empty() : otherSide(frame, setup));
  }

  private Optional<Window> otherSide(long frame, SearchSetup setup) throws IOException {
    SearchSetup anywhere = new SearchSetup(setup.windowFrames(), 1, setup.falseAlarmRate());
    try (WindowCutter cutter = cutter(anywhere, -tuneHz, frame)) {
      return cutter.next();
    }
  }

  /**
   * Starts with the cutter's latest window, if it has one, and passes over those already reported.
   */
  private void searchCorrected(
      WindowCutter cutter,
      Correction correction,
      SearchSetup setup,
      CodeTables tables,
      Results results)
      throws IOException {
    BandSearch search =
        new BandSearch(
            air, tables, cutter.samplesPerChip(), setup.tunedTo(correction.lock().tuning()));
    Optional<Window> next = cutter.latest().isPresent() ? cutter.latest() : cutter.next();
    for (; next.isPresent(); next = cutter.next()) {
      Window window = correction.mirrored() ? next.get().mirrored() : next.get();
      if (window.firstFrame() > lastReported) {
        report(
            window.firstFrame(),
            search.search(window.firstFrame(), window.frames()),
            setup,
            results);
      }
    }
  }

  private void report(
      long firstFrame, List<CellSearch.Found> cells, SearchSetup setup, Results results) {
    lastReported = firstFrame;
    results.accept(
        firstFrame, setup.windowFrames(), cells.stream().map(CellSearch.Found::cell).toList());
  }

  /** Names low-rate cells from their traffic bursts, in one result. */
  public void byMidambles(SearchSetup setup, Results results) throws IOException {
    try (WindowCutter cutter = cutter(setup, tuneHz, 0)) {
      TrafficSearch search = new TrafficSearch(air, cutter.samplesPerChip(), setup);
      for (var next = cutter.next(); next.isPresent(); next = cutter.next()) {
        search.search(next.get().frames());
      }
      finish(cutter, setup);
      results.accept(cutter.firstFrame(), Math.toIntExact(cutter.frames()), search.cells());
    }
  }

  /** Gives {@code blocks} what the recording holds of a channel, in order of time. */
  public BlindReceiver.Account decode(DecodeSetup channel, Consumer<Decoded> blocks)
      throws IOException {
    try (CarrierReader reader = new CarrierReader(recording, air, tuneHz, 0)) {
      HeldSamples samples =
          new HeldSamples(
              reader,
              chips -> {
                if (chips >= air.frame().chipRateHz()) {
                  progress.accept("decoded up to second " + chips / air.frame().chipRateHz());
                }
              });
      BlindReceiver.Account account =
          new BlindReceiver(channel, samples, recording.centreHz(), blocks).run();
      reader.warnings().forEach(warning -> warnings.accept(file + ": " + warning));
      return account;
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  private WindowCutter cutter(SearchSetup setup, double atHz, long fromFrame) throws IOException {
    return new WindowCutter(
        recording,
        air,
        setup,
        atHz,
        fromFrame,
        frame -> {
          if (frame % 100 == 99) {
            progress.accept("searched up to second " + (frame + 1) / 100);
          }
        });
  }

  private void checkBand() {
    double rateHz = recording.sampleRateHz();
    double chipRateHz = air.frame().chipRateHz();
    if (!(rateHz >= chipRateHz)) {
      throw new BadInputException(
          "%s: the sample rate of %s is under the chip rate of %s, %s"
              .formatted(file, hertz(rateHz), air, hertz(chipRateHz)));
    }
    if (rateHz > Resampler.MOST_SAMPLES_PER_CHIP * chipRateHz) {
      throw new BadInputException(
          "%s: the sample rate of %s is over the limit of %d samples a chip"
              .formatted(file, hertz(rateHz), Resampler.MOST_SAMPLES_PER_CHIP));
    }
    if (!(Math.abs(tuneHz) <= rateHz / 2)) {
      throw new BadInputException(
          "--tune-hz: %s is outside the recording, which reaches %s either side of its centre"
              .formatted(hertz(tuneHz), hertz(rateHz / 2)));
    }
    if (tuneHz != 0 && Math.abs(tuneHz) + chipRateHz / 2 > 0.51 * rateHz) {
      warnings.accept("--tune-hz: part of the carrier lies outside the recording's band");
    }
  }

  private void finish(WindowCutter cutter, SearchSetup setup) {
    cutter.warnings().forEach(warning -> warnings.accept(file + ": " + warning));
    if (cutter.latest().isPresent()) {
      return;
    }
    long frames = cutter.frames();
    String advice = "";
    if (frames >= setup.windowFrames()) {
      advice =
          " in a row, from a multiple of "
              + setup.periodFrames()
              + ". Try --period-frames 1, or fewer --window-frames";
    } else if (frames >= SearchSetup.MIN_WINDOW_FRAMES) {
      advice = ". Try --window-frames " + frames;
    }
    throw new BadInputException(
        "%s: too short for one window. It holds %d ms in whole frames, and a window takes %d ms%s"
            .formatted(file, 10 * frames, 10 * setup.windowFrames(), advice));
  }
}
