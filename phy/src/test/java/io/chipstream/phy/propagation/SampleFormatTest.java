package io.chipstream.phy.propagation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.chipstream.phy.ComplexBuffer;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SampleFormatTest {
  @Test
  void cf32IsLittleEndianIThenQ() {
    byte[] bytes = new byte[9];
    ComplexBuffer samples = new ComplexBuffer(new float[] {9, 1}, new float[] {9, -2});
    assertThat(SampleFormat.CF32.encode(samples, 1, 1, 20, bytes, 1)).isZero();
    assertThat(HexFormat.of().formatHex(bytes)).isEqualTo("00" + "0000803f" + "000000c0");
  }

  @Test
  void ci16RoundsSaturatesAndCountsEachClippedSampleOnce() {
    byte[] bytes = new byte[16];
    float step = 10f / 32767;
    float[] re = {10, 1.6f * step, 11, 0};
    float[] im = {-10, -1.4f * step, -1e30f, 10.001f};
    assertThat(SampleFormat.CI16.encode(new ComplexBuffer(re, im), 0, 4, 20, bytes, 0))
        .isEqualTo(2);
    assertThat(HexFormat.of().formatHex(bytes))
        .isEqualTo("ff7f0180" + "0200ffff" + "ff7f0080" + "0000ff7f");
  }

  @Property(seed = "1", tries = 50)
  void decodingGivesTheSamplesBack(
      @ForAll SampleFormat format, @ForAll @IntRange(min = 1, max = 2000) int count) {
    ComplexBuffer samples = new ComplexBuffer(count);
    Rig.QPSK.write("a", 0, samples);
    byte[] bytes = new byte[3 + count * format.sampleBytes()];
    format.encode(samples, 0, count, 6, bytes, 3);
    ComplexBuffer back = format.decode(ByteBuffer.wrap(bytes).position(3), 6);
    float tolerance = format == SampleFormat.CF32 ? 0 : (float) SampleFormat.stepAmplitude(6) / 2;
    assertThat(back.re()).containsExactly(samples.re(), within(tolerance));
    assertThat(back.im()).containsExactly(samples.im(), within(tolerance));
  }
}
