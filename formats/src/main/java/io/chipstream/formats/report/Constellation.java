package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.receiver.ReferenceReceiver;
import io.chipstream.phy.receiver.SymbolWatcher;
import io.chipstream.studies.page.Figures;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A channel's symbols, as the reference receiver estimates them from a few recorded frames. */
final class Constellation {
  /** Frames that the receiver is given first, to find the paths and the frequency. */
  private static final int SETTLING_FRAMES = 3;

  private static final int MOST_FRAMES = 8;

  /** A perfect QPSK symbol's coordinates are this, or minus this. */
  private static final int UNIT = 100;

  private final Modulation modulation;
  private final float[] levels;
  private int count;
  private long firstFrame;
  private long lastFrame;

  private Constellation(int symbols, Modulation modulation) {
    this.modulation = modulation;
    levels = new float[2 * symbols];
  }

  /** Up to {@code symbols} from about {@code wantedFrame} on; empty if no burst was heard. */
  static Optional<ObjectNode> of(
      List<Stretch> elements, DecodeSetup setup, long wantedFrame, int symbols) throws IOException {
    Stretch recording = elements.get(0);
    Constellation constellation =
        new Constellation(symbols, setup.channel().physical().modulation());
    ReferenceReceiver receiver =
        new ReferenceReceiver(
            setup.transmitter().cell().air(),
            recording.samplesPerChip(),
            elements.size(),
            List.of(setup));
    long first = Math.max(recording.firstFrame(), Math.min(wantedFrame, recording.endFrame() - 1));
    long end = Math.min(recording.endFrame(), first + MOST_FRAMES);
    for (long frame = Math.max(recording.firstFrame(), first - SETTLING_FRAMES);
        frame < end && constellation.count < 2 * symbols;
        frame++) {
      if (frame == first) {
        receiver.watch(constellation::add);
      }
      ComplexBuffer[] samples = new ComplexBuffer[elements.size()];
      for (int m = 0; m < samples.length; m++) {
        samples[m] =
            elements.get(m).read(frame * recording.frameSamples(), recording.frameSamples());
      }
      receiver.accept(frame, samples);
    }
    return constellation.count == 0 ? Optional.empty() : Optional.of(constellation.toJson());
  }

  private void add(SymbolWatcher.Seen seen) {
    long frame = seen.frame();
    float[] burst = seen.levels();
    int taken = Math.min(burst.length, levels.length - count);
    if (taken > 0 && seen.judgedSent()) {
      firstFrame = count == 0 ? frame : firstFrame;
      lastFrame = frame;
      System.arraycopy(burst, 0, levels, count, taken);
      count += taken;
    }
  }

  /** The detector shrinks its estimates in noise, so they are scaled to fit the nearest symbols. */
  private ObjectNode toJson() {
    float[] ideal = modulation.levels();
    double gain = meanSize(levels, count) / meanSize(ideal, ideal.length);
    ObjectNode node = Figures.object().put("first_frame", firstFrame).put("last_frame", lastFrame);
    ArrayNode points =
        node.put("modulation", modulation.key()).put("unit", UNIT).putArray("points");
    Mean squaredError = new Mean();
    for (int i = 0; i < count; i += 2) {
      double x = levels[i] / gain;
      double y = levels[i + 1] / gain;
      squaredError.add(
          IntStream.range(0, ideal.length / 2)
                  .mapToDouble(
                      k -> Math.pow(x - ideal[2 * k], 2) + Math.pow(y - ideal[2 * k + 1], 2))
                  .min()
                  .orElseThrow()
              / 2);
      points.add(Math.round(UNIT * x)).add(Math.round(UNIT * y));
    }
    return node.set("evm_percent", Figures.rounded(100 * Math.sqrt(squaredError.value()), 1));
  }

  private static double meanSize(float[] values, int count) {
    return IntStream.range(0, count).mapToDouble(i -> Math.abs(values[i])).sum() / count;
  }
}
