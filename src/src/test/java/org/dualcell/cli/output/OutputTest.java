package org.dualcell.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dualcell.cli.report.Digits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputTest {
  @ParameterizedTest
  @CsvSource({
    "20.98213, 0.0321, W, 20.982 +/- 0.033 W",
    "18.253756, 0.001, '', 18.2538 +/- 0.0010",
    "0.21406712345, 9.04e-6, '', 0.2140671 +/- 9.1e-6",
    "-123456.7, 2500, m, -123500 +/- 2500 m",
    "3.14159e-12, 2e-14, '', 3.142e-12 +/- 2.0e-14",
    "1e-9, 0.5, '', 0 +/- 0.50",
    "0.25, 0, '', 0.25 +/- 0"
  })
  void answersHaveJustifiedDigits(double value, double error, String unit, String expected) {
    assertThat(Digits.within(value, error, unit)).isEqualTo(expected);
  }

  @Test
  void jsonStaysValid() {
    String text = new Json().with("a\"\n", List.of(Double.NaN, 1.5, true, "\\")).text();
    assertThat(text).isEqualToIgnoringWhitespace("{\"a\\\"\\n\": [null, 1.5, true, \"\\\\\"]}");
  }

  @ParameterizedTest
  @CsvSource({
    "other.msh, msh, mesh.msh",
    "mesh.msh, msh, mesh-2.msh",
    "mesh-2.msh, msh, mesh-3.msh",
    "mesh.ele, node, mesh-2.node"
  })
  void namesAvoidTheInputAndItsAncestors(
      String input, String extension, String expected, @TempDir Path folder) throws IOException {
    assertThat(
            new Inputs(Files.createFile(folder.resolve(input))).freeName(folder, "mesh", extension))
        .isEqualTo(expected);
  }

  @Test
  void linksDoNotHideAnInput(@TempDir Path folder) throws IOException {
    Path input = Files.createFile(folder.resolve("input.msh"));
    assertThat(
            new Inputs(input).include(Files.createSymbolicLink(folder.resolve("link.msh"), input)))
        .isTrue();
  }
}
