package io.chipstream.scenario;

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
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads scenarios. A wrong one gets one {@link BadInputException} that lists every fault. */
public final class ScenarioReader {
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
    Findings findings = new Findings(file.toString());
    Node.Mapping written = YamlParser.document(TextFiles.read(file, Limits.FILE_BYTES), findings);
    Node.Mapping document = Overrides.apply(written, overrides, findings);
    CodeTablesReader tables = new CodeTablesReader(Optional.of(file));
    return build(document, tables, findings, () -> YamlWriter.write(tables.writeInto(document)));
  }

  /** Reads text that names no other file, such as {@link Scenario#text}. */
  public static Scenario parse(String text) {
    Findings findings = new Findings("the scenario");
    Node.Mapping document = YamlParser.document(text, findings);
    return build(document, new CodeTablesReader(Optional.empty()), findings, () -> text);
  }

  private static Scenario build(
      Node.Mapping document, CodeTablesReader tables, Findings findings, Supplier<String> text) {
    Section root = SHAPE.read(document, findings);
    RunSettings run = RunSettings.read(root);
    CodeTables codes = tables.read(root);
    Optional<Band> band = root.find(AIR).map(air -> new Band(air, codes, run.carrierMhz() * 1e6));
    Optional<Network> network = Unusable.attempt(() -> NetworkReader.read(root, band, run.seed()));
    findings.refuseIfFaulty();
    return new Scenario(
        text.get(), band.orElseThrow(), run, network.orElseThrow(), findings.warnings());
  }
}
