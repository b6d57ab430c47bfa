package io.chipstream.phy.receiver;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.coding.SoftFrame;
import io.chipstream.phy.dsp.ChipMath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Receives one slot of one frame. First the midambles give the channels, and a joint detection
 * shows which codes were sent. Then the detected bursts serve as longer pilots, for as long as that
 * explains more of the slot.
 */
final class SlotReceiver {

  /** Taps count against a burst until they are this significant. */
  private static final double CONVINCING_TAPS = 10;

  /** Leaving out a sent code spoils the estimate more than keeping a silent one. */
  private static final double SURELY_SILENT = -3;

  private static final int MOST_GUESSES = 3;
  private static final int FREQUENCY_STEPS = 3;
  private static final int MOST_REFINEMENTS = 8;

  /** Refining goes on while each round leaves less than this share of the noise. */
  private static final double PROGRESS = 0.85;

  /** A round that leaves less than this share may have uncovered weaker sources. */
  private static final double UNCOVERING = 0.5;

  /** A source is weak below this share of the strongest one's power. */
  private static final double WEAK = 0.1;

  /** Another reading of a slot must leave this many times less noise. */
  static final double BETTER = 2;

  /** Noise is seldom this many times stronger over a slot than in its guard periods. */
  private static final double UNEVEN = 4;

  /** Symbols this far over the noise are not spoilt by it. */
  private static final double CLEAR_SYMBOLS = 50;

  /** Under this, hard decisions fit the noise as well as they fit the symbols. */
  private static final double DECIDABLE = 4;

  private final long frame;
  private final ComplexBuffer received;
  private final List<Source> sources;
  private final ChipMath math;
  private final ChannelEstimator estimator;
  private final int anchor;
  private final Map<Source, Frequency> told = new HashMap<>();
  private final List<Runnable> lessons = new ArrayList<>();
  private double midambleNoise;

  /** Whether the chips were weighed, so that a code's energy no longer tells if it was sent. */
  private boolean struck;

  /** Takes the slot's sources, of which the first sends the decoded channel. */
  SlotReceiver(
      long frame, ComplexBuffer received, List<Source> sources, List<Leads> leads, ChipMath math) {
    this.frame = frame;
    this.received = received;
    this.sources = sources;
    this.math = math;
    for (int i = 0; i < sources.size(); i++) {
      sources.get(i).tune(leads.get(i).omega());
      told.put(sources.get(i), new Frequency(leads.get(i).omega(), leads.get(i).omegaWeight()));
    }
    this.anchor = leads.get(0).anchor();
    this.estimator = new ChannelEstimator(received, sources, leads, math);
  }

  /** Leaves the first source with its symbols and evidence, if it is heard. */
  void receive() {
    guessMidambles(sources.get(0));
    Map<Source, Frequency> measured = estimateFromMidambles();
    for (int guess = 1;
        detect(true) && guess < MOST_GUESSES && correctSending(source -> true);
        guess++) {
      measured = estimateFromMidambles();
    }
    midambleNoise = heard().isEmpty() ? 0 : noise();
    measured.forEach(
        (source, frequency) ->
            lessons.add(() -> source.transmitter.pilotFrequencies.add(frame, frequency)));
    measured.forEach(this::tuneByData);
    refine();
  }

  /** The same for chips that {@link #weighed} gave. */
  void receiveStruck() {
    struck = true;
    receive();
  }

  /** Has the transmitters keep the frequencies that {@link #receive} measured. */
  void remember() {
    lessons.forEach(Runnable::run);
  }

  /** Whether nothing could be gained for the first source. */
  boolean isClear() {
    return isClear(sources.get(0));
  }

  /** Whether the first source was heard, and its symbols could be better. */
  boolean isUnsure() {
    return sources.get(0).isHeard() && !isClear(sources.get(0));
  }

  /**
   * The noise that a better reading of the slot would have to beat, or empty if none is called for:
   * the wanted symbols are clear, or what is left of the slot is as even as noise is.
   */
  OptionalDouble noiseToBeat() {
    // The sequence search knows QPSK alone.
    boolean qpsk =
        sources.stream()
            .flatMap(source -> source.planned.stream())
            .allMatch(code -> code.burst().modulation() == Modulation.QPSK);
    if (!qpsk || heard().isEmpty() || isClear(sources.get(0))) {
      return OptionalDouble.empty();
    }
    double noise = noise();
    boolean explained = noise < BETTER * midambleNoise && (sources.size() == 1 || isEven());
    return explained ? OptionalDouble.empty() : OptionalDouble.of(noise / BETTER);
  }

  /**
   * The slot with its chips weighed against bursts of interference, if any strike the first source.
   */
  Optional<ComplexBuffer> weighed() {
    return ChipWeights.against(
        received, estimator.residual(), sources.get(0).burst().later(anchor));
  }

  /** Whether what is left of a slot in which something was heard is as even as noise is. */
  boolean isEven() {
    return noise() < UNEVEN * estimator.quietest(heard().get(0));
  }

  private boolean isClear(Source own) {
    return own.isHeard()
        && own.planned.stream()
            .filter(PlannedCode::wanted)
            .allMatch(
                code ->
                    own.signalToNoise(code, noise())
                            > CLEAR_SYMBOLS * Demapper.of(code.burst().modulation()).need()
                        && requireNonNull(own.symbols.get(code)).isClear());
  }

  /**
   * Reads the slot with a {@link SlotTracker} instead, and remembers nothing of it.
   *
   * @return the noise left, which is infinite if the first source's symbols are not to be used
   */
  double track(double mostNoise) {
    guessMidambles(sources.get(0));
    estimateWarily();
    // The linear detector may miss a lone code in a full slot; its midamble shows it well enough.
    Predicate<Source> unsure = source -> source.planned.size() > 1;
    for (int guess = 1;
        guess < MOST_GUESSES
            && sources.stream().anyMatch(unsure)
            && detect(true)
            && correctSending(unsure);
        guess++) {
      estimateWarily();
    }
    SlotTracker tracker = new SlotTracker(received, sources, estimator, math);
    double first = tracker.track(mostNoise);
    boolean again = first < mostNoise && sources.size() > 1 && !isEven();
    if (again) {
      restartWeakSources();
    }
    double noise = again ? tracker.track(mostNoise) : first;
    Source own = sources.get(0);
    boolean guessed =
        own.isHeard()
            && own.sending().stream().allMatch(c -> own.signalToNoise(c, noise) < DECIDABLE);
    return guessed ? Double.POSITIVE_INFINITY : noise;
  }

  /** What is kept depends on no earlier measurement of its kind, so the memory is bounded. */
  private void tuneByData(Source source, Frequency pilots) {
    if (source.isHeard()) {
      Recent<FrequencyLikelihood> recent = source.transmitter.burstFrequencies;
      FrequencyLikelihood likelihood = new FrequencyLikelihood(source, pilots, math);
      Reference known = source.reference();
      double phaseWeight = pilots.weight() * known.energy() / known.term(1).energy();
      likelihood.retune(source, likelihood.best(recent.upTo(frame)), phaseWeight, math);
      lessons.add(() -> recent.add(frame, likelihood));
    }
  }

  private void refine() {
    boolean uncovered = false;
    for (int round = 0; round < MOST_REFINEMENTS && !heard().isEmpty(); round++) {
      // A round costs much, and a burst that is clear gains nothing.
      if (isClear(sources.get(0))) {
        return;
      }
      double before = noise();
      estimateFromBursts();
      double left = heard().isEmpty() ? 1 : noise() / before;
      boolean uncovering = !uncovered && (left < UNCOVERING || isDrowned(sources.get(0)));
      if (uncovering) {
        uncovered = true;
        uncoverWeakSources();
      }
      if (!detect(false) || (left > PROGRESS && !uncovering)) {
        return;
      }
    }
  }

  /** Starts again on the sources that lay under bursts which are now cancelled. */
  private void uncoverWeakSources() {
    List<Source> weak = sources.stream().filter(this::isDrowned).toList();
    if (weak.isEmpty()) {
      return;
    }
    for (Source source : weak) {
      source.assumeSending(source.planned);
      source.evidence.clear();
    }
    estimator.refit();
    weak.forEach(source -> source.tune(estimator.roughFrequency(source)));
    for (int step = 1; step < FREQUENCY_STEPS; step++) {
      estimator.search();
      weak.stream().filter(Source::isHeard).forEach(s -> s.tune(estimator.frequency(s).omega()));
    }
    estimator.refit();
    estimator.fitChanges();
  }

  /** Wrong decisions can hold a weak source's channel wrong, though the others are now right. */
  private void restartWeakSources() {
    double omega = Collections.max(sources, Comparator.comparingDouble(Source::power)).omega();
    for (Source source : sources.stream().filter(this::isDrowned).toList()) {
      source.assumeSending(source.sending());
      source.tune(omega);
    }
    estimator.search();
  }

  private boolean isDrowned(Source source) {
    return sources.stream().anyMatch(other -> source.power() < WEAK * other.power());
  }

  /**
   * Idle channels' midambles would dilute the pilot, so it tries the wanted ones alone too, and
   * those that show where the sync has a path.
   */
  private void guessMidambles(Source source) {
    List<Integer> wanted =
        source.planned.stream().filter(PlannedCode::wanted).map(c -> c.burst().midamble()).toList();
    Set<List<PlannedCode>> guesses = new LinkedHashSet<>();
    guesses.add(source.planned);
    for (List<Integer> midambles : List.of(wanted, wanted.subList(0, 1))) {
      guesses.add(
          source.planned.stream().filter(c -> midambles.contains(c.burst().midamble())).toList());
    }
    if (source.shifts().size() > 2 && source.transmitter.syncSurvey().isClear()) {
      guesses.add(source.withMidambleAt(received, anchor));
      guesses.remove(List.<PlannedCode>of());
    }
    if (guesses.size() > 1) {
      Map<List<PlannedCode>, Double> unexplained = new HashMap<>();
      for (List<PlannedCode> guess : guesses) {
        source.assumeSending(guess);
        unexplained.put(guess, estimator.sketch());
      }
      source.assumeSending(Collections.min(guesses, Comparator.comparing(unexplained::get)));
    }
  }

  private Map<Source, Frequency> estimateFromMidambles() {
    estimator.sketch();
    for (int step = 1; step < FREQUENCY_STEPS; step++) {
      measure().forEach((source, frequency) -> source.tune(frequency.omega()));
      estimator.refit();
    }
    estimator.search();
    Map<Source, Frequency> measured = measure();
    measured.forEach(
        (source, frequency) ->
            source.tune(frequency.pooledWith(source.transmitter.pilotFrequencies.upTo(frame))));
    estimator.refit();
    SharedMidambles.divide(sources);
    measured.keySet().removeIf(source -> estimator.significance(source) < CONVINCING_TAPS);
    return measured;
  }

  /** Moves all frequencies together, and one by itself only where its midamble clearly says so. */
  private void estimateWarily() {
    estimator.sketch();
    for (int step = 1; step < FREQUENCY_STEPS; step++) {
      estimator.search();
      Map<Source, Frequency> measured = measure();
      double weights = measured.values().stream().mapToDouble(Frequency::weight).sum();
      double common =
          measured.entrySet().stream()
              .mapToDouble(e -> (e.getValue().omega() - e.getKey().omega()) * e.getValue().weight())
              .sum();
      for (Source source : weights > 0 ? sources : List.<Source>of()) {
        double omega = source.omega() + common / weights;
        source.tune(
            source.isHeard()
                ? requireNonNull(measured.get(source)).doubted().correct(omega)
                : omega);
      }
    }
    estimator.search();
    SharedMidambles.divide(sources);
  }

  private void estimateFromBursts() {
    heard().forEach(Source::trustSymbols);
    estimator.refit();
    measure().forEach((source, frequency) -> source.tune(frequency.correct(source.omega())));
    estimator.search();
    estimator.fitChanges();
  }

  private Map<Source, Frequency> measure() {
    Map<Source, Frequency> frequencies = new LinkedHashMap<>();
    heard()
        .forEach(
            source ->
                frequencies.put(
                    source, estimator.frequency(source).and(requireNonNull(told.get(source)))));
    return frequencies;
  }

  /**
   * Runs the joint detector, and returns whether any source was heard.
   *
   * @param afresh whether to take in every planned code, and weigh them all anew
   */
  private boolean detect(boolean afresh) {
    Map<Source, List<PlannedCode>> codes = new LinkedHashMap<>();
    for (Source source : heard()) {
      if (afresh) {
        source.evidence.clear();
      }
      codes.put(
          source,
          source.planned.stream()
              .filter(c -> source.evidence.isEmpty() || c.wanted() || source.sending().contains(c))
              .toList());
    }
    if (!codes.isEmpty()) {
      JointDetector.detect(received, codes, noise(), math);
      codes.keySet().stream().filter(source -> source.evidence.isEmpty()).forEach(this::weigh);
    }
    return !codes.isEmpty();
  }

  /**
   * Counting silent codes in a midamble's power makes the channel too weak, and data too strong.
   */
  private void weigh(Source source) {
    double strongest =
        source.symbols.values().stream().mapToDouble(Symbols::leastExcess).max().orElseThrow();
    double doubt = Math.min(0, estimator.significance(source) - CONVINCING_TAPS);
    source.symbols.forEach(
        (code, symbols) ->
            source.evidence.put(
                code,
                struck && code.wanted()
                    ? Math.max(SURELY_SILENT / 2, estimator.significance(source) - CONVINCING_TAPS)
                    : symbols.evidence(Math.max(1, strongest)) + doubt));
  }

  /** Returns whether any source turned out to send other codes than was assumed. */
  private boolean correctSending(Predicate<Source> which) {
    boolean changed = false;
    for (Source source : heard().stream().filter(which).toList()) {
      List<PlannedCode> sending =
          source.planned.stream()
              .filter(code -> source.evidence.getOrDefault(code, SoftFrame.UNHEARD) > SURELY_SILENT)
              .toList();
      if (!sending.equals(source.sending())) {
        source.assumeSending(sending);
        changed = true;
      }
    }
    return changed;
  }

  private double noise() {
    return estimator.noise(heard().get(0));
  }

  private List<Source> heard() {
    return sources.stream().filter(Source::isHeard).toList();
  }
}
