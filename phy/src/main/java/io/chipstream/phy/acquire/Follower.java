package io.chipstream.phy.acquire;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.Burst;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.coding.ReadBlock;
import io.chipstream.phy.coding.SoftFrame;
import io.chipstream.phy.coding.Turns;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.receiver.Demodulator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Follows one guess at a channel's timing through a recording, frame by frame, with the reference
 * receiver.
 */
final class Follower {
  /** The clock is corrected after so many frames, by these shares of what they show. */
  private static final int STEP_FRAMES = 8;

  private static final double TIMING_GAIN = 0.6;
  private static final double RATE_GAIN = 0.15;
  private static final double FREQUENCY_GAIN = 0.15;

  /** The likeliest first. */
  final List<TtiPhase> phases = new ArrayList<>();

  /** Its TTIs, its turns and, where that is known, its even and odd frames repeat after so many. */
  final int cycleFrames;

  private final DecodeSetup setup;
  private final FrameStructure structure;
  private final List<Burst> bursts;
  private final Pilots pilots;
  private final CarrierSamples samples;
  private final ChipMath math;
  private final int knownChips;
  private final Demodulator demodulator;
  private ChipClock clock;
  private SoftFrame before;
  private long frame;
  private long heardFrame;

  /** {@code knownChips} is the period of which the clock's chip 0 is known to be a start. */
  Follower(
      DecodeSetup setup,
      Pilots pilots,
      CarrierSamples samples,
      ChipClock clock,
      int knownChips,
      ChipMath math) {
    this.setup = setup;
    this.structure = setup.structure();
    this.bursts = setup.channel().physical().bursts(setup.transmitter().cell());
    this.pilots = pilots;
    this.samples = samples;
    this.clock = clock;
    this.math = math;
    this.knownChips = knownChips;
    demodulator = new Demodulator(setup);
    before = unknown();
    int known = knownChips / structure.subframeChips();
    int cycle =
        setup.channel().formats(setup.transmitter().cell()).stream()
            .mapToInt(
                format ->
                    ArithmeticUtils.lcm(
                        format.ttiFrames() * structure.subframes(),
                        format.turns().orElse(Turns.ONE).period()))
            .reduce(known, ArithmeticUtils::lcm);
    cycleFrames = cycle / structure.subframes();
    // Where nothing tells the phases apart, the recording is taken to start with a cycle.
    IntStream.range(0, cycle / known)
        .mapToObj(i -> new TtiPhase(setup, i * known))
        .sorted(Comparator.comparingLong(phase -> Math.floorMod(firstSubframe(phase), cycle)))
        .forEachOrdered(phases::add);
    demodulator.accept(0, chips(0));
  }

  /** One that starts over, with a frequency so much higher. */
  Follower higher(double hz) {
    return new Follower(
        setup,
        pilots,
        samples,
        clock.higher(2 * Math.PI * hz / structure.chipRateHz()),
        knownChips,
        math);
  }

  /** Whether its likeliest start has no block whose CRC failed. */
  boolean isClean() {
    return Collections.max(phases, Comparator.comparingLong(phase -> phase.proof)).blocks.stream()
        .noneMatch(read -> Boolean.FALSE.equals(read.crcOk()));
  }

  private SoftFrame unknown() {
    return new SoftFrame(
        new float[setup.channel().physical().bitsPerFrame(structure)], new double[bursts.size()]);
  }

  private ComplexBuffer chips(long number) {
    return clock.read(samples, number * structure.chips(), structure.chips(), math);
  }

  boolean isExact() {
    return setup.acquisition().exact();
  }

  ChipClock clock() {
    return clock;
  }

  /** The recording's chip at which its next frame starts. */
  long position() {
    return (long) clock.at((double) frame * structure.chips());
  }

  long framesUnheard() {
    return frame - heardFrame;
  }

  long proof() {
    return phases.stream().mapToLong(phase -> phase.proof).max().orElseThrow();
  }

  /** By a phase's count, the first sub-frame whose last burst the recording can have. */
  long firstSubframe(TtiPhase phase) {
    int last = bursts.get(bursts.size() - 1).start() % structure.subframeChips();
    return (long) Math.ceil((clock.chipAt(0) - last - 1) / structure.subframeChips()) + phase.ahead;
  }

  /** The recording's chip at which one of a phase's frames starts. */
  double start(TtiPhase phase, long phaseFrame) {
    return clock.at(
        (double) (phaseFrame * structure.subframes() - phase.ahead) * structure.subframeChips());
  }

  /** Whether the recording has a burst of a frame that starts at one of its chips. */
  private boolean has(double frameStart, Burst burst) {
    int chips = burst.type().fieldStart(1) + burst.type().fieldChips(1);
    return IntStream.of(1, chips - 2)
        .mapToLong(
            chip ->
                Math.round(
                    (frameStart + (burst.start() + chip) * clock.rate())
                        * samples.samplesPerChip()))
        .allMatch(sample -> samples.next(sample).equals(OptionalLong.of(sample)));
  }

  /** Whether the recording has all of a block's TTI. */
  boolean hasAll(TtiPhase phase, ReadBlock read) {
    return has(start(phase, read.frame()), bursts.get(0))
        && has(
            start(phase, read.frame() + read.format().ttiFrames() - 1),
            bursts.get(bursts.size() - 1));
  }

  void step() {
    demodulator.accept(frame + 1, chips(frame + 1));
    double start = clock.at((double) frame * structure.chips());
    boolean[] had = new boolean[bursts.size()];
    IntStream.range(0, had.length)
        .forEach(
            i ->
                had[i] =
                    (i > 0 && bursts.get(i).start() == bursts.get(i - 1).start())
                        ? had[i - 1]
                        : has(start, bursts.get(i)));
    SoftFrame soft =
        IntStream.range(0, had.length).anyMatch(i -> had[i])
            ? demodulator.demodulate(frame)
            : unknown();
    // A burst outside the recording is no sign that none was sent.
    IntStream.range(0, had.length).filter(i -> !had[i]).forEach(i -> soft.evidence()[i] = 0);
    for (TtiPhase phase : phases) {
      phase.accept(frame, before, soft);
    }
    before = soft;
    frame++;
  }

  /** Steps, and now and then corrects the clock by the frames just read. */
  void follow() {
    step();
    PilotMeter meter =
        new PilotMeter(
            pilots,
            samples,
            (frame - STEP_FRAMES) * structure.chips(),
            frame * structure.chips(),
            math);
    if (frame % STEP_FRAMES == 0 && meter.hears(clock)) {
      heardFrame = frame;
      double late = meter.lateChips(clock);
      clock =
          clock
              .higher(FREQUENCY_GAIN * meter.omegaError(clock))
              .later(TIMING_GAIN * late)
              .faster(RATE_GAIN * late / (STEP_FRAMES * structure.chips()), meter.middle());
    }
  }
}
