package io.chipstream.phy;

import io.chipstream.phy.api.Internal;
import io.chipstream.phy.api.Offered;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;

/**
 * Chips or samples, with I and Q in separate arrays so that vector loops need no shuffles. A
 * value's squared magnitude is its power in milliwatts.
 */
@Offered
public record ComplexBuffer(float[] re, float[] im) {
  private static final int RUN = 512;

  public ComplexBuffer {
    if (re.length != im.length) {
      throw new IllegalArgumentException(re.length + " real parts, " + im.length + " imaginary");
    }
  }

  /** Makes {@code length} zeros. */
  public ComplexBuffer(int length) {
    this(new float[length], new float[length]);
  }

  public int length() {
    return re.length;
  }

  public void clear() {
    clear(0, length());
  }

  /** Zeroes {@code count} values from {@code start}. */
  public void clear(int start, int count) {
    Arrays.fill(re, start, start + count, 0);
    Arrays.fill(im, start, start + count, 0);
  }

  /** Copies {@code count} values from {@code start} to {@code target} at {@code targetStart}. */
  public void copyTo(int start, ComplexBuffer target, int targetStart, int count) {
    System.arraycopy(re, start, target.re, targetStart, count);
    System.arraycopy(im, start, target.im, targetStart, count);
  }

  /** Copies what it shares with {@code target}, where both are numbered from their first values. */
  @Internal
  public void copyOverlap(long first, ComplexBuffer target, long targetFirst) {
    long from = Math.max(first, targetFirst);
    long to = Math.min(first + length(), targetFirst + target.length());
    if (from < to) {
      copyTo((int) (from - first), target, (int) (from - targetFirst), (int) (to - from));
    }
  }

  /** As {@code cf32}: little-endian, I then Q. */
  @Internal
  public ByteBuffer interleaved() {
    byte[] bytes = new byte[2 * Float.BYTES * length()];
    interleave(0, length(), bytes, 0);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The same for {@code count} values from {@code start}, into {@code bytes} at {@code offset}. */
  @Internal
  public void interleave(int start, int count, byte[] bytes, int offset) {
    FloatBuffer out =
        ByteBuffer.wrap(bytes, offset, 2 * Float.BYTES * count)
            .order(ByteOrder.LITTLE_ENDIAN)
            .asFloatBuffer();
    // Floats put one by one are slow until the optimizing compiler has been over them.
    float[] pairs = new float[2 * Math.min(count, RUN)];
    for (int done = 0; done < count; done += RUN) {
      int run = Math.min(RUN, count - done);
      for (int i = 0; i < run; i++) {
        pairs[2 * i] = re[start + done + i];
        pairs[2 * i + 1] = im[start + done + i];
      }
      out.put(pairs, 0, 2 * run);
    }
  }

  /** Turns every value by an angle. */
  public void rotate(double radians) {
    double cos = StrictMath.cos(radians);
    double sin = StrictMath.sin(radians);
    for (int i = 0; i < re.length; i++) {
      double a = re[i];
      re[i] = (float) (a * cos - im[i] * sin);
      im[i] = (float) (a * sin + im[i] * cos);
    }
  }

  /** Turns value {@code start + i} by {@code radians + i step}, for i below {@code count}. */
  public void turn(int start, int count, double radians, double step) {
    double stepCos = StrictMath.cos(step);
    double stepSin = StrictMath.sin(step);
    double cos = StrictMath.cos(radians);
    double sin = StrictMath.sin(radians);
    for (int n = start; n < start + count; n++) {
      double a = re[n];
      re[n] = (float) (a * cos - im[n] * sin);
      im[n] = (float) (a * sin + im[n] * cos);
      double previous = cos;
      cos = previous * stepCos - sin * stepSin;
      sin = previous * stepSin + sin * stepCos;
    }
  }

  public ComplexBuffer copy() {
    return new ComplexBuffer(re.clone(), im.clone());
  }
}
