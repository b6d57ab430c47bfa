package io.chipstream.studies.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.chipstream.input.BadInputException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VariedTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      a=1, 2 ,x           | 1;2;x
      a=0:0.1:0.3,7       | 0;0.1;0.2;0.3;7
      a=-90:-5:-101       | -90;-95;-100
      a=[1, 2],{b: 1, c: 2},'x,y' | [1, 2];{b: 1, c: 2};'x,y'
      a=http://h:80/x     | http://h:80/x
      """)
  void readsListsAndRanges(String typed, String values) {
    assertThat(String.join(";", Varied.parse(typed).values())).isEqualTo(values);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a",
        "=1",
        "a=",
        "a=1,,2",
        "a=1:0:2",
        "a=2:1:1",
        "a=0:1e-9:1",
        "a=0:1e-25:1",
        "a=1,1"
      })
  void refusesWhatIsNoList(String typed) {
    assertThatThrownBy(() -> Varied.parse(typed))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("--vary ");
  }

  @Property(seed = "1", tries = 2000)
  void anyTextIsReadOrRefused(
      @ForAll
          @Chars({'0', '1', '9', '-', '.', 'e', ':', ',', '[', ']', '"', ' '})
          @StringLength(max = 12)
          String values) {
    try {
      assertThat(Varied.parse("a=" + values).values()).isNotEmpty().doesNotContain("");
    } catch (BadInputException refusal) {
      assertThat(refusal).hasMessageStartingWith("--vary ");
    }
  }
}
