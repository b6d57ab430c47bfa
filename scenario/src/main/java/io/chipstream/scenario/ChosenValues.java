package io.chipstream.scenario;

import io.chipstream.scenario.spec.ChannelSpec;
import io.chipstream.scenario.spec.ScenarioSpec;
import io.chipstream.scenario.spec.TerminalSpec;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Writes what {@link Defaults} chose into a scenario. A run's stored scenario then gives the same
 * samples whatever a later release would choose.
 */
final class ChosenValues {
  private ChosenValues() {}

  /** A copy of a value that has no fault, with what its stations were given. */
  static ScenarioSpec writeInto(ScenarioSpec spec, List<Station> stations) {
    List<Station> terminals = stations.stream().filter(station -> !station.isCell()).toList();
    int[] parameters =
        stations.stream()
            .filter(Station::isOfLayout)
            .mapToInt(s -> s.cell().cellParameter())
            .toArray();
    ScenarioBuilder chosen = new ScenarioBuilder(spec);
    spec.layout().ifPresent(layout -> chosen.layout(layout.withCellParameters(parameters)));
    return chosen
        .terminals(
            IntStream.range(0, spec.terminals().size())
                .mapToObj(i -> withMidambles(spec.terminals().get(i), terminals.get(i)))
                .toList())
        .spec();
  }

  private static TerminalSpec withMidambles(TerminalSpec spec, Station terminal) {
    return spec.withChannels(
        IntStream.range(0, spec.channels().size())
            .mapToObj(i -> withMidamble(spec.channels().get(i), terminal.channels().get(i)))
            .toArray(ChannelSpec[]::new));
  }

  private static ChannelSpec withMidamble(ChannelSpec spec, ListedChannel channel) {
    if (channel.physical().midambles().isEmpty() || !spec.midamble().isEmpty()) {
      return spec;
    }
    int[] midambles = spec.codes().stream().mapToInt(channel.physical().midambles()::get).toArray();
    boolean common = IntStream.of(midambles).distinct().count() == 1;
    return common ? spec.withMidamble(midambles[0]) : spec.withMidamble(midambles);
  }
}
