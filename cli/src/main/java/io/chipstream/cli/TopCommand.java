package io.chipstream.cli;

import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** What {@code chipstream} itself has, and hands down to its commands. */
@Command(
    name = "chipstream",
    description = "Emulates UTRA TDD networks, from Kafka through Flink to Kafka.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = TopCommand.Version.class,
    sortOptions = false)
abstract class TopCommand {
  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = TopCommand.class.getPackage().getImplementationVersion();
      return new String[] {"chipstream " + Objects.toString(version, "(not packaged)")};
    }
  }
}
