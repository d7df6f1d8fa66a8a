package org.dualcell.adapters.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dualcell.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  private static Tokenizer tokens(String text) throws IOException {
    return Tokenizer.of(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "text");
  }

  private static double any(Random random) {
    return random.nextInt(4) == 0
        ? Double.longBitsToDouble(random.nextLong())
        : random.nextGaussian() * Math.pow(10, random.nextInt(50) - 25);
  }

  /** Digits near the middle between two doubles are the hardest to round. */
  @Property(seed = "2", tries = 4)
  void readsAsTheJdkDoes(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<String> words =
        DoubleStream.generate(() -> any(random))
            .filter(Double::isFinite)
            .limit(10_000)
            .mapToObj(
                value ->
                    new BigDecimal(value)
                        .add(new BigDecimal(Math.ulp(value) / 2))
                        .round(new MathContext(1 + random.nextInt(22)))
                        .toString())
            .toList();
    Tokenizer text = tokens(String.join(" ", words));
    for (String word : words) {
      assertThat(text.real()).isEqualTo(Double.parseDouble(word));
    }
  }

  @Property(seed = "3", tries = 4)
  void writesWhatTheJdkReadsBack(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    double[] values =
        DoubleStream.concat(
                DoubleStream.of(
                    0,
                    -0.0,
                    1e15,
                    1e22,
                    Double.parseDouble("1e23"),
                    Double.MIN_VALUE,
                    Double.MAX_VALUE,
                    Double.NaN,
                    Double.NEGATIVE_INFINITY),
                DoubleStream.generate(() -> any(random)).limit(20_000))
            .toArray();
    assertThat(Stream.of(written(values).split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
        .isEqualTo(values);
  }

  @Test
  void writesShortNumbersShort() throws IOException {
    assertThat(written(0.1, -12.5, 300, 0.00025, 1.5e-10, 2e30))
        .isEqualTo("0.1 -12.5 300 0.00025 1.5e-10 2e30");
  }

  @ParameterizedTest
  @CsvSource({
    "1.0D-3,0.001",
    "+.5,0.5",
    "5.,5",
    "1e-007,1e-7",
    "0.25-101,0.25e-101",
    "9007199254740993,9007199254740992",
    "18446744073709551616,18446744073709551616"
  })
  void readsRareSpellings(String word, double value) throws IOException {
    assertThat(tokens(word + "\n").real()).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-", ".", "1e", "1.2.3", "0x10", "1f", "1,5"})
  void refusesWhatIsNoNumber(String word) {
    assertThatThrownBy(() -> tokens("\r\n" + word + "\n").real())
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("line 2", word);
  }

  private static String written(double... values) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    NumberWriter out = NumberWriter.text(bytes);
    for (double value : values) {
      out.real(value);
    }
    out.flush();
    return bytes.toString(StandardCharsets.UTF_8);
  }
}
