package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MeshCommandsTest {
  @TempDir Path folder;

  @Test
  void infoDescribesTheLShape() {
    assertThat(Outcome.of("info", Outcome.LSHAPE_MESH).out())
        .containsPattern("area +3.0000")
        .contains("Voronoi scheme");
    assertThat(Outcome.of("info", Outcome.LSHAPE_MESH, "--json").out())
        .contains(
            "\"dimension\" : 2",
            "\"minAngle\"",
            "\"delaunay\"",
            "\"regions\"",
            "\"boundaries\"",
            "\"boundaryFacets\"");
  }

  @Test
  void convertKeepsTheMesh() {
    Path copy = folder.resolve("copy.msh");
    assertThat(
            Outcome.of("convert", Outcome.LSHAPE_MESH, copy, "--format", "gmsh-4.1-binary")
                .status())
        .isZero();
    assertThat(Outcome.of("info", copy).out())
        .isEqualTo(Outcome.of("info", Outcome.LSHAPE_MESH).out());
  }

  @Test
  void convertKeepsItsInput() {
    Path nodes = folder.resolve("set.node");
    assertThat(Outcome.of("convert", Outcome.LSHAPE_MESH, nodes).status()).isZero();
    Outcome.of("convert", nodes, nodes).isRefusal("overwrite");
    Outcome.of("convert", nodes, folder.resolve("set.ele")).isRefusal("overwrite");
  }

  @Test
  void brokenMeshIsRefused() {
    Outcome.of("info", Outcome.ROOT.resolve("testdata/forms/bad_missing_node.msh"))
        .isRefusal("bad_missing_node.msh");
  }

  @Test
  void helpHasExamples() {
    assertThat(Outcome.of("--help").out()).contains("solve", "info", "convert", "Examples:");
    assertThat(Outcome.of("solve", "--help").out()).contains("--set", "Examples:");
    assertThat(Outcome.of("--version").out()).startsWith("dualcell ");
  }
}
