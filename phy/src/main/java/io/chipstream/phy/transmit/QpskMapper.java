package io.chipstream.phy.transmit;

import io.chipstream.kernels.ChipKernel;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.PackedBits;
import io.chipstream.phy.air.BurstType;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.air.OvsfCode;
import io.chipstream.phy.coding.ChannelBits;
import io.chipstream.phy.transmit.SlotPlan.PlannedBurst;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Maps a slot's bits to symbols, weighted by their code's amplitude and multiplier (TS 25.223,
 * clause 5).
 *
 * <p>Symbol m of code c(Q, k) goes to chip m Q + r of its field, r being the code's Hadamard row.
 * Codes that do not clash never meet there, and the {@link Spreader} can work in place. The QPSK
 * codes with Q = 16 are mapped side by side, and the rest one by one.
 */
final class QpskMapper {
  private static final int ROWS = OvsfCode.MAX_SPREADING_FACTOR;
  private static final int MOST_WORDS = BurstType.TYPE_2.fieldBits(0, ROWS) / Integer.SIZE + 1;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private static final byte[] NO_BITS = {};

  /** In place of a channel, for a row that has no burst with Q = 16. */
  private static final int UNUSED = -1;

  /** The channel of each row's burst. */
  private final int[] channels = new int[ROWS];

  /** Where each row's first field starts among its channel's bits, and then each row's second. */
  private final int[] firstBits = new int[2 * ROWS];

  private final List<PlannedBurst> oneByOne = new ArrayList<>();
  private final float[] axesRe = new float[2 * ROWS];
  private final float[] axesIm = new float[2 * ROWS];

  QpskMapper(BurstType type, List<PlannedBurst> bursts) {
    Arrays.fill(channels, UNUSED);
    for (PlannedBurst planned : bursts) {
      OvsfCode code = planned.burst().code();
      if (code.spreadingFactor() < ROWS
          || planned.burst().modulation() != Modulation.QPSK
          || planned.burst().type() != type) {
        oneByOne.add(planned);
        continue;
      }
      // With axes u and v, the symbol of bits 00 is u + v, and that of 01 is u - v. At
      // Q = 16, every symbol of a field is turned alike.
      float[] symbols = planned.symbols();
      int row = code.hadamardRow();
      channels[row] = planned.channel();
      firstBits[row] = planned.firstBit(0);
      firstBits[ROWS + row] = planned.firstBit(1);
      axesRe[row] = (symbols[0] + symbols[2]) / 2;
      axesIm[row] = (symbols[1] + symbols[3]) / 2;
      axesRe[ROWS + row] = (symbols[0] - symbols[2]) / 2;
      axesIm[ROWS + row] = (symbols[1] - symbols[3]) / 2;
    }
  }

  /** Overwrites the whole frame: all but the data fields is left silent. */
  static void map(TransmitterFrame frame, ChipKernel kernel) {
    ComplexBuffer chips = frame.chips();
    int[] words = new int[MOST_WORDS * ROWS];
    int done = 0;
    for (ActiveSlot slot : frame.slots) {
      for (int field = 0; field < 2; field++) {
        int start = slot.fieldStart(field);
        int symbols = slot.type().fieldChips(field) / ROWS;
        chips.clear(done, start - done);
        done = start + symbols * ROWS;
        QpskMapper mapper = slot.mapper();
        mapper.gather(frame.bits, field, 2 * symbols, words);
        kernel.mapQpsk16(words, mapper.axesRe, chips.re(), start, symbols);
        kernel.mapQpsk16(words, mapper.axesIm, chips.im(), start, symbols);
        for (PlannedBurst planned : mapper.oneByOne) {
          mapAlone(planned, frame.bits.get(planned.channel()).packed(), field, chips, start);
        }
      }
    }
    chips.clear(done, chips.length() - done);
  }

  /** Lays the bits of a field out as {@link ChipKernel#mapQpsk16} takes them. */
  private void gather(List<ChannelBits> bits, int field, int fieldBits, int[] words) {
    int channel = UNUSED;
    byte[] packed = NO_BITS;
    for (int row = 0; row < ROWS; row++) {
      if (channels[row] != channel) {
        channel = channels[row];
        packed = channel == UNUSED ? NO_BITS : bits.get(channel).packed();
      }
      int first = firstBits[ROWS * field + row];
      for (int bit = 0, word = row; bit < fieldBits; bit += Integer.SIZE, word += ROWS) {
        words[word] = wordAt(packed, first + bit);
      }
    }
  }

  /** The 32 bits from any one on, with zeros past the end. */
  private static int wordAt(byte[] packed, int bit) {
    int first = bit >>> 3;
    long bits = 0;
    if (first + Long.BYTES <= packed.length) {
      bits = (long) LONGS.get(packed, first);
    } else {
      for (int i = first; i < packed.length; i++) {
        bits |= (packed[i] & 0xFFL) << (Long.SIZE - Byte.SIZE * (i - first + 1));
      }
    }
    return (int) (bits >>> (Integer.SIZE - (bit & 7)));
  }

  private static void mapAlone(
      PlannedBurst planned, byte[] bits, int field, ComplexBuffer chips, int start) {
    float[] symbols = planned.symbols();
    int step = planned.burst().code().spreadingFactor();
    int count = planned.burst().fieldSymbols(field);
    int width = planned.burst().modulation().bits();
    int firstBit = planned.firstBit(field);
    int row = planned.burst().code().hadamardRow();
    for (int m = 0, chip = start + row; m < count; m++, chip += step) {
      int entry = 2 * ((m & 3) << width | PackedBits.get(bits, firstBit + width * m, width));
      chips.re()[chip] = symbols[entry];
      chips.im()[chip] = symbols[entry + 1];
    }
  }
}
