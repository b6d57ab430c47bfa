package io.chipstream.schemas;

import java.io.ByteArrayOutputStream;

/** Hands out its bytes in an array of just their length, reusing those of the lengths last seen. */
final class LendingBuffer extends ByteArrayOutputStream {
  /** A frame's records differ in length by their receivers' ids and formats, and by little else. */
  private final byte[][] arrays = new byte[4][0];

  private int oldest;

  /** Returns the bytes in an array that a later call may overwrite. */
  byte[] lend() {
    for (byte[] array : arrays) {
      if (array.length == count) {
        System.arraycopy(buf, 0, array, 0, count);
        return array;
      }
    }
    byte[] array = toByteArray();
    arrays[oldest] = array;
    oldest = (oldest + 1) % arrays.length;
    return array;
  }
}
