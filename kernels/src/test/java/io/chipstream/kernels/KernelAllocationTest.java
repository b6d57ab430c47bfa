package io.chipstream.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import jdk.incubator.vector.FloatVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A compiled vector loop allocates nothing. One that does has had its vectors boxed, and runs many
 * times slower with the same results, which no other test would notice.
 */
class KernelAllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final Path SOURCES =
      Path.of(System.getProperty("chipstream.root"), "kernels/src/main/java/io/chipstream/kernels");
  private static final int CALLS_A_ROUND = 200;

  /** Twenty times the calls after which the launcher's options have the optimizing compiler run. */
  private static final int MOST_ROUNDS = 500;

  private static final int COUNT = 64;

  /** The polar kernel makes three lambdas a call. One boxed vector a pass would take far more. */
  private static final int POLAR_BYTES = 256;

  private static final int LONG_COUNT = 512;
  private static final Map<String, Runnable> CALLS = new TreeMap<>();

  private static final float[] A = ones(FadingTaps.PLANE + 1024);
  private static final float[] B = ones(1024);
  private static final float[] X = new float[1024];
  private static final float[] Y = new float[1024];
  private static final int[] IN = new int[2048];
  private static final int[] OUT = new int[2048];
  private static final int[] OFFSETS = {0, 3};
  private static final float[] TWO = {1, -1};

  static {
    addTransmitterCalls();
    addRadioCalls();
    addSearchCalls();
    addDecoderCalls();
  }

  private static float[] ones(int count) {
    float[] ones = new float[count];
    Arrays.fill(ones, 1);
    return ones;
  }

  private static void addTransmitterCalls() {
    ChipKernel chip = new VectorChipKernel();
    float[] zeros = new float[COUNT];
    CALLS.put("Chip.mapQpsk16", () -> chip.mapQpsk16(IN, A, X, 0, 4));
    CALLS.put("Chip.hadamard16", () -> chip.hadamard16(zeros, zeros, 0, COUNT));
    CALLS.put("Chip.multiply", () -> chip.multiply(zeros, zeros, 0, COUNT, A, B));
    CALLS.put("Chip.addScaled", () -> chip.addScaled(A, 0, 1, X, 0, COUNT));
  }

  private static void addRadioCalls() {
    LinkKernel link = new VectorLinkKernel();
    FadingTaps taps = new FadingTaps();
    taps.add(A, 1);
    taps.add(A, 1);
    CALLS.put("Link.addTaps", () -> link.addTaps(taps, X, Y, 0, 1));
    CALLS.put("Link.addPairs", () -> link.addPairs(taps, X, Y, 0, 1, 1));
    CALLS.put("Link.moveWeighted", () -> link.moveWeighted(X, 0, B, Y, 0, 1));
    CALLS.put("Link.weighKnots", () -> link.weighKnots(0, 0.01f, 2, X));
    CALLS.put("Link.spline", () -> link.spline(A, 0, 2, B, 1, 0, X, 0));

    FilterKernel filter = new VectorFilterKernel();
    FilterTaps one = new FilterTaps(1);
    FilterTaps two = new FilterTaps(2);
    one.add(1, 1);
    two.add(1, 1);
    two.add(2, -1);
    CALLS.put("Filter.addFiltered", () -> filter.addFiltered(two, A, B, 0, X, Y, 0, COUNT));
    CALLS.put("Filter.addFiltered one", () -> filter.addFiltered(one, A, B, 0, X, Y, 0, COUNT));

    PolarKernel polar = new VectorPolarKernel();
    CALLS.put("Polar.addTurned", () -> polar.addTurned(A, B, IN, X, 0, Y, 0, LONG_COUNT));
    CALLS.put("Polar.toCartesian", () -> polar.toCartesian(A, IN, X, Y, 0, LONG_COUNT));
    CALLS.put("Polar.drawGaussian", () -> polar.drawGaussian(1, 1, X, OUT, LONG_COUNT));

    SampleKernel sample = new VectorSampleKernel();
    byte[] bytes = new byte[4 * LONG_COUNT];
    CALLS.put("Sample.packShorts", () -> sample.packShorts(A, B, 0, LONG_COUNT, 1, bytes, 0));
  }

  private static void addSearchCalls() {
    SearchKernel search = new VectorSearchKernel();
    CALLS.put("Search.filter", () -> search.filter(A, 0, OFFSETS, TWO, X, 0, COUNT));
    CALLS.put("Search.correlate", () -> search.correlate(A, B, 0, B, A, 0, COUNT, X));
    ScanKernel scan = new VectorScanKernel();
    for (int parts = 1; parts <= 4; parts++) {
      float[] turns = ones(parts);
      CALLS.put("Search.addPower " + parts, () -> search.addPower(A, B, turns, turns, B, X, 0, 32));
      CALLS.put(
          "Scan.addProducts " + parts, () -> scan.addProducts(IN, turns.length, B, X, 0, 32, 32));
    }
    CALLS.put("Scan.pack", () -> scan.pack(A, B, B, X, OUT, COUNT));
    CALLS.put("Scan.sumQuads", () -> scan.sumQuads(IN, OUT, 32));
    CALLS.put("Scan.sumRuns", () -> scan.sumRuns(IN, OFFSETS, OUT, 0, 3 * COUNT));
    CALLS.put("Scan.sumSigned", () -> scan.sumSigned(IN, OUT, 0, COUNT));
    CALLS.put("Scan.firstAbove", () -> scan.firstAbove(A, 0, COUNT, 2));

    BurstKernel burst = new VectorBurstKernel();
    double[] sums = new double[3];
    float[] zeros = new float[COUNT];
    CALLS.put("Burst.filter", () -> burst.filter(A, B, 0, OFFSETS, TWO, X, Y, 0, 80));

    CALLS.put("Burst.addScaled", () -> burst.addScaled(X, Y, 0, A, B, 0, COUNT, 1, 1));
    CALLS.put("Burst.despread", () -> burst.despread(zeros, zeros, A, B));
    CALLS.put("Burst.moments", () -> burst.moments(A, B, 0, COUNT, sums));
  }

  private static void addDecoderCalls() {
    TurboKernel turbo = new VectorTurboKernel();
    int[] row = new int[COUNT];
    CALLS.put("Turbo.forward", () -> turbo.forward(IN, IN, 4, 1, OUT));
    CALLS.put("Turbo.backward", () -> turbo.backward(IN, IN, 4, 1, OUT));
    CALLS.put("Turbo.extrinsic", () -> turbo.extrinsic(IN, IN, IN, 4, 1, OUT));
    CALLS.put("Turbo.temper", () -> turbo.temper(row, 9, OUT));
    ViterbiKernel viterbi = new VectorViterbiKernel();
    CALLS.put("Viterbi.advance", () -> viterbi.advance(IN, 0, 1, IN, IN, OUT, 0));
  }

  static Set<String> calls() {
    return CALLS.keySet();
  }

  /** Counts calls and not time, so a busy machine changes nothing. */
  private static boolean stopsAllocating(Runnable call, int allowedBytes) {
    for (int round = 0; round < MOST_ROUNDS; round++) {
      long before = THREADS.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < CALLS_A_ROUND; i++) {
        call.run();
      }
      if (THREADS.getCurrentThreadAllocatedBytes() - before
          <= (long) allowedBytes * CALLS_A_ROUND) {
        return true;
      }
    }
    return false;
  }

  @ParameterizedTest
  @MethodSource("calls")
  void onceCompiledItBoxesNothing(String name) {
    assumeTrue(Kernels.name().equals("vector"), "the vector kernels are not in use");
    int allowedBytes = name.startsWith("Polar") ? POLAR_BYTES : 0;
    assertThat(stopsAllocating(Objects.requireNonNull(CALLS.get(name)), allowedBytes))
        .as(name)
        .isTrue();
  }

  @Test
  void aBoxedVectorIsNoticed() {
    Object[] kept = new Object[1];
    assertThat(stopsAllocating(() -> kept[0] = FloatVector.fromArray(Lanes.FLOATS, A, 0), 0))
        .isFalse();
  }

  /**
   * Each kernel alone would pass with a width of its own. Side by side in a run, they are boxed.
   */
  @Test
  void onlyOneClassChoosesAWidth() throws IOException {
    try (Stream<Path> files = Files.list(SOURCES)) {
      assertThat(files.filter(file -> contentOf(file.toFile()).contains("SPECIES_")))
          .containsExactly(SOURCES.resolve("Lanes.java"));
    }
  }

  @Test
  void everyMethodOfEveryVectorKernelIsCalled() throws IOException, ClassNotFoundException {

    List<String> methods = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(SOURCES, "Vector*Kernel.java")) {
      for (Path file : files) {
        String name = file.getFileName().toString().replace(".java", "");
        for (Method method : Class.forName("io.chipstream.kernels." + name).getDeclaredMethods()) {
          if (Modifier.isPublic(method.getModifiers())) {
            methods.add(name.replaceAll("Vector|Kernel", "") + "." + method.getName());
          }
        }
      }
    }
    assertThat(CALLS.keySet().stream().map(name -> name.replaceAll(" .*", "")).distinct())
        .containsExactlyInAnyOrderElementsOf(methods);
  }
}
