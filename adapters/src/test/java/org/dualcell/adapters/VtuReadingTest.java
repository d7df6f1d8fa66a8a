package org.dualcell.adapters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Services;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VtuReadingTest {
  private static final double[] POINTS = {0, 0, 0, 2, 0, 0, 0, 3, 0, 2, 3, 0};

  /** One pixel, whose points the arguments supply. */
  private static byte[] document(String settings, String points, String appended) {
    return ("<VTKFile type='UnstructuredGrid' byte_order='BigEndian' "
            + settings
            + "><UnstructuredGrid>"
            + "<Piece NumberOfPoints='4' NumberOfCells='1'><Points><DataArray type='Float32' "
            + points
            + "</DataArray></Points><Cells><DataArray Name='connectivity'>0 1 2"
            + " 3</DataArray><DataArray Name='offsets'>4</DataArray><DataArray"
            + " Name='types'>8</DataArray></Cells><CellData><DataArray type='Int32'"
            + " Name='gmsh:physical'>6</DataArray></CellData></Piece></UnstructuredGrid>"
            + appended
            + "</VTKFile>")
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  @ParameterizedTest
  @CsvSource({
    "inline,false",
    "inline,true",
    "base64,false",
    "base64,true",
    "raw,false",
    "raw,true"
  })
  void readsEachEncoding(String encoding, boolean zlib) throws IOException {
    ByteBuffer floats = ByteBuffer.allocate(48);
    Arrays.stream(POINTS).forEach(value -> floats.putFloat((float) value));
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    try (OutputStream output = zlib ? new DeflaterOutputStream(data) : data) {
      output.write(floats.array());
    }
    ByteBuffer header =
        zlib ? ByteBuffer.allocate(16).putInt(1).putInt(32768).putInt(48) : ByteBuffer.allocate(4);
    String stored =
        Stream.of(header.putInt(data.size()).array(), data.toByteArray())
            .map(
                bytes ->
                    encoding.equals("raw")
                        ? new String(bytes, StandardCharsets.ISO_8859_1)
                        : Base64.getEncoder().encodeToString(bytes))
            .collect(Collectors.joining());
    String settings = zlib ? "compressor='vtkZLibDataCompressor'" : "";
    Mesh mesh =
        Samples.read(
                encoding.equals("inline")
                    ? document(settings, "format='binary'>\n " + stored + "\n", "")
                    : document(
                        settings,
                        "format='appended' offset='0'>",
                        "<AppendedData encoding='"
                            + encoding
                            + "'>\n_"
                            + stored
                            + "\n</AppendedData>"))
            .mesh();
    assertThat(mesh.coordinates()).containsExactly(0, 0, 2, 0, 0, 3, 2, 3);
    assertThat(mesh.measure()).isEqualTo(6);
    assertThat(mesh.cellTags(1)).containsExactly(6);
  }

  @Test
  void refusesEntities(@TempDir Path folder) throws IOException {
    Path outside = Files.writeString(folder.resolve("points.txt"), "0 0 0 2 0 0 0 3 0 2 3 0");
    String text =
        "<!DOCTYPE VTKFile [<!ENTITY p SYSTEM '"
            + outside.toUri()
            + "'>]>"
            + new String(document("", ">&p;", ""), StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> Samples.read(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("DOCTYPE");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CELL_DATA 3\nSCALARS vtkGhostType unsigned_char\nLOOKUP_TABLE default\n0 0 32",
        "POINT_DATA 8\nFIELD f 1\nvtkGhostType 1 8 unsigned_char\n0 0 0 2 0 0 0 0"
      })
  void hiddenCellsAreLeftOut(String marks) {
    String text =
        "# vtk DataFile Version 3.0\n"
            + "row\n"
            + "ASCII\n"
            + "DATASET STRUCTURED_POINTS\n"
            + "DIMENSIONS 4 2 1\n"
            + "ORIGIN 0 0 0\n"
            + "SPACING 1 1 1\n"
            + marks
            + "\n";
    MeshFile file =
        MeshFiles.read(
            new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)),
            "row.vtk",
            Services.load());
    assertThat(file.mesh().measure()).isEqualTo(2);
    assertThat(file.notes()).anyMatch(note -> note.contains("hidden"));
    assertThat(file.cellFields()).isEmpty();
  }
}
