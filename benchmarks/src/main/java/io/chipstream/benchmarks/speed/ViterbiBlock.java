package io.chipstream.benchmarks.speed;

import io.chipstream.phy.coding.ConvolutionalCode;
import io.chipstream.phy.coding.ViterbiDecoder;
import java.util.Arrays;
import java.util.Random;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The longest convolutional code word, at rate 1/3 and the libfec peer's SNR. */
@State(Scope.Thread)
public class ViterbiBlock {
  static final int BITS = 504;

  private final float[] soft;

  public ViterbiBlock() {
    Random random = new Random(1);
    byte[] block = new byte[BITS];
    for (int i = 0; i < block.length; i++) {
      block[i] = (byte) random.nextInt(2);
    }
    byte[] coded = ConvolutionalCode.THIRD.encode(block);
    soft = new float[coded.length];
    for (int i = 0; i < soft.length; i++) {
      soft[i] = 1 - 2 * coded[i] + 0.7f * (float) random.nextGaussian();
    }
    if (!Arrays.equals(ViterbiDecoder.decode(ConvolutionalCode.THIRD, soft), block)) {
      throw new IllegalStateException("the Viterbi decoder got the block wrong");
    }
  }

  byte[] decode() {
    return ViterbiDecoder.decode(ConvolutionalCode.THIRD, soft);
  }
}
