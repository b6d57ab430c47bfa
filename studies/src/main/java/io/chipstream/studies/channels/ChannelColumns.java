package io.chipstream.studies.channels;

import io.chipstream.phy.Decibels;
import io.chipstream.scenario.Levels;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** The columns of {@code channels.csv}. */
public record ChannelColumns(boolean highSpeed) {
  private static final List<String> NAMES =
      List.of(
          "receiver",
          "transmitter",
          "channel",
          "x_m",
          "y_m",
          "signal_dbm",
          "own_cell_dbm",
          "interference_dbm",
          "noise_dbm",
          "sinr_db",
          "detected_sinr_db",
          "blocks_sent",
          "block_errors",
          "bler",
          "bler_low",
          "bler_high",
          "transmissions",
          "throughput_kbps");

  private static final int OF_HIGH_SPEED = 2;

  /** An empty cell would say that there was none. */
  private static final String UNKNOWN = "NaN";

  public static ChannelColumns of(List<ChannelRow> rows) {
    return new ChannelColumns(rows.stream().anyMatch(row -> row.transmissions() > 0));
  }

  public static void write(List<ChannelRow> rows, OutputStream out) throws IOException {
    ChannelColumns columns = of(rows);
    CsvTable table = new CsvTable(out, columns.names());
    for (ChannelRow row : rows) {
      table.add(columns.cells(row));
    }
    table.flush();
  }

  public List<String> names() {
    return NAMES.subList(0, NAMES.size() - (highSpeed ? 0 : OF_HIGH_SPEED));
  }

  public List<String> cells(ChannelRow row) {
    Levels.Heard heard = row.heard();

    ErrorRate errors = row.errors();
    return List.of(
            CsvTable.text(row.receiver()),
            CsvTable.text(row.transmitter()),
            CsvTable.text(row.channel()),
            row.position().map(place -> CsvTable.fixed(place.x(), 1)).orElse(""),
            row.position().map(place -> CsvTable.fixed(place.y(), 1)).orElse(""),
            dbm(heard.signal()),
            dbm(heard.ownCell()),
            Double.isNaN(heard.interference()) ? UNKNOWN : dbm(heard.interference()),
            dbm(heard.noise()),
            sinr(heard),
            CsvTable.fixed(row.detectedSinrDb(), 2),
            Long.toString(errors.blocks()),
            Long.toString(errors.errors()),
            CsvTable.share(errors.rate()),
            CsvTable.share(errors.low()),
            CsvTable.share(errors.high()),
            CsvTable.fixed(row.meanTransmissions(), 3),
            CsvTable.fixed(row.throughputKbps(), 1))
        .subList(0, names().size());
  }

  public static String sinr(Levels.Heard heard) {
    return Double.isNaN(heard.interference()) ? UNKNOWN : CsvTable.fixed(heard.sinrDb(), 2);
  }

  private static String dbm(double milliwatts) {
    return CsvTable.fixed(Decibels.fromPower(milliwatts), 2);
  }
}
