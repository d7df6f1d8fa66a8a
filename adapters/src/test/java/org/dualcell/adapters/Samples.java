package org.dualcell.adapters;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;

/** Meshes and files for the tests of the formats. */
final class Samples {
  static final Path FORMS = Path.of(System.getProperty("dualcell.root"), "testdata", "forms");

  private Samples() {}

  static MeshFile read(String text) {
    return read(text.getBytes(StandardCharsets.UTF_8));
  }

  static MeshFile read(byte[] bytes) {
    return MeshFiles.read(new ByteArrayInputStream(bytes), "given.msh");
  }

  /** MSH 2.2 from rows that are separated by semicolons and lack their numbers. */
  static String msh(String nodes, String elements) {
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
        + section("Nodes", nodes)
        + section("Elements", elements);
  }

  private static String section(String name, String rows) {
    String[] each = rows.split(";", -1);
    return IntStream.range(0, each.length)
        .mapToObj(k -> (k + 1) + " " + each[k] + "\n")
        .collect(
            Collectors.joining("", "$" + name + "\n" + each.length + "\n", "$End" + name + "\n"));
  }

  /** A chain of simplices at a random scale, with scattered parts that overlap if asked to. */
  static MeshFile random(long seed, int dimension, boolean rich) {
    Random random = new Random(seed);
    int cells = 3 + random.nextInt(5);
    double scale = Math.pow(10, random.nextInt(24) - 12);
    double[] points = new double[(cells + dimension) * dimension];
    for (int k = 0; k < points.length; k++) {
      int vertex = k / dimension;
      double angle = vertex * 2 * Math.PI / dimension;
      double ideal =
          k % dimension == 0 ? vertex : k % dimension == 1 ? Math.cos(angle) : Math.sin(angle);
      points[k] = scale * (ideal + 0.1 * random.nextDouble());
    }
    int[] corners =
        IntStream.range(0, cells * (dimension + 1))
            .map(k -> k / (dimension + 1) + k % (dimension + 1))
            .toArray();
    Mesh.Builder builder =
        Mesh.builder(dimension, points, corners)
            .region(
                7,
                rich ? "côté <b> & #1" : "",
                IntStream.range(0, cells).filter(cell -> cell % 2 == 0).toArray())
            .region(
                3,
                "",
                IntStream.range(0, cells)
                    .filter(cell -> rich ? cell % 3 == 0 : cell % 2 == 1)
                    .toArray())
            .boundary(7, rich ? "$EndPhysicalNames" : "", IntStream.range(0, dimension).toArray())
            .boundary(2, "", IntStream.rangeClosed(1, dimension).toArray());
    if (rich) {
      builder.boundary(9, "both", IntStream.range(0, dimension).toArray());
    }
    int components = rich ? 3 : 1;
    return MeshFile.of(builder.build())
        .withVertexField(
            rich ? "flow rate" : "attribute1",
            components,
            random.doubles((long) components * (cells + dimension)).toArray())
        .withCellField("attribute1", 1, random.doubles(cells).toArray());
  }

  /** All that a mesh holds, in a form that compares by value. */
  static List<Object> content(Mesh mesh) {
    return List.of(
        Arrays.toString(mesh.coordinates()),
        Arrays.toString(mesh.cells()),
        mesh.regions(),
        mesh.boundaries(),
        IntStream.range(0, mesh.cellCount()).mapToObj(mesh::cellTags).toList(),
        IntStream.range(0, mesh.facetCount()).mapToObj(mesh::facetTags).toList());
  }

  static List<Object> content(MeshFile file) {
    return List.of(
        content(file.mesh()),
        Stream.concat(file.vertexFields().values().stream(), file.cellFields().values().stream())
            .map(field -> field.name() + Arrays.toString(field.values()))
            .toList(),
        IntStream.range(0, 3 * file.mesh().vertexCount())
            .mapToObj(k -> file.position(k / 3, k % 3))
            .toList());
  }
}
