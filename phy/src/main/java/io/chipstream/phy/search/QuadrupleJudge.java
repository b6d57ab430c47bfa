package io.chipstream.phy.search;

import io.chipstream.phy.air.DwPch;
import io.chipstream.phy.dsp.ChipMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Settles, once all cells are cancelled, which of the four sub-frames of 20 ms each low-rate cell
 * starts the window in. Only the SYNC-DL's phases beside the midamble's tell that.
 *
 * <p>Two things blur them. Fading changes the gain between midamble and sync, by an amount that is
 * not known. And a quadruple that is shifted and turned by 90 degrees, as 635 Hz turn it, still
 * matches two bursts of four, which may be all that fading leaves. A weak cell's midambles do not
 * give its frequency that well, but a stronger cell's frequency is likely to be its own too.
 */
final class QuadrupleJudge {
  /** How much likelier than the other three together a cell's sub-frame must be. */
  private static final double LEAST_ODDS = 200;

  /** The same without fast fading, or with a guide, whose prior leaves room for only 60. */
  private static final double STEADY_ODDS = 10;

  private static final double ODDS_BY_SLOPES = 1000;

  /** The prior probability of the guide's frequency, where a cell's midambles allow it. */
  private static final double SAME_CARRIER = 0.9;

  /** What Doppler may put between two cells on one carrier. */
  private static final double DOPPLER_HZ = 200;

  /** The standard deviation of the common phase in radians that Doppler and fading then leave. */
  private static final double PHASE_SPREAD = 0.35;

  /** A likelihood whose logarithm is this far under another is lost in their sum. */
  private static final double NEGLIGIBLE = 37;

  private static final double PRIOR_WEIGHT = 1 / (PHASE_SPREAD * PHASE_SPREAD);
  private static final double LOG_FREE = StrictMath.log(1 - SAME_CARRIER);
  private static final double LOG_GUIDED = StrictMath.log(SAME_CARRIER) - logBessel(PRIOR_WEIGHT);

  /** The shares of the sync's power that fading changes at about 15, 30, 60, 120, 220, 350 km/h. */
  private static final double[] FADED = {0.002, 0.01, 0.04, 0.15, 0.4, 0.8};

  /** How many of those fit a gain that holds for a sub-frame. */
  private static final int SLOW_SPEEDS = 3;

  private final List<Cell> cells;
  private final Residual residual;

  QuadrupleJudge(List<Cell> cells, Residual residual) {
    this.cells = cells;
    this.residual = residual;
  }

  /** Gives each cell its likeliest pattern, and returns those whose sub-frame is not in doubt. */
  List<Cell> settle() {
    List<Cell> surestFirst = new ArrayList<>(cells);
    surestFirst.sort(
        Comparator.comparing(Cell::borrowsSync).thenComparingDouble(cell -> -cell.surprise()));
    List<Cell> settled = new ArrayList<>();
    OptionalDouble guide = OptionalDouble.empty();
    for (Cell cell : surestFirst) {
      if (guide.isEmpty() && !settled.isEmpty()) {
        guide =
            OptionalDouble.of(new CellMeter(settled.get(0), cells, true, residual.math).omega());
      }
      Optional<SyncPattern> pattern =
          cell.borrowsSync()
              ? settled.stream().filter(c -> c.sharesSyncWith(cell)).findFirst().map(Cell::pattern)
              : judge(cell, guide);
      if (pattern.isPresent()) {
        cell.setPattern(pattern.get(), residual);
        settled.add(cell);
      }
    }
    return settled;
  }

  private Optional<SyncPattern> judge(Cell cell, OptionalDouble guide) {
    List<PathGains> paths = PathGains.of(cell, trust(cell), residual.math);
    boolean guided = guide.isPresent() && mayHaveFrequency(cell, guide.getAsDouble());
    Optional<Complex> prior =
        guided
            ? Optional.of(
                ChipMath.phasor(
                        cell.beacon().turnTo(cell.pattern().slots().get(0), guide.getAsDouble()))
                    .multiply(PRIOR_WEIGHT))
            : Optional.empty();
    boolean slow = paths.get(0).holds();
    List<List<PathGains.Fit>> bySpeed =
        Arrays.stream(FADED, 0, slow ? SLOW_SPEEDS : FADED.length)
            .mapToObj(faded -> paths.stream().map(path -> path.fit(faded)).toList())
            .toList();
    List<SyncPattern> patterns = rivals(cell);
    return sureOf(
            patterns,
            pattern -> byGains(pattern, paths, bySpeed, prior),
            guided || slow ? STEADY_ODDS : LEAST_ODDS)
        .or(
            () ->
                sureOf(
                    patterns,
                    pattern -> paths.stream().mapToDouble(path -> path.withSlopes(pattern)).sum(),
                    ODDS_BY_SLOPES));
  }

  /**
   * The end of an S1 and the start of an S2 are just like one S1, and a short window holds no more.
   * There the rare change from one to the other is left out, or no cell could ever be timed.
   */
  private static List<SyncPattern> rivals(Cell cell) {
    int quadruple = DwPch.S1.size();
    if (cell.beacon().track().layout().periods() >= 2 * quadruple) {
      return cell.patterns();
    }
    return cell.patterns().stream()
        .filter(pattern -> pattern.slots().get(0).repeatsAfter(quadruple))
        .toList();
  }

  /** The likeliest pattern, if its sub-frame has the odds. */
  private static Optional<SyncPattern> sureOf(
      List<SyncPattern> patterns, ToDoubleFunction<SyncPattern> logLikelihood, double odds) {
    double[] logs =
        patterns.stream().mapToDouble(p -> logLikelihood.applyAsDouble(p) - p.penalty()).toArray();
    double total = logSum(logs);
    double[] byShift = new double[DwPch.S1.size()];
    for (int i = 0; i < logs.length; i++) {
      byShift[patterns.get(i).shift()] += StrictMath.exp(logs[i] - total);
    }
    return IntStream.range(0, logs.length)
        .filter(i -> byShift[patterns.get(i).shift()] >= odds / (odds + 1))
        .boxed()
        .max(Comparator.comparingDouble(i -> logs[i]))
        .map(patterns::get);
  }

  /** A pattern's log-likelihood over all speeds and turns of phase, which the paths share. */
  private static double byGains(
      SyncPattern pattern,
      List<PathGains> paths,
      List<List<PathGains.Fit>> bySpeed,
      Optional<Complex> prior) {
    List<Complex> correlations = paths.stream().map(path -> path.correlation(pattern)).toList();
    double[] logs = new double[bySpeed.size()];
    for (int speed = 0; speed < logs.length; speed++) {
      Complex pull = Complex.ZERO;
      for (int i = 0; i < paths.size(); i++) {
        PathGains.Fit fit = bySpeed.get(speed).get(i);
        logs[speed] += fit.level();
        pull = pull.add(correlations.get(i).multiply(fit.pull()));
      }
      logs[speed] += overTurns(pull, prior);
    }
    return logSum(logs);
  }

  /**
   * The log of the mean of exp(Re(pull exp(-j t))), with a von Mises prior about a guide's turn.
   */
  private static double overTurns(Complex pull, Optional<Complex> prior) {
    double free = logBessel(Math.sqrt(ChipMath.power(pull)));
    if (prior.isEmpty()) {
      return free;
    }
    double near = logBessel(Math.sqrt(ChipMath.power(pull.add(prior.get()))));
    return logSum(LOG_FREE + free, LOG_GUIDED + near);
  }

  /** The log of I0, by its first terms for a small argument or a large one: within 0.03. */
  private static double logBessel(double x) {
    return x < 2
        ? StrictMath.log(1 + x * x / 4 + x * x * x * x / 64)
        : x - StrictMath.log(2 * Math.PI * x) / 2 + 1 / (8 * x);
  }

  private static double logSum(double... logs) {
    double most = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      most = Math.max(most, log);
    }
    double sum = 0;
    for (double log : logs) {
      sum += log == most ? 1 : log < most - NEGLIGIBLE ? 0 : StrictMath.exp(log - most);
    }
    return sum == 1 ? most : most + StrictMath.log(sum);
  }

  /** Within four standard deviations of what the midambles show, by the Cramer-Rao bound. */
  private static boolean mayHaveFrequency(Cell cell, double omega) {
    BurstTrack track = cell.beacon().track();
    double deviation = Math.sqrt(6 / cell.midambleSurprise()) / track.layout().midambleChips();
    return Math.abs(track.omega() - omega) < track.layout().omega(DOPPLER_HZ) + 4 * deviation;
  }

  /**
   * The share of its apparent signal-to-noise ratio that a sync really has. Each path fitted to the
   * same 64 chips takes a dimension from them, which both hides noise and adds it to the gains.
   */
  private double trust(Cell cell) {
    int paths =
        cells.stream()
            .map(Cell::beacon)
            .filter(other -> other.track().distanceTo(cell.beacon().track()) < DwPch.CHIPS)
            .mapToInt(other -> other.paths().size())
            .sum();
    double free = Math.max(0.25, 1 - (double) paths / DwPch.CHIPS);
    return free * free;
  }
}
