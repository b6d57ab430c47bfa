package io.chipstream.schemas;

import java.util.Arrays;

/** Bits that were written as binary or hex digits, with spaces, underscores or a prefix. */
record BitText(byte[] packed, int count) {
  static BitText ofBinary(String text) throws UndecodableException {
    return read("bits", text, 1, 'b');
  }

  static BitText ofHex(String text) throws UndecodableException {
    return read("hex", text, 4, 'x');
  }

  private static BitText read(String key, String text, int digitBits, char prefix)
      throws UndecodableException {
    byte[] packed = new byte[(text.length() * digitBits + 7) / 8];
    int count = 0;
    boolean wordStart = true;
    int i = 0;
    while (i < text.length()) {
      char c = text.charAt(i++);
      int digit = c < 128 ? Character.digit(c, 1 << digitBits) : -1;
      if (wordStart && c == '0' && i < text.length() && (text.charAt(i) | 0x20) == prefix) {
        i++;
      } else if (digit >= 0) {
        packed[count / 8] |= (byte) (digit << (8 - digitBits - count % 8));
        count += digitBits;
      } else if (!isSeparator(c)) {
        throw new UndecodableException(
            "\"%s\" has %s at character %d; only %s are allowed"
                .formatted(
                    key,
                    Excerpt.quote(String.valueOf(c)),
                    i,
                    digitBits == 1 ? "0 and 1" : "hex digits"));
      }
      wordStart = digit < 0;
    }
    return new BitText(Arrays.copyOf(packed, (count + 7) / 8), count);
  }

  private static boolean isSeparator(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '_' || c == ':';
  }
}
