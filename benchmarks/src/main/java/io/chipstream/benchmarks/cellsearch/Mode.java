package io.chipstream.benchmarks.cellsearch;

import io.chipstream.phy.air.AirInterface;
import java.util.ArrayList;
import java.util.List;

/** An air interface with an SCH case, which the low rate ignores, and a sample rate. */
record Mode(AirInterface air, int schCase, int samplesPerChip) {
  /** The three kinds of sync that the targets name. */
  static List<Mode> published(int... samplesPerChip) {
    List<Mode> modes = new ArrayList<>();
    for (int rate : samplesPerChip) {
      modes.add(new Mode(AirInterface.TDD_1_28, 2, rate));
      modes.add(new Mode(AirInterface.TDD_3_84, 2, rate));
      modes.add(new Mode(AirInterface.TDD_3_84, 1, rate));
    }
    return modes;
  }

  /** The two chip rates, with the default sync. */
  static List<Mode> rates(int... samplesPerChip) {
    return published(samplesPerChip).stream().filter(mode -> mode.schCase == 2).toList();
  }

  /** The SNR from which a lone cell must be found. */
  int leastSnrDb() {
    return isLowRate() || schCase == 1 ? -14 : -16;
  }

  boolean isLowRate() {
    return air.frame().isLowRate();
  }

  String sync() {
    return isLowRate() ? air.name() : air.name() + " case " + schCase;
  }

  @Override
  public String toString() {
    return sync() + ", " + samplesPerChip + "x";
  }
}
