package io.chipstream.phy.coding;

/** The convolutional codes of constraint length 9 (TS 25.222, 4.2.3.1). */
public enum ConvolutionalCode {
  HALF("561 753"),
  THIRD("557 663 711");

  /** The bits that the encoder remembers, and so the length of its tail. */
  static final int MEMORY = 8;

  private final int outputs;

  @SuppressWarnings("ImmutableEnumChecker") // Written by the constructor alone.
  private final byte[] words = new byte[2 << MEMORY];

  ConvolutionalCode(String octalGenerators) {
    String[] generators = octalGenerators.split(" ", -1);
    outputs = generators.length;
    for (int output = 0; output < outputs; output++) {
      int taps = Integer.parseInt(generators[output], 8);
      for (int register = 0; register < words.length; register++) {
        words[register] |= (byte) ((Integer.bitCount(register & taps) & 1) << output);
      }
    }
  }

  /** The bits sent for each bit taken. */
  int outputs() {
    return outputs;
  }

  /** The outputs, the first in bit 0, of a register that has the newest input in bit 8. */
  int word(int register) {
    return words[register];
  }

  int codedBits(int bits) {
    return outputs * (bits + MEMORY);
  }

  public byte[] encode(byte[] bits) {
    byte[] coded = new byte[codedBits(bits.length)];
    int register = 0;
    for (int i = 0; i < bits.length + MEMORY; i++) {
      register = register >> 1 | (i < bits.length ? bits[i] << MEMORY : 0);
      for (int output = 0; output < outputs; output++) {
        coded[i * outputs + output] = (byte) (words[register] >> output & 1);
      }
    }
    return coded;
  }
}
