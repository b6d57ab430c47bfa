package io.chipstream.scenario;

import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.air.SpreadingRule;
import io.chipstream.phy.coding.HighSpeedPayload;
import io.chipstream.phy.coding.Service;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Types;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the HS-DSCH that an HS-PDSCH carries. */
final class HighSpeedReader {
  private static final int MOST_PROCESSES = 8;
  private static final int MOST_TRANSMISSIONS = 8;

  private static final Key<Integer> BLOCK_BITS =
      Key.optional(
          "block_bits",
          Types.integer(1, 1 << 17),
          "The bits in each block. Required without a service.");
  private static final Key<Modulation> MODULATION =
      Key.of(
          "modulation",
          Types.keyword(List.of(Modulation.QPSK, Modulation.QAM16), Modulation::key),
          "qpsk",
          "Of every transmission.");
  private static final Key<Integer> SOFT_BITS =
      Key.optional(
          "soft_bits",
          Types.integer(1, 1 << 24),
          "The receiver's buffer for each process. Left out: unlimited.");
  private static final Key<Integer> PROCESSES =
      Key.of(
          "processes",
          Types.integer(1, MOST_PROCESSES),
          4,
          "The sub-frames from one transmission of a block to the next.");
  private static final Key<List<Integer>> VERSIONS =
      Key.optional(
          "redundancy_versions",
          Types.integer(0, 7).list(1, MOST_TRANSMISSIONS),
          "One for each transmission of a block. Left out: [0].");
  static final Key<Section> KEY =
      Key.of(
          "high_speed",
          Shape.of(BLOCK_BITS, MODULATION, SOFT_BITS, PROCESSES, VERSIONS).type(),
          Map.of(),
          "What an hs-pdsch carries.");

  private HighSpeedReader() {}

  static boolean existsIn(AirInterface air) {
    return air.frame().isLowRate() && air.spreading() == SpreadingRule.PUBLISHED;
  }

  static Optional<Service.FixedReference> reference(Section channel) {
    return channel.find(PayloadReader.SERVICE).flatMap(Service::fixedReference);
  }

  static Modulation modulation(Section channel) {
    return reference(channel)
        .map(Service.FixedReference::modulation)
        .orElse(channel.get(KEY).get(MODULATION));
  }

  /** With no {@code physical} channel, all is checked but whether the bits fit. */
  static HighSpeedPayload read(Section channel, Optional<PhysicalChannel> physical) {
    channel.forbid("an hs-pdsch carries what high_speed describes", PayloadReader.TRANSPORT);
    channel.requireSound(KEY, PayloadReader.SERVICE);
    Section keys = channel.get(KEY);
    keys.requireSound(SOFT_BITS, VERSIONS, MODULATION);
    Optional<Service.FixedReference> reference = reference(channel);
    if (reference.isPresent()) {
      keys.forbid("the service sets it", BLOCK_BITS, MODULATION, SOFT_BITS);
    } else if (channel.has(PayloadReader.SERVICE)) {
      throw channel.unusable(
          PayloadReader.SERVICE,
          "an hs-pdsch takes a fixed reference channel, such as frc-1.1-16qam");
    } else if (!channel.has(KEY)) {
      throw channel.unusable(KEY, "an hs-pdsch needs high_speed with block_bits, or a service");
    }
    HighSpeedPayload payload =
        new HighSpeedPayload(
            reference.map(Service.FixedReference::blockBits).orElseGet(() -> keys.get(BLOCK_BITS)),
            reference
                .map(Service.FixedReference::softBits)
                .or(() -> keys.find(SOFT_BITS))
                .orElse(HighSpeedPayload.UNLIMITED),
            keys.get(PROCESSES),
            keys.find(VERSIONS).orElse(List.of(0)));
    if (payload.softBits() < payload.leastSoftBits()) {
      throw keys.unusable(
          SOFT_BITS,
          "leaves the turbo code no parity; allowed for this block: from "
              + payload.leastSoftBits());
    }
    physical.ifPresent(own -> checkFit(channel, payload, own));
    return payload;
  }

  private static void checkFit(
      Section channel, HighSpeedPayload payload, PhysicalChannel physical) {
    int bits = physical.bitsPerFrame(FrameStructure.LOW_RATE) / 2;
    Key<?> key = channel.has(PayloadReader.SERVICE) ? PayloadReader.SERVICE : KEY;
    String sizes =
        "a block has %s bits with its CRC, and a sub-frame holds %s"
            .formatted(payload.uncodedBits(), bits);
    if (bits * payload.redundancyVersions().size() < payload.uncodedBits()) {
      throw channel.unusable(key, sizes + "; add codes or slots, or lower block_bits");
    }
    if (bits < payload.uncodedBits()) {
      channel.warn(key, sizes + ", so no block can be read from one transmission");
    }
    reference(channel)
        .filter(
            own -> own.slots() != physical.slots().size() || own.codes() != physical.codes().size())
        .ifPresent(
            own ->
                channel.warn(
                    key,
                    "TS 25.102 sends it on %s codes in each of %s slots"
                        .formatted(own.codes(), own.slots())));
  }
}
