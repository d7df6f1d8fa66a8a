package org.dualcell.adapters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Part;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripTest {
  @TempDir Path folder;

  private MeshFile again(MeshFile file, String name, String format) {
    MeshFiles.write(file, folder.resolve(name), format);
    return MeshFiles.read(folder.resolve(name));
  }

  @ParameterizedTest
  @CsvSource({
    "gmsh-2.2,a.msh",
    "gmsh-2.2-binary,a",
    "gmsh-4.1,a.msh.gz",
    "gmsh-4.1-binary,a.vtu",
    "vtu,a.msh",
    "'',a.VTU.gz"
  })
  void keepsEverything(String format, String name) {
    for (int seed = 0; seed < 10; seed++) {
      MeshFile file = Samples.random(seed, 2 + seed % 2, true);
      assertThat(Samples.content(again(file, name, format))).isEqualTo(Samples.content(file));
      MeshFile bare = MeshFile.of(file.mesh());
      assertThat(Samples.content(again(bare, name, format))).isEqualTo(Samples.content(bare));
    }
  }

  @ParameterizedTest
  @CsvSource({"2,a.1.node", "2,a.edge.gz", "3,a.ele", "3,A.FACE"})
  void fileSetsKeepTagsAndAttributes(int dimension, String name) {
    for (int seed = 0; seed < 10; seed++) {
      MeshFile file = Samples.random(seed, dimension, false);
      assertThat(Samples.content(again(file, name, ""))).isEqualTo(Samples.content(file));
    }
  }

  @Test
  void fileSetsSayWhatTheyDrop() {
    assertThat(
            String.join(
                "\n", MeshFiles.write(Samples.random(1, 2, true), folder.resolve("a.node"))))
        .contains("names", "overlap", "'flow rate'", "no region");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gmsh", "vtu"})
  void keepsATiltedPlaneInSpace(String format) {
    MeshFile file = Samples.read(Samples.msh("0.1 0 0.1;1.1 0 1.1;0.1 2 0.1", "2 0 1 2 3"));
    assertThat(file.mesh().measure()).isCloseTo(Math.sqrt(2), within(1e-14));
    assertThat(file.position(1, 2)).isEqualTo(1.1);
    assertThat(Samples.content(again(file, "a", format))).isEqualTo(Samples.content(file));
  }

  @Test
  void hostileNamesStayText() {
    String name = "\"/><AppendedData>_]]>\n$EndPhysicalNames\n&x;";
    MeshFile file = MeshFile.of(triangle().region(1, name + "\0", 0).build());
    assertThat(again(file, "a.vtu", "").mesh().regions()).containsExactly(new Part(1, name + "?"));
    assertThat(again(file, "a.msh", "").mesh().regions())
        .containsExactly(new Part(1, name.replace('"', '\'').replace('\n', ' ') + " "));
  }

  @Test
  void gmshNamesARenumberedPartAfterItsTag() {
    MeshFile file =
        MeshFile.of(
            triangle().region(0, "", 0).boundary(-1, "", 0, 1).boundary(1, "", 1, 2).build());
    Mesh read = again(file, "a.msh", "").mesh();
    assertThat(read.regions()).containsExactly(new Part(1, "0"));
    assertThat(read.boundaries()).containsExactly(new Part(1, ""), new Part(2, "-1"));
  }

  @ParameterizedTest
  @CsvSource({
    "a.msh,gmsh-2.3,did you mean 'gmsh-2.2'",
    "a.xyz,'',names no format",
    "a.node,tetgen,cannot hold a 2D mesh",
    "none/a.msh,'',folder does not exist"
  })
  void refusesWhatItCannotWrite(String name, String format, String message) {
    assertThatThrownBy(() -> again(MeshFile.of(triangle().build()), name, format))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private static Mesh.Builder triangle() {
    return Mesh.builder(2, new double[] {0, 0, 1, 0, 0, 1}, new int[] {0, 1, 2});
  }
}
