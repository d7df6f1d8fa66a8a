package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InitTest {
  @TempDir Path folder;

  private String initAndSolve(Path mesh) throws IOException {
    Path file = Files.createDirectories(folder.resolve("cases")).resolve("new.toml");
    assertThat(Outcome.of("init", mesh, "--out", file).status()).isZero();
    Outcome solved =
        Outcome.of(
            "solve", file, "--set", "adapt.relative-tolerance=0.3", "--out", folder.resolve("out"));
    assertThat(solved.err()).doesNotContain("warning", "error");
    assertThat(solved.status()).isZero();
    return Files.readString(file);
  }

  @ParameterizedTest
  @CsvSource({
    "examples/well.msh, [region.clay], [boundary.river]",
    "examples/plume.wkt, [meshing], [boundary.1]",
    "testdata/cases/cube.msh, 'velocity = [1, 0, 0]', [goal]",
    "testdata/forms/no_physical_groups.msh, [equation], [boundary.default]"
  })
  void theCaseRunsAsItStands(String mesh, String one, String other) throws IOException {
    assertThat(initAndSolve(Outcome.ROOT.resolve(mesh))).contains(one, other);
  }

  @Test
  void oddNamesStayNamesAndInnerPartsGetNoCondition() throws IOException {
    Mesh mesh =
        Mesh.builder(2, new double[] {0, 0, 1, 0, 1, 1, 0, 1}, new int[] {0, 1, 2, 0, 2, 3})
            .region(1, "a.b] # \"é\" \\ %s", 0)
            .boundary(1, "entrée 1", 0, 1)
            .boundary(2, "within", 0, 1)
            .boundary(3, "seam", 0, 2)
            .boundary(4, "default", 1, 2)
            .build();
    Path file = folder.resolve("my \"mesh\" 100%.vtu");
    MeshFiles.write(MeshFile.of(mesh), file);
    assertThat(initAndSolve(file))
        .contains(
            "[region.\"a.b] # \\\"é\\\" \\\\ %s\"]",
            "[boundary.\"entrée 1\"]", "[boundary.4]", "# [interface.seam]")
        .doesNotContain("[boundary.seam]", "[boundary.within]");
  }

  @Test
  void anExistingFileIsKept() throws IOException {
    Path file = Files.writeString(folder.resolve("mine.toml"), "mine");
    Outcome.of("init", Outcome.LSHAPE_MESH, "--out", file).isRefusal("mine.toml exists", "--out");
    assertThat(file).hasContent("mine");
  }

  @Test
  void aDashPrintsTheCase() {
    assertThat(Outcome.of("init", Outcome.LSHAPE_MESH, "--out", "-").out())
        .startsWith("# ")
        .contains("lshape.msh\"");
  }
}
