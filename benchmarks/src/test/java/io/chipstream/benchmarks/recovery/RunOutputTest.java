package io.chipstream.benchmarks.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RunOutputTest {
  private static final RunOutput EXPECTED = chips("0", "1", "2");

  private static RunOutput chips(String... records) {
    return new RunOutput(Map.of("chips", List.of(records)));
  }

  @Test
  void theSameRecordsDoNotDiffer() {
    assertThat(chips("0", "1", "2").differencesFrom(EXPECTED)).isEmpty();
  }

  @Test
  void aGapARepeatAndAMissingTopicAreEachNamed() {
    assertThat(chips("0", "2").differencesFrom(EXPECTED))
        .containsExactly("chips, record 1: expected 1, but got 2");
    assertThat(chips("0", "1", "2", "2").differencesFrom(EXPECTED))
        .containsExactly("chips, record 3: expected no more, but got 2");
    assertThat(new RunOutput(Map.of()).differencesFrom(EXPECTED))
        .containsExactly("chips, record 0: expected 0, but got no more");
  }
}
