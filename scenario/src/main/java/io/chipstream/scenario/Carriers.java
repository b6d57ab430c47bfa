package io.chipstream.scenario;

import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Type;
import io.chipstream.scenario.document.Types;

/** The key that gives a cell, an emitter or a receiver a carrier of its own. */
final class Carriers {
  static final Type<Double> MHZ = Types.number(1, 100_000);
  static final Key<Double> KEY = Key.optional("carrier_mhz", MHZ, "Left out: the scenario's.");

  private Carriers() {}

  static double hz(Section section, Band band) {
    return section.find(KEY).map(mhz -> mhz * 1e6).orElse(band.carrierHz());
  }
}
