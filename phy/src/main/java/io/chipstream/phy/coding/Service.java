package io.chipstream.phy.coding;

import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.api.Internal;
import io.chipstream.phy.api.Offered;
import io.chipstream.phy.coding.CodedPayload.Command;
import io.chipstream.phy.coding.CodedPayload.Interleaving;
import io.chipstream.phy.coding.TransportChannel.Coding;
import java.util.List;
import java.util.Optional;

/**
 * Ready-made sets of transport channels: the broadcast channel, and the reference measurement
 * channels of TS 25.102 annex A. Both are recalled; the rate matching attributes are ours. The
 * fixed reference channels are for an HS-PDSCH.
 */
@Offered
public enum Service {
  BCH("bch"),
  RMC_12_2("rmc-12.2"),
  RMC_64("rmc-64"),
  RMC_144("rmc-144"),
  RMC_384("rmc-384"),
  FRC_0_5_QPSK("frc-0.5-qpsk"),
  FRC_1_1_QPSK("frc-1.1-qpsk"),
  FRC_1_1_16QAM("frc-1.1-16qam"),
  FRC_1_6_QPSK("frc-1.6-qpsk"),
  FRC_1_6_16QAM("frc-1.6-16qam"),
  FRC_2_8_QPSK("frc-2.8-qpsk"),
  FRC_2_8_16QAM("frc-2.8-16qam");

  /** A fixed reference channel of HSDPA (TS 25.102, A.3.2), with its numbers of slots and codes. */
  @Internal
  public record FixedReference(
      Modulation modulation, int blockBits, int softBits, int slots, int codes) {}

  private final String key;

  Service(String key) {
    this.key = key;
  }

  /** Its name in a scenario. */
  public String key() {
    return key;
  }

  /** Empty unless it is one. */
  @Internal
  public Optional<FixedReference> fixedReference() {
    return Optional.ofNullable(
        switch (this) {
          case FRC_0_5_QPSK, FRC_1_1_QPSK -> new FixedReference(Modulation.QPSK, 996, 2816, 2, 10);
          case FRC_1_1_16QAM -> new FixedReference(Modulation.QAM16, 2893, 5632, 2, 12);
          case FRC_1_6_QPSK -> new FixedReference(Modulation.QPSK, 1787, 8448, 3, 10);
          case FRC_1_6_16QAM -> new FixedReference(Modulation.QAM16, 3173, 8448, 3, 12);
          case FRC_2_8_QPSK -> new FixedReference(Modulation.QPSK, 3105, 14_080, 5, 10);
          case FRC_2_8_16QAM -> new FixedReference(Modulation.QAM16, 6393, 14_080, 5, 12);
          default -> null;
        });
  }

  /** What the channel {@code channelId} carries with this service, in either direction. */
  @Internal
  public CodedPayload payload(String channelId, FrameStructure frame) {
    boolean low = frame.isLowRate();
    return switch (this) {
      case BCH -> broadcast(low);
      case RMC_12_2 -> reference(channelId, low, 1, 244, low ? 256 : 246);
      case RMC_64 -> reference(channelId, low, 1, 1280, low ? 176 : 171);
      case RMC_144 -> reference(channelId, low, 1, 2880, 174);
      case RMC_384 -> reference(channelId, low, 2, 3840, low ? 157 : 173);
      default -> throw new IllegalStateException(key + " is an HS-DSCH");
    };
  }

  private static CodedPayload broadcast(boolean lowRate) {
    Coding coding = lowRate ? Coding.CONVOLUTIONAL_THIRD : Coding.CONVOLUTIONAL_HALF;
    TransportChannel bch = new TransportChannel("bch", 246, 1, 2, coding, 16, 256);
    return new CodedPayload(List.of(bch), 0, 1, Interleaving.FRAME, Command.NONE, Command.NONE);
  }

  private CodedPayload reference(
      String channelId, boolean lowRate, int blocks, int blockBits, int rateMatching) {
    boolean speech = this == RMC_12_2;
    Coding traffic = speech ? Coding.CONVOLUTIONAL_THIRD : Coding.TURBO;
    Coding control = speech ? Coding.CONVOLUTIONAL_THIRD : Coding.CONVOLUTIONAL_HALF;
    return new CodedPayload(
        List.of(
            new TransportChannel(
                channelId + "-dtch", blockBits, blocks, 2, traffic, 16, rateMatching),
            new TransportChannel(channelId + "-dcch", 100, 1, 4, control, 12, 256)),
        16,
        1,
        Interleaving.FRAME,
        lowRate ? Command.UP : Command.NONE,
        lowRate ? Command.HOLD : Command.NONE);
  }
}
