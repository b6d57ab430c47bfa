package io.chipstream.phy.coding;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A frame that a {@link CodedDecoder} keeps until its TTIs end.
 *
 * @param soft null outside the channel's allocation
 * @param evidence the log-likelihood ratio that the channel sent anything
 */
record HeardFrame(long number, @Nullable SoftFrame soft, double evidence) {
  /** Bounds one frame's say, so that none outvotes the rest of its TTI with a wrong certainty. */
  private static final double STRONGEST_EVIDENCE = 40;

  /** The codes in use are a run from the first, so the best such run gives the evidence. */
  static HeardFrame of(long number, @Nullable SoftFrame soft, BurstFields fields) {
    if (soft == null) {
      return new HeardFrame(number, null, 0);
    }
    double run = 0;
    double best = -STRONGEST_EVIDENCE / 2;
    for (int code = 0; code < fields.codes(); code++) {
      for (int subframe = 0; subframe < fields.subframes(); subframe++) {
        run += soft.evidence()[fields.burst(code, subframe)];
      }
      best = Math.max(best, run);
    }
    return new HeardFrame(number, soft, Math.min(best, STRONGEST_EVIDENCE));
  }

  /** Whether its bursts may have been sent, however unlikely their energy makes that. */
  boolean wasHeard() {
    return soft != null
        && Arrays.stream(soft.evidence()).anyMatch(burst -> burst > SoftFrame.UNHEARD);
  }

  /** Whether the channel more likely than not sent something in these frames. */
  static boolean anySent(List<HeardFrame> frames) {
    return frames.stream().mapToDouble(HeardFrame::evidence).sum() > 0;
  }
}
