package io.chipstream.scenario.document;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Collects a document's faults and warnings, so that its author sees them all at once. */
public final class Findings {
  /** Reading stops here: more would be no help, and a huge wrong file is refused quickly. */
  static final int MOST_FAULTS = 200;

  /** Empty if the faults go on one line, with no heading. */
  private final String source;

  private final Function<String, RuntimeException> refuse;
  private final Set<Fault> faults = new LinkedHashSet<>();
  private final Warnings warnings = new Warnings();

  private record Fault(int line, String text) {}

  /**
   * Starts with none, for the document that messages call {@code source}.
   *
   * @param refuse makes the exception that carries the list of faults
   */
  public Findings(String source, Function<String, RuntimeException> refuse) {
    this.source = source;
    this.refuse = refuse;
  }

  /** For a value so small that its faults need neither a heading nor lines. */
  public static Findings onOneLine(Function<String, RuntimeException> refuse) {
    return new Findings("", refuse);
  }

  public void fault(Place place, String cause) {
    faults.add(new Fault(place.origin().line(), place.say(cause)));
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
  RuntimeException fatal(Origin origin, String cause) {
    faults.add(new Fault(origin.line(), source.isEmpty() ? cause : origin + ": " + cause));
    return refusal();
  }

  /** Notes a warning. Those with the same cause are shown once, and counted. */
  public void warn(Place place, String cause) {
    warn(cause, place, cause);
  }

  /** Notes a warning. Of those on one {@code topic} the first is shown, and the rest counted. */
  public void warn(String topic, Place place, String cause) {
    warnings.add(topic, place, cause);
  }

  /** Notes a warning that names something, so that it is shown beside others on its topic. */
  void warnEach(String topic, Place place, String cause, Warnings.Lengths lengths) {
    warnings.addNamed(topic, place, cause, lengths);
  }

  boolean hasFaults() {
    return !faults.isEmpty();
  }

  public Warnings warnings() {
    return warnings;
  }

  /** Throws if there is any fault. */
  public void refuseIfFaulty() {
    if (!faults.isEmpty()) {
      throw refusal();
    }
  }

  private RuntimeException refusal() {
    return refusal(faults.size() == 1 ? "1 fault" : faults.size() + " faults");
  }

  private RuntimeException refusal(String count) {
    if (source.isEmpty()) {
      return refuse.apply(faults.stream().map(Fault::text).collect(Collectors.joining("; ")));
    }

    return refuse.apply(
        faults.stream()
            .sorted(Comparator.comparingInt(Fault::line))
            .map(fault -> "\n  " + fault.text())
            .collect(Collectors.joining("", source + " has " + count + ":", "")));
  }
}
