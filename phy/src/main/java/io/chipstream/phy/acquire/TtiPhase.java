package io.chipstream.phy.acquire;

import io.chipstream.phy.coding.ChannelDecoder;
import io.chipstream.phy.coding.ReadBlock;
import io.chipstream.phy.coding.SoftFrame;
import io.chipstream.phy.receiver.DecodeSetup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One guess at where a channel's TTIs start, and the blocks that it has given. */
final class TtiPhase {
  /** How many sub-frames its count is ahead of the clock's. */
  final int ahead;

  final List<ReadBlock> blocks = new ArrayList<>();

  /** The bits of all the CRCs that held. */
  long proof;

  private final DecodeSetup setup;
  private final ChannelDecoder decoder;

  TtiPhase(DecodeSetup setup, int ahead) {
    this.setup = setup;
    this.ahead = ahead;
    decoder = setup.newDecoder();
  }

  /** Takes a frame by the clock, and the one before. */
  void accept(long frame, SoftFrame before, SoftFrame soft) {
    int subframes = setup.structure().subframes();
    for (ReadBlock read :
        decoder.decode(
            frame + ahead / subframes, ahead % subframes == 0 ? soft : straddling(before, soft))) {
      blocks.add(read);
      proof +=
          Boolean.TRUE.equals(read.crcOk()) ? setup.channel().payload().crcBits(read.format()) : 0;
    }
  }

  private static SoftFrame straddling(SoftFrame before, SoftFrame after) {
    float[] bits =
        Arrays.copyOfRange(before.bits(), before.bits().length / 2, 3 * before.bits().length / 2);
    double[] evidence =
        Arrays.copyOfRange(
            before.evidence(), before.evidence().length / 2, 3 * before.evidence().length / 2);
    System.arraycopy(after.bits(), 0, bits, bits.length / 2, bits.length / 2);
    System.arraycopy(after.evidence(), 0, evidence, evidence.length / 2, evidence.length / 2);
    return new SoftFrame(bits, evidence);
  }
}
