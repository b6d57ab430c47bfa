package io.chipstream.scenario.document;

import io.chipstream.scenario.BadInputException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Collects a document's faults and warnings, so that its author sees them all at once. */
public final class Findings {
  /** Reading stops here: more would be no help, and a huge wrong file is refused quickly. */
  static final int MOST_FAULTS = 200;

  private final String source;
  private final Set<Fault> faults = new LinkedHashSet<>();
  private final Map<String, Warning> warnings = new LinkedHashMap<>();

  private record Fault(int line, String text) {}

  private record Warning(String text, int count) {}

  /** Starts with none, for the document that messages call {@code source}. */
  public Findings(String source) {
    this.source = source;
  }

  public void fault(Place place, String cause) {
    faults.add(new Fault(place.origin().line(), place + ": " + cause));
    if (faults.size() >= MOST_FAULTS) {
      throw refusal("at least " + MOST_FAULTS + " faults");
    }
  }

  /** Notes a fault that leaves its part unusable. The caller throws the result. */
  public Unusable unusable(Place place, String cause) {
    fault(place, cause);
    return new Unusable();
  }

  /** Notes a fault past which nothing can be read. The caller throws the result. */
  BadInputException fatal(Origin origin, String cause) {
    faults.add(new Fault(origin.line(), origin + ": " + cause));
    return refusal();
  }

  /** Notes a warning. Those with the same cause are shown once, and counted. */
  public void warn(Place place, String cause) {
    warn(cause, place, cause);
  }

  /** Notes a warning. Of those on one {@code topic} the first is shown, and the rest counted. */
  public void warn(String topic, Place place, String cause) {
    Warning first = warnings.get(topic);
    warnings.put(
        topic,
        first == null
            ? new Warning(place + ": " + cause, 1)
            : new Warning(first.text(), first.count() + 1));
  }

  public List<String> warnings() {
    return warnings.values().stream()
        .map(w -> w.count() == 1 ? w.text() : w.text() + " (and " + (w.count() - 1) + " more)")
        .toList();
  }

  /** Throws if there is any fault. */
  public void refuseIfFaulty() {
    if (!faults.isEmpty()) {
      throw refusal();
    }
  }

  private BadInputException refusal() {
    return refusal(faults.size() == 1 ? "1 fault" : faults.size() + " faults");
  }

  private BadInputException refusal(String count) {
    return new BadInputException(
        faults.stream()
            .sorted(Comparator.comparingInt(Fault::line))
            .map(fault -> "\n  " + fault.text())
            .collect(Collectors.joining("", source + " has " + count + ":", "")));
  }
}
