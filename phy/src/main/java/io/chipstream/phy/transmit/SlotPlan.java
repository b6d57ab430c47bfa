package io.chipstream.phy.transmit;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.Burst;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.air.OvsfCode;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.air.Sequences;
import io.chipstream.phy.air.SpreadingRule;
import io.chipstream.phy.antenna.Beam;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The bursts that a transmitter may send in one slot of its frame. */
record SlotPlan(int start, List<PlannedBurst> bursts) {
  /**
   * A burst with what the stages need of it worked out.
   *
   * @param channel its channel's place in the transmitter
   * @param place its place in that channel's bursts
   * @param midambleShift where its midamble starts in the periodic basic midamble
   * @param symbols its amplitude times each symbol: for each symbol number modulo 4 and each
   *     pattern of bits, I and then Q
   */
  record PlannedBurst(
      int channel, int place, Burst burst, double milliwatts, int midambleShift, float[] symbols) {
    /** Where the bits of data field 0 or 1 start among its channel's. */
    int firstBit(int field) {
      return burst.firstBit() + field * burst.fieldBits(0);
    }
  }

  /** The slots in which a transmitter uses a beam, in order of time. */
  static List<SlotPlan> of(TransmitterSetup setup, Beam beam) {
    Map<Integer, List<PlannedBurst>> slots = new TreeMap<>();
    for (int channel = 0; channel < setup.channels().size(); channel++) {
      PhysicalChannel physical = setup.channels().get(channel).physical();
      double milliwatts = Decibels.toPower(physical.powerDbm());
      Map<OvsfCode, float[]> constellations = new HashMap<>();
      List<Burst> bursts = physical.bursts(setup.cell());
      for (int place = 0; place < bursts.size(); place++) {
        Burst burst = bursts.get(place);
        if (!setup.beam(setup.channels().get(channel), burst.subframe()).equals(beam)) {
          continue;
        }
        int shift = setup.cell().midambleShifts(burst.slot(), burst.type()).shift(burst.midamble());
        float[] symbols =
            constellations.computeIfAbsent(
                burst.code(),
                code ->
                    symbols(
                        setup.cell().air().spreading(), code, physical.modulation(), milliwatts));
        slots
            .computeIfAbsent(burst.start(), start -> new ArrayList<>())
            .add(new PlannedBurst(channel, place, burst, milliwatts, shift, symbols));
      }
    }
    return slots.entrySet().stream().map(e -> new SlotPlan(e.getKey(), e.getValue())).toList();
  }

  private static float[] symbols(
      SpreadingRule rule, OvsfCode code, Modulation modulation, double milliwatts) {
    float[] levels = modulation.levels();
    int patterns = levels.length / 2;
    float[] symbols = new float[4 * levels.length];
    double amplitude = Math.sqrt(milliwatts);
    for (int i = 0; i < 4 * patterns; i++) {
      int turns = rule.quarterTurns(code, i / patterns);
      float first = levels[2 * (i % patterns)];
      float second = levels[2 * (i % patterns) + 1];
      double re = amplitude * (first * rule.axisRe(0) + second * rule.axisRe(1));
      double im = amplitude * (first * rule.axisIm(0) + second * rule.axisIm(1));
      symbols[2 * i] = (float) (re * Sequences.cos(turns) - im * Sequences.sin(turns));
      symbols[2 * i + 1] = (float) (re * Sequences.sin(turns) + im * Sequences.cos(turns));
    }
    return symbols;
  }
}
