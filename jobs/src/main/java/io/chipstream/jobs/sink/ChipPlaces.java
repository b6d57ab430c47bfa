package io.chipstream.jobs.sink;

import io.chipstream.scenario.Element;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Deals a run's sample streams to the chips topic's partitions, so that those carry even loads. A
 * restored run works its places out again, so the rule must never change.
 */
public final class ChipPlaces {
  private ChipPlaces() {}

  /** Each stream's partition: the widest first, each to the first of the lightest. */
  public static Map<String, Integer> of(Scenario scenario, int partitions) {
    List<Element> streams = new ArrayList<>();
    scenario.receivers().forEach(receiver -> streams.addAll(receiver.recorded()));
    streams.sort(Comparator.comparingInt(stream -> -bytesPerChip(stream.receiver())));
    long[] loads = new long[partitions];
    Map<String, Integer> places = new HashMap<>();
    for (Element stream : streams) {
      int lightest = 0;
      for (int partition = 1; partition < partitions; partition++) {
        lightest = loads[partition] < loads[lightest] ? partition : lightest;
      }
      loads[lightest] += bytesPerChip(stream.receiver());
      places.put(stream.stream(), lightest);
    }
    return Map.copyOf(places);
  }

  private static int bytesPerChip(Receiver receiver) {
    return receiver.radio().samplesPerChip() * receiver.format().sampleBytes();
  }
}
