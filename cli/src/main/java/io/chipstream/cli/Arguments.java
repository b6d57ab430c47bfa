package io.chipstream.cli;

import io.chipstream.input.GivenFiles;
import io.chipstream.scenario.Scenario;
import java.nio.file.Path;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Finds the files that a command was given to read. */
final class Arguments {
  private Arguments() {}

  /** Every argument that names a file, so that no option can be forgotten. */
  static GivenFiles files(CommandSpec command) {
    GivenFiles given = new GivenFiles();
    for (ArgSpec argument : command.commandLine().getParseResult().matchedArgs()) {
      Object value = argument.getValue();
      boolean written =
          argument instanceof OptionSpec option && option.longestName().equals(PcapOption.NAME);
      if (value instanceof Path file && !written) {
        given.add(
            argument instanceof OptionSpec option ? option.longestName() : argument.paramLabel(),
            file);
      }
    }
    return given;
  }

  /** The same, and those that the scenario names. */
  static GivenFiles files(CommandSpec command, Scenario scenario) {
    GivenFiles given = files(command);
    scenario.files().forEach(given::addOfScenario);
    return given;
  }
}
