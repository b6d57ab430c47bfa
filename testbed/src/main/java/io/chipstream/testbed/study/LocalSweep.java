package io.chipstream.testbed.study;

import io.chipstream.formats.folder.OutputFiles;
import io.chipstream.studies.sweep.Sweep;
import io.chipstream.studies.sweep.SweepCurves;
import io.chipstream.studies.sweep.SweepFiles;
import io.chipstream.studies.sweep.SweepPoints;
import io.chipstream.studies.sweep.SweepStore;
import io.chipstream.testbed.Console;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

/** Runs a sweep on this JVM's threads, a point on each. */
public final class LocalSweep {
  /** A sweep's end, and that of each of its points. */
  public record Swept(SweepCurves curves, List<SweepPoints.Ending> endings) {
    public List<String> failures() {
      return SweepPoints.failures(endings);
    }
  }

  private final SweepPoints points;
  private final Path folder;
  private final Console console;
  private final long startNanos = System.nanoTime();

  /** For each point, the share that is done. */
  private final double[] shares;

  private double done;
  private int ended;
  private int found;

  public LocalSweep(Sweep sweep, Path folder, Console console) {
    this.points = new SweepPoints(sweep, store(folder));
    this.folder = folder;
    this.console = console;
    shares = new double[sweep.points()];
  }

  private static SweepStore store(Path folder) {
    return new SweepStore() {
      @Override
      public Optional<InputStream> open(String name) throws IOException {
        Path file = folder.resolve(name);
        return Files.isRegularFile(file)
            ? Optional.of(Files.newInputStream(file))
            : Optional.empty();
      }

      /** Two points may be the same scenario, and so have one file. */
      @Override
      public synchronized void replace(String name, Body body) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        OutputFiles.replace(folder.resolve(name), false, body::writeTo);
      }
    };
  }

  public SweepPoints points() {
    return points;
  }

  public Swept run(int threads) throws IOException {
    // An earlier sweep's results must not pass for those of one that is stopped.
    for (Path file : SweepFiles.replaced(folder)) {
      Files.deleteIfExists(file);
    }
    ExecutorService pool = Executors.newFixedThreadPool(Math.min(threads, shares.length));
    try {
      List<CompletableFuture<SweepPoints.Ending>> running =
          IntStream.range(0, shares.length)
              .mapToObj(point -> CompletableFuture.supplyAsync(() -> run(point, threads), pool))
              .toList();
      List<SweepPoints.Ending> endings = running.stream().map(CompletableFuture::join).toList();
      console.endProgress();
      return new Swept(SweepFiles.write(points, endings), endings);
    } finally {
      pool.shutdownNow();
    }
  }

  /** The last points have threads to spare, and no later point to give them to. */
  private SweepPoints.Ending run(int point, int threads) {
    SweepPoints.Ending ending =
        points.run(
            point, Math.max(1, threads / (shares.length - point)), share -> show(point, share));
    synchronized (this) {
      ended++;
      found += ending.ranNow() ? 0 : 1;
      show(point, 1);
    }
    return ending;
  }

  private synchronized void show(int point, double share) {
    done += share - shares[point];
    shares[point] = share;
    double seconds = (System.nanoTime() - startNanos) / 1e9;
    long left = Math.round(seconds * (shares.length - done) / (done - found));
    console.progress(
        ended
            + " of "
            + shares.length
            + " points done"
            + (seconds < 1 || done <= found
                ? ""
                : ", about " + (left < 120 ? left + " s" : left / 60 + " min") + " left"));
  }
}
