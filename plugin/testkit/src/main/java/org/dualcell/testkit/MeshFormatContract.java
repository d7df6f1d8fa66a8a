package org.dualcell.testkit;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every {@link MeshFormat} promises, tried in each variant and dimension that it reads. */
public abstract class MeshFormatContract {
  /** For subclasses. */
  protected MeshFormatContract() {}

  /** The format under test. */
  protected abstract MeshFormat format();

  /** The variants that it reads as well as writes; by default, all. */
  protected List<String> readableVariants() {
    return format().variants();
  }

  /** There is an extension, and all are in lower case and without the dot. */
  @Test
  public void namesItsExtensions() {
    assertFalse(format().extensions().isEmpty(), "no extension");
    for (String extension : format().extensions()) {
      assertEquals(extension.toLowerCase(Locale.ROOT), extension);
      assertFalse(extension.startsWith("."), extension + " starts with a dot");
    }
  }

  /** The cells come back; so do parts, names and fields, unless writing gave a note. */
  @Test
  public void readsWhatItWrote(@TempDir Path folder) throws IOException {
    MeshFormat format = format();
    for (Mesh mesh : Samples.meshes(format::supports)) {
      MeshFile plain = MeshFile.of(mesh);
      MeshFile filled =
          plain.withVertexField("u", 1, new Random(1).doubles(mesh.vertexCount()).toArray());
      for (String variant : Stream.concat(Stream.of(""), readableVariants().stream()).toList()) {
        roundTrip(new MeshWriteRequest(plain, file(folder), variant));
        roundTrip(new MeshWriteRequest(filled, file(folder), variant));
      }
    }
  }

  /** Faulty content gives an {@link InputException} that names the file. */
  @Test
  public void refusesFaultyContent(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(file(folder), "this is no mesh\n");
    try (MeshReadRequest request = MeshReadRequest.open(file)) {
      assertFalse(format().recognizes(request.start()), "recognizes plain prose as its own");
      InputException fault = assertThrows(InputException.class, () -> format().read(request));
      assertTrue(String.valueOf(fault.getMessage()).contains("sample."), "names no file: " + fault);
    }
  }

  private void roundTrip(MeshWriteRequest written) throws IOException {
    List<String> notes = format().write(written);
    MeshFile read;
    try (MeshReadRequest request = MeshReadRequest.open(written.file())) {
      read = format().read(request);
      assertDoesNotThrow(() -> request.input().available(), "the request was closed");
    }
    Mesh mesh = written.content().mesh();
    Mesh copy = read.mesh();
    assertEquals(mesh.vertexCount(), copy.vertexCount(), "vertices");
    assertEquals(mesh.cellCount(), copy.cellCount(), "cells");
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int twin = copy.locate(Samples.centroid(mesh, cell));
      assertTrue(twin >= 0, "cell " + cell + " is lost");
      assertEquals(
          mesh.measure(cell),
          copy.measure(twin),
          1e-6 * mesh.measure(cell),
          "the size of cell " + cell);
    }
    if (notes.isEmpty()) {
      Samples.requireSameParts(mesh, copy);
      assertEquals(mesh.regions(), copy.regions(), "the regions");
      assertEquals(mesh.boundaries(), copy.boundaries(), "the boundary parts");
      assertTrue(
          read.vertexFields().keySet().containsAll(written.content().vertexFields().keySet()),
          "a field is lost without a note");
    }
  }

  private Path file(Path folder) throws IOException {
    return Files.createTempDirectory(folder, "case")
        .resolve("sample." + format().extensions().get(0));
  }
}
