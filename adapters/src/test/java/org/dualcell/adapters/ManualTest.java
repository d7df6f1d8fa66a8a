package org.dualcell.adapters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Meshing;
import org.dualcell.Services;
import org.dualcell.adapters.jts.Outlines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/** The Java snippets of docs/formats.md and docs/meshing.md. */
class ManualTest {
  @Test
  void convertsAFile(@TempDir Path folder) throws IOException {
    Files.copy(
        Path.of(System.getProperty("dualcell.root"), "examples/well.msh"),
        folder.resolve("site.msh"));
    MeshFile file = MeshFiles.read(folder.resolve("site.msh"));
    file.warnings().forEach(System.err::println);
    List<String> dropped = MeshFiles.write(file, folder.resolve("site.vtu"));
    assertThat(dropped).isEmpty();
    assertThat(MeshFiles.read(folder.resolve("site.vtu")).mesh().regions())
        .isEqualTo(file.mesh().regions());
  }

  @Test
  void meshesAPolygon() throws ParseException {
    Geometry polygon = new WKTReader().read("POLYGON ((0 0, 2 0, 0 1, 0 0))");
    Meshing meshing = Meshing.of(Services.load()).withSize(0.1);
    Mesh mesh = meshing.mesh(Outlines.of(polygon, "lake")).mesh();
    assertThat(mesh.measure()).isCloseTo(1, within(1e-12));
  }
}
