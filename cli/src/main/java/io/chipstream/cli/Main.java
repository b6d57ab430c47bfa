package io.chipstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.chipstream.cli.check.CheckCommand;
import io.chipstream.input.BadInputException;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.testbed.Console;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code chipstream} command. */
@Command(
    subcommands = {
      RunCommand.class,
      CheckCommand.class,
      SweepCommand.class,
      CoverageCommand.class,
      ReplayCommand.class,
      FeedCommand.class,
      ChangeCommand.class,
      ConsoleCommand.class,
      RecordCommand.class,
      ServeCommand.class,
      SearchCommand.class,
      DecodeCommand.class,
      TruthCommand.class,
      ImportCommand.class,
      BrokerCommand.class,
      SchemaCommand.class,
      CommandLine.HelpCommand.class
    })
public final class Main extends TopCommand {
  /** The exit status when the call, the scenario or a file is wrong. */
  public static final int BAD_INPUT = 2;

  /** The exit status of any other failure. */
  public static final int FAILED = 1;

  private Main() {}

  public static void main(String[] args) {
    exitWith(commandFor(args), args);
  }

  /** Runs any picocli command as this process's own, and exits with its status. */
  public static void exitWith(Object command, String... args) {
    Locale.setDefault(Locale.ROOT);
    System.exit(execute(command, writer(System.out), writer(System.err), args));
  }

  /** Runs {@code chipstream} in this JVM, and returns its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    return execute(commandFor(args), out, err, args);
  }

  /** Reading every command's options takes a twentieth of a short run, so a run reads its own. */
  private static Object commandFor(String... args) {
    return args.length > 0 && args[0].equals("run") ? new RunOnly() : new Main();
  }

  @Command(subcommands = RunCommand.class)
  private static final class RunOnly extends TopCommand {}

  /** Runs any picocli command in the manner of {@code chipstream}, and returns its exit status. */
  public static int execute(Object command, PrintWriter out, PrintWriter err, String... args) {
    Console console = new Console(out, err);
    try {
      return new CommandLine(command)
          .setOut(out)
          .setErr(err)
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setParameterExceptionHandler((e, given) -> wrongCall(e, console))
          .setExecutionExceptionHandler((e, line, parsed) -> failed(e, console))
          .execute(args);
    } catch (OutOfMemoryError e) {
      console.error("out of memory. Give Java a larger heap, as in JAVA_OPTS=-Xmx8g");
      return FAILED;
    }
  }

  private static PrintWriter writer(PrintStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, UTF_8), true);
  }

  private static int wrongCall(ParameterException e, Console console) {
    CommandLine line = e.getCommandLine();
    console.error("" + e.getMessage());
    if (line.getParent() == null) {
      line.usage(line.getErr());
    } else {
      UnmatchedArgumentException.printSuggestions(e, line.getErr());
      console.note("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
    }
    return BAD_INPUT;
  }

  private static int failed(Exception e, Console console) {
    if (e instanceof BadInputException) {
      console.error("" + e.getMessage());
      return BAD_INPUT;
    }
    // Asked for only here, since starting the log takes as long as a short run.
    LoggerFactory.getLogger(Main.class).info("The command failed", e);
    Throwable cause = e instanceof UncheckedIOException ? requireNonNull(e.getCause()) : e;
    if (cause instanceof AccessDeniedException) {
      console.error(cause.getMessage() + ": permission denied");
    } else if (cause instanceof NoSuchFileException) {
      console.error(cause.getMessage() + ": no such file or folder");
    } else if (cause instanceof RunFailure || cause instanceof IOException) {
      console.error("" + cause.getMessage());
    } else {
      console.error("unexpected failure: " + cause);
    }
    return FAILED;
  }
}
