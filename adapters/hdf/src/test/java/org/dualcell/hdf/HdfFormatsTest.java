package org.dualcell.hdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Part;
import org.dualcell.spi.MeshFormat;
import org.dualcell.testkit.MeshFormatContract;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HdfFormatsTest extends MeshFormatContract {
  private static final Path FORMATS =
      Path.of(System.getProperty("dualcell.root"), "testdata", "formats");

  @TempDir Path folder;

  @Override
  protected MeshFormat format() {
    return new XdmfFormat();
  }

  @ParameterizedTest
  @CsvSource({
    "plate.med,27,36,3,'[steel, wool]'",
    "block.xdmf,31,68,3,'[1, 2]'",
    "dolfin.xdmf,12,12,1,[]"
  })
  void theFilesOfOtherProgramsAreRead(
      String name, int vertices, int cells, double measure, String regions) {
    Mesh mesh = MeshFiles.read(FORMATS.resolve(name)).mesh();
    assertThat(List.of(mesh.vertexCount(), mesh.cellCount())).containsExactly(vertices, cells);
    assertThat(mesh.measure()).isCloseTo(measure, within(1e-12));
    assertThat(mesh.regions().stream().map(Part::label).toList()).hasToString(regions);
  }

  /** As DOLFINx saves a function and the tags of facets: in grids of their own, by reference. */
  @Test
  void gridsThatSharePointsComeTogether() throws IOException {
    String step =
        """
        <Grid><xi:include xpointer="xpointer(/Xdmf/Domain/Grid[1]/*[self::Topology or self::Geometry])"/>
        <Attribute Name="u" Center="Node"><DataItem Dimensions="3 1">1 2 %d</DataItem></Attribute></Grid>
        """;
    MeshFile file =
        MeshFiles.read(
            Files.writeString(
                folder.resolve("a.xdmf"),
                """
                <Xdmf xmlns:xi="https://www.w3.org/2001/XInclude"><Domain>
                <Grid><Topology TopologyType="Triangle"><DataItem Dimensions="1 3" NumberType="Int">0 1 2</DataItem></Topology>
                <Geometry GeometryType="XY"><DataItem Dimensions="3 2">0 0 1 0 0 1</DataItem></Geometry></Grid>
                <Grid><Geometry Reference="XML">/Xdmf/Domain/Grid/Geometry</Geometry>
                <Topology TopologyType="PolyLine" NodesPerElement="2"><DataItem Dimensions="1 2">1 2</DataItem></Topology>
                <Attribute Name="f" Center="Cell"><DataItem Dimensions="1">7</DataItem></Attribute></Grid>
                <Grid GridType="Collection" CollectionType="Temporal">%s</Grid></Domain></Xdmf>
                """
                    .formatted(step.formatted(3) + step.formatted(4))));
    assertThat(file.vertexFields().get("u").values()).containsExactly(1, 2, 4);
    assertThat(file.mesh().boundaries()).containsExactly(new Part(7, ""));
  }

  @ParameterizedTest
  @CsvSource({
    "block.h5,../block.h5,outside the folder",
    "31 3,999999999 3,Dimensions contradict",
    "data1,data7,no such array"
  })
  void aRefusalNamesItsCause(String given, String changed, String cause) throws IOException {
    Path inner = Files.createDirectory(folder.resolve("inner"));
    for (Path place : List.of(folder, inner)) {
      Files.copy(FORMATS.resolve("block.h5"), place.resolve("block.h5"));
    }
    Path file =
        Files.writeString(
            inner.resolve("a.xdmf"),
            Files.readString(FORMATS.resolve("block.xdmf")).replace(given, changed));
    assertThatThrownBy(() -> MeshFiles.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aCutMedFileIsRefused() throws IOException {
    byte[] whole = Files.readAllBytes(FORMATS.resolve("plate.med"));
    for (int length : new int[] {5, 200, whole.length / 2}) {
      Path file = Files.write(folder.resolve("a.med"), Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> MeshFiles.read(file))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("a.med");
    }
  }

  @Test
  void setsBecomeParts() {
    Mesh mesh = MeshFiles.read(FORMATS.resolveSibling("cases/files/x-set.xdmf")).mesh();
    assertThat(mesh.regions()).extracting(Part::name).containsExactly("steel");
    assertThat(mesh.boundaries()).extracting(Part::name).containsExactly("left");
  }

  @Test
  void chunksThatWereNeverWrittenHaveTheFillValue() {
    Mesh mesh = MeshFiles.read(FORMATS.resolveSibling("cases/files/sparse-fill.xdmf")).mesh();
    assertThat(mesh.regions()).extracting(Part::tag).containsExactly(5, 7);
  }
}
