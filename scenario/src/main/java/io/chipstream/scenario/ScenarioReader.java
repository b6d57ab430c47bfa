package io.chipstream.scenario;

import io.chipstream.input.BadInputException;
import io.chipstream.input.TextFiles;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CodeTables;
import io.chipstream.scenario.document.Findings;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Node;
import io.chipstream.scenario.document.Overrides;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.document.Unusable;
import io.chipstream.scenario.document.YamlParser;
import io.chipstream.scenario.document.YamlWriter;
import io.chipstream.scenario.spec.ScenarioSpec;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads scenarios. A wrong one gets one {@link BadInputException} that lists every fault. */
public final class ScenarioReader {
  private static final String UNNAMED = "the scenario";

  private static final Key<AirInterface> AIR =
      Key.required(
          "air_interface",
          Types.keyword(AirInterface.all(), AirInterface::name),
          "The version of UTRA TDD.");

  static final Shape SHAPE =
      Shape.of(AIR)
          .and(RunSettings.SHAPE)
          .and(Shape.of(CodeTablesReader.KEY))
          .and(NetworkReader.SHAPE);

  private ScenarioReader() {}

  /** Reads a file, with each of {@code overrides}, {@code PATH=VALUE}, applied in turn. */
  public static Scenario read(Path file, List<String> overrides) {
    return read(file, textOf(file), overrides);
  }

  /**
   * Reads a file that a restored run began with. One that {@link #read} refuses may still have
   * begun a run under release 0.1.0, and is then read as that run had it.
   */
  public static Scenario readToRestore(Path file, List<String> overrides) {
    try {
      return read(file, overrides);
    } catch (BadInputException refusal) {
      try {
        return read(file, textOf(file), overrides, new FirstReleaseDefaults());
      } catch (BadInputException alsoRefused) {
        throw refusal;
      }
    }
  }

  /** Reads text that names any other file in full, such as {@link Scenario#text}. */
  public static Scenario parse(String text) {
    return parse(text, Defaults.PLANNED, false);
  }

  /**
   * Reads the scenario that a run stored, with the values that the run had. Only release 0.1.0 left
   * any of them out, so its own are filled in. Its recordings are not opened, and the links of a
   * trace that is not at hand are left out.
   */
  public static Scenario ofRun(String stored) {
    return parse(stored, new FirstReleaseDefaults(), true);
  }

  /** Checks a built value, after {@code change} has been made to its document. */
  static Scenario of(ScenarioSpec spec, BiFunction<Node.Mapping, Findings, Node.Mapping> change) {
    Findings findings = new Findings(UNNAMED, BadInputException::new);
    Node.Mapping document = change.apply(SpecWriter.mapping(spec), findings);
    CodeTablesReader tables = new CodeTablesReader(Optional.empty());
    return build(
        document,
        tables,
        new ScenarioFiles(Optional.empty(), false),
        findings,
        Defaults.PLANNED,
        YamlWriter::write);
  }

  /** Reads what a file held when {@link #textOf} read it, as often as a sweep needs. */
  public static Scenario read(Path file, String text, List<String> overrides) {
    return read(file, text, overrides, Defaults.PLANNED);
  }

  public static String textOf(Path file) {
    return TextFiles.read(file, Limits.FILE_BYTES);
  }

  static Scenario withOverrides(ScenarioSpec spec, List<String> overrides) {
    LayoutOverrides parts = LayoutOverrides.of(SpecWriter.mapping(spec), overrides);
    return expanded(
        of(spec, (document, findings) -> Overrides.apply(document, parts.written(), findings)),
        parts);
  }

  private static Scenario expanded(Scenario scenario, LayoutOverrides parts) {
    if (parts.expanded().isEmpty()) {
      return scenario;
    }
    return of(
            scenario.withLayoutExpanded().spec(),
            (document, findings) -> Overrides.apply(document, parts.expanded(), findings))
        .readAs(scenario);
  }

  private static Scenario read(Path file, String text, List<String> overrides, Defaults defaults) {
    Findings findings = new Findings(file.toString(), BadInputException::new);
    Node.Mapping written = YamlParser.document(text, findings);
    LayoutOverrides parts = LayoutOverrides.of(written, overrides);
    return expanded(
        build(
            Overrides.apply(written, parts.written(), findings),
            new CodeTablesReader(Optional.of(file)),
            new ScenarioFiles(Optional.of(file), false),
            findings,
            defaults,
            YamlWriter::write),
        parts);
  }

  private static Scenario parse(String text, Defaults defaults, boolean ofRun) {
    Findings findings = new Findings(UNNAMED, BadInputException::new);
    Node.Mapping document = YamlParser.document(text, findings);
    return build(
        document,
        new CodeTablesReader(Optional.empty()),
        new ScenarioFiles(Optional.empty(), ofRun),
        findings,
        defaults,
        whole -> text);
  }

  private static Scenario build(
      Node.Mapping document,
      CodeTablesReader tables,
      ScenarioFiles files,
      Findings findings,
      Defaults defaults,
      Function<Node.Mapping, String> asText) {
    Section root = SHAPE.read(document, findings);
    RunSettings run = RunSettings.read(root);
    CodeTables codes = tables.read(root);
    Optional<Band> band = root.find(AIR).map(air -> new Band(air, codes, run.carrierMhz() * 1e6));
    Optional<NetworkReader.Result> attempt =
        Unusable.attempt(() -> NetworkReader.read(root, band, run.seed(), defaults, files));
    findings.refuseIfFaulty();
    NetworkReader.Result read = attempt.orElseThrow();
    warn(root, read, band.orElseThrow());
    read.links().forgetSections();
    ScenarioSpec spec = SpecReader.read(root, tables, section -> Map.of());
    ScenarioSpec stored =
        files.read().isEmpty() ? spec : SpecReader.read(root, tables, files::stored);
    Scenario scenario =
        new Scenario(
            spec,
            YamlWriter.write(SpecWriter.mapping(ChosenValues.writeInto(stored, read.stations()))),
            asText.apply(tables.writeInto(document)),
            band.orElseThrow(),
            run,
            read.network(),
            read.wiring(),
            read.schedule(),
            findings.warnings(),
            Stream.concat(tables.files().stream(), files.read().stream()).toList(),
            files.lacking());
    if (root.find(LayoutReader.KEY).filter(LayoutReader::isPlanned).isEmpty()) {
      return scenario;
    }
    List<User> users =
        PowerControl.settle(scenario, read.users().map(UserStations::users).orElse(List.of()));
    return Scenario.of(LayoutExpansion.of(scenario, users)).standingFor(scenario);
  }

  /** These rules need the whole of a sound scenario. */
  private static void warn(Section root, NetworkReader.Result read, Band band) {
    CodeClashes.atReceivers(read);
    MidambleWindows.check(read);
    IdleKeys.check(root, read, band);
    IdlePlaces.check(root, read, band);
    IdleArrays.check(root, read);
    LateKeys.check(root, read, band);
  }
}
