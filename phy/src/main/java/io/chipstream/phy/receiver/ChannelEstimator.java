package io.chipstream.phy.receiver;

import static io.chipstream.phy.receiver.PilotCorrelator.DELAYS;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.Span;
import io.chipstream.phy.receiver.TapPlaces.Place;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Fits every source's channel to a slot at once, by least squares, one tap at a time (SAGE; Fessler
 * and Hero, 1994). A tap stays only while it stands out of what is left unexplained, so a channel
 * with few paths takes in little noise. The likeliest taps go first, and so win over their aliases.
 */
final class ChannelEstimator {
  /** A tap's energy over the noise, where the survey or a tap next to it suggests a path. */
  private static final double LIKELY_TAP = 3.5;

  /** The same elsewhere. Noise reaches it at one delay in 400,000. */
  private static final double UNLIKELY_TAP = 13;

  private static final double SLOPE = 6;
  private static final double BEND = 10;

  /** A path with this many times the strongest one's noise says nothing of the frequency. */
  private static final double MUDDY = 8;

  /** What is left of the shortest guard period when paths fill half of it. */
  private static final int GUARD_CHIPS = 8;

  private static final int GUARD_STEPS = 4;

  private static final int MOST_SEARCHES = 5;
  private static final int POLISHES = 2;
  private static final int MOST_POLISHES = 12;
  private static final double SETTLED = 0.97;

  /** The noise is taken to be at least this share of the slot's power. */
  private static final double QUIETEST = 1e-6;

  private final ComplexBuffer received;
  private final List<Source> sources;
  private final ChipMath math;
  private final TapPlaces places;
  private final double noiseFloor;

  /** The received chips that the fit goes by. */
  private Span view;

  private final ComplexBuffer residual;
  private final double[] residualEnergy;
  private boolean residualChanged;

  ChannelEstimator(ComplexBuffer received, List<Source> sources, List<Leads> leads, ChipMath math) {
    this.received = received;
    this.sources = sources;
    this.math = math;
    this.places = new TapPlaces(sources, leads, received.length());
    this.noiseFloor = QUIETEST * math.dot(received, received) / received.length();
    this.view = new Span(0, received.length());
    this.residual = received.copy();
    this.residualEnergy = ChipMath.runningEnergy(residual);
  }

  /** Looks for taps until it finds no more. */
  void search() {
    restart();
    List<Place> open = places.inReach();
    for (int round = 0; round < MOST_SEARCHES; round++) {
      boolean found = false;
      for (Place place : open) {
        found |= fitTap(place);
      }
      polish();
      if (!found) {
        return;
      }
    }
  }

  /** Fits only the likely taps, and returns the energy that they leave. */
  double sketch() {
    restart();
    places.likely().forEach(this::fitTap);
    polish();
    return residualEnergy[residual.length()];
  }

  /** Fits the taps already found again, after their sources have been tuned. */
  void refit() {
    restart();
    polish();
  }

  /** Lets each tap that has data to go by change through the burst, as fast fading makes it do. */
  void fitChanges() {
    for (int pass = 0; pass < POLISHES; pass++) {
      sources.stream().filter(Source::hasData).forEach(this::fitChanges);
      polish();
    }
  }

  /** A gain that does not even slope has no bends worth seeking. */
  private void fitChanges(Source source) {
    for (int order = 1; order <= GainShapes.HIGHEST_ORDER; order++) {
      Taps change = source.change(order);
      for (int delay : source.taps.delays()) {
        fit(source, change, delay, source.reference().term(order), order == 1 ? SLOPE : BEND);
      }
      if (change.isEmpty() && order > 1) {
        return;
      }
    }
  }

  /** Fits everything again, frequencies too, to the received chips whose symbols are decided. */
  void follow(Span decided) {
    view = decided;
    refit();
    for (Source source : sources) {
      if (source.isHeard()) {
        source.tune(frequency(source).correct(source.omega()));
      }
    }
    search();
    // A pulse's tails and a neighbour's paths look alike in the midamble, and part only slowly.
    for (int pass = 0; pass < MOST_POLISHES; pass++) {
      double before = residualPower(view);
      polish();
      if (residualPower(view) > SETTLED * before) {
        break;
      }
    }
    fitChanges();
  }

  /** What no source explains. */
  ComplexBuffer residual() {
    return residual;
  }

  /** The least power left in the guard periods either side of a source's burst. */
  double quietest(Source source) {
    Span burst = source.burst().later(source.taps.strongest());
    return IntStream.rangeClosed(-GUARD_STEPS, GUARD_STEPS)
        .map(step -> step * GUARD_CHIPS / 2)
        .flatMap(lag -> IntStream.of(burst.start() - GUARD_CHIPS + lag, burst.end() + lag))
        .filter(start -> start >= 0 && start + GUARD_CHIPS <= residual.length())
        .mapToDouble(start -> Math.max(noiseFloor, residualPower(new Span(start, GUARD_CHIPS))))
        .min()
        .orElseThrow();
  }

  /** The frequency bin in which a source's midambles show best in what is left unexplained. */
  double roughFrequency(Source source) {
    Span span = source.midamble();
    ComplexBuffer pilot = new ComplexBuffer(span.chips());
    ComplexBuffer window = new ComplexBuffer(span.chips() + DELAYS);
    source.reference().chips().copyTo(span.start(), pilot, 0, pilot.length());

    FrameStructure structure = source.transmitter.cell().air().frame();
    Survey survey = new Survey();
    PilotCorrelator correlator = new PilotCorrelator(structure, math);
    for (int branch = 0; branch < residual.length(); branch += source.branchChips()) {
      residual.copyTo(branch + span.start(), window, 0, window.length());
      survey.add(window, pilot, correlator);
    }
    double[] peaks = survey.peaks();
    int best = IntStream.range(0, DELAYS).reduce(0, (a, b) -> peaks[b] > peaks[a] ? b : a);
    return PilotCorrelator.omega(survey.bestBin(best), structure);
  }

  /** One Newton step from the frequency at which a source that is heard is tuned. */
  Frequency frequency(Source source) {
    Reference known = source.reference();
    ComplexBuffer change = new ComplexBuffer(residual.length());
    // A late path's midamble lies under the others' data, which would pull the step far off.
    double clean = MUDDY * noise(known.span().later(source.taps.strongest()));
    for (int delay : source.taps.delays()) {
      if (noise(known.span().later(delay)) <= clean) {
        math.add(known.term(1).chips(), known.span(), source.taps.get(delay), change, delay);
      }
    }
    double energy = math.correlate(change, 0, change, view).getReal();
    double step = math.correlate(residual, 0, change, view).getImaginary();
    return new Frequency(source.omega() + step / energy, 2 * energy / noise(source));
  }

  /** The power of what no source explains, during the reference of one that is heard. */
  double noise(Source source) {
    Span span = settledSpan(source).within(view);
    int fitted =
        sources.stream().mapToInt(s -> s.taps.count()).sum()
            * source.branchChips()
            / received.length();
    double freedom = Math.max(0.25, 1 - (double) fitted / span.chips());
    return noise(span) / freedom;
  }

  /** Where a source's reference arrives, less the ends into which undetected data spill. */
  private Span settledSpan(Source source) {
    Span known = source.reference().span();
    int delay = source.taps.strongest();
    int early = 0;
    int late = 0;
    for (Source other : sources) {
      for (int tap : other.hasData() ? new int[0] : other.taps.delays()) {
        int after = source.inBranch(tap) - source.inBranch(delay);
        early = Math.max(early, -after);
        late = Math.max(late, after);
      }
    }
    early = Math.min(early, known.chips() / 4);
    late = Math.min(late, known.chips() / 4);
    return new Span(known.start() + delay + late, known.chips() - early - late);
  }

  /** Roughly the log-likelihood ratio that a source's taps are real. */
  double significance(Source source) {
    Reference known = source.reference();
    double sum = 0;
    for (Place place : places.held()) {
      if (place.source() == source) {
        double energy = ChipMath.power(source.taps.get(place.delay())) * known.energy();
        sum +=
            energy / noise(known.span().later(place.delay()))
                - (place.likely() ? LIKELY_TAP : UNLIKELY_TAP);
      }
    }
    return sum;
  }

  private void restart() {
    received.copyTo(0, residual, 0, residual.length());
    for (Source source : sources) {
      source.clearChanges();
      source.send(source.reference().term(0).chips(), source.reference().span(), -1, residual);
    }
    residualChanged = true;
    measureResidual();
  }

  private void polish() {
    measureResidual();
    List<Place> held = places.held();
    for (int pass = 0; pass < POLISHES; pass++) {
      held.forEach(this::fitTap);
    }
    measureResidual();
  }

  private void measureResidual() {
    if (residualChanged) {
      ChipMath.runningEnergy(residual, residualEnergy);
      residualChanged = false;
    }
  }

  private boolean fitTap(Place place) {
    Source source = place.source();
    Reference known = source.reference();
    int delay = place.delay();
    boolean beside = source.taps.has(delay - 1) || source.taps.has(delay + 1);
    if (source.midamble().later(delay).within(view).chips() < source.midamble().chips() / 2) {
      return false;
    }
    if (place.barred() && !source.taps.has(delay) && !(beside && source.hasData())) {
      return false;
    }
    boolean likely = place.likely() || beside;
    return !source.sending().isEmpty()
        && fit(source, source.taps, delay, known.term(0), likely ? LIKELY_TAP : UNLIKELY_TAP);
  }

  /** Sets one gain to its best value, or to zero. Returns whether that made a new tap. */
  private boolean fit(Source source, Taps taps, int delay, Reference.Term term, double threshold) {
    Reference known = source.reference();
    ComplexBuffer chips = term.chips();
    Span span = known.span().within(view.later(-delay));
    double energy =
        span.equals(known.span()) ? term.energy() : math.correlate(chips, 0, chips, span).getReal();
    Complex old = taps.get(delay);
    double sent = energy * known.shortfall();
    Complex gain =
        math.correlate(residual, delay, chips, span).add(old.multiply(energy)).divide(sent);
    boolean kept = ChipMath.power(gain) * sent > threshold * noise(known.span().later(delay));
    boolean held = taps.has(delay);
    if (kept || held) {
      taps.set(delay, kept ? gain : Complex.ZERO);
      math.add(chips, known.span(), old.subtract(taps.get(delay)), residual, delay);
      residualChanged = true;
    }
    return kept && !held;
  }

  /** Undecided symbols fit a little of the noise, which their doubt gives back. */
  private double noise(Span span) {
    double power = residualPower(span.within(view));
    for (Source source : sources) {
      Reference known = source.reference();
      power += known.doubt() > 0 ? known.doubt() * source.taps.power() / known.span().chips() : 0;
    }
    return Math.max(noiseFloor, power);
  }

  private double residualPower(Span span) {
    return (residualEnergy[span.end()] - residualEnergy[span.start()]) / span.chips();
  }
}
