package io.chipstream.phy.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.CommaFreeSch;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.Sch;
import io.chipstream.phy.air.SyncScheme;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One cell with no noise must give that cell alone, whatever it sends and whenever. */
class EveryCellTest {
  /** The shortest window in which every comma-free sequence differs from every other. */
  private static final int FRAMES = 4;

  /**
   * Tries each value of the bits with all 32 groups, not with four. It takes half a minute more.
   */
  private static final boolean EVERY_PAIR = Boolean.getBoolean("chipstream.exhaustive");

  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(strings = {"tdd-1.28", "tdd-3.84"})
  void findsEachCellParameterAtAnyTiming(String name) {
    AirInterface air = AirInterface.named(name).orElseThrow();
    WindowedSearch search = new Ether(air, FRAMES).newSearch();
    for (int parameter = 0; parameter < CellSetup.CELL_PARAMETERS; parameter++) {
      int slot = air.frame().isLowRate() ? 0 : random.nextInt(7);
      CellSetup cell = Ether.cell(air, parameter, 1 + random.nextInt(2), slot, 0);
      check(cell, anyDelay(air), FRAMES, search);
    }
  }

  static Stream<Arguments> interfacesAndCases() {
    return AirInterface.all().stream()
        .flatMap(
            air ->
                IntStream.rangeClosed(1, air.sync() instanceof Sch sch ? sch.lastCase() : 1)
                    .mapToObj(schCase -> Arguments.of(air, schCase)));
  }

  @ParameterizedTest
  @MethodSource("interfacesAndCases")
  void findsEachCodeGroupAndEachValueOfTheBits(AirInterface air, int schCase) {
    // The test's channel wraps around, so its length must be a whole cycle of the sync.
    int frames = air.sync() instanceof CommaFreeSch && schCase == 1 ? 8 : FRAMES;
    WindowedSearch search = new Ether(air, frames).newSearch();
    for (int group = 0; group < SyncScheme.CODE_GROUPS; group++) {
      for (int bits = 0; bits < (schCase == 3 ? 8 : 1); bits++) {
        int slot = air.frame().isLowRate() ? 0 : random.nextInt(schCase == 1 ? 15 : 7);
        CellSetup cell = Ether.cell(air, 4 * group + random.nextInt(4), schCase, slot, bits);
        int delay = anyDelay(air);
        if (schCase < 3 || EVERY_PAIR || bits == group % 8) {
          check(cell, delay, frames, search);
        }
      }
    }
  }

  private int anyDelay(AirInterface air) {
    return random.nextInt(2 * air.frame().chips());
  }

  private void check(CellSetup cell, int delay, int frames, WindowedSearch search) {
    FrameStructure frame = cell.air().frame();

    List<Detection> found = new Ether(cell.air(), frames).add(cell, -60, delay).search(search);

    String what = "cell %d, %s, delay %d".formatted(cell.cellParameter(), cell.sync(), delay);
    assertThat(found)
        .as(what)
        .extracting(Detection::cellParameter)
        .containsExactly(cell.cellParameter());
    Detection only = found.get(0);
    double timing = (delay + frame.slotStart(0, cell.beaconSlot())) % (2 * frame.chips());
    assertThat(only.timingChips()).as(what).isCloseTo(timing, within(0.05));
    assertThat(only.frequencyOffsetHz()).as(what).isCloseTo(0, within(5.0));
    assertThat(only.syncPowerDbm()).as(what).isCloseTo(-60, within(0.5));
    assertThat(only.beaconPowerDbm()).as(what).isCloseTo(-60, within(0.5));
    assertThat(only.schCase()).as(what).isEqualTo(frame.isLowRate() ? null : lowestCase(cell));
    assertThat(only.schBits()).as(what).isEqualTo(frame.isLowRate() ? null : cell.sync().bits());
  }

  /** Two drafts send some of case 3 exactly as they send case 2. */
  private static Integer lowestCase(CellSetup cell) {
    boolean alike =
        cell.air().equals(AirInterface.TDD_3_84_V3_1)
            || (cell.air().equals(AirInterface.TDD_3_84_V2_3) && cell.codeGroup() == 0);
    return alike && cell.sync().bits() == 0
        ? Math.min(2, cell.sync().schCase())
        : cell.sync().schCase();
  }
}
