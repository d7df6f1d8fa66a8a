package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
  private static final String MARKUP = "</title></pre><script>alert(1)</script><img src=x>&\"";

  /** Counts what has really been decoded and laid out. */
  private static final String INSPECTION =
      """
      page => {
        const all = selector => [...page.querySelectorAll(selector)];
        const colours = image => {
          const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext('2d');
          canvas.drawImage(image, 0, 0);
          return new Set(new Uint32Array(canvas.getImageData(0, 0, image.naturalWidth, image.naturalHeight).data.buffer)).size;
        };
        const style = element => page.defaultView.getComputedStyle(element);
        return [
          'pictures ' + all('img').filter(image => image.naturalWidth > 100 && colours(image) > 4).length,
          'bars ' + all('.bar').filter(bar => style(bar).backgroundImage.includes('gradient')).length,
          'curves ' + all('.estimate polyline').filter(line => line.getTotalLength() > 10).length,
          'scripts ' + all('script').length,
          'fetched ' + page.defaultView.performance.getEntriesByType('resource').length,
          'fits ' + (page.documentElement.scrollWidth <= page.documentElement.clientWidth),
          'answer first ' + (all('.value')[0].getBoundingClientRect().top < 100),
          all('.value')[0].textContent].join(';');
      }
      """;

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

  @ParameterizedTest
  @CsvSource({"lshape, 5, 420", "heat-sink, 10, 1200"})
  void aBrowserShowsIt(String example, int pictures, int width) throws Exception {
    Optional<Browser> browser = Browser.find();
    assumeTrue(browser.isPresent(), "chromium is not on the PATH");
    report(example, "adapt.max-levels=3", "goal.name=" + MARKUP);
    assertThat(browser.get().inspect(folder.resolve("report.html"), width, INSPECTION))
        .startsWith(
            "pictures %d;bars %d;curves 1;scripts 0;fetched 0;fits true;answer first true;"
                .formatted(pictures, pictures))
        .contains("&lt;script&gt;alert(1)", "\u00b1");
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
            "Solution u",
            "Mesh, ",
            "Dual weight",
            "Error indicators",
            "Model error",
            "Error against vertices",
            "Time per phase",
            "Balance",
            "[simplified]",
            "adapt.max-levels=2")
        .doesNotContain("http:", "https:", "NaN", "Infinity");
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
