package io.chipstream.benchmarks;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** A line chart as an SVG file, for the docs. Points outside the axes are left out. */
public final class Chart {
  private static final int WIDTH = 720;
  private static final int HEIGHT = 400;
  private static final int LEFT = 64;
  private static final int RIGHT = 540;
  private static final int TOP = 40;
  private static final int BOTTOM = 348;

  /** Okabe and Ito's colours, which colour-blind readers tell apart. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

  /** How a series is drawn: measured points joined by a line, a dashed line, or rings alone. */
  public enum Style {
    MEASURED,
    DASHED,
    RINGS
  }

  /** An axis from its first tick to its last. */
  public record Axis(String title, List<Double> ticks, boolean logarithmic) {
    public static Axis linear(String title, double from, double to, double step) {
      int steps = (int) Math.round((to - from) / step);
      return new Axis(
          title, IntStream.rangeClosed(0, steps).mapToObj(i -> from + i * step).toList(), false);
    }

    /** From 10 to the power {@code lowest}, up to 1. */
    public static Axis probability(String title, int lowest) {
      return new Axis(
          title, IntStream.rangeClosed(lowest, 0).mapToObj(i -> Math.pow(10, i)).toList(), true);
    }

    private double share(double value) {
      double from = scaled(ticks.get(0));
      return (scaled(value) - from) / (scaled(ticks.get(ticks.size() - 1)) - from);
    }

    private boolean holds(double value) {
      return Math.abs(share(value) - 0.5) < 0.5 + 1e-9;
    }

    private double scaled(double value) {
      return logarithmic ? Math.log10(value) : value;
    }
  }

  private final Axis x;
  private final Axis y;
  private final StringBuilder svg = new StringBuilder();
  private int legendRows;

  public Chart(String title, Axis x, Axis y) {
    this.x = x;
    this.y = y;
    put("<rect width='%d' height='%d' fill='white'/>", WIDTH, HEIGHT);
    text(LEFT, 24, "font-weight='bold' font-size='15'", title);
    for (double tick : x.ticks()) {
      put("<path d='M%.1f %dV%d' stroke='#ddd'/>", across(tick), TOP, BOTTOM);
      text(across(tick), BOTTOM + 18, "text-anchor='middle'", number(tick));
    }
    for (double tick : y.ticks()) {
      put("<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, down(tick), RIGHT);
      text(LEFT - 6, down(tick) + 4, "text-anchor='end'", number(tick));
    }
    text((LEFT + RIGHT) / 2.0, HEIGHT - 12, "text-anchor='middle'", x.title());
    text(-(TOP + BOTTOM) / 2.0, 15, "text-anchor='middle' transform='rotate(-90)'", y.title());
  }

  /**
   * Draws y by x.
   *
   * @param name its line in the legend; an empty one gives none
   * @param colour from 0; series that belong together share one
   */
  public Chart add(String name, int colour, Style style, SortedMap<Double, Double> points) {
    String paint = COLOURS.get(colour % COLOURS.size());
    draw(
        paint,
        style,
        points.entrySet().stream()
            .filter(point -> x.holds(point.getKey()) && y.holds(point.getValue()))
            .map(point -> new double[] {across(point.getKey()), down(point.getValue())})
            .toList());
    if (!name.isEmpty()) {
      double row = TOP + 8 + 20 * legendRows++;
      draw(paint, style, List.of(new double[] {RIGHT + 16, row}, new double[] {RIGHT + 36, row}));
      text(RIGHT + 46, row + 4, "", name);
    }
    return this;
  }

  public void write(Path file) throws IOException {
    String head =
        "<svg xmlns='http://www.w3.org/2000/svg' width='%1$s' height='%2$s' viewBox='0 0 %1$s %2$s'"
            + " font-family='sans-serif' font-size='12'>\n";
    Files.writeString(file, head.formatted(WIDTH, HEIGHT) + svg + "</svg>\n");
  }

  private void draw(String paint, Style style, List<double[]> points) {
    StringJoiner line = new StringJoiner(" ");
    for (double[] point : points) {
      line.add(String.format(Locale.ROOT, "%.1f,%.1f", point[0], point[1]));
      if (style != Style.DASHED) {
        put(
            "<circle cx='%.1f' cy='%.1f' r='%d' fill='%s' stroke='%s' stroke-width='1.5'/>",
            point[0],
            point[1],
            style == Style.RINGS ? 5 : 2,
            style == Style.RINGS ? "none" : paint,
            paint);
      }
    }
    if (style != Style.RINGS) {
      put(
          "<polyline points='%s' fill='none' stroke='%s' stroke-width='1.8'%s/>",
          line, paint, style == Style.DASHED ? " stroke-dasharray='6 4'" : "");
    }
  }

  private double across(double value) {
    return LEFT + (RIGHT - LEFT) * x.share(value);
  }

  private double down(double value) {
    return BOTTOM - (BOTTOM - TOP) * y.share(value);
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value)
        .setScale(9, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  private void text(double left, double baseline, String attributes, String words) {
    String escaped = words.replace("&", "&amp;").replace("<", "&lt;");
    put("<text x='%.1f' y='%.1f' %s>%s</text>", left, baseline, attributes, escaped);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void put(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
