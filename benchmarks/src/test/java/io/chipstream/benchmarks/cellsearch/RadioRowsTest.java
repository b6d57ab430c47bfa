package io.chipstream.benchmarks.cellsearch;

import static org.assertj.core.api.Assertions.assertThat;

import io.chipstream.phy.air.AirInterface;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files in which a first reading misleads. Even seeds have I and Q swapped. */
class RadioRowsTest {
  private static final Mode MODE = new Mode(AirInterface.TDD_3_84, 2, 2);

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      the cell is surest at a wrong clock  | crystal just out of reach, two cells | 20 | 1 | 1 of 1 right, 0 false
      its paths hide the clock's error     | clock off alone, two cells           | 3  | 1 | 1 of 1 right, 0 false
      its mirror image passes for a cell   | clock off alone, two cells           | 12 | 1 | 1 of 1 right, 0 false
      fading looks like the clock's error  | on frequency, fading                 | 1  | 4 | 0 corrections
      """)
  void theSearchIsNotMisled(String trap, String row, long seed, int files, String figures)
      throws IOException {
    try (FileBench bench = new FileBench(MODE)) {
      assertThat(new RadioRows(MODE, seed, files).byName().get(row).apply(bench).text())
          .as(trap)
          .startsWith(figures);
    }
  }
}
