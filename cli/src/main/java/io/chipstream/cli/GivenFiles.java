package io.chipstream.cli;

import io.chipstream.input.BadInputException;
import io.chipstream.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The files that a call reads, which it must never write over or delete. */
final class GivenFiles {
  /** What the user called each. */
  private final Map<Path, String> names = new LinkedHashMap<>();

  /** Every argument that names a file, so that no option can be forgotten. */
  static GivenFiles of(CommandSpec command) {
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
  static GivenFiles of(CommandSpec command, Scenario scenario) {
    GivenFiles given = of(command);
    scenario.files().forEach(given::addOfScenario);
    return given;
  }

  void addOfScenario(Path file) {
    add("the scenario's file", file);
  }

  void add(String name, Path file) {
    if (Files.isRegularFile(file)) {
      names.put(file, name);
    }
  }

  /**
   * Refuses the call if a given file is, or lies in, one of the places that {@code option} makes it
   * write. Links of either kind count.
   */
  void requireOutside(String option, Collection<Path> written) throws IOException {
    for (Path place : written.stream().filter(Files::exists).toList()) {
      for (Map.Entry<Path, String> given : names.entrySet()) {
        Path file = given.getKey();
        if (Files.isSameFile(file, place)
            || (Files.isDirectory(place) && file.toRealPath().startsWith(place.toRealPath()))) {
          throw new BadInputException(
              "%s %s would be lost, since this command replaces %s. Give another %s, or move the file"
                  .formatted(given.getValue(), file, place, option));
        }
      }
    }
  }
}
