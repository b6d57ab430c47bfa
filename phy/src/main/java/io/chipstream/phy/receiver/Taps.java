package io.chipstream.phy.receiver;

import io.chipstream.phy.ComplexBuffer;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.commons.math3.complex.Complex;

/** A sparse filter at one tap a chip, by delay. */
final class Taps {
  private final NavigableMap<Integer, Complex> gains = new TreeMap<>();

  boolean isEmpty() {
    return gains.isEmpty();
  }

  boolean has(int delay) {
    return gains.containsKey(delay);
  }

  Complex get(int delay) {
    return gains.getOrDefault(delay, Complex.ZERO);
  }

  /** A gain of zero removes the tap. */
  void set(int delay, Complex gain) {
    if (ChipAlgebra.power(gain) > 0) {
      gains.put(delay, gain);
    } else {
      gains.remove(delay);
    }
  }

  void clear() {
    gains.clear();
  }

  List<Integer> delays() {
    return List.copyOf(gains.keySet());
  }

  double power() {
    double power = 0;
    for (Complex gain : gains.values()) {
      power += ChipAlgebra.power(gain);
    }
    return power;
  }

  /** The delay of the strongest tap, of which there must be one. */
  int strongest() {
    return Collections.max(
        gains.keySet(), Comparator.comparingDouble(d -> ChipAlgebra.power(get(d))));
  }

  /** Adds {@code scale} times a span of {@code sent}, as it arrives, to {@code received}. */
  void send(
      ComplexBuffer sent, Span span, double scale, ComplexBuffer received, ChipAlgebra algebra) {
    gains.forEach((delay, gain) -> algebra.add(sent, span, gain.multiply(scale), received, delay));
  }

  /** The adjoint of {@link #send}: adds what each path brought back onto the chips sent. */
  void match(ComplexBuffer received, ComplexBuffer sent, ChipAlgebra algebra) {
    gains.forEach(
        (delay, gain) ->
            algebra.add(received, new Span(delay, sent.length()), gain.conjugate(), sent, -delay));
  }
}
