package io.chipstream.phy.coding;

import org.jspecify.annotations.Nullable;

/**
 * A block that a {@link ChannelDecoder} recovered.
 *
 * @param frame the first frame of its TTI
 * @param crcOk null without a CRC
 * @param transmissions how many were combined
 */
public record ReadBlock(
    BlockFormat format, long frame, TtiBlock block, @Nullable Boolean crcOk, int transmissions) {}
