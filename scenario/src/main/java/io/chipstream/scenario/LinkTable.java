package io.chipstream.scenario;

import io.chipstream.phy.propagation.Link;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.geometry.Terrain;
import io.chipstream.scenario.geometry.Wrap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** The links made so far, by receiver and then by transmitter, in the order they were made. */
final class LinkTable {
  private final Map<String, Map<String, List<Link>>> byReceiver = new HashMap<>();
  private final Map<List<Object>, Section> sections = new HashMap<>();
  private final Map<String, Map<String, Terrain>> terrains = new HashMap<>();
  private final Set<String> droppedFrom = new HashSet<>();
  private final Set<String> droppedTo = new HashSet<>();
  private final Wrap wrap;
  private int size;
  private boolean complete = true;

  LinkTable(Wrap wrap) {
    this.wrap = wrap;
  }

  /** How the plane repeats. */
  Wrap wrap() {
    return wrap;
  }

  void add(String receiver, Link link) {
    byReceiver
        .computeIfAbsent(receiver, id -> new LinkedHashMap<>())
        .computeIfAbsent(link.transmitter(), id -> new ArrayList<>(1))
        .add(link);
    size++;
  }

  /** Adds one that the scenario lists. */
  void add(String receiver, Link link, Section section) {
    add(receiver, link);
    sections.put(List.of(link.transmitter(), receiver, link.place()), section);
  }

  /** Adds one that the places of its ends make. */
  void add(String receiver, Link link, Terrain terrain) {
    add(receiver, link);
    terrains.computeIfAbsent(receiver, id -> new HashMap<>()).put(link.transmitter(), terrain);
  }

  /** Empty unless places make the pair's link. */
  Optional<Terrain> terrain(String transmitter, String receiver) {
    return Optional.ofNullable(terrains.getOrDefault(receiver, Map.of()).get(transmitter));
  }

  /** Notes a pair that was too weak for a link. */
  void drop(String transmitter, String receiver) {
    droppedFrom.add(transmitter);
    droppedTo.add(receiver);
  }

  boolean droppedAnyFrom(String transmitter) {
    return droppedFrom.contains(transmitter);
  }

  boolean droppedAnyTo(String receiver) {
    return droppedTo.contains(receiver);
  }

  /** They are large, and only warnings need them. */
  void forgetSections() {
    sections.clear();
  }

  Optional<Section> section(String receiver, Link link) {
    return Optional.ofNullable(sections.get(List.of(link.transmitter(), receiver, link.place())));
  }

  void replaceAll(String receiver, UnaryOperator<Link> change) {
    byReceiver.getOrDefault(receiver, Map.of()).values().forEach(pair -> pair.replaceAll(change));
  }

  int size() {
    return size;
  }

  /** A pair's links. */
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
