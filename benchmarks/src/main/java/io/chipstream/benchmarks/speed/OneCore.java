package io.chipstream.benchmarks.speed;

import io.chipstream.kernels.FadingTaps;
import io.chipstream.kernels.LinkKernel;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.coding.BlockFeed;
import io.chipstream.phy.coding.TurboCode;
import io.chipstream.phy.coding.TurboDecoder;
import io.chipstream.phy.transmit.Transmitter;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The JMH benchmarks, each of which has one core to itself. */
public class OneCore {
  private static final int FRAME_CHIPS = 38_400;
  private static final int PATHS = 4;
  private static final int BLOCKS = 41;
  private static final long EVERY_BLOCK = (1L << BLOCKS) - 1;
  private static final int TURBO_BITS = TurboCode.LONGEST_BLOCK;
  private static final int TURBO_ITERATIONS = 8;

  /**
   * A full batch of four-path links, over as many chips as a receiver sums at a time. Their paths
   * lie at 0, 1, 2 and 3 chips.
   */
  @State(Scope.Thread)
  public static class Links {
    final LinkKernel kernel = LinkKernel.create();
    final FadingTaps taps = new FadingTaps();
    final FadingTaps pairs = new FadingTaps();
    final ComplexBuffer sum = new ComplexBuffer(BLOCKS * FadingTaps.BLOCK + 1);

    public Links() {
      while (taps.count() < FadingTaps.CAPACITY) {
        float[] chips = gaussian(2 * FadingTaps.PLANE);
        for (int path = 0; path < PATHS; path++) {
          taps.add(chips, PATHS - path);
          pairs.add(chips, PATHS - path + path % 2);
        }
      }
      System.arraycopy(gaussian(taps.gains().length), 0, taps.gains(), 0, taps.gains().length);
      System.arraycopy(taps.gains(), 0, pairs.gains(), 0, taps.gains().length);
    }
  }

  /** A cell of {@code mix}, with random fill. */
  @State(Scope.Thread)
  public static class Cell {
    final Scenario mix = ScenarioReader.parse(LoadedNetwork.MIX.yaml("random"));
    final Transmitter transmitter = new Transmitter(mix.transmitters().get(0), 0);
    final ComplexBuffer chips = new ComplexBuffer(FRAME_CHIPS);
    long frame;
  }

  /** A code word at the IT++ peer's SNR. */
  @State(Scope.Thread)
  public static class Turbo {
    final TurboDecoder decoder = new TurboDecoder(TURBO_BITS);
    final float[] soft = gaussian(TurboCode.codedBits(TURBO_BITS));

    public Turbo() {
      Random random = new Random(2);
      byte[] block = new byte[TURBO_BITS];
      for (int i = 0; i < block.length; i++) {
        block[i] = (byte) random.nextInt(2);
      }
      byte[] coded = new TurboCode(TURBO_BITS).encode(block);
      for (int i = 0; i < soft.length; i++) {
        soft[i] = 1 - 2 * coded[i] + soft[i] * (float) Math.sqrt(0.5);
      }
      if (!Arrays.equals(decoder.decode(soft, TURBO_ITERATIONS), block)) {
        throw new IllegalStateException("the turbo decoder got the block wrong");
      }
    }
  }

  /** One operation is a link-chip. */
  @Benchmark
  @OperationsPerInvocation(FadingTaps.CAPACITY / PATHS * BLOCKS * FadingTaps.BLOCK)
  public void kernel(Links links) {
    links.kernel.addPairs(links.pairs, links.sum.re(), links.sum.im(), 0, 1, EVERY_BLOCK);
  }

  /** One operation is a link-chip. */
  @Benchmark
  @OperationsPerInvocation(FadingTaps.CAPACITY / PATHS * BLOCKS * FadingTaps.BLOCK)
  public void unpaired(Links links) {
    links.kernel.addTaps(links.taps, links.sum.re(), links.sum.im(), 0, EVERY_BLOCK);
  }

  /** One operation is a frame. */
  @Benchmark
  public void cell(Cell cell) {
    cell.transmitter.send(cell.frame++, BlockFeed.EMPTY, cell.chips);
  }

  /** One operation is a decoded bit. */
  @Benchmark
  @OperationsPerInvocation(TURBO_BITS)
  public void turbo(Turbo turbo, Blackhole sink) {
    sink.consume(turbo.decoder.decode(turbo.soft, TURBO_ITERATIONS));
  }

  /** One operation is a decoded bit. */
  @Benchmark
  @OperationsPerInvocation(ViterbiBlock.BITS)
  public void viterbi(ViterbiBlock block, Blackhole sink) {
    sink.consume(block.decode());
  }

  /**
   * Runs a benchmark in a new JVM, and returns its operations a second in the best of six half
   * seconds, as the peers' figures are taken.
   *
   * @param vector whether that JVM has the Vector API
   */
  static double measure(String method, boolean vector, Path scratch) throws Child.Failure {
    List<String> flags = new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
    flags.removeIf(flag -> !vector && flag.contains("jdk.internal.module"));
    OptionsBuilder options = new OptionsBuilder();
    options.include(OneCore.class.getName() + "." + method + "$").forks(1);
    options
        .jvmArgs(flags.toArray(String[]::new))
        .verbosity(VerboseMode.SILENT)
        .shouldFailOnError(true);
    options.output(scratch.resolve("jmh.txt").toString());
    options.warmupIterations(1).warmupTime(TimeValue.seconds(3));
    options.measurementIterations(6).measurementTime(TimeValue.milliseconds(500));
    try {
      return new Runner(options.build()).runSingle().getPrimaryResult().getStatistics().getMax();
    } catch (RunnerException e) {
      throw new Child.Failure("JMH: " + e.getMessage());
    }
  }

  private static float[] gaussian(int length) {
    Random random = new Random(1);
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }
}
