package io.chipstream.phy.coding;

/**
 * What a receiver made of one channel's bursts in one frame.
 *
 * @param bits log-likelihood ratios, positive for 0, laid out as {@link ChannelBits#packed}
 * @param evidence for each burst, the log-likelihood ratio that it was sent at all
 */
public record SoftFrame(float[] bits, double[] evidence) {
  /** The evidence for a burst whose transmitter was not heard at all. */
  public static final double UNHEARD = -20;
}
