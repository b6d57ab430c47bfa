package io.chipstream.formats.folder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.json.JsonMapper;
import io.chipstream.input.BadInputException;
import io.chipstream.input.recording.Provenance;
import io.chipstream.input.recording.SigmfMetadata;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The folder of {@code --out}: the names of its files, and which of them an earlier run left. */
public final class RunFolder {
  public static final String CELL_SEARCH = "cell-search.jsonl";
  public static final String DECODED = "decoded.jsonl";
  public static final String REJECTED = "rejected.jsonl";
  public static final String EVENT_RESULTS = "event-results.jsonl";
  public static final String TRUTH = "truth.jsonl";
  public static final String CHANNELS = "channels.csv";
  public static final String SUMMARY = "summary.json";
  public static final String REPORT = "report.html";
  public static final String LOG = "chipstream.log";
  public static final String OLDER_LOG = LOG + ".1";

  static final String COLLECTION_NAME = "run";
  static final String COLLECTION = COLLECTION_NAME + ".sigmf-collection";

  private static final String META = ".sigmf-meta";
  private static final int HEAD_BYTES = 1 << 16;
  private static final JsonMapper JSON = new JsonMapper();

  /** Files with a fixed name, and a text near their start that shows who wrote them. */
  private static final Map<String, String> MARKS =
      Map.of(
          CELL_SEARCH,
          "{\"run_id\":",
          DECODED,
          "{\"run_id\":",
          REJECTED,
          "{\"run_id\":",
          EVENT_RESULTS,
          "{\"run_id\":",
          TRUTH,
          "{\"run_id\":",
          COLLECTION,
          "chipstream:run_id",
          CHANNELS,
          "receiver,transmitter,channel,x_m,y_m,signal_dbm",
          SUMMARY,
          "\"link_chips_per_second\"",
          REPORT,
          "Chipstream");

  private RunFolder() {}

  /** Makes the folder if need be, and refuses one that cannot be written. */
  public static void prepare(Path folder) {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new BadInputException("--out " + folder + " is a file, not a folder");
    }
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new BadInputException(
          "--out " + folder + " cannot be made; check the folders above it", e);
    }
    if (!Files.isWritable(folder)) {
      throw new BadInputException("--out " + folder + " cannot be written: permission denied");
    }
  }

  /** Every file that a run with those receivers may write or delete here. */
  public static List<Path> replaced(Path folder, Collection<String> receivers) throws IOException {
    List<Path> files = new ArrayList<>(recordings(folder).keySet());
    Stream.concat(MARKS.keySet().stream(), Stream.of(LOG, OLDER_LOG, FolderLock.NAME))
        .forEach(name -> files.add(folder.resolve(name)));
    for (String receiver : receivers) {
      files.addAll(List.of(data(folder, receiver), meta(folder, receiver)));
    }
    files.addAll(AsRun.replaced(folder));
    files.addAll(files.stream().map(OutputFiles::part).toList());
    return files;
  }

  /**
   * Deletes what earlier runs wrote here but their log and {@link AsRun}, so that it cannot pass
   * for the next one's, which may even have the same id. A file that Chipstream did not write, or
   * that has been renamed, stays.
   */
  public static void clear(Path folder) throws IOException {
    for (Map.Entry<String, String> mark : MARKS.entrySet()) {
      Path file = folder.resolve(mark.getKey());
      Files.deleteIfExists(OutputFiles.part(file));
      if (Files.isRegularFile(file)) {
        String head = head(file);
        if (head.isEmpty() || head.contains(mark.getValue())) {
          Files.delete(file);
        }
      }
    }
    for (Path file : recordings(folder).keySet()) {
      Files.deleteIfExists(OutputFiles.part(file));
      Files.deleteIfExists(file);
    }
  }

  /** Deletes the log of an earlier run. */
  public static void clearLog(Path folder) throws IOException {
    Files.deleteIfExists(folder.resolve(LOG));
    Files.deleteIfExists(folder.resolve(OLDER_LOG));
  }

  /** Refuses to go on with the files of {@code runId} if another run's have taken their place. */
  public static void requireOnly(Path folder, String runId) throws IOException {
    String quotedId = new String(JSON.writeValueAsBytes(runId), ISO_8859_1);
    Pattern ours = Pattern.compile("run_id\" ?: ?" + Pattern.quote(quotedId));
    boolean others = recordings(folder).values().stream().anyMatch(id -> !id.equals(runId));
    for (String name : List.of(CELL_SEARCH, DECODED, REJECTED, SUMMARY)) {
      Path file = folder.resolve(name);
      String head = Files.isRegularFile(file) ? head(file) : "";
      others |= head.contains("run_id") && !ours.matcher(head).find();
    }
    if (others) {
      throw new BadInputException(
          "--out %s now holds another run's files, so run %s cannot be resumed. Put its own back, or give a new --state"
              .formatted(folder, runId));
    }
  }

  /** The run of each file of the recordings that still have their names; data before metadata. */
  private static Map<Path, String> recordings(Path folder) throws IOException {
    Map<Path, String> runs = new LinkedHashMap<>();
    try (DirectoryStream<Path> metas = Files.newDirectoryStream(folder, "*" + META)) {
      for (Path meta : metas) {
        Provenance origin = origin(meta);
        if (!origin.receiver().isEmpty()
            && meta.getFileName().toString().equals(origin.receiver() + META)) {
          runs.put(data(folder, origin.receiver()), origin.runId());
          runs.put(meta, origin.runId());
        }
      }
    }
    return runs;
  }

  private static String head(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
    }
  }

  private static Provenance origin(Path meta) {
    try {
      return SigmfMetadata.read(meta).origin("");
    } catch (IOException | BadInputException notOurs) {
      return Provenance.unknown("");
    }
  }

  public static Path data(Path folder, String receiver) {
    return resolve(folder, receiver + ".sigmf-data");
  }

  public static Path meta(Path folder, String receiver) {
    return resolve(folder, receiver + META);
  }

  private static Path resolve(Path folder, String name) {
    try {
      return folder.resolve(name);
    } catch (InvalidPathException e) {
      throw new BadInputException(
          "this locale cannot name the file " + name + "; set LC_ALL=C.UTF-8", e);
    }
  }
}
