package io.chipstream.scenario;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.RandomKey;
import io.chipstream.phy.antenna.Beam;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.geometry.PathLoss;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.scenario.geometry.Shadowing;
import io.chipstream.scenario.geometry.Sightline;
import io.chipstream.scenario.geometry.Terrain;
import io.chipstream.scenario.geometry.Wrap;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;

/** The terrain on each carrier, as {@code propagation} and a layout describe it. */
record Terrains(PathLoss pathLoss, Shadowing shadowing, Wrap wrap, double chipRateHz) {
  /** Empty without {@code propagation}. */
  static Optional<Terrains> of(Section root, Band band, long seed, Wrap layoutWrap) {
    long dropSeed =
        UsersReader.in(root).flatMap(users -> users.find(UsersReader.SEED)).orElse(seed);
    return root.find(PropagationReader.KEY)
        .map(
            keys ->
                new Terrains(
                    keys.get(PropagationReader.PATH_LOSS),
                    new Shadowing(
                        keys.get(PropagationReader.SHADOWING),
                        keys.get(PropagationReader.SHADOWING_DISTANCE),
                        RandomKey.ofSeed(
                                keys.find(PropagationReader.SHADOWING_SEED).orElse(dropSeed))
                            .with("shadowing")),
                    wrap(keys, layoutWrap),
                    band.frame().chipRateHz()));
  }

  private static Wrap wrap(Section keys, Wrap layoutWrap) {
    Optional<List<Position>> shifts = keys.find(PropagationReader.WRAP);
    if (!layoutWrap.equals(Wrap.NONE)) {
      keys.forbid("layout.wrap_around gives the shifts", PropagationReader.WRAP);
    } else if (shifts.isPresent() && Wrap.isReduced(shifts.get().get(0), shifts.get().get(1))) {
      return new Wrap(shifts.get());
    } else if (shifts.isPresent()) {
      keys.fault(
          PropagationReader.WRAP,
          "must be the two shortest shifts, which lie 60 to 120 degrees apart");
    }
    return layoutWrap;
  }

  Terrain at(double carrierHz) {
    return new Terrain(pathLoss, shadowing, wrap, carrierHz, chipRateHz, false);
  }

  /** The gain of a placed cell's beacon at a place, at time 0. */
  double broadcastGainDb(Station cell, Placement place) {
    Placement mast = cell.placement().orElseThrow();
    double gainDb = at(cell.carrierHz()).gainDb(mast, place, 0);
    ArrayReader.OfCell array = cell.array().orElse(null);
    if (array == null || array.broadcast().equals(Beam.FIRST_ELEMENT)) {
      return gainDb;
    }
    List<Complex> response =
        array
            .array()
            .orElseThrow()
            .response(new Sightline(mast.track(), place.track(), wrap).at(0));
    List<Complex> weights = array.broadcast().at(0);
    Complex sum = Complex.ZERO;
    for (int m = 0; m < weights.size(); m++) {
      sum = sum.add(weights.get(m).multiply(response.get(m)));
    }
    return gainDb + Decibels.fromPower(ChipMath.power(sum));
  }
}
