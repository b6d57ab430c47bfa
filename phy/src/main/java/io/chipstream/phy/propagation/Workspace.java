package io.chipstream.phy.propagation;

import io.chipstream.phy.ComplexBuffer;
import java.util.Collections;

/**
 * The scratch memory of one {@link ReceiverBank}. Its receivers share it, so that it stays in
 * cache; nothing in it outlives a chunk.
 *
 * @param noise for {@link Scatter}
 * @param knots for {@link Scatter}
 * @param farKnots for {@link Rays}
 * @param samples a chunk of one carrier, before it is turned
 */
record Workspace(
    DelayBins bins,
    TapBatches batches,
    PulseShaper shaper,
    Phasors phasors,
    KnotWeights knotWeights,
    ComplexBuffer noise,
    ComplexBuffer knots,
    ComplexBuffer samples,
    Response response,
    Blends blends,
    float[] farKnots) {
  Workspace() {
    this(new DelayBins());
  }

  private Workspace(DelayBins bins) {
    this(bins, new TapBatches(bins));
  }

  private Workspace(DelayBins bins, TapBatches batches) {
    this(
        bins,
        batches,
        new PulseShaper(),
        new Phasors(),
        new KnotWeights(),
        new ComplexBuffer(Scatter.NOISE_LENGTH),
        new ComplexBuffer(Scatter.HELD_KNOTS),
        new ComplexBuffer(Chunk.CHIPS * Collections.max(ReceiverSetup.SAMPLES_PER_CHIP)),
        new Response(),
        new Blends(batches),
        new float[2 * Scatter.HELD_KNOTS]);
  }
}
