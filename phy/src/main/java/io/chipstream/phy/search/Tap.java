package io.chipstream.phy.search;

/**
 * One midamble on one path, in the beacon's slot.
 *
 * @param k 1 for the beacon's own; the others belong to the slot's other channels
 * @param delay chips after the cell's track
 */
record Tap(int k, double delay) {}
