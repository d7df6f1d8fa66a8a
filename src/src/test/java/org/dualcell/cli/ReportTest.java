package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final String MARKUP = "</title></pre><script>alert(1)</script><img src=x>&\"";

  @TempDir Path folder;

  private String report(String example, String... assignments) throws IOException {
    List<Object> words =
        new ArrayList<>(
            List.of(
                "solve", Outcome.ROOT.resolve("examples/" + example + ".toml"), "--out", folder));
    Stream.of(assignments).forEach(assignment -> words.addAll(List.of("--set", assignment)));
    assertThat(Outcome.of(words.toArray()).out()).contains("report.html");
    return Files.readString(folder.resolve("report.html")).replaceAll("base64,[^\"]*+", "");
  }

  @Test
  void theColoursHoldANarrowPeakThatIsTheAnswer() throws IOException {
    Outcome.solved(
        folder,
        """
        [domain]
        x = [-1, 1]
        y = [-1, 1]
        [equation]
        source = "4e4 * (1 - 1e4 * (x^2 + y^2)) * exp(-1e4 * (x^2 + y^2))"
        [goal]
        name = "peak"
        type = "max"
        tolerance = 1e-3
        """);
    String page = Files.readString(folder.resolve("out/report.html"));
    Matcher bar = Pattern.compile("colours from \\S+ to ([^\"]+)").matcher(page);
    assertThat(bar.find()).isTrue();
    assertThat(Double.parseDouble(bar.group(1))).isCloseTo(1, within(2e-3));
    assertThat(page).contains(">peak</text>");
  }

  @Test
  void aHotSpotFacesTheReader() throws IOException {
    Outcome.solved(
        folder,
        """
        [domain]
        x = [0, 1]
        y = [0, 1]
        z = [0, 1]
        [boundary.default]
        value = "-z - (x - 0.3)^2 - (y - 0.7)^2"
        [equation]
        source = 4
        [goal]
        type = "point"
        at = [0.3, 0.7, 0]
        tolerance = 0.1
        """);
    assertThat(Files.readString(folder.resolve("out/report.html")))
        .containsSubsequence("on the surface", "class=\"goal\"", "inside");
  }

  @Test
  void hasEverySectionInOrder() throws IOException {
    assertThat(
            report(
                "filtration",
                "adapt.target=value",
                "adapt.max-levels=2",
                "boundary.again={where='x > 0.999', flux=0}"))
        .containsSubsequence(
            "goal = ",
            "not reached in 2 levels",
            "Warnings",
            "has no effect",
            "The model",
            "Materials and conditions",
            "The field",
            "Arrows show",
            "Balance",
            "How the error was found",
            "Mesh, ",
            "Dual weight",
            "Error indicators",
            "Model error",
            "Error against vertices",
            "Time per phase",
            "[simplified]",
            "adapt.max-levels=2")
        .doesNotContain("http:", "https:", "NaN", "Infinity");
  }

  @Test
  void regionsThatOverlapAreListedWithTheTermsThatHold() throws IOException {
    assertThat(report("chip", "adapt.max-levels=1"))
        .contains("core in die</td><td>diffusion = silicon(u)\nsource = power");
  }

  @Test
  void theCurvesInTimeHaveNoGaps() throws IOException {
    assertThat(report("can", "adapt.max-levels=1", "goal={type='mean', time=[600, 1200]}"))
        .containsSubsequence("It is taken at t = 1200", "The goals in time", "improved solution")
        .doesNotContain("NaN");
  }

  @Test
  void namesStayText() throws IOException {
    assertThat(report("lshape", "adapt.max-levels=1", "goal.name=" + MARKUP))
        .contains("&lt;script&gt;alert(1)&lt;/script&gt;&lt;img src=x&gt;&amp;&quot;")
        .doesNotContain("<script", "src=x>");
  }

  @Test
  void aSolutionOfZeroHasAReport() throws IOException {
    assertThat(report("lshape", "adapt.max-levels=2", "equation.source=0"))
        .contains("0 everywhere")
        .doesNotContain("NaN", "Infinity");
  }

  @Test
  void manyGoalsWithLongNamesKeepItSmall() throws IOException {
    String goals =
        IntStream.range(0, 120)
            .mapToObj(k -> "{name='" + k + "\"".repeat(3000) + "'}")
            .collect(Collectors.joining(",", "goal=[", "]"));
    assertThat(report("lshape", "adapt.max-levels=1", goals))
        .contains("The first 6 goals", "The first 100 of 120")
        .hasSizeLessThan(1_000_000);
  }

  @Test
  void aCaseCanDoWithoutIt() {
    Outcome.of(
        "solve",
        Outcome.LSHAPE,
        "--set",
        "adapt.max-levels=1",
        "--set",
        "output.report=false",
        "--out",
        folder);
    assertThat(folder)
        .isDirectoryContaining("glob:**/result.json")
        .isDirectoryNotContaining("glob:**/report.html");
  }
}
