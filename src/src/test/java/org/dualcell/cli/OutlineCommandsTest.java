package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dualcell.Mesh;
import org.dualcell.MeshFiles;
import org.dualcell.MeshQuality;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutlineCommandsTest {
  private static final String SQUARE = "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))";

  @Test
  void refusesWithARemedy(@TempDir Path folder) throws IOException {
    Path outline = Files.writeString(folder.resolve("a.wkt"), SQUARE);
    Path out = folder.resolve("a.msh");
    Outcome.of("info", outline).isRefusal("a.wkt", "dualcell mesh");
    Outcome.of("mesh", outline, outline).isRefusal("overwrite");
    Outcome.of("mesh", outline, out, "--size", 1e-6).isRefusal("a.wkt", "larger");
    Outcome.of("mesh", outline, out, "--min-angle", 45).isRefusal("33");
    assertThat(out).doesNotExist();
  }

  @Test
  void makesAMeshDelaunay(@TempDir Path folder) {
    Path source = Outcome.ROOT.resolve("testdata/forms/non_delaunay.msh");
    Path out = folder.resolve("a.msh");
    assertThat(Outcome.of("mesh", source, out).status()).isZero();
    Mesh mesh = MeshFiles.read(out).mesh();
    assertThat(MeshQuality.of(mesh).delaunay()).isTrue();
    assertThat(mesh.regions()).isEqualTo(MeshFiles.read(source).mesh().regions());
  }

  @Test
  void solvesOnAnOutline(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("a.wkt"), SQUARE);
    Path file =
        Files.writeString(
            folder.resolve("a.toml"),
            "mesh = 'a.wkt'\nmeshing.size = 'h'\nparameters.h = 0.5\nboundary.1.value = 'x'\n");
    assertThat(Outcome.of("solve", file, "--out", folder).status()).isZero();
    assertThat(MeshFiles.read(folder.resolve("mesh.msh")).mesh().cellCount()).isBetween(10, 40);
    Outcome.of("solve", file, "--set", "meshing.min-angle=40").isRefusal("meshing.min-angle");
  }
}
