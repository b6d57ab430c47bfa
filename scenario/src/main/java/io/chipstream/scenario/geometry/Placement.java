package io.chipstream.scenario.geometry;

/** Where a transmitter or receiver is, and its antenna. */
public record Placement(Track track, Antenna antenna) {}
