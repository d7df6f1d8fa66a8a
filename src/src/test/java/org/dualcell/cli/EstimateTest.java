package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An outside solution goes in, and advice for an outside refiner comes out. */
class EstimateTest {
  private static final MeshFile INPUT = MeshFiles.read(Outcome.LSHAPE_MESH);

  @TempDir Path folder;

  private Outcome estimate(Path solution, Object... more) {
    return Outcome.of(
        Stream.concat(
                Stream.of(
                    "estimate",
                    Outcome.LSHAPE,
                    "--solution",
                    solution,
                    "--out",
                    folder.resolve("out")),
                Stream.of(more))
            .toArray());
  }

  private List<double[]> table(String name) throws IOException {
    return Files.readAllLines(folder.resolve("out").resolve(name)).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> Stream.of(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }

  /** u = x + 2 y, in reverse order, with rounded coordinates and one point more. */
  private Path nodes(double shift) throws IOException {
    Mesh mesh = INPUT.mesh();
    List<String> lines =
        new ArrayList<>(List.of(mesh.vertexCount() + 1 + " 2 1 0 # header", "0 0.501 0.502 9"));
    for (int vertex = mesh.vertexCount() - 1; vertex >= 0; vertex--) {
      double x = mesh.coordinate(vertex, 0);
      double y = mesh.coordinate(vertex, 1);
      lines.add(
          String.format(Locale.ROOT, "%d %.4f %.4f %s", lines.size() - 1, x + shift, y, x + 2 * y));
    }
    return Files.write(folder.resolve("u.node"), lines);
  }

  @Test
  void matchesALoneNodeFileByPosition() throws IOException {
    Outcome outcome = estimate(nodes(0));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out()).contains("Status: solved", "is not met");
    assertThat(folder.resolve("out/result.json")).content().contains("\"met\" : false");
    MeshFile written = MeshFiles.read(folder.resolve("out/solution.vtu"));
    double[] u = Objects.requireNonNull(written.vertexFields().get("u")).values();
    for (int vertex = 0; vertex < u.length; vertex++) {
      assertThat(u[vertex])
          .isEqualTo(written.position(vertex, 0) + 2 * written.position(vertex, 1));
    }
  }

  @Test
  void refusesAnotherMeshAndAnUnclearField() throws IOException {
    estimate(nodes(0.01)).isRefusal("u.node", "no point at", "--set mesh=");
    estimate(Outcome.LSHAPE_MESH).isRefusal("no scalar field");
    double[] zero = new double[INPUT.mesh().vertexCount()];
    Path two = folder.resolve("two.msh");
    MeshFiles.write(INPUT.withVertexField("heat", 1, zero).withVertexField("salt", 1, zero), two);
    estimate(two).isRefusal("heat, salt", "--field");
    estimate(two, "--field=haet").isRefusal("'heat'");
  }

  @Test
  void findsTheErrorOfZeroAndKeepsAZeroBasedNumbering() throws IOException {
    Files.writeString(
        folder.resolve("m.node"), "5 2 1 0\n0 0 0 0\n1 1 0 0\n2 1 1 0\n3 0 1 0\n4 .5 .5 0\n");
    Files.writeString(folder.resolve("m.ele"), "4 3 0\n0 0 1 4\n1 1 2 4\n2 2 3 4\n3 3 0 4\n");
    assertThat(
            estimate(folder.resolve("m.node"), "--set", "mesh=" + folder.resolve("m.ele")).status())
        .isZero();
    List<double[]> areas = table("refine.area");
    assertThat(areas.stream().map(row -> (int) row[0])).containsExactly(4, 0, 1, 2, 3);
    assertThat(areas.stream().skip(1).filter(row -> row[1] > 0 && row[1] < 0.25).map(row -> row[0]))
        .isNotEmpty()
        .containsExactlyElementsOf(table("marked.txt").stream().map(row -> row[0]).toList());
    // The integral of u on the unit square is 0.035144, by its Fourier series.
    assertThat(table("indicators.txt").stream().mapToDouble(row -> row[2]).sum())
        .isCloseTo(0.035144, withinPercentage(15));
  }

  @ParameterizedTest
  @ValueSource(strings = {"adapt.max-levels=2", "adapt.max-vertices=150"})
  void solveNumbersTheCellsAsItsLastMeshDoes(String limit) throws IOException {
    Outcome outcome =
        Outcome.of(
            "solve",
            Outcome.LSHAPE,
            "--set",
            limit,
            "--set=output.refiner-files=true",
            "--out",
            folder.resolve("out"));
    assertThat(outcome.status()).as(outcome.err()).isEqualTo(3);
    MeshFile last = MeshFiles.read(folder.resolve("out/mesh.msh"));
    assertThat(table("indicators.txt").stream().map(row -> (long) row[0]))
        .containsExactlyElementsOf(
            IntStream.range(0, last.mesh().cellCount())
                .mapToObj(last::cellNumber)
                .sorted()
                .toList());
    assertThat(table("marked.txt")).isNotEmpty();
  }
}
