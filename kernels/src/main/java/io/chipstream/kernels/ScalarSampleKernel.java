package io.chipstream.kernels;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** {@link SampleKernel} in plain Java. */
final class ScalarSampleKernel implements SampleKernel {
  @Override
  public int packShorts(
      float[] re, float[] im, int start, int count, float scale, byte[] bytes, int offset) {
    ByteBuffer out = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int clipped = 0;
    for (int n = 0; n < count; n++) {
      int i = (int) Math.rint(re[start + n] * scale);
      int q = (int) Math.rint(im[start + n] * scale);
      if (i != (short) i || q != (short) q) {
        clipped++;
        i = Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, i));
        q = Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, q));
      }
      out.putInt(offset + 4 * n, (i & 0xFFFF) | (q << 16));
    }
    return clipped;
  }
}
