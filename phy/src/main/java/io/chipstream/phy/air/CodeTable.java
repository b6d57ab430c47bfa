package io.chipstream.phy.air;

import java.util.HexFormat;
import java.util.List;

/** A numbered list of binary codes of one length. */
public final class CodeTable {
  private final byte[][] codes;

  private CodeTable(byte[][] codes) {
    this.codes = codes;
  }

  /** Reads one code from each string of hex digits: first chip in the top bit, 1 for +1. */
  public static CodeTable ofHex(List<String> rows) {
    byte[][] codes = new byte[rows.size()][];
    for (int row = 0; row < codes.length; row++) {
      String hex = rows.get(row);
      codes[row] = new byte[4 * hex.length()];
      for (int i = 0; i < codes[row].length; i++) {
        int bit = HexFormat.fromHexDigit(hex.charAt(i / 4)) >> (3 - i % 4) & 1;
        codes[row][i] = (byte) (2 * bit - 1);
      }
    }
    return new CodeTable(codes);
  }

  static CodeTable load(String resource) {
    return ofHex(TableResource.rows(resource).stream().map(row -> row.get(0)).toList());
  }

  /** The number of codes. */
  public int size() {
    return codes.length;
  }

  /** The chips in each code. */
  public int length() {
    return codes[0].length;
  }

  /** Returns a copy of a code's chips, each 1 or -1. */
  public byte[] code(int number) {
    return codes[number].clone();
  }
}
