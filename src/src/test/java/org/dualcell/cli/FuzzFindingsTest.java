package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FuzzFindingsTest {
  @TempDir Path folder;

  static List<Path> findings() throws IOException {
    try (Stream<Path> files = Files.list(Outcome.ROOT.resolve("testdata/fuzz"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("findings")
  void isRefusedWithARemedy(Path finding) throws IOException {
    String target = finding.getFileName().toString().split("-", 2)[0];
    assertThat(Fuzzing.feed(target, Files.readAllBytes(finding), folder))
        .isInstanceOfSatisfying(
            InputException.class, refusal -> assertThat(refusal).hasMessageContaining("; "));
  }
}
