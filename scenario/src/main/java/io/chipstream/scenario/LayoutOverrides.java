package io.chipstream.scenario;

import static java.util.Objects.requireNonNull;

import io.chipstream.scenario.document.Node;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Overrides, parted into those of the document as it is written, and those that name a station
 * which its layout makes.
 */
record LayoutOverrides(List<String> written, List<String> expanded) {
  private static final Pattern STATION =
      Pattern.compile(
          "\\s*(?i:(cells|terminals|receivers))[.\\[](cell-\\d+[a-f]?|rx-\\d+|user-\\d+|\\*)[].=\\s].*",
          Pattern.DOTALL);

  static LayoutOverrides of(Node.Mapping document, List<String> overrides) {
    Map<Boolean, List<String>> parts =
        overrides.stream()
            .collect(Collectors.partitioningBy(override -> isOfLayout(document, override)));
    return new LayoutOverrides(requireNonNull(parts.get(false)), requireNonNull(parts.get(true)));
  }

  private static boolean isOfLayout(Node.Mapping document, String override) {
    Matcher path = STATION.matcher(override);
    if (!(document.value(LayoutReader.KEY.name()).orElse(null) instanceof Node.Mapping layout)
        || !path.matches()) {
      return false;
    }
    if (!(document.value(path.group(1).toLowerCase(Locale.ROOT)).orElse(null)
        instanceof Node.Sequence listed)) {
      return true;
    }
    return path.group(2).equals("*")
        ? layout.value(UsersReader.KEY.name()).isPresent()
        : IntStream.range(0, listed.items().size())
            .mapToObj(listed::nameOf)
            .noneMatch(path.group(2)::equals);
  }
}
