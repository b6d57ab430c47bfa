package io.chipstream.benchmarks.speed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TableTest {
  private final Row peer = new Row("peer", "u", () -> 0);
  private final Row absent = new Row("absent", "u", () -> 0);
  private final Row ours =
      new Row(
          "ours",
          "u",
          () -> 0,
          new Row.Target("peer", 6),
          new Row.Target("peer", 5),
          new Row.Target("absent", 1));

  @Test
  void judgesByMediansAndShowsTheRange() {
    Table table = new Table(List.of(peer, absent, ours));
    List.of(300.0, 100.0).forEach(figure -> table.add(peer, figure));
    List.of(5000.0, 900.0, 1100.0).forEach(figure -> table.add(ours, figure));
    assertThat(table.toString().replaceAll(" +", " "))
        .contains("peer 200 100 300 u")
        .contains("ours 1100 900 5000 u 5.50 x peer (6.00 MISSED); 5.50 x peer (5.00 met)")
        .doesNotContain("x absent");
  }

  @Test
  void aNearMissDoesNotReadAsItsAim() {
    Table table = new Table(List.of(peer, ours));
    table.add(peer, 1000);
    table.add(ours, 5999);
    assertThat(table.toString()).contains("5.99 x peer (6.00 MISSED)");
  }
}
