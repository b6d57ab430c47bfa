package io.chipstream.testbed;

import java.io.PrintWriter;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** Where a command speaks: results to standard output, progress and warnings to standard error. */
public final class Console {
  /** The launcher sets this when standard error is a terminal; Java 17 cannot tell. */
  private static final boolean TERMINAL = Boolean.getBoolean("chipstream.terminal");

  private static final long PROGRESS_NANOS = TimeUnit.MILLISECONDS.toNanos(TERMINAL ? 100 : 2000);
  private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long TICK_MS = 200;
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}&&[^\\n\\t]]");
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter out;
  private final PrintWriter err;
  private long nextProgress = System.nanoTime();
  private long spokenNanos = System.nanoTime();
  private boolean progressShown;

  /** What is going on; empty between one piece of work and the next. */
  private String doing = "";

  /** Ends {@link #keepTalking}. */
  public interface Talking extends AutoCloseable {
    @Override
    void close();
  }

  public Console(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  /** Prints a result and a line end. */
  public synchronized void println(String text) {
    print(out, text);
  }

  /** Tells what is going on. */
  public synchronized void note(String text) {
    print(err, text);
  }

  public void warn(String text) {
    note("warning: " + text);
  }

  public void error(String text) {
    note("error: " + text);
  }

  /** Shows how far the work is: on one line of a terminal, else on a new line every few seconds. */
  public synchronized void progress(String text) {
    doing = text;
    if (System.nanoTime() - nextProgress >= 0) {
      show();
    }
  }

  /** Names work that is only worth a line if it is slow, for {@link #keepTalking}. */
  public synchronized void meanwhile(String text) {
    doing = text;
  }

  /** Shows the latest progress again after every two seconds of silence, until it is closed. */
  public Talking keepTalking() {
    Timer timer = new Timer("progress", /* isDaemon= */ true);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            breakSilence();
          }
        },
        TICK_MS,
        TICK_MS);
    return () -> {
      timer.cancel();
      endProgress();
    };
  }

  private synchronized void breakSilence() {
    if (!doing.isEmpty() && System.nanoTime() - spokenNanos >= SILENCE_NANOS) {
      show();
    }
  }

  private void show() {
    spokenNanos = System.nanoTime();
    nextProgress = spokenNanos + PROGRESS_NANOS;
    err.print(TERMINAL ? ERASE_LINE + doing : doing + "\n");
    err.flush();
    progressShown = TERMINAL;
  }

  /** Says that the work has ended, and takes its line off a terminal. */
  public synchronized void endProgress() {
    doing = "";
    erase();
  }

  private void erase() {
    if (progressShown) {
      err.print(ERASE_LINE);
      err.flush();
      progressShown = false;
    }
  }

  /** Text from files and topics must not be able to drive the terminal. */
  private void print(PrintWriter to, String text) {
    erase();
    spokenNanos = System.nanoTime();
    to.print(CONTROLS.matcher(text).replaceAll("?") + "\n");
    to.flush();
  }
}
