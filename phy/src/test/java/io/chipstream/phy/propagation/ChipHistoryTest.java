package io.chipstream.phy.propagation;

import static org.assertj.core.api.Assertions.assertThat;

import io.chipstream.kernels.FadingTaps;
import io.chipstream.kernels.LinkKernel;
import io.chipstream.phy.ComplexBuffer;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ChipHistoryTest {
  private static final int FRAME_CHIPS = 12_800;
  private static final int FRAMES = 7;

  /** Single chips in silence, as the ring goes round and older ones must be wiped. */
  @Property(seed = "1", tries = 20)
  void everySpanReadsWholeAndOnlySilenceIsSkipped(@ForAll long seed) {
    Random random = new Random(seed);
    ComplexBuffer sent = new ComplexBuffer(FRAMES * FRAME_CHIPS);
    for (int i = random.nextInt(20, 400); i > 0; i--) {
      (random.nextBoolean() ? sent.re() : sent.im())[random.nextInt(sent.length())] = i;
    }
    ChipHistory history = new ChipHistory("a", 2 * FRAME_CHIPS);
    ComplexBuffer chips = new ComplexBuffer(FRAME_CHIPS);
    for (int frame = 0; frame < FRAMES; frame++) {
      sent.copyTo(frame * FRAME_CHIPS, chips, 0, FRAME_CHIPS);
      history.accept(frame, chips);
      for (int i = 0; i < 40 && frame > 0; i++) {
        int first = (frame - 1) * FRAME_CHIPS + random.nextInt(2 * FRAME_CHIPS - Chunk.SPAN + 1);
        first -= i % 2 == 0 ? 0 : first % FadingTaps.BLOCK;
        ComplexBuffer expected = new ComplexBuffer(Chunk.SPAN);
        sent.copyTo(first, expected, 0, Chunk.SPAN);
        ComplexBuffer read = read(history, first);
        assertThat(read.re()).isEqualTo(expected.re());
        assertThat(read.im()).isEqualTo(expected.im());
      }
    }
  }

  @Test
  void aSilentSlotBetweenLoudOnesIsSkippedButForItsMargins() {
    ComplexBuffer chips = new ComplexBuffer(FRAME_CHIPS);
    Arrays.fill(chips.re(), 1);
    chips.clear(Chunk.CHIPS, Chunk.CHIPS);
    ChipHistory history = new ChipHistory("a", 2 * FRAME_CHIPS);
    history.accept(0, chips);
    assertThat(history.loudBlocks(history.find(Chunk.CHIPS - Chunk.MARGIN)))
        .isEqualTo(1 | 1L << (Chunk.BLOCKS - 1));
  }

  /** Sums the loud blocks of one tap whose gain is 1. */
  private static ComplexBuffer read(ChipHistory history, int firstChip) {
    int start = history.find(firstChip);
    FadingTaps taps = new FadingTaps();
    int row = history.addTap(taps, start);
    Arrays.fill(taps.gains(), row, row + Chunk.BLOCKS, 1);
    ComplexBuffer read = new ComplexBuffer(Chunk.SPAN);
    LinkKernel.create().addTaps(taps, read.re(), read.im(), 0, history.loudBlocks(start));
    return read;
  }
}
