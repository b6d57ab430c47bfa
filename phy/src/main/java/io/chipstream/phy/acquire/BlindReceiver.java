package io.chipstream.phy.acquire;

import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.ReadBlock;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.receiver.Acquisition;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.receiver.Decoded;
import io.chipstream.phy.search.SearchSetup;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Decodes a known channel from a recording whose timing, frequency and clock are not known. The
 * sync or the midambles give it a few guesses. It runs the reference receiver on each, with every
 * start that a TTI may have, and the CRCs choose among them.
 */
public final class BlindReceiver {
  /** A window of so many chips, or of 8 frames if those are more, is searched at a time. */
  private static final int WINDOW_CHIPS = 16 * FrameStructure.LOW_RATE.chips();

  /** A guess is believed once CRCs of so many bits have held. */
  private static final int LEAST_PROOF = 16;

  /** A start that is so many bits behind the best is wrong. */
  private static final int SURE_LEAD = 36;

  /** Starts that nothing has told apart after so many frames give the same blocks. */
  private static final int MOST_OPEN_FRAMES = 1024;

  /** After so many frames without its midambles, the channel is searched for anew. */
  private static final int LOST_FRAMES = 128;

  /** So many of the best guesses are also tried with paths at any delay. */
  private static final int WIDE_GUESSES = 3;

  private static final int ROUNDS = 3;

  /** Weak midambles can leave a frequency this far off, which costs a long burst its ends. */
  private static final List<Double> RETUNINGS_HZ = List.of(-250.0, 250.0, -500.0, 500.0);

  /**
   * What the recording held.
   *
   * @param cellSeen whether its sync showed, or something like the channel's midambles
   * @param offsetHz not a number unless the channel was found; nor is the next
   * @param failed the blocks whose CRC did not hold, which are left out
   */
  public record Account(
      boolean cellSeen, double offsetHz, double clockPpm, long blocks, long failed) {}

  private final DecodeSetup setup;
  private final FrameStructure structure;
  private final CarrierSamples samples;
  private final Consumer<Decoded> out;
  private final ChipMath math = new ChipMath();
  private final Optional<SyncFinder> sync;
  private final boolean hasCrc;
  private final int leadChips;
  private final Map<String, Long> lastFrames = new HashMap<>();

  /** The recording's chip at which frame 0 starts. */
  private double zero = Double.NaN;

  private Optional<ChipClock> locked = Optional.empty();
  private boolean cellSeen;
  private long blocks;
  private long failed;

  /** {@code setup} has its channels in every frame, since the recording's are not numbered. */
  public BlindReceiver(
      DecodeSetup setup, CarrierSamples samples, OptionalDouble centreHz, Consumer<Decoded> out) {
    this.setup = setup;
    this.structure = setup.structure();
    this.samples = samples;
    this.out = out;
    TransmitterSetup sender = setup.transmitter();
    sync =
        Optional.of(new SyncFinder(sender.cell(), samples, centreHz))
            .filter(finder -> sender.sendsSync() && sender.beacon().isPresent());
    List<BlockFormat> formats = setup.channel().formats(sender.cell());
    hasCrc = formats.stream().anyMatch(format -> setup.channel().payload().crcBits(format) > 0);
    leadChips =
        formats.stream().mapToInt(BlockFormat::spanFrames).max().orElseThrow() * structure.chips();
  }

  public Account run() {
    int perChip = samples.samplesPerChip();
    int window = Math.max(WINDOW_CHIPS, SearchSetup.DEFAULT.windowFrames() * structure.chips());
    OptionalLong next = samples.next(0);
    while (next.isPresent()) {
      long start = next.getAsLong() / perChip;
      int chips = window;
      while (chips > 2 * structure.chips()
          && samples.next((start + chips - structure.chips()) * perChip).isEmpty()) {
        chips -= structure.chips();
      }
      forgetBefore(start);
      long end = start + chips;
      Optional<Follower> best = retuned(guesses(start, chips), end);
      next = samples.next((best.isPresent() ? Math.max(end, follow(best.get())) : end) * perChip);
    }
    return new Account(
        cellSeen,
        locked
            .map(clock -> clock.omega() * structure.chipRateHz() / (2 * Math.PI))
            .orElse(Double.NaN),
        locked.map(clock -> (clock.rate() - 1) * 1e6).orElse(Double.NaN),
        blocks,
        failed);
  }

  /**
   * Keeps what a TTI that ends after a chip may need, and the frames by which the clock is
   * corrected.
   */
  private void forgetBefore(long chip) {
    samples.forgetBefore(
        (chip - leadChips - 2L * BlockFormat.LONGEST_TTI_FRAMES * structure.chips())
            * samples.samplesPerChip());
  }

  private List<Follower> guesses(long start, int chips) {
    TransmitterSetup sender = setup.transmitter();
    Optional<ChipClock> synced = sync.flatMap(finder -> finder.find(start, chips));
    // With no CRC, only the transmitter's other slots can tell which this one is.
    Stream<ChannelSetup> others =
        synced.isPresent()
            ? sender.beacon().stream()
            : hasCrc ? Stream.empty() : sender.channels().stream();
    Pilots pilots =
        Pilots.of(
            sender.cell(),
            Stream.concat(Stream.of(setup.channel()), others).distinct().toList(),
            math);
    List<ChipClock> rough =
        synced
            .map(List::of)
            .orElseGet(() -> new PilotFold(pilots, structure, samples, start, chips, math).peaks());
    int knownChips = synced.isPresent() ? 2 * structure.chips() : pilots.periodChips();
    List<Follower> wide = new ArrayList<>();
    List<Follower> exact = new ArrayList<>();
    for (ChipClock guess : rough.subList(0, hasCrc ? rough.size() : Math.min(1, rough.size()))) {
      // Frame 0 comes early enough for every TTI that ends in the window.
      double periods = Math.floor(guess.chipAt((double) start - leadChips) / knownChips);
      ChipClock early = guess.later(periods * knownChips * guess.rate());
      PilotMeter meter =
          new PilotMeter(
              pilots,
              samples,
              (long) early.chipAt((double) start),
              (long) early.chipAt((double) start + chips),
              math);
      ChipClock clock = meter.refined(early, ROUNDS);
      boolean sure = synced.isPresent() || meter.isSure(clock);
      cellSeen |= sure;
      if ((hasCrc || sure) && wide.size() < WIDE_GUESSES) {
        wide.add(new Follower(aligned(false), pilots, samples, clock, knownChips, math));
      }
      if (hasCrc) {
        exact.add(new Follower(aligned(true), pilots, samples, clock, knownChips, math));
      }
    }
    return Stream.concat(wide.stream(), exact.stream()).toList();
  }

  private DecodeSetup aligned(boolean exact) {
    return new DecodeSetup(
        setup.transmitter(), setup.channel(), setup.sameCell(), Acquisition.aligned(exact));
  }

  /** The best guess, which is tried at other frequencies too if it fails any block. */
  private Optional<Follower> retuned(List<Follower> guesses, long end) {
    Optional<Follower> best = best(guesses, end);
    if (!hasCrc || best.filter(Follower::isClean).isPresent()) {
      return best;
    }
    List<Follower> again = new ArrayList<>(best.stream().toList());
    for (Follower guess :
        best.map(List::of)
            .orElse(guesses.stream().filter(Follower::isExact).limit(WIDE_GUESSES).toList())) {
      RETUNINGS_HZ.forEach(hz -> again.add(guess.higher(hz)));
    }
    return best(again, end);
  }

  /** Runs each guess up to a chip. Of equals the first wins. */
  private Optional<Follower> best(List<Follower> guesses, long end) {
    Optional<Follower> best = Optional.empty();
    for (Follower guess : guesses) {
      while (hasCrc
          && guess.position()
              < end + (samples.next(end * samples.samplesPerChip()).isEmpty() ? leadChips : 0)) {
        guess.step();
      }
      if (!hasCrc || guess.proof() > best.map(Follower::proof).orElse(LEAST_PROOF - 1L)) {
        best = Optional.of(guess);
      }
    }
    return best;
  }

  /** Returns the recording's chip at which the channel was lost, or the recording ended. */
  private long follow(Follower follower) {
    cellSeen = true;
    for (int frames = 0;
        follower.framesUnheard() < LOST_FRAMES
            && samples
                .next((follower.position() - leadChips) * samples.samplesPerChip())
                .isPresent();
        frames++) {
      choose(follower, !hasCrc || frames >= MOST_OPEN_FRAMES);
      follower.follow();
      forgetBefore(follower.position());
    }
    choose(follower, true);
    locked = Optional.of(follower.clock());
    return follower.position();
  }

  /** Drops the starts that are wrong, and gives out the blocks once one is left. */
  private void choose(Follower follower, boolean now) {
    long most = follower.proof();
    follower.phases.removeIf(phase -> phase.proof <= most - (now ? 1 : SURE_LEAD));
    if (now) {
      follower.phases.subList(1, follower.phases.size()).clear();
    }
    if (follower.phases.size() > 1) {
      return;
    }
    TtiPhase phase = follower.phases.get(0);
    long cycle = follower.cycleFrames;
    if (Double.isNaN(zero)) {
      zero =
          follower.start(
              phase,
              Math.floorDiv(follower.firstSubframe(phase), cycle * structure.subframes()) * cycle);
    }
    long first =
        cycle
            * Math.round(
                (zero - follower.start(phase, 0))
                    / (follower.clock().rate() * structure.chips() * (double) cycle));
    for (ReadBlock read : phase.blocks) {
      long frame = read.frame() - first;
      if (Boolean.FALSE.equals(read.crcOk())) {
        failed++;
      } else if (frame >= lastFrames.getOrDefault(read.format().id(), 0L)
          && (read.crcOk() != null || follower.hasAll(phase, read))) {
        lastFrames.put(read.format().id(), frame);
        blocks++;
        out.accept(setup.label(read, frame));
      }
    }
    phase.blocks.clear();
  }
}
