package io.chipstream.studies.sweep;

import io.chipstream.input.BadInputException;
import io.chipstream.input.Numbers;
import io.chipstream.input.Spelling;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One {@code --vary}: a key's path, and the values that it takes, as YAML. */
public record Varied(String path, List<String> values) implements Serializable {
  private static final Pattern RANGE = Pattern.compile("([^:]+):([^:]+):([^:]+)");

  /** A range's numbers have no more digits than this on either side of the point. */
  private static final int MOST_DIGITS = 20;

  /** Reads {@code PATH=A,B,C}, where each value may be a range {@code FIRST:STEP:LAST}. */
  public static Varied parse(String typed) {
    int equals = typed.indexOf('=');
    if (equals < 1) {
      throw refusal(typed, "is not PATH=A,B,C, as in receivers.probe.noise_dbm=-100:2:-90");
    }
    List<String> values = new ArrayList<>();
    for (String item : items(typed.substring(equals + 1))) {
      if (item.isEmpty()) {
        throw refusal(typed, "has an empty value; write null to leave the key out");
      }
      values.addAll(range(typed, item).orElse(List.of(item)));
      if (values.size() > Sweep.MOST_POINTS) {
        throw tooMany(typed);
      }
    }
    if (values.stream().distinct().count() < values.size()) {
      throw refusal(typed, "names a value twice");
    }
    return new Varied(typed.substring(0, equals).strip(), values);
  }

  /** Commas within brackets, braces or quotes belong to a value. */
  private static List<String> items(String list) {
    List<String> items = new ArrayList<>();
    int depth = 0;
    int start = 0;
    char quote = 0;
    for (int i = 0; i < list.length(); i++) {
      char c = list.charAt(i);
      if (quote != 0) {
        quote = c == quote ? 0 : quote;
      } else if (c == '"' || c == '\'') {
        quote = c;
      } else if (c == ',' && depth == 0) {
        items.add(list.substring(start, i).strip());
        start = i + 1;
      } else {
        depth += "[{".indexOf(c) >= 0 ? 1 : "]}".indexOf(c) >= 0 ? -1 : 0;
      }
    }
    items.add(list.substring(start).strip());
    return items;
  }

  /** Decimal arithmetic, so that 0:0.1:0.3 ends on 0.3. */
  private static Optional<List<String>> range(String typed, String item) {
    Matcher parts = RANGE.matcher(item);
    List<BigDecimal> numbers =
        parts.matches()
            ? IntStream.rangeClosed(1, 3)
                .boxed()
                .flatMap(i -> Numbers.parse(parts.group(i).strip()).stream())
                .toList()
            : List.of();
    if (numbers.size() < 3) {
      return Optional.empty();
    }
    if (numbers.stream()
        .anyMatch(n -> n.scale() > MOST_DIGITS || n.precision() - n.scale() > MOST_DIGITS)) {
      throw refusal(typed, "has a number of more than " + MOST_DIGITS + " digits in a range");
    }
    BigDecimal step = numbers.get(1);
    BigDecimal span = numbers.get(2).subtract(numbers.get(0));
    if (step.signum() == 0 || span.signum() * step.signum() < 0) {
      throw refusal(
          typed, "has a range whose step does not lead to its end; write FIRST:STEP:LAST");
    }
    BigDecimal steps = span.divideToIntegralValue(step);
    if (steps.compareTo(BigDecimal.valueOf(Sweep.MOST_POINTS)) >= 0) {
      throw tooMany(typed);
    }
    return Optional.of(
        IntStream.rangeClosed(0, steps.intValue())
            .mapToObj(
                i ->
                    numbers
                        .get(0)
                        .add(step.multiply(BigDecimal.valueOf(i)))
                        .stripTrailingZeros()
                        .toPlainString())
            .toList());
  }

  private static BadInputException tooMany(String typed) {
    return refusal(
        typed, "has more values than a sweep's limit of " + Sweep.MOST_POINTS + " points");
  }

  private static BadInputException refusal(String typed, String cause) {
    return new BadInputException("--vary " + Spelling.quote(typed) + " " + cause);
  }
}
