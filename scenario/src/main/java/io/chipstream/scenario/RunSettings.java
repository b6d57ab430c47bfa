package io.chipstream.scenario;

import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Type;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.spec.Pace;
import java.util.List;
import java.util.OptionalLong;

/** The scenario's keys that hold for the run as a whole. */
record RunSettings(
    long seed,
    OptionalLong frames,
    double carrierMhz,
    boolean wallClock,
    int reorderFrames,
    int maxGapFrames) {

  static final Type<Long> SEED_TYPE = Types.longInteger(Long.MIN_VALUE, Long.MAX_VALUE);
  static final Key<Long> SEED =
      Key.of(
          "seed",
          SEED_TYPE,
          0,
          "Picks the noise, fading, shadowing, random fill and scattered receivers.");
  private static final Key<Long> FRAMES =
      Key.optional(
          "frames",
          Quantities.FRAME_COUNT,
          "Frames of 10 ms to run. Left out: to the end of the last block's TTI, or 100.");
  private static final Key<Double> CARRIER =
      Key.of("carrier_mhz", Types.number(1, 100_000), 2017.4, "The carrier frequency.");
  private static final Key<Pace> CLOCK =
      Key.of(
          "clock",
          Types.keyword(List.of(Pace.values())),
          "input",
          "Whether time follows the blocks or the wall clock.");
  static final Key<Integer> REORDER =
      Key.of(
          "reorder_frames",
          Types.integer(0, 1_000_000),
          8,
          "How far a block may lag its partition before it is late.");
  private static final Key<Integer> MAX_GAP =
      Key.of(
          "max_gap_frames",
          Types.integer(1, 1_000_000_000),
          6000,
          "How far a block may lead its partition before it is too far ahead.");

  static final Shape SHAPE = Shape.of(SEED, FRAMES, CARRIER, CLOCK, REORDER, MAX_GAP);

  static RunSettings read(Section root) {
    return new RunSettings(
        root.get(SEED),
        root.find(FRAMES).map(OptionalLong::of).orElse(OptionalLong.empty()),
        root.get(CARRIER),
        root.get(CLOCK) == Pace.WALL,
        root.get(REORDER),
        root.get(MAX_GAP));
  }
}
