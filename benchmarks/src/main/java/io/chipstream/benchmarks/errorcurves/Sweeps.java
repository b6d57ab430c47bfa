package io.chipstream.benchmarks.errorcurves;

import io.chipstream.benchmarks.Chart;
import io.chipstream.benchmarks.Chart.Axis;
import io.chipstream.benchmarks.Chart.Style;
import io.chipstream.phy.Decibels;
import io.chipstream.studies.channels.ErrorRate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Erf;

/** The sweeps. Each prints its counts as it goes, and returns their chart. */
final class Sweeps {
  static final Axis BLOCK_ERRORS = Axis.probability("Block error rate", -3);

  /** The layouts, shares and levels of TS 25.102, annex A and tables 8.2 and 8.3. */
  private static final List<ReferenceChannel> REFERENCE_CHANNELS =
      List.of(
          new ReferenceChannel("rmc-12.2", 2, 1, 1, -6, 1.1, "-4:0.5:-1.5"),
          new ReferenceChannel("rmc-64", 5, 1, 1, -3, 3.8, "-0.4:0.2:0.4"),
          new ReferenceChannel("rmc-144", 9, 1, 2, 0, 3.6, "-0.6:0.2:0.2"),
          new ReferenceChannel("rmc-384", 8, 3, 2, 0, 3.0, "-1.2:0.2:-0.6"));

  private static final double MARGIN_DB = 2;

  /**
   * A row of the standard's table, and the levels of its sweep.
   *
   * @param requiredDb the Ior/Ioc at which a receiver must lose at most 1% of the blocks
   */
  private record ReferenceChannel(
      String service,
      int codes,
      int slots,
      int burstType,
      double shareDb,
      double requiredDb,
      String levelsDb) {
    SweptLink link() {
      String keys = "service: %s, burst_type: %s,".formatted(service, burstType);
      return new Downlink("tdd-3.84", codes, slots, keys, shareDb).over("static", service);
    }
  }

  private Sweeps() {}

  static Chart uncoded(int frames) {
    print("Raw channels in white noise: bit errors, and the loss against QPSK theory");
    Chart chart =
        new Chart(
            "Uncoded bits in white noise",
            Axis.linear("Eb/N0, dB", 0, 9, 1),
            Axis.probability("Bit error rate", -4));
    SortedMap<Double, Double> theory = new TreeMap<>();
    for (int tenths = 0; tenths <= 90; tenths++) {
      theory.put(tenths / 10.0, Erf.erfc(Decibels.toAmplitude(tenths / 10.0)) / 2);
    }
    int colour = 0;
    for (String air : List.of("tdd-3.84", "tdd-1.28")) {
      for (int codes : List.of(1, 16)) {
        String name = air + ", " + codes + (codes == 1 ? " code" : " codes");
        chart.add(
            name,
            colour++,
            Style.MEASURED,
            bitErrorRates(air, codes, codes == 1 ? frames : frames / 8));
      }
    }
    return chart.add("QPSK theory", 6, Style.DASHED, theory);
  }

  private static SortedMap<Double, Double> bitErrorRates(String air, int codes, int frames) {
    SortedMap<Double, Double> rates = new TreeMap<>();
    // A code has 8 chips for each bit.
    double overDb = Decibels.fromPower(codes / 8.0);
    String levels =
        DoubleStream.of(2, 4, 6, 8)
            .mapToObj(db -> "%.3f".formatted(db + overDb))
            .collect(Collectors.joining(","));
    new Downlink(air, codes, 1, "", 0)
        .over("static", "uncoded-" + air + "-" + codes)
        .sweep(levels, frames, /* stopEarly= */ false)
        .forEach(
            (iorIocDb, row) -> {
              double ebN0Db = Math.rint(iorIocDb - overDb);
              double idealDb = 2 * Decibels.fromPower(Erf.erfcInv(2 * row.bitErrorRate()));
              print(
                  "%s, %2d codes, Eb/N0 %.0f dB: %.2e of %d bits, loss %.2f dB",
                  air,
                  codes,
                  ebN0Db,
                  row.bitErrorRate(),
                  row.errors().blocks() * row.blockBits(),
                  ebN0Db - idealDb);
              rates.put(ebN0Db, row.bitErrorRate());
            });
    return rates;
  }

  static Chart referenceChannels(int blocks) {
    print("tdd-3.84, one static path: lost dtch blocks by Ior/Ioc in dB");
    Chart chart =
        new Chart(
            "Reference channels, tdd-3.84, one static path",
            Axis.linear("Ior/Ioc, dB", -4, 4, 1),
            BLOCK_ERRORS);
    int colour = 0;
    for (ReferenceChannel channel : REFERENCE_CHANNELS) {
      Curve curve = Curve.measure(channel.link(), channel.levelsDb(), blocks);
      print(channel.service(), curve);
      ErrorRate under =
          Curve.measure(channel.link(), "%.1f".formatted(channel.requiredDb() - MARGIN_DB), blocks)
              .points()
              .firstEntry()
              .getValue();
      print(
          "  %.0f dB under TS 25.102's %.1f dB: %d/%d",
          MARGIN_DB, channel.requiredDb(), under.errors(), under.blocks());
      chart.add(channel.service(), colour, Style.MEASURED, curve.rates());
      chart.add(
          "TS 25.102's limit",
          colour++,
          Style.RINGS,
          new TreeMap<>(Map.of(channel.requiredDb(), 0.01)));
    }
    return chart;
  }

  static Chart fading(String air, int blocks) {
    print("%s, rmc-12.2, fading: lost dtch blocks by mean Ior/Ioc in dB", air);
    Chart chart =
        new Chart(
            "rmc-12.2 through fading, " + air,
            Axis.linear("Mean Ior/Ioc, dB", -4, 16, 2),
            BLOCK_ERRORS);
    Downlink speech = new Downlink(air, 2, 1, "service: rmc-12.2,", -6);
    int colour = 0;
    for (String profile : List.of("case-1", "case-2", "case-3")) {
      String levels =
          Map.of("case-1", "1:3:13", "case-2", "0:2:10").getOrDefault(profile, "-2:2:4");
      Curve curve = Curve.measure(speech.over(profile, air + "-" + profile), levels, blocks);
      print(profile, curve);
      chart.add(profile, colour++, Style.MEASURED, curve.rates());
    }
    return chart;
  }

  static void print(String name, Curve curve) {
    print(
        "%s: 10%% %s, 1%% %s%n  %s",
        name, at(curve.levelAt(0.1)), at(curve.levelAt(0.01)), curve.describe());
  }

  private static String at(double levelDb) {
    return Double.isNaN(levelDb)
        ? "outside the sweep"
        : String.format(Locale.ROOT, "at %.2f dB", levelDb);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
