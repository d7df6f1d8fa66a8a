package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Cases on which residuals alone give a wrong "converged", or none at all. */
class TrustTest {
  private static final Path CASES = Outcome.ROOT.resolve("testdata/cases");

  /** These take ten seconds or more. */
  private static final Set<String> LONG =
      Set.of("near-fold", "drift-well-point", "max-small-source", "iron-bar");

  @TempDir Path folder;

  private static Stream<Arguments> cases(boolean slow) throws IOException {
    List<Arguments> all = new ArrayList<>();
    for (String set : List.of("trust", "frozen")) {
      ReferenceTest.rows("cases/" + set + "/expected.tsv")
          .map(Arguments::get)
          .filter(row -> LONG.contains(row[0].toString()) == slow)
          .forEach(row -> all.add(Arguments.of(set + "/" + row[0], row[1], row[2], row[4])));
    }
    return all.stream();
  }

  static Stream<Arguments> quick() throws IOException {
    return cases(false);
  }

  static Stream<Arguments> slow() throws IOException {
    return cases(true);
  }

  @ParameterizedTest
  @MethodSource("quick")
  void whatIsClaimedHolds(String name, double truth, double knownTo, String expect)
      throws IOException {
    Outcome outcome =
        Outcome.of(
            "solve",
            CASES.resolve(name + ".toml"),
            "--out",
            folder,
            "--set",
            "output.report=false");
    assertThat(outcome.status())
        .as(outcome.err())
        .isIn(
            expect.equals("within")
                ? List.of(0)
                : expect.equals("stops") ? List.of(3) : List.of(0, 3));
    if (expect.startsWith("warns")) {
      assertThat(outcome.err())
          .contains(expect.substring(expect.indexOf(' ') + 1) + "s that were meshed");
      return;
    }
    Figures figures = Figures.in(folder);
    List<String> reliable = figures.all("reliable");
    for (int back = 0; back < reliable.size(); back++) {
      if (reliable.get(reliable.size() - 1 - back).equals("true")) {
        assertThat(figures.fromEnd("corrected", back))
            .isCloseTo(truth, within(figures.fromEnd("uncertainty", back) + knownTo));
      }
    }
    if (outcome.status() == 0) {
      assertThat(figures.last(figures.all("target").get(0)))
          .isCloseTo(truth, within(figures.last("tolerance") + knownTo));
    }
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("slow")
  void whatIsClaimedHoldsInLongRunsToo(String name, double truth, double knownTo, String expect)
      throws IOException {
    whatIsClaimedHolds(name, truth, knownTo, expect);
  }
}
