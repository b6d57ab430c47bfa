package io.chipstream.phy.receiver;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;

/**
 * Terminals that send the same midamble show only the sum of their channels. Each starts from an
 * equal part of it, and their detected bursts must then pull the parts apart.
 */
final class SharedMidambles {
  private SharedMidambles() {}

  static void divide(List<Source> sources) {
    Map<List<Object>, List<Source>> groups =
        sources.stream()
            .filter(source -> !source.sending().isEmpty())
            .collect(
                Collectors.groupingBy(
                    source -> List.of(source.transmitter.cell().cellParameter(), source.shifts())));
    groups.values().stream().filter(group -> group.size() > 1).forEach(SharedMidambles::share);
  }

  private static void share(List<Source> group) {
    Map<Integer, Complex> sums = new TreeMap<>();
    double amplitudes = 0;
    for (Source source : group) {
      double amplitude = Math.sqrt(source.reference().energy());
      amplitudes += amplitude;
      for (int delay : source.taps.delays()) {
        sums.merge(delay, source.taps.get(delay).multiply(amplitude), Complex::add);
      }
    }
    double omega =
        Collections.max(group, Comparator.comparingDouble(source -> source.taps.power())).omega();
    for (Source source : group) {
      source.tune(omega);
      for (Map.Entry<Integer, Complex> sum : sums.entrySet()) {
        source.taps.set(sum.getKey(), sum.getValue().divide(amplitudes));
      }
    }
  }
}
