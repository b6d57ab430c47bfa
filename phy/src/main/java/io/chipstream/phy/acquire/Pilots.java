package io.chipstream.phy.acquire;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.BurstType;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.receiver.ChipWeights;
import io.chipstream.phy.transmit.ChannelSetup;
import java.util.ArrayList;
import java.util.List;

/**
 * The midambles by which a channel is found and followed.
 *
 * @param periodChips after which they repeat: a sub-frame, a frame or, where codes cycle, two
 */
record Pilots(List<ComplexBuffer> sequences, List<Pilots.Sent> sent, int periodChips) {
  /** Each needs a correlation of its own. */
  private static final int MOST_SEQUENCES = 4;

  /** One of the sequences, from a chip of the period. */
  record Sent(int sequence, int start) {}

  /** Those of the first channels come first. */
  static Pilots of(CellSetup cell, List<ChannelSetup> channels, ChipMath math) {
    FrameStructure structure = cell.air().frame();
    int frames = cell.air().has(AirInterface.Trait.CELL_PARAMETER_CYCLING) ? 2 : 1;
    List<List<Object>> kinds = new ArrayList<>();
    List<ComplexBuffer> sequences = new ArrayList<>();
    List<Sent> sent = new ArrayList<>();
    for (PhysicalChannel physical : channels.stream().map(ChannelSetup::physical).toList()) {
      BurstType type = physical.burstType();
      for (int slot : physical.slots()) {
        List<Integer> shifts =
            physical.codes().stream()
                .map(
                    code ->
                        cell.midambleShifts(slot, type).shift(physical.midamble(cell, slot, code)))
                .distinct()
                .toList();
        for (int frame = 0; frame < frames; frame++) {
          List<Object> kind = List.of(type, shifts, frame);
          if (!kinds.contains(kind) && kinds.size() < MOST_SEQUENCES) {
            kinds.add(kind);
            ComplexBuffer basic = cell.periodicMidamble(type, frame);
            ComplexBuffer sum = new ComplexBuffer(type.midambleChips());
            shifts.forEach(shift -> math.add(basic, shift, 1, sum, 0, sum.length()));
            sequences.add(sum);
          }
          if (kinds.contains(kind)) {
            sent.add(
                new Sent(
                    kinds.indexOf(kind),
                    frame * structure.chips()
                        + structure.slotStart(0, slot)
                        + type.midambleStart()));
          }
        }
      }
    }
    return new Pilots(sequences, sent, frames * structure.subframeChips());
  }

  /** Weighs each chip by the inverse of the power around it, against bursts of interference. */
  static void weigh(ComplexBuffer chips, ChipMath math) {
    float[] weights = ChipWeights.localPower(chips);
    double mean = math.energy(chips) / chips.length();
    for (int n = 0; n < weights.length; n++) {
      // The silence of a recording without noise must not outweigh its bursts.
      weights[n] = mean == 0 ? 0 : (float) (Math.sqrt(mean) / (weights[n] + 1e-3 * mean));
    }
    ChipMath.weigh(chips, weights);
  }

  /**
   * What a sum of so many scores of noise passes once in 10^10 times (Wilson and Hilferty, 1931).
   */
  static double threshold(int scores) {
    double root = 1 - 1.0 / (9 * scores) + 6.4 / Math.sqrt(9.0 * scores);
    return scores * root * root * root;
  }
}
