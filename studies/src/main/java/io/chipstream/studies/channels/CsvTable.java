package io.chipstream.studies.channels;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/**
 * Writes CSV that a spreadsheet and a program read alike: UTF-8, with commas and decimal points.
 */
public final class CsvTable {
  /** A spreadsheet takes a cell that starts so for a formula. */
  private static final Pattern FORMULA = Pattern.compile("^(?=[-=+@\\t\\r])");

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private final CSVPrinter printer;

  public CsvTable(OutputStream out, List<String> columns) throws IOException {
    printer =
        new CSVPrinter(
            new BufferedWriter(new OutputStreamWriter(out, UTF_8)),
            CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get());
    add(columns.stream().map(CsvTable::text).toList());
  }

  public void add(List<String> cells) throws IOException {
    printer.printRecord(cells);
  }

  public void flush() throws IOException {
    printer.flush();
  }

  /** An apostrophe keeps it text. */
  public static String text(String text) {
    return FORMULA.matcher(text).replaceFirst("'");
  }

  /** A number as it was typed, and anything else as text. */
  public static String value(String typed) {
    return isNumber(typed) ? typed : text(typed);
  }

  public static boolean isNumber(String typed) {
    return NUMBER.matcher(typed).matches();
  }

  /** Empty unless it is finite; so is the next. */
  public static String fixed(double value, int decimals) {
    return Double.isFinite(value)
        ? new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString()
        : "";
  }

  public static String share(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString()
        : "";
  }
}
