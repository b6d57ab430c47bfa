package io.chipstream.scenario.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import io.chipstream.phy.RandomKey;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The survey skips stops, and must still find what a visit to each of them would. */
class TrackSurveyTest {
  private static final Wrap WRAPPED =
      new Wrap(List.of(new Position(1500, 0), new Position(0, 1500)));

  private final Random random = new Random(1);

  private Track track(boolean moving) {
    Position start = new Position(random.nextDouble(-900, 900), random.nextDouble(-900, 900));
    return moving
        ? Track.square(start, random.nextDouble(360), random.nextDouble(5, 900), 14)
        : Track.fixed(start);
  }

  private Placement place(Track track) {
    Antenna sector =
        new Antenna(15, random.nextDouble(-360, 360), random.nextDouble(10, 120), 5, 10);
    return new Placement(
        track,
        random.nextInt(3) == 0 ? Antenna.ISOTROPIC : sector,
        random.nextDouble(30),
        Optional.empty());
  }

  @Test
  void thePeakIsThatOfEveryStopToTheBit() {
    for (int trial = 0; trial < 200; trial++) {
      Terrain terrain =
          new Terrain(
              random.nextBoolean() ? PathLoss.MACRO : PathLoss.FREE_SPACE,
              new Shadowing(4 * random.nextInt(3), 50, RandomKey.ofSeed(trial)),
              random.nextBoolean() ? Wrap.NONE : WRAPPED,
              2e9,
              1.28e6,
              random.nextBoolean());
      Track site = track(trial % 3 != 0);
      Placement to = place(track(trial % 3 != 1));
      for (int sector = 0; sector < 2; sector++) {
        Placement from = place(site);
        double peak =
            Arrays.stream(TrackSurvey.stops(site, to.track()))
                .map(seconds -> terrain.gainDb(from, to, seconds))
                .reduce(terrain.gainDb(from, to, 0), Math::max);

        assertThat(terrain.peakGainDb(from, to, Math.nextUp(peak))).isEqualTo(peak);
        assertThat(terrain.peakGainDb(from, to, peak - 3)).isBetween(peak - 3, peak);
      }
    }
  }
}
