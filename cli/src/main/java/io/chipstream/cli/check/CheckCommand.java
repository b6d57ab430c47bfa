package io.chipstream.cli.check;

import io.chipstream.cli.print.Consoles;
import io.chipstream.input.BadInputException;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import io.chipstream.testbed.Console;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Validates a scenario and describes it, without Flink or Kafka. */
@Command(
    name = "check",
    description = "Validates a scenario, and prints its block sizes, link budgets and output rate.")
@SuppressWarnings("NullAway.Init")
public final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "SCENARIO", description = "The scenario, as YAML or JSON.")
  private Path file;

  @Option(
      names = "--set",
      paramLabel = "PATH=VALUE",
      description = "Changes a key, as in receivers.probe.noise_dbm=-90. May be repeated.")
  private List<String> overrides = new ArrayList<>();

  @Option(names = "--all", description = "Lists every transmitter and link of a large network.")
  private boolean all;

  @Option(names = "--expand", description = "Prints the plain scenario that its layout stands for.")
  private boolean expand;

  @Option(names = "--json", description = "Prints what it knows as JSON, with every link.")
  private boolean json;

  @Override
  public Integer call() {
    Console console = Consoles.of(spec);
    if (expand && json) {
      throw new BadInputException("give --expand or --json, not both");
    }
    Scenario scenario = ScenarioReader.read(file, overrides);
    if (expand) {
      console.println(scenario.withLayoutExpanded().toYaml().stripTrailing());
    } else if (json) {
      console.println(CheckJson.of(scenario).toPrettyString());
    } else {
      describe(scenario, console);
    }
    scenario.warnings().forEach(console::warn);
    return 0;
  }

  private void describe(Scenario scenario, Console console) {
    Scenario atStart = scenario.steered(0);
    console.println(Overview.heading(scenario));
    for (String part :
        List.of(
            ChannelTable.of(scenario, all),
            EmitterTable.of(scenario),
            LinkBudget.of(atStart, all),
            Overview.dropped(atStart),
            Overview.output(scenario),
            Overview.standIns(scenario))) {
      if (!part.isEmpty()) {
        console.println("\n" + part);
      }
    }
  }
}
