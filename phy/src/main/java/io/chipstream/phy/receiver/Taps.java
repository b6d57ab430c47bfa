package io.chipstream.phy.receiver;

import static io.chipstream.phy.receiver.PilotCorrelator.DELAYS;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.Span;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.math3.complex.Complex;

/** A sparse filter at one tap a chip, by delay. */
final class Taps {
  private final BitSet held = new BitSet(DELAYS);
  private Complex[] gains = new Complex[DELAYS];

  boolean isEmpty() {
    return held.isEmpty();
  }

  int count() {
    return held.cardinality();
  }

  boolean has(int delay) {
    return delay >= 0 && held.get(delay);
  }

  boolean isNear(int delay, int chips) {
    int next = held.nextSetBit(Math.max(0, delay - chips));
    return next >= 0 && next <= delay + chips;
  }

  Complex get(int delay) {
    return held.get(delay) ? gains[delay] : Complex.ZERO;
  }

  /** A gain of zero removes the tap. */
  void set(int delay, Complex gain) {
    if (delay >= gains.length) {
      gains = Arrays.copyOf(gains, delay + DELAYS);
    }
    gains[delay] = gain;
    held.set(delay, ChipMath.power(gain) > 0);
  }

  void clear() {
    held.clear();
  }

  int[] delays() {
    int[] delays = new int[count()];
    for (int i = 0, delay = first(); delay >= 0; delay = next(delay)) {
      delays[i++] = delay;
    }
    return delays;
  }

  int[] delaysAbove(double power) {
    return held.stream().filter(delay -> ChipMath.power(gains[delay]) > power).toArray();
  }

  private int first() {
    return held.nextSetBit(0);
  }

  double power() {
    double power = 0;
    for (int delay = first(); delay >= 0; delay = next(delay)) {
      power += ChipMath.power(gains[delay]);
    }
    return power;
  }

  /** The delay of the strongest tap, of which there must be one. */
  int strongest() {
    int best = first();
    for (int delay = best; delay >= 0; delay = next(delay)) {
      best = ChipMath.power(gains[delay]) > ChipMath.power(gains[best]) ? delay : best;
    }
    return best;
  }

  /** Adds {@code scale} times a span of {@code sent}, as it arrives, to {@code received}. */
  void send(ComplexBuffer sent, Span span, double scale, ComplexBuffer received, ChipMath math) {
    for (int delay = first(); delay >= 0; delay = next(delay)) {
      math.add(sent, span, gains[delay].multiply(scale), received, delay);
    }
  }

  /** The adjoint of {@link #send}: adds what each path brought back onto the chips sent. */
  void match(ComplexBuffer received, ComplexBuffer sent, ChipMath math) {
    for (int delay = first(); delay >= 0; delay = next(delay)) {
      math.add(received, new Span(delay, sent.length()), gains[delay].conjugate(), sent, -delay);
    }
  }

  private int next(int delay) {
    return held.nextSetBit(delay + 1);
  }
}
