package io.chipstream.benchmarks.errorcurves;

import io.chipstream.phy.Decibels;
import io.chipstream.scenario.Scenario;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.special.Erf;

/**
 * Measures the reference receiver's error curves: {@code error-curves [PART] [BLOCKS]}. The parts
 * are {@code uncoded}, {@code static}, {@code fading} and {@code all}.
 */
public final class Main {
  private static final int BLOCKS = 2000;
  private static final Downlink SPEECH = new Downlink("tdd-3.84", 2, 1, "service: rmc-12.2,", -6);

  private Main() {}

  public static void main(String[] args) {
    String part = args.length > 0 ? args[0] : "all";
    boolean known = List.of("all", "uncoded", "static", "fading").contains(part);
    if (!known || args.length > 2 || (args.length == 2 && !args[1].matches("[1-9][0-9]{2,6}"))) {
      System.err.println("usage: error-curves [all|uncoded|static|fading] [BLOCKS, from 100]");
      System.exit(2);
    }
    int blocks = args.length > 1 ? Integer.parseInt(args[1]) : BLOCKS;
    if (part.equals("all") || part.equals("uncoded")) {
      uncoded(blocks);
    }
    if (part.equals("all") || part.equals("static")) {
      referenceChannels(blocks);
    }
    if (part.equals("all") || part.equals("fading")) {
      fading(blocks);
    }
  }

  private static void uncoded(int frames) {
    print("Raw channels in white noise: bit errors, and the loss against QPSK theory");
    for (String air : List.of("tdd-3.84", "tdd-1.28")) {
      for (int codes : List.of(1, 16)) {
        for (int ebN0Db : List.of(2, 4, 6, 8)) {
          // A code has 8 chips for each bit.
          double iorIocDb = ebN0Db + Decibels.fromPower(codes / 8.0);
          Scenario scenario = new Downlink(air, codes, 1, "", 0).scenario("static", iorIocDb);
          ErrorCount count = ErrorCount.measure(scenario, codes == 1 ? frames : frames / 4);
          double idealDb = 2 * Decibels.fromPower(Erf.erfcInv(2 * count.bitErrorRate()));
          print(
              "%s, %2d codes, Eb/N0 %d dB: %.2e of %d bits, loss %.2f dB",
              air, codes, ebN0Db, count.bitErrorRate(), count.bits(), ebN0Db - idealDb);
        }
      }
    }
  }

  /** The layouts and shares of TS 25.102, annex A and table 8.2. */
  private static void referenceChannels(int blocks) {
    print("One static path: lost dtch blocks by Ior/Ioc in dB");
    curve(SPEECH, "static", -3.5, 0.5, blocks);
    curve(new Downlink("tdd-3.84", 5, 1, "service: rmc-64,", -3), "static", 0, 0.25, blocks);
    curve(
        new Downlink("tdd-3.84", 9, 1, "service: rmc-144, burst_type: 2,", 0),
        "static",
        -0.25,
        0.25,
        blocks);
    curve(
        new Downlink("tdd-3.84", 8, 3, "service: rmc-384, burst_type: 2,", 0),
        "static",
        -0.75,
        0.25,
        blocks);
  }

  private static void fading(int blocks) {
    print("Fading: lost dtch blocks by mean Ior/Ioc in dB");
    for (Downlink speech : List.of(SPEECH, new Downlink("tdd-1.28", 2, 1, SPEECH.keys(), -6))) {
      for (String profile : List.of("case-1", "case-2", "case-3")) {
        curve(speech, profile, 0, profile.equals("case-1") ? 3 : 2, blocks);
      }
    }
  }

  private static void curve(
      Downlink link, String profile, double firstDb, double stepDb, int blocks) {
    Curve curve = Curve.measure(db -> link.scenario(profile, db), firstDb, stepDb, blocks);
    print(
        "%s, %s %s: 10%% at %.1f dB, 1%% at %.1f dB%n  %s",
        link.air(),
        link.keys(),
        profile,
        curve.levelAt(0.1),
        curve.levelAt(0.01),
        curve.describe());
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
