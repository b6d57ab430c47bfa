package io.chipstream.formats.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.chipstream.formats.folder.Progress.Lines;
import io.chipstream.formats.folder.Progress.Samples;
import io.chipstream.formats.sort.ExternalSort;
import io.chipstream.phy.search.SearchSetup;
import io.chipstream.scenario.Element;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import io.chipstream.schemas.avro.CellSearchResult;
import io.chipstream.schemas.avro.ChipFrame;
import io.chipstream.schemas.avro.DecodedBlock;
import io.chipstream.schemas.avro.EventResult;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.schemas.avro.RunTotals;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** All the files of one run's recording. */
public final class RunFiles {
  private final Path folder;
  private final Scenario scenario;
  private final String runId;
  private final SigmfWriter meta;
  private final Map<String, Integer> receiverOrder = new HashMap<>();
  private final Map<String, SampleFile> samples = new LinkedHashMap<>();
  private final LineFile search;
  private final LineFile decoded;
  private final LineFile rejected;
  private final Optional<LineFile> answers;
  private final Map<SampleFile, List<ChipFrame>> unwritten = new HashMap<>();
  private final Set<Path> unsynced = new HashSet<>();

  /**
   * Opens the files where {@code saved} left them, and tells {@code gaps}, from any thread, of
   * missing samples.
   */
  public RunFiles(
      Path folder, RunEvent start, boolean controlled, Progress saved, Consumer<String> gaps)
      throws IOException {
    this.folder = folder;
    this.scenario = ScenarioReader.ofRun(start.getScenario());
    this.runId = start.getRunId();
    this.meta = new SigmfWriter(folder, scenario, start);
    for (Receiver receiver : scenario.receivers()) {
      receiverOrder.put(receiver.id(), receiverOrder.size());
      for (Element element : receiver.recorded()) {
        String id = element.stream();
        SampleFile file =
            new SampleFile(
                folder, scenario, element, saved.samples().getOrDefault(id, Samples.NONE), gaps);
        samples.put(id, file);
        // Even a recorder that is killed leaves a recording that opens, and says whose it is.
        meta.write(file, null, Collections.emptyIterator());
      }
    }
    search = lines(RunFolder.CELL_SEARCH, saved);
    decoded = lines(RunFolder.DECODED, saved);
    rejected = lines(RunFolder.REJECTED, saved);
    answers = controlled ? Optional.of(lines(RunFolder.EVENT_RESULTS, saved)) : Optional.empty();
  }

  private LineFile lines(String name, Progress saved) throws IOException {
    return new LineFile(folder.resolve(name), saved.lines().getOrDefault(name, Lines.NONE));
  }

  /**
   * Takes a record of an output topic. It and its buffers must stay as they are until {@link
   * #flush}.
   */
  public void add(SpecificRecord record) {
    if (record instanceof ChipFrame frame) {
      SampleFile file = samples.get(frame.getReceiver());
      if (file != null) {
        unwritten.computeIfAbsent(file, first -> new ArrayList<>()).add(frame);
        unsynced.add(file.path());
      }
      return;
    }
    LineFile file =
        record instanceof CellSearchResult
            ? search
            : record instanceof DecodedBlock
                ? decoded
                : record instanceof EventResult ? answers.orElseThrow() : rejected;
    file.add(record);
    unsynced.add(file.path());
  }

  /** Writes what was added. SHA-512 takes most of the time, so receivers go side by side. */
  public void flush() throws IOException {
    // Failures come back as values: a thrown one would not wait for the other writers.
    List<IOException> failures =
        unwritten.entrySet().parallelStream()
            .flatMap(file -> write(file.getKey(), file.getValue()).stream())
            .toList();
    unwritten.clear();
    if (!failures.isEmpty()) {
      throw failures.get(0);
    }
    for (LineFile file : lineFiles()) {
      file.flush();
    }
  }

  private List<LineFile> lineFiles() {
    return Stream.concat(Stream.of(search, decoded, rejected), answers.stream()).toList();
  }

  private static Optional<IOException> write(SampleFile file, List<ChipFrame> records) {
    try {
      for (ChipFrame record : records) {
        file.append(record);
      }
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of(e);
    }
  }

  /** Puts the files on the disk, and describes them. */
  public Progress sync(Map<String, Long> positions) throws IOException {
    for (Path path : unsynced) {
      OutputFiles.sync(path);
    }
    unsynced.clear();
    Map<String, Samples> data = new TreeMap<>();
    samples.forEach((id, file) -> data.put(id, file.progress()));
    Map<String, Lines> lines = new TreeMap<>();
    lineFiles().forEach(file -> lines.put(file.path().getFileName().toString(), file.progress()));
    return new Progress(Progress.VERSION, runId, positions, data, lines);
  }

  /** The frames that every receiver's samples have reached; 0 if none writes any. */
  public long frames() {
    return samples.values().stream().mapToLong(file -> file.cursor().frames()).min().orElse(0);
  }

  /** The run's sample that each receiver's file lacks first. */
  public Map<String, Long> nextSamples() {
    Map<String, Long> next = new HashMap<>();
    samples.forEach((id, file) -> next.put(id, file.cursor().next()));
    return next;
  }

  /** Notes the samples that are missing at the end of a finished run. */
  public void endAt(RunEvent end) {
    samples.values().forEach(file -> file.cursor().endAt(end.getFrames()));
  }

  /** Describes each JSON Lines file that has fewer records than the run made. */
  public List<String> missingLines(RunEvent end) {
    List<String> missing = new ArrayList<>();
    BiConsumer<LineFile, Long> check =
        (file, made) -> {
          long count = file.progress().count();
          if (count < made) {
            missing.add(
                "%s has a gap: only %d of the run's %d records are in the topic"
                    .formatted(file.path().getFileName(), count, made));
          }
        };
    RunTotals totals = end.getTotals();
    check.accept(
        search,
        scenario.receivers().stream()
            .flatMap(r -> r.search().stream())
            .mapToLong(setup -> windows(setup, end.getFrames()))
            .sum());
    check.accept(
        decoded,
        totals.getScores().stream()
            .mapToLong(s -> s.getBlocksSent() - s.getBlocksMissed() + s.getBlocksInvented())
            .sum());
    check.accept(rejected, totals.getBlocksRejected().values().stream().mapToLong(n -> n).sum());
    return missing;
  }

  private static long windows(SearchSetup setup, long frames) {
    return frames < setup.windowFrames()
        ? 0
        : (frames - setup.windowFrames()) / setup.periodFrames() + 1;
  }

  /** Sorts the JSON Lines files, and writes the truth and the final metadata. */
  public void finish(boolean durable) throws IOException {
    search.sort(line -> line.path("first_frame").asLong(), this::receiverOf, durable);
    decoded.sort(line -> line.path("frame").asLong(), this::receiverOf, durable);
    rejected.sort(
        line -> line.path("partition").asLong(), line -> line.path("offset").asLong(), durable);
    if (answers.isPresent()) {
      answers
          .get()
          .sort(
              line -> line.path("frame").asLong(-1), line -> line.path("offset").asLong(), durable);
    }
    TruthFile.write(folder, scenario);
    try (ExternalSort byReceiver = new ExternalSort()) {
      JsonLines.forEach(
          search.path(),
          line -> byReceiver.add(receiverOf(line), 0, line.toString().getBytes(UTF_8)));
      writeMetadata(new ResultsByReceiver(byReceiver.iterator()));
    }
  }

  private void writeMetadata(ResultsByReceiver results) throws IOException {
    Map<String, String> hashes = new LinkedHashMap<>();
    for (Map.Entry<String, SampleFile> file : samples.entrySet()) {
      Element element = file.getValue().element();
      int place = requireNonNull(receiverOrder.get(element.receiver().id()));
      hashes.put(
          file.getKey(),
          meta.write(
              file.getValue(),
              file.getValue().finish(),
              element.number() == 0 ? results.of(place) : Collections.emptyIterator()));
    }
    meta.writeCollection(hashes);
  }

  private long receiverOf(JsonNode line) {
    return receiverOrder.getOrDefault(line.path("receiver").asText(), -1);
  }
}
