package io.chipstream.phy.air;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** Reads the tables that lie beside these classes: comments, then one numbered row a line. */
final class TableResource {
  private TableResource() {}

  /** Each row's words, without its number. */
  static List<List<String>> rows(String name) {
    try (InputStream in = requireNonNull(TableResource.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .map(line -> Arrays.stream(line.split(" ")).skip(1).toList())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static int[][] numbers(String name) {
    return rows(name).stream()
        .map(row -> row.stream().mapToInt(Integer::parseInt).toArray())
        .toArray(int[][]::new);
  }
}
