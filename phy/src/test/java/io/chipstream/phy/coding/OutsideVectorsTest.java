package io.chipstream.phy.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** The CRCs and codes against the output of IT++ 4.3.1. */
class OutsideVectorsTest {
  @Test
  void everyLineMatchesAndDecodesBack() throws IOException {
    String folder = System.getenv("CHIPSTREAM_OUTSIDE_DATA");
    assumeTrue(folder != null, "CHIPSTREAM_OUTSIDE_DATA is not set");
    Set<String> codes = new TreeSet<>();
    for (String line : Files.readAllLines(Path.of(folder, "itpp-coding.txt"))) {
      if (!line.startsWith("#")) {
        String[] words = line.split(" ", -1);
        check(words[0], bits(words[1]), bits(words[2]));
        codes.add(words[0]);
      }
    }
    assertThat(codes)
        .containsExactly("conv-1/2", "conv-1/3", "crc-12", "crc-16", "crc-24", "crc-8", "turbo");
  }

  private static void check(String name, byte[] input, byte[] output) {
    String what = name + " of " + input.length + " bits";
    if (name.startsWith("crc-")) {
      int size = Integer.parseInt(name.substring("crc-".length()));
      byte[] block = Arrays.copyOf(input, input.length + size);
      Crc.attach(block, 0, input.length, size);
      assertThat(block).as(what).isEqualTo(output);
      assertThat(Crc.holds(output, 0, input.length, size)).as(what).isTrue();
    } else if (name.equals("turbo")) {
      assertThat(new TurboCode(input.length).encode(input)).as(what).isEqualTo(output);
      byte[] decoded = new TurboDecoder(input.length).decode(Bits.soft(output), 1);
      assertThat(decoded).as(what).isEqualTo(input);
    } else {
      ConvolutionalCode code =
          name.equals("conv-1/2") ? ConvolutionalCode.HALF : ConvolutionalCode.THIRD;
      assertThat(code.encode(input)).as(what).isEqualTo(output);
      assertThat(ViterbiDecoder.decode(code, Bits.soft(output))).as(what).isEqualTo(input);
    }
  }

  private static byte[] bits(String text) {
    byte[] bits = new byte[text.length()];
    for (int i = 0; i < bits.length; i++) {
      bits[i] = (byte) (text.charAt(i) - '0');
    }
    return bits;
  }
}
