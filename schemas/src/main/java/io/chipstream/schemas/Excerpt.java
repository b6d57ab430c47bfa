package io.chipstream.schemas;

/** Puts text that came from outside into a message: short, and on one line. */
public final class Excerpt {
  private static final int QUOTED_CHARS = 60;

  private Excerpt() {}

  /** The start of {@code text}, in quotes. */
  public static String quote(String text) {
    return '"' + of(text, QUOTED_CHARS) + '"';
  }

  static String of(String text, int most) {
    StringBuilder shown = new StringBuilder();
    text.codePoints()
        .limit(most)
        .map(c -> Character.isISOControl(c) ? '?' : c)
        .forEach(shown::appendCodePoint);
    return shown.length() < text.length() ? shown + "..." : shown.toString();
  }
}
