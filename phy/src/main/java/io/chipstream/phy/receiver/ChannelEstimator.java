package io.chipstream.phy.receiver;

import static io.chipstream.phy.receiver.PilotCorrelator.DELAYS;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.FrameStructure;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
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
  private static final int MOST_SEARCHES = 5;
  private static final int POLISHES = 2;

  /** The noise is taken to be at least this share of the slot's power. */
  private static final double QUIETEST = 1e-6;

  /** How far from its strongest path a whole burst is searched: past the ITU profiles' 20 us. */
  private static final double SPREAD_SECONDS = 23e-6;

  private record Place(Source source, int delay, boolean likely) {}

  private final ComplexBuffer received;
  private final List<Source> sources;
  private final ChipAlgebra algebra;
  private final List<Place> places;
  private final int spreadChips;
  private final double noiseFloor;
  private ComplexBuffer residual;
  private double[] residualEnergy;
  private boolean residualChanged;

  ChannelEstimator(
      ComplexBuffer received, List<Source> sources, List<Leads> leads, ChipAlgebra algebra) {
    this.received = received;
    this.sources = sources;
    this.algebra = algebra;
    this.places = likeliestFirst(sources, leads);
    this.spreadChips =
        (int) (SPREAD_SECONDS * sources.get(0).station.cell().air().frame().chipRateHz());
    this.noiseFloor = QUIETEST * algebra.dot(received, received) / received.length();
    this.residual = received.copy();
    this.residualEnergy = ChipAlgebra.runningEnergy(residual);
  }

  /** Looks for taps until it finds no more. */
  void search() {
    restart();
    List<Place> open = places.stream().filter(inReach()).toList();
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
    places.stream().takeWhile(Place::likely).forEachOrdered(this::fitTap);
    polish();
    return residualEnergy[residual.length()];
  }

  /** Fits the taps already found again, after their sources have been tuned. */
  void refit() {
    restart();
    polish();
  }

  /** Lets each tap of a whole burst change steadily through it, as fast fading makes it do. */
  void fitSlopes() {
    for (int pass = 0; pass < POLISHES; pass++) {
      for (Source source : sources) {
        Reference known = source.reference();
        for (int delay : known.span().equals(source.burst()) ? source.taps.delays() : new int[0]) {
          fit(source, source.slopes, delay, known.ramped(), known.rampedEnergy(), SLOPE);
        }
      }
      polish();
    }
  }

  /** The frequency bin in which a source's midambles show best in what is left unexplained. */
  double roughFrequency(Source source) {
    Span span = source.midamble();
    ComplexBuffer pilot = new ComplexBuffer(span.chips());
    ComplexBuffer window = new ComplexBuffer(span.chips() + DELAYS);
    source.reference().chips().copyTo(span.start(), pilot, 0, pilot.length());
    residual.copyTo(span.start(), window, 0, window.length());
    FrameStructure structure = source.station.cell().air().frame();
    Survey survey = new Survey();
    survey.add(window, pilot, new PilotCorrelator(structure, algebra));
    double[] peaks = survey.peaks();
    int best = IntStream.range(0, DELAYS).reduce(0, (a, b) -> peaks[b] > peaks[a] ? b : a);
    return PilotCorrelator.omega(survey.bestBin(best), structure);
  }

  /** One Newton step from the frequency at which a source that is heard is tuned. */
  Frequency frequency(Source source) {
    Reference known = source.reference();
    ComplexBuffer change = new ComplexBuffer(residual.length());
    source.taps.send(known.ramped(), known.span(), 1, change, algebra);
    double energy = algebra.dot(change, change);
    double step =
        algebra.correlate(residual, 0, change, new Span(0, change.length())).getImaginary();
    return new Frequency(source.omega() + step / energy, 2 * energy / noise(source));
  }

  /** The power of what no source explains, during the reference of one that is heard. */
  double noise(Source source) {
    Span span = settledSpan(source);
    int fitted = sources.stream().mapToInt(s -> s.taps.count()).sum();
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
      if (other.isHeard() && other.reference().span().equals(other.midamble())) {
        early = Math.max(early, delay - other.taps.first());
        late = Math.max(late, other.taps.last() - delay);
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
    for (Place place : places) {
      if (place.source() == source && source.taps.has(place.delay())) {
        double energy = ChipAlgebra.power(source.taps.get(place.delay())) * known.energy();
        sum +=
            energy / noise(known.span().later(place.delay()))
                - (place.likely() ? LIKELY_TAP : UNLIKELY_TAP);
      }
    }
    return sum;
  }

  private void restart() {
    residual = received.copy();
    for (Source source : sources) {
      source.slopes.clear();
      source.cancel(source.reference(), residual);
    }
    residualChanged = true;
    measureResidual();
  }

  private void polish() {
    measureResidual();
    List<Place> held = places.stream().filter(p -> p.source().taps.has(p.delay())).toList();
    for (int pass = 0; pass < POLISHES; pass++) {
      held.forEach(this::fitTap);
    }
    measureResidual();
  }

  private void measureResidual() {
    if (residualChanged) {
      residualEnergy = ChipAlgebra.runningEnergy(residual);
      residualChanged = false;
    }
  }

  private boolean fitTap(Place place) {
    Source source = place.source();
    Reference known = source.reference();
    int delay = place.delay();
    boolean likely = place.likely() || source.taps.has(delay - 1) || source.taps.has(delay + 1);
    return !source.sending().isEmpty()
        && fit(
            source,
            source.taps,
            delay,
            known.turned(),
            known.energy(),
            likely ? LIKELY_TAP : UNLIKELY_TAP);
  }

  /** Sets one gain to its best value, or to zero. Returns whether that made a new tap. */
  private boolean fit(
      Source source, Taps taps, int delay, ComplexBuffer chips, double energy, double threshold) {
    Reference known = source.reference();
    Complex old = taps.get(delay);
    double sent = energy * known.shortfall();
    Complex gain =
        algebra
            .correlate(residual, delay, chips, known.span())
            .add(old.multiply(energy))
            .divide(sent);
    boolean kept = ChipAlgebra.power(gain) * sent > threshold * noise(known.span().later(delay));
    boolean held = taps.has(delay);
    if (kept || held) {
      taps.set(delay, kept ? gain : Complex.ZERO);
      algebra.add(chips, known.span(), old.subtract(taps.get(delay)), residual, delay);
      residualChanged = true;
    }
    return kept && !held;
  }

  /** Undecided symbols fit a little of the noise, which their doubt gives back. */
  private double noise(Span span) {
    double power = (residualEnergy[span.end()] - residualEnergy[span.start()]) / span.chips();
    for (Source source : sources) {
      Reference known = source.reference();
      power += known.doubt() > 0 ? known.doubt() * source.taps.power() / known.span().chips() : 0;
    }
    return Math.max(noiseFloor, power);
  }

  private Predicate<Place> inReach() {
    Map<Source, Integer> centres = new HashMap<>();
    for (Source source : sources) {
      if (source.isHeard() && source.reference().span().equals(source.burst())) {
        centres.put(source, source.taps.strongest());
      }
    }
    return p -> Math.abs(p.delay() - centres.getOrDefault(p.source(), p.delay())) <= spreadChips;
  }

  /** The surveys' peaks by strength, and then the other delays outwards from each anchor. */
  private static List<Place> likeliestFirst(List<Source> sources, List<Leads> leads) {
    record Ranked(Place place, double rank) {}
    List<Ranked> ranked = new ArrayList<>();
    for (int i = 0; i < sources.size(); i++) {
      for (int delay = 0; delay < DELAYS; delay++) {
        double strength = leads.get(i).strength()[delay];
        double rank = strength > 0 ? -strength : Math.abs(delay - leads.get(i).anchor());
        ranked.add(new Ranked(new Place(sources.get(i), delay, strength > 0), rank));
      }
    }
    return ranked.stream()
        .sorted(Comparator.comparingDouble(Ranked::rank))
        .map(Ranked::place)
        .toList();
  }
}
