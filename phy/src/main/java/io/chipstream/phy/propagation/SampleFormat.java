package io.chipstream.phy.propagation;

import io.chipstream.kernels.SampleKernel;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.Decibels;
import io.chipstream.phy.api.Internal;
import io.chipstream.phy.api.Offered;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;

/** How samples are stored: little-endian, I then Q. */
@Offered
public enum SampleFormat {
  /** 32-bit floats, in square roots of milliwatts. */
  CF32(8),
  /** 16-bit integers, rounded and saturated; 32767 + 0j has the full-scale power. */
  CI16(4);

  private static final SampleKernel KERNEL = SampleKernel.create();

  private final int sampleBytes;

  SampleFormat(int sampleBytes) {
    this.sampleBytes = sampleBytes;
  }

  /** The amplitude of one step of {@link #CI16}. */
  @Internal
  public static double stepAmplitude(double fullScaleDbm) {
    return Decibels.toAmplitude(fullScaleDbm) / Short.MAX_VALUE;
  }

  /** Its name in scenarios and records. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public int sampleBytes() {
    return sampleBytes;
  }

  /**
   * Writes {@code count} samples from {@code start} into {@code bytes} at {@code offset}.
   *
   * @return how many samples saturated in I, Q or both
   */
  @Internal
  public int encode(
      ComplexBuffer samples, int start, int count, double fullScaleDbm, byte[] bytes, int offset) {
    if (this == CI16) {
      float scale = (float) (1 / stepAmplitude(fullScaleDbm));
      return KERNEL.packShorts(samples.re(), samples.im(), start, count, scale, bytes, offset);
    }
    samples.interleave(start, count, bytes, offset);
    return 0;
  }

  /** Reads the whole samples that remain in {@code bytes}, and leaves its position as it was. */
  public ComplexBuffer decode(ByteBuffer bytes, double fullScaleDbm) {
    ByteBuffer in = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
    ComplexBuffer samples = new ComplexBuffer(in.remaining() / sampleBytes);
    float step = (float) stepAmplitude(fullScaleDbm);
    for (int i = 0; i < samples.length(); i++) {
      samples.re()[i] = this == CI16 ? in.getShort() * step : in.getFloat();
      samples.im()[i] = this == CI16 ? in.getShort() * step : in.getFloat();
    }
    return samples;
  }
}
