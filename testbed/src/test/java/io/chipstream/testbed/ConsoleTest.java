package io.chipstream.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ConsoleTest {
  @Test
  @Timeout(60)
  @SuppressWarnings("try") // The talking is only held.
  void slowWorkIsNamedWithoutATerminal() throws InterruptedException {
    StringWriter err = new StringWriter();
    Console console = new Console(new PrintWriter(new StringWriter()), new PrintWriter(err));
    console.meanwhile("Quick");
    console.meanwhile("Slow");

    try (Console.Talking talking = console.keepTalking()) {
      while (err.toString().isEmpty()) {
        Thread.sleep(20);
      }
    }

    assertThat(err.toString().lines()).containsOnly("Slow");
  }
}
