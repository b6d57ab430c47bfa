package io.chipstream.phy.air;

import io.chipstream.phy.ComplexBuffer;

/** Synchronisation chips at a mean power of 1 mW, and the chip of the frame where they start. */
public record SyncBurst(int start, ComplexBuffer chips) {}
