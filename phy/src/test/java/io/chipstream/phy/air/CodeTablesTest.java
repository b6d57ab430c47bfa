package io.chipstream.phy.air;

import static org.assertj.core.api.Assertions.assertThat;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.CodeTables.Replaceable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The tables, checked by the properties for which their codes were chosen. */
class CodeTablesTest {
  private static final Sch MODULATED = (Sch) AirInterface.TDD_3_84.sync();
  private static final Sch COMMA_FREE = (Sch) AirInterface.TDD_4_096_V2_0.sync();

  @Test
  void tablesHaveTheStandardsSizesAndNoCodeTwice() {
    assertShape(CodeTables.SCRAMBLING, 128, 16);
    assertShape(CodeTables.SYNC_DL, 32, 64);
    assertShape(Replaceable.SYNC_UL.standIn(), 256, 128);
    for (BurstType type : BurstType.values()) {
      assertShape(CodeTables.BUILT_IN.basicMidambles(type), 128, type.basicMidambleChips());
    }
  }

  private static void assertShape(CodeTable table, int size, int length) {
    assertThat(IntStream.range(0, table.size()).mapToObj(i -> ByteBuffer.wrap(table.code(i))))
        .hasSize(size)
        .doesNotHaveDuplicates()
        .allMatch(code -> code.remaining() == length);
  }

  @ParameterizedTest
  @EnumSource(names = {"LOW_RATE", "TYPE_1", "TYPE_2"})
  void basicMidamblesLoseLittleToZeroForcing(BurstType type) {
    CodeTable table = CodeTables.BUILT_IN.basicMidambles(type);
    int length = table.length();
    double[] cos =
        IntStream.range(0, length).mapToDouble(i -> Math.cos(2 * Math.PI * i / length)).toArray();
    for (int number = 0; number < table.size(); number++) {
      byte[] code = table.code(number);
      double sum = 0;
      for (int bin = 0; bin < length; bin++) {
        double re = 0;
        double im = 0;
        for (int i = 0; i < length; i++) {
          re += code[i] * cos[bin * i % length];
          im += code[i] * cos[(bin * i + length / 4) % length];
        }
        sum += 1 / (re * re + im * im);
      }
      // The bound is given to two decimals.
      assertThat(Math.round(100 * Decibels.fromPower(sum)))
          .as("code %d", number)
          .isLessThanOrEqualTo(61);
    }
  }

  @Test
  void primaryCodesHaveTheirKnownPeakSidelobes() {
    assertThat(peakSidelobe(MODULATED.primary())).isEqualTo(64);
    assertThat(peakSidelobe(COMMA_FREE.primary())).isEqualTo(48);
  }

  private static int peakSidelobe(byte[] code) {
    return IntStream.range(1, code.length)
        .map(lag -> Math.abs(correlation(code, code, lag)))
        .max()
        .orElseThrow();
  }

  private static int correlation(byte[] a, byte[] b, int lag) {
    return IntStream.range(lag, a.length).map(i -> a[i] * b[i - lag]).sum();
  }

  @Test
  void synchronisationCodesAreOrthogonal() {
    for (Sch sch : List.of(MODULATED, COMMA_FREE)) {
      for (int a = 0; a < sch.secondaryCount(); a++) {
        assertThat(correlation(sch.primary(), sch.secondary(a), 0)).isZero();
        for (int b = 0; b < a; b++) {
          assertThat(correlation(sch.secondary(a), sch.secondary(b), 0)).isZero();
        }
      }
    }
  }

  @Test
  void codeSetsShareAtMostOneCode() {
    int[][] sets = TableResource.numbers("code-sets.txt");
    assertThat(sets.length).isEqualTo(32);
    for (int a = 0; a < sets.length; a++) {
      for (int b = 0; b < a; b++) {
        long distinct =
            IntStream.concat(Arrays.stream(sets[a]), Arrays.stream(sets[b])).distinct().count();
        assertThat(distinct).as("sets %d and %d", a, b).isGreaterThanOrEqualTo(5);
      }
    }
  }

  @Test
  void commaFreeSequencesDifferInSixPlacesAtEveryShift() {
    List<int[]> words = new ArrayList<>();
    for (String table : List.of("comma-free-case-1-2.txt", "comma-free-case-3.txt")) {
      for (int[] row : TableResource.numbers(table)) {
        for (int shift = 0; shift < 8; shift++) {
          int by = shift;
          words.add(IntStream.range(0, 8).map(i -> row[(i + by) % 8]).toArray());
        }
      }
    }
    int least = 8;
    for (int a = 0; a < words.size(); a++) {
      for (int b = 0; b < a; b++) {
        int distance = 0;
        for (int i = 0; i < 8; i++) {
          distance += words.get(a)[i] != words.get(b)[i] ? 1 : 0;
        }
        least = Math.min(least, distance);
      }
    }
    assertThat(words).hasSize(288 * 8);
    assertThat(least).isGreaterThanOrEqualTo(6);
  }

  @Test
  void midamblesOfASlotAreAWindowApart() {
    List<MidambleShifts> all = new ArrayList<>();
    IntStream.rangeClosed(1, 8)
        .forEach(k -> all.add(new MidambleShifts(BurstType.LOW_RATE, 2 * k)));
    IntStream.of(8, 16).forEach(k -> all.add(new MidambleShifts(BurstType.TYPE_1, k)));
    IntStream.of(3, 6).forEach(k -> all.add(new MidambleShifts(BurstType.TYPE_2, k)));
    for (MidambleShifts family : all) {
      int[] shifts = IntStream.rangeClosed(1, family.count()).map(family::shift).sorted().toArray();
      for (int i = 0; i < shifts.length; i++) {
        int next =
            i + 1 < shifts.length ? shifts[i + 1] : shifts[0] + family.type().basicMidambleChips();
        assertThat(next - shifts[i]).as("%s", family).isGreaterThanOrEqualTo(family.window());
      }
    }
  }
}
