package org.dualcell.adapters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Part;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FormsTest {
  @TempDir Path folder;

  static Stream<Arguments> forms() throws IOException {
    return Files.readAllLines(Samples.FORMS.resolve("expected.tsv")).stream()
        .skip(1)
        .map(line -> Arguments.of(List.of(line.split("\t", -1))));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void readsOrRefusesEachForm(List<String> row) {
    Path file = Samples.FORMS.resolve(row.get(0));
    if (!row.get(1).equals("simplex")) {
      assertThatThrownBy(() -> MeshFiles.read(file))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(row.get(0));
      return;
    }
    MeshFile read = MeshFiles.read(file);
    Mesh mesh = read.mesh();
    assertThat(
            Stream.of(
                    mesh.dimension(),
                    mesh.vertexCount(),
                    mesh.cellCount(),
                    mesh.boundaryFacetCount())
                .map(String::valueOf))
        .containsExactly(row.get(2), row.get(3), row.get(4), row.get(6));
    assertThat(mesh.measure()).isCloseTo(Double.parseDouble(row.get(5)), withinPercentage(1e-8));
    assertThat(read.warnings()).hasSize(row.get(0).startsWith("unmerged") ? 2 : 0);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,false", "windows-1252,false"})
  void readsTextAsPeopleSaveIt(String charset, boolean mark) throws IOException {
    String text =
        Files.readString(Samples.FORMS.resolve("crlf_names_with_spaces.msh"))
            .replace("steel", "tôle");
    String saved = (mark ? "\ufeff" : "") + text.replace("\r\n", mark ? "\t\r\n\r\n" : "\r");
    MeshFile read = Samples.read(saved.getBytes(Charset.forName(charset)));
    assertThat(read.mesh().regions()).extracting(Part::name).containsExactly("tôle plate #1");
    assertThat(Samples.content(read)).isEqualTo(Samples.content(Samples.read(text)));
  }

  @Test
  void readsBigEndianVersion40() {
    ByteBuffer bytes = ByteBuffer.allocate(400);
    Consumer<String> text = words -> bytes.put(words.getBytes(StandardCharsets.US_ASCII));
    text.accept("$MeshFormat\n4 1 8\n");
    bytes.putInt(1);
    text.accept("\n$EndMeshFormat\n$Nodes\n");
    bytes.putLong(1).putLong(3).putInt(1).putInt(2).putInt(0).putLong(3);
    for (int node = 0; node < 3; node++) {
      bytes.putInt(90 - 10 * node).putDouble(node % 2).putDouble(node == 2 ? 4 : 0).putDouble(0);
    }
    text.accept("\n$EndNodes\n$Elements\n");
    bytes
        .putLong(1)
        .putLong(1)
        .putInt(1)
        .putInt(2)
        .putInt(2)
        .putLong(1)
        .putInt(55)
        .putInt(70)
        .putInt(80)
        .putInt(90);
    text.accept("\n$EndElements\n");
    MeshFile read = Samples.read(Arrays.copyOf(bytes.array(), bytes.position()));
    assertThat(read.mesh().measure()).isEqualTo(2);
    assertThat(List.of(read.vertexNumber(1), read.cellNumber(0))).containsExactly(80L, 55L);
  }

  @Test
  void takesMarkersFromTheOutputPoly() throws IOException {
    Files.writeString(
        folder.resolve("a.node"), "# corners\n3 2 0 1\n0 0 0\n1 1.0D0 0 # right\n2 0 2\n");
    Files.writeString(folder.resolve("a.ele"), "1 3 1\n0 0 1 2 4.0\n");
    Mesh mesh =
        MeshFiles.read(
                Files.writeString(folder.resolve("a.poly"), "0 2 0 1\n2 1\n0 0 1 5\n1 1 2 0\n0\n"))
            .mesh();
    assertThat(mesh.regions()).containsExactly(new Part(4, ""));
    assertThat(mesh.boundaries()).containsExactly(new Part(5, ""));
    assertThat(mesh.measure()).isEqualTo(1);
  }

  @Test
  void warnsOfAFold() {
    assertThat(
            Samples.read(Samples.msh("0 0 0;1 0 0;0 1 0;1 1 0", "2 0 1 2 3;2 0 1 2 4")).warnings())
        .singleElement()
        .asString()
        .contains("elements 1 and 2 overlap");
  }
}
