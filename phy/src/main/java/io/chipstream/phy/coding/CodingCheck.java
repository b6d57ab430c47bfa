package io.chipstream.phy.coding;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.PhysicalChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Whether a coded channel can be sent, and at what rates. Every combination of block counts is
 * tried, since a part-filled frame takes fewer codes and may be punctured harder than a full one.
 *
 * @param refusals why it cannot be sent; if there are any, no encoder may be made
 * @param rates one for each transport channel, or none if the sizes are refused
 */
public record CodingCheck(List<String> refusals, List<String> warnings, List<Rate> rates) {
  private static final int MOST_COMBINATIONS = 1 << 20;
  private static final int MOST_TTI_BITS = 1 << 22;

  /**
   * A transport channel in a frame in which every channel is full.
   *
   * @param codedBits its bits in a frame before rate matching
   * @param matchedBits its bits in a frame after it
   */
  public record Rate(TransportChannel channel, int codedBits, int matchedBits) {
    /** The share of the coded bits that is repeated, or below 0 punctured. */
    public double change() {
      return (double) (matchedBits - codedBits) / codedBits;
    }
  }

  /** Checks a channel that has slots, codes and transport channels, each valid in itself. */
  public static CodingCheck of(CodedPayload payload, CellSetup cell, PhysicalChannel physical) {
    List<String> refusals = sizeRefusals(payload);
    if (!refusals.isEmpty()) {
      return new CodingCheck(refusals, List.of(), List.of());
    }
    Multiplex multiplex = new Multiplex(payload, cell, physical);
    Combinations combinations = new Combinations(payload.transport());
    Map<Integer, String> refused = new TreeMap<>();
    Map<Integer, String> warned = new TreeMap<>();
    for (int combination = combinations.count() - 1; combination > 0; combination--) {
      FrameFormat format = multiplex.format(combination);
      for (int i = 0; i < payload.transport().size(); i++) {
        TransportChannel channel = payload.transport().get(i);
        int bits = format.bits()[i];
        int matched = format.matchedBits(i);
        int uncoded =
            combinations.blocks(combination, i) * (channel.blockBits() + channel.crcBits());
        if (!RateMatcher.possible(channel.coding(), bits, matched)) {
          refused.computeIfAbsent(i, unused -> tooLittleParity(channel, bits, matched));
        } else if (matched * channel.ttiFrames() < uncoded) {
          warned.computeIfAbsent(i, unused -> tooFewBits(channel, uncoded, matched));
        }
      }
    }
    warned.keySet().removeAll(refused.keySet());
    FrameFormat full = multiplex.format(combinations.count() - 1);
    List<Rate> rates =
        IntStream.range(0, payload.transport().size())
            .mapToObj(
                i -> new Rate(payload.transport().get(i), full.bits()[i], full.matchedBits(i)))
            .toList();
    return new CodingCheck(List.copyOf(refused.values()), List.copyOf(warned.values()), rates);
  }

  private static List<String> sizeRefusals(CodedPayload payload) {
    List<String> refusals = new ArrayList<>();
    int count = new Combinations(payload.transport()).count();
    if (count > MOST_COMBINATIONS) {
      refusals.add(
          "the transport channels have more than "
              + MOST_COMBINATIONS
              + " combinations of block counts; lower max_blocks");
    } else if (payload.tfciBits() > 0 && count > TfciCode.values(payload.tfciBits())) {
      refusals.add(
          "a TFCI of "
              + payload.tfciBits()
              + " bits tells "
              + TfciCode.values(payload.tfciBits())
              + " combinations of block counts apart, but the transport channels have "
              + count
              + "; raise tfci_bits or lower max_blocks");
    }
    for (TransportChannel channel : payload.transport()) {
      long bits = channel.maxBlocks() * ((long) channel.blockBits() + channel.crcBits());
      if (bits > MOST_TTI_BITS) {
        refusals.add(
            "transport channel "
                + channel.id()
                + " has "
                + bits
                + " bits in a TTI, far more than any channel carries; lower block_bits or max_blocks");
      }
    }
    return refusals;
  }

  private static String tooLittleParity(TransportChannel channel, int bits, int matched) {
    return "transport channel "
        + channel.id()
        + " would lose "
        + (bits - matched)
        + " of its "
        + bits
        + " coded bits in a frame, but only its "
        + 2 * (bits / 3)
        + " turbo parity bits can be punctured; add codes or slots, or raise its rate_matching or"
        + " the puncturing_limit";
  }

  private static String tooFewBits(TransportChannel channel, int uncoded, int matched) {
    return "transport channel "
        + channel.id()
        + " can be left "
        + matched * channel.ttiFrames()
        + " bits in a TTI, fewer than the "
        + uncoded
        + " that it had before coding, so no receiver can recover those blocks";
  }
}
