package io.chipstream.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ScenarioFilesTest {
  @ParameterizedTest
  @MethodSource("io.chipstream.scenario.Scenarios#files")
  void itsTextGivesTheSameScenarioAgain(Path file) {
    Scenario read = ScenarioReader.read(file, List.of());
    Scenario again = ScenarioReader.parse(read.text());

    assertThat(read.receivers()).isNotEmpty();
    assertThat(again.transmitters()).isEqualTo(read.transmitters());
    for (int i = 0; i < read.receivers().size(); i++) {
      assertThat(Truth.cells(again, again.receivers().get(i), 80, 8))
          .isEqualTo(Truth.cells(read, read.receivers().get(i), 80, 8));
    }
  }

  @ParameterizedTest
  @MethodSource("io.chipstream.scenario.Scenarios#files")
  void onlyTheCodedVectorsWarn(Path file) {
    List<String> warnings = ScenarioReader.read(file, List.of()).warnings();
    if (file.getParent().getFileName().toString().startsWith("coded-")) {
      assertThat(warnings).singleElement().asString().contains("transport channel bare");
    } else {
      assertThat(warnings).isEmpty();
    }
  }
}
