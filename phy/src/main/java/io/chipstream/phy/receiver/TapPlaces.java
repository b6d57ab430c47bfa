package io.chipstream.phy.receiver;

import static io.chipstream.phy.receiver.PilotCorrelator.DELAYS;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Where the taps of a slot's sources may lie: the surveys' peaks by strength, and then the other
 * delays outwards from each anchor.
 */
final class TapPlaces {
  /**
   * How far from its strongest path a source is searched at least: past the ITU profiles' 20 us.
   */
  private static final double SPREAD_SECONDS = 23e-6;

  private static final int TAIL_CHIPS = 4;
  private static final Comparator<Place> LIKELIEST_FIRST = Comparator.comparingDouble(Place::rank);

  record Place(Source source, int delay, boolean likely, boolean barred, double rank) {}

  private final List<Source> sources;
  private final List<Leads> leads;
  private final int chips;
  private final int spreadChips;
  private final List<Place> likely = new ArrayList<>();

  /** {@code chips} are those of all the branches. */
  TapPlaces(List<Source> sources, List<Leads> leads, int chips) {
    this.sources = sources;
    this.leads = leads;
    this.chips = chips;
    double chipRateHz = sources.get(0).transmitter.cell().air().frame().chipRateHz();
    spreadChips = (int) Math.max(SPREAD_SECONDS * chipRateHz, sources.get(0).window());
    for (int i = 0; i < sources.size(); i++) {
      double[] strength = leads.get(i).strength();
      for (int delay = 0; delay < DELAYS; delay++) {
        for (int at = delay;
            strength[delay] > 0 && at < chips;
            at += sources.get(i).branchChips()) {
          likely.add(place(i, at));
        }
      }
    }
    likely.sort(LIKELIEST_FIRST);
  }

  private Place place(int source, int at) {
    int delay = sources.get(source).inBranch(at);
    double strength = leads.get(source).strength()[delay];
    return new Place(
        sources.get(source),
        at,
        strength > 0,
        strength == Leads.BARRED,
        strength > 0 ? -strength : Math.abs(delay - leads.get(source).anchor()));
  }

  List<Place> likely() {
    return likely;
  }

  /** Those that have a tap. */
  List<Place> held() {
    List<Place> held = new ArrayList<>();
    for (int i = 0; i < sources.size(); i++) {
      for (int delay : sources.get(i).taps.delays()) {
        held.add(place(i, delay));
      }
    }
    held.sort(LIKELIEST_FIRST);
    return held;
  }

  /**
   * Where new taps may be. Far from a source's paths a midamble meets only data, and one code's
   * data match it at some delays far better than white noise would.
   */
  List<Place> inReach() {
    int[] centres =
        sources.stream()
            .mapToInt(source -> source.isHeard() ? source.inBranch(source.taps.strongest()) : -1)
            .toArray();
    List<Place> open = new ArrayList<>(likely);
    for (int away = 0; away < DELAYS; away++) {
      for (int i = 0; i < centres.length; i++) {
        int anchor = leads.get(i).anchor();
        addUnlikely(open, i, anchor - away, centres[i]);
        if (away > 0) {
          addUnlikely(open, i, anchor + away, centres[i]);
        }
      }
    }
    return open;
  }

  private void addUnlikely(List<Place> open, int source, int delay, int centre) {
    if (delay < 0 || delay >= DELAYS || leads.get(source).strength()[delay] > 0) {
      return;
    }
    Source own = sources.get(source);
    for (int at = delay; at < chips; at += own.branchChips()) {
      if (centre < 0
          || Math.abs(delay - centre) <= spreadChips
          || own.taps.isNear(at, TAIL_CHIPS)) {
        open.add(place(source, at));
      }
    }
  }
}
