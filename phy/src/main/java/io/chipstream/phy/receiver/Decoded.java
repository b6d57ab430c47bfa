package io.chipstream.phy.receiver;

import io.chipstream.phy.api.Offered;
import org.jspecify.annotations.Nullable;

/**
 * A block as the reference receiver read it.
 *
 * @param channel the id of its transport channel, or of its raw channel
 * @param frame the first frame of its TTI, in the transmitter's time
 * @param index its place among the blocks that the TTI carried; on a high-speed channel, its
 *     sub-frame
 * @param bits packed
 * @param crcOk null without a CRC
 * @param transmissions how many were combined; above 1 only on a high-speed channel
 */
@Offered
public record Decoded(
    String transmitter,
    String channel,
    long frame,
    int index,
    int bitCount,
    byte[] bits,
    @Nullable Boolean crcOk,
    int transmissions) {}
