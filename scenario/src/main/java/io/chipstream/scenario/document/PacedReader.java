package io.chipstream.scenario.document;

import java.io.IOException;
import java.io.Reader;

/**
 * Feeds SnakeYAML, whose time grows with the square of a token's length, and stops it in a token
 * far longer than any real one.
 */
final class PacedReader extends Reader {
  static final int LONGEST_TOKEN = 1 << 18;

  private final String text;
  private int position;
  private int tokenStart;

  PacedReader(String text) {
    this.text = text;
  }

  int position() {
    return position;
  }

  /** Says that the parser has finished a token. */
  void progress() {
    tokenStart = position;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    if (position == text.length()) {
      return -1;
    }
    if (position - tokenStart > LONGEST_TOKEN) {
      throw new IOException(
          "one value or comment passes the limit of " + LONGEST_TOKEN + " characters");
    }
    int end = Math.min(text.length(), position + length);
    // SnakeYAML overruns its buffer if a full read ends inside a surrogate pair.
    if (end - position > 1 && Character.isHighSurrogate(text.charAt(end - 1))) {
      end--;
    }
    for (int i = position; i < end; i++) {
      buffer[offset + i - position] = text.charAt(i);
      if (text.charAt(i) == '\n' && text.startsWith("#", firstNonSpace(i + 1))) {
        tokenStart = i;
      }
    }
    int count = end - position;
    position = end;
    return count;
  }

  private int firstNonSpace(int from) {
    int index = from;
    while (index < text.length() && text.charAt(index) == ' ') {
      index++;
    }
    return index;
  }

  @Override
  public void close() {}
}
