package io.chipstream.phy.propagation;

import io.chipstream.phy.ComplexBuffer;
import java.util.Collections;

/**
 * The scratch memory of one {@link Propagation}. Its receivers share it, so that it stays in cache;
 * nothing in it outlives a chunk.
 *
 * @param noise for {@link Scatter}
 * @param knots for {@link Scatter}
 * @param samples a chunk of one carrier, before it is turned
 */
record Workspace(
    DelayBins bins,
    PulseShaper shaper,
    Phasors phasors,
    ComplexBuffer noise,
    ComplexBuffer knots,
    ComplexBuffer samples) {
  Workspace() {
    this(
        new DelayBins(),
        new PulseShaper(),
        new Phasors(),
        new ComplexBuffer(Scatter.NOISE_LENGTH),
        new ComplexBuffer(Scatter.HELD_KNOTS),
        new ComplexBuffer(Chunk.CHIPS * Collections.max(ReceiverSetup.SAMPLES_PER_CHIP)));
  }
}
