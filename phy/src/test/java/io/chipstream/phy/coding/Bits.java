package io.chipstream.phy.coding;

import io.chipstream.phy.Decibels;
import java.util.Random;

/** Random bits, and their soft values after a channel. */
final class Bits {
  private Bits() {}

  static byte[] random(Random random, int count) {
    byte[] bits = new byte[count];
    for (int i = 0; i < count; i++) {
      bits[i] = (byte) random.nextInt(2);
    }
    return bits;
  }

  static float[] soft(byte[] bits) {
    float[] soft = new float[bits.length];
    for (int i = 0; i < bits.length; i++) {
      soft[i] = 1 - 2 * bits[i];
    }
    return soft;
  }

  /** Antipodal signalling in white noise, for a code word that carries {@code dataBits}. */
  static float[] noisy(byte[] word, int dataBits, double ebN0Db, Random random) {
    double deviation = Math.sqrt(word.length / (2 * dataBits * Decibels.toPower(ebN0Db)));
    float[] soft = soft(word);
    for (int i = 0; i < soft.length; i++) {
      soft[i] += (float) (deviation * random.nextGaussian());
    }
    return soft;
  }
}
