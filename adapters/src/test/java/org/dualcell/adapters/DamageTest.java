package org.dualcell.adapters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DamageTest {
  @TempDir Path folder;

  private byte[] written(String format) throws IOException {
    MeshFiles.write(MeshFile.of(Samples.random(3, 2, true).mesh()), folder.resolve("a"), format);
    return Files.readAllBytes(folder.resolve("a"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gmsh-2.2", "gmsh-2.2-binary", "gmsh-4.1", "gmsh-4.1-binary", "vtu"})
  void everyTruncationIsRefused(String format) throws IOException {
    byte[] whole = written(format);
    for (int length = 0; length < whole.length - 1; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> Samples.read(cut))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("given.msh");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gmsh-2.2", "gmsh-2.2-binary", "gmsh-4.1", "gmsh-4.1-binary", "vtu"})
  void damageRaisesNoForeignException(String format) throws IOException {
    MeshFiles.write(Samples.random(3, 3, true), folder.resolve("a"), format);
    byte[] whole = Files.readAllBytes(folder.resolve("a"));
    Random random = new Random(5);
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(whole.length)] =
          (byte) (random.nextBoolean() ? random.nextInt() : '0' + random.nextInt(10));
      try {
        Samples.read(damaged);
      } catch (InputException fault) {
        assertThat(fault).hasMessageContaining("given.msh");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(60);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.node", "a.ele", "a.edge"})
  void aCutFileOfASetIsNeverSilent(String name) throws IOException {
    Path file = folder.resolve(name);
    MeshFiles.write(Samples.random(3, 2, false), file);
    byte[] whole = Files.readAllBytes(file);
    for (int length = 0; length < whole.length; length++) {
      Files.write(file, Arrays.copyOf(whole, length));
      String said;
      try {
        said = MeshFiles.read(file).warnings().toString();
      } catch (InputException fault) {
        said = fault.getMessage();
      }
      assertThat(said).contains(folder.resolve("a.").toString());
    }
  }

  @Test
  void aLastRowWithoutItsRegionIsRefusedButAWholeOneIsRead() throws IOException {
    Files.writeString(folder.resolve("a.node"), "5 2\n1 0 0\n2 1 0\n3 1 1\n4 0 1\n5 -1 1\n");
    String cut = "3 3 1\n1 1 2 3 7\n2 1 3 4 7\n3 1 4 5";
    Path file = Files.writeString(folder.resolve("a.ele"), cut);
    assertThatThrownBy(() -> MeshFiles.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("a.ele, line 4", "inside its last row");
    Files.writeString(file, cut + " 7");
    assertThat(MeshFiles.read(file).mesh().cellTags(2)).containsExactly(7);
  }

  @Test
  void aCutArchiveIsRefused() throws IOException {
    Path file = folder.resolve("a.msh.gz");
    MeshFiles.write(Samples.random(3, 2, true), file);
    byte[] whole = Files.readAllBytes(file);
    assertThatThrownBy(() -> Samples.read(Arrays.copyOf(whole, whole.length - 3)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cut short");
  }

  @ParameterizedTest
  @CsvSource({"2.2,2000000000;1 0 0 0", "4.1,1 2000000000 1 3;2 1 0 2000000000;1"})
  void aFalseCountAllocatesNothing(String version, String nodes) {
    String text =
        ("$MeshFormat;" + version + " 0 8;$EndMeshFormat;$Nodes;" + nodes + ";$EndNodes;")
            .replace(';', '\n');
    assertThatThrownBy(() -> Samples.read(text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("given.msh, line", "count");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 0 0;1,5 0 0;0 1 0 | 2 0 1 2 3 | decimal comma",
        "0 0 0;nan 0 0;0 1 0 | 2 0 1 2 3 | line 7: node 2",
        "0 0 0;1 0 0;0 1 0;2 0 0 | 15 0 1;2 0 1 2 3;2 0 1 2 4 | element 3 is degenerate",
        "0 0 0;1 0 0;0 1 0;0 -1 0;1 1 0 | 2 0 1 2 3;2 0 1 2 4;2 0 1 2 5 | element 1, element 2 and"
            + " element 3",
        "0 0 0;1 0 0;0 1 0 | 34 0 1 2 3 | element type 34"
      })
  void namesTheCause(String nodes, String elements, String message) {
    assertThatThrownBy(() -> Samples.read(Samples.msh(nodes, elements)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
