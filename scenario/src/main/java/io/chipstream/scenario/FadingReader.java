package io.chipstream.scenario;

import io.chipstream.input.Numbers;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.antenna.Incidence;
import io.chipstream.phy.propagation.Course;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.Profile;
import io.chipstream.phy.propagation.RadioPath;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Types;
import java.util.List;
import java.util.Optional;

/** Reads the keys for paths and fading, which links and {@code propagation} share. */
final class FadingReader {
  static final Key<Double> DELAY_NS =
      Key.optional("delay_ns", Types.number(0, 1e7), "How much later than the link it arrives.");
  static final Key<Double> DELAY_CHIPS =
      Key.optional(
          "delay_chips", Types.number(0, FrameStructure.SLOTS_16.chips()), "The same, in chips.");
  static final Key<Double> POWER =
      Key.of("power_db", Types.number(-200, 200), 0, "Its power beside the other paths.");
  private static final Key<Double> RICE =
      Key.optional(
          "rice_k_db",
          Types.number(-100, 100),
          "Its steady power over its scattered power. Left out: Rayleigh.");

  static final Key<Double> DEPARTURE =
      Key.optional(
          "departure_deg", Quantities.ANGLE_DEG, "The bearing on which it leaves an array.");
  static final Key<Double> ARRIVAL =
      Key.optional(
          "arrival_deg", Quantities.ANGLE_DEG, "The bearing from which it comes to an array.");
  static final Key<Double> DEPARTURE_SPREAD =
      Key.of(
          "departure_spread_deg",
          Types.number(0, 90),
          0,
          "The RMS width of the fading at the transmitter.");
  static final Key<Double> ARRIVAL_SPREAD =
      Key.of(
          "arrival_spread_deg",
          Types.number(0, 90),
          0,
          "The RMS width of the fading at the receiver.");
  static final Key<Profile> PROFILE =
      Key.of(
          "profile",
          Types.keyword(Profile.names(), name -> name)
              .map(name -> Profile.named(name).orElseThrow()),
          "static",
          "A named set of paths.");
  static final Key<List<Section>> PATHS =
      Key.optional(
          "paths",
          Shape.of(
                  DELAY_NS,
                  DELAY_CHIPS,
                  POWER,
                  RICE,
                  DEPARTURE,
                  ARRIVAL,
                  DEPARTURE_SPREAD,
                  ARRIVAL_SPREAD)
              .type()
              .list(1, Limits.PATHS),
          "Fading paths in place of a profile's. Their total power is scaled to 1.");
  static final Key<Double> DOPPLER =
      Key.optional(
          "doppler_hz",
          Types.number(0, Link.MAX_DOPPLER_HZ),
          "The fading's greatest Doppler shift.");
  static final Key<Double> SPEED =
      Key.optional("speed_kmh", Quantities.SPEED_KMH, "The same, as a speed.");

  static final Shape SHAPE =
      Shape.of(PROFILE, PATHS, DOPPLER, SPEED, DEPARTURE_SPREAD, ARRIVAL_SPREAD);

  private FadingReader() {}

  /** A link's paths, and how fast they fade. */
  record Fading(List<RadioPath> paths, double dopplerHz) {
    boolean isFrozen() {
      return dopplerHz == 0 && paths.stream().anyMatch(RadioPath::fades);
    }
  }

  static Fading read(Section section, Band band) {
    section.requireSound(PROFILE, PATHS);
    Profile profile = section.get(PROFILE);
    if (section.has(PATHS)) {
      section.forbid("give profile or paths, not both", PROFILE);
      List<RadioPath> paths =
          section.get(PATHS).stream()
              .map(p -> aimed(path(p, band.frame()), Optional.of(p), section))
              .toList();
      return new Fading(paths, dopplerHz(section, 0, band));
    }
    if (!profile.fades()) {
      section.forbid(
          "a static link does not fade; give a fading profile, or frequency_offset_hz for a shift",
          DOPPLER,
          SPEED);
      section.warnIdle(
          "on a static link, which has no scattered power; give a fading profile",
          DEPARTURE_SPREAD,
          ARRIVAL_SPREAD);
      return new Fading(profile.paths(band.frame()), 0);
    }
    return new Fading(
        profile.paths(band.frame()).stream()
            .map(path -> aimed(path, Optional.empty(), section))
            .toList(),
        dopplerHz(section, profile.speedKmh().orElse(0), band));
  }

  static void warnSpeedUnused(Section section) {
    for (Key<Double> key : List.of(DOPPLER, SPEED)) {
      if (section.has(key)) {
        section.warn(
            key, "has no effect: every link has an end that moves, and fades at its speed");
      }
    }
  }

  static void warnFrozen(Section section) {
    section.warn(
        "frozen fading",
        section.has(PATHS) ? PATHS : PROFILE,
        "fading at 0 Hz is one fixed draw for the whole run; give doppler_hz or speed_kmh");
  }

  static double dopplerHz(Section section, double profileKmh, Band band) {
    if (section.has(DOPPLER)) {
      section.forbid("give doppler_hz or speed_kmh, not both", SPEED);
      return section.find(DOPPLER).orElse(0.0);
    }
    double kmh = section.find(SPEED).orElse(profileKmh);
    if (kmh > topSpeedKmh(band)) {
      section.fault(section.has(SPEED) ? SPEED : PROFILE, tooFast(kmh, band));
    }
    return Course.dopplerHz(kmh, band.carrierHz());
  }

  static double topSpeedKmh(Band band) {
    return Link.MAX_DOPPLER_HZ / Course.dopplerHz(1, band.carrierHz());
  }

  static String tooFast(double kmh, Band band) {
    return "%s km/h passes the limit of %s Hz of Doppler; allowed at this carrier: up to %s km/h"
        .formatted(Math.round(kmh), Numbers.show(Link.MAX_DOPPLER_HZ), (long) topSpeedKmh(band));
  }

  private static RadioPath path(Section path, FrameStructure frame) {
    if (path.has(DELAY_NS)) {
      path.forbid("give delay_ns or delay_chips, not both", DELAY_CHIPS);
    }
    double chips =
        path.find(DELAY_CHIPS).orElse(RadioPath.chipsOf(path.find(DELAY_NS).orElse(0.0), frame));
    if (chips > frame.chips()) {
      path.fault(DELAY_CHIPS, "a path is at most a frame late; allowed: 0 to " + frame.chips());
    }
    return new RadioPath(chips, path.get(POWER), path.find(RICE).orElse(RadioPath.RAYLEIGH));
  }

  private static RadioPath aimed(RadioPath path, Optional<Section> own, Section link) {
    return path.with(
        incidence(own, link, DEPARTURE, DEPARTURE_SPREAD),
        incidence(own, link, ARRIVAL, ARRIVAL_SPREAD));
  }

  private static Incidence incidence(
      Optional<Section> path, Section link, Key<Double> bearing, Key<Double> spread) {
    return new Incidence(
        path.flatMap(own -> own.find(bearing)).orElse(Double.NaN),
        path.filter(own -> own.has(spread)).orElse(link).get(spread));
  }
}
