package io.chipstream.scenario;

import io.chipstream.phy.propagation.Link;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The links made so far, by receiver and then by transmitter, in the order they were made. */
final class LinkTable {
  private final Map<String, Map<String, List<Link>>> byReceiver = new HashMap<>();
  private int size;
  private boolean complete = true;

  void add(String receiver, Link link) {
    byReceiver
        .computeIfAbsent(receiver, id -> new LinkedHashMap<>())
        .computeIfAbsent(link.transmitter(), id -> new ArrayList<>(1))
        .add(link);
    size++;
  }

  int size() {
    return size;
  }

  /** A pair's links. If it has any, changing the list changes the table. */
  List<Link> between(String transmitter, String receiver) {
    return byReceiver.getOrDefault(receiver, Map.of()).getOrDefault(transmitter, List.of());
  }

  List<Link> to(String receiver) {
    return byReceiver.getOrDefault(receiver, Map.of()).values().stream()
        .flatMap(List::stream)
        .toList();
  }

  /** Says that a faulty link was left out, so that a missing one may be no fault. */
  void markIncomplete() {
    complete = false;
  }

  boolean isComplete() {
    return complete;
  }
}
