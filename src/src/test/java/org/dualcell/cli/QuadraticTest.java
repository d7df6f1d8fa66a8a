package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.cli.output.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code estimate} judges a solution of degree 2 as such. */
class QuadraticTest {

  /** u = x^2 + x y, whose integral is 7 / 12. */
  private static final String SQUARE =
      """
      mesh = "square.ele"
      [equation]
      source = -2
      [boundary.default]
      value = "x^2 + x*y"
      [goal]
      tolerance = 1e-9
      """;

  private static final double LSHAPE = 0.2140758026877;

  @TempDir Path folder;

  private Outcome estimate(Path input, Path solution, Object... more) {
    List<Object> words =
        new ArrayList<>(
            List.of("estimate", input, "--solution", solution, "--out", folder.resolve("judged")));
    words.addAll(List.of(more));
    return Outcome.of(words.toArray());
  }

  private Json goal() throws IOException {
    return Figures.goals(folder.resolve("judged")).get(0);
  }

  private Path square() throws IOException {
    Files.writeString(folder.resolve("square.node"), "4 2 0 0\n1 0 0\n2 1 0\n3 1 1\n4 0 1\n");
    Files.writeString(folder.resolve("square.ele"), "2 3 0\n1 1 2 3\n2 1 3 4\n");
    return Files.writeString(folder.resolve("square.toml"), SQUARE);
  }

  /** A function on that square's two triangles, in a format. */
  private Path written(String format, DoubleBinaryOperator u) throws IOException {
    StringBuilder places = new StringBuilder();
    StringBuilder values = new StringBuilder();
    for (int k = 0; k < 9; k++) {
      int row = k / 3;
      String number = format.equals("vtu") ? "" : k + 1 + " ";
      double value = u.applyAsDouble(k % 3 / 2.0, row / 2.0);
      places.append(
          "%s%s %s %s\n"
              .formatted(number, k % 3 / 2.0, row / 2.0, format.equals("node") ? value : 0));
      values.append(number).append(value).append('\n');
    }
    String frame =
        switch (format) {
          case "node" -> "9 2 1 0\n%s";
          case "msh" ->
              """
              $MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n9\n%s$EndNodes
              $Elements\n2\n1 9 2 1 1 1 3 9 2 6 5\n2 9 2 1 1 1 9 7 5 8 4\n$EndElements
              $NodeData\n1\n"u"\n1\n0\n3\n0\n1\n9\n%s$EndNodeData
              """;
          default ->
              """
              <VTKFile type="UnstructuredGrid"><UnstructuredGrid>
              <Piece NumberOfPoints="9" NumberOfCells="2">
              <Points><DataArray type="Float64" NumberOfComponents="3" format="ascii">%s</DataArray></Points>
              <Cells>
              <DataArray type="Int32" Name="connectivity" format="ascii">0 2 8 1 5 4 0 8 6 4 7 3</DataArray>
              <DataArray type="Int32" Name="offsets" format="ascii">6 12</DataArray>
              <DataArray type="UInt8" Name="types" format="ascii">22 22</DataArray>
              </Cells>
              <PointData><DataArray type="Float64" Name="u" format="ascii">%s</DataArray></PointData>
              </Piece></UnstructuredGrid></VTKFile>
              """;
        };
    return Files.writeString(folder.resolve("u." + format), frame.formatted(places, values));
  }

  @ParameterizedTest
  @ValueSource(strings = {"node", "msh", "vtu"})
  void theValuesOnEdgesCount(String format) throws IOException {
    Outcome exact = estimate(square(), written(format, (x, y) -> x * x + x * y));
    assertThat(exact.status()).as(exact.err()).isZero();
    assertThat(goal().number("value").orElseThrow()).isCloseTo(7 / 12.0, within(1e-13));
    assertThat(goal().flag("met")).contains(true);

    // The basis function of the diagonal's middle has the integral 1 / 3.
    estimate(square(), written(format, (x, y) -> x * x + x * y + (x == 0.5 && y == 0.5 ? 0.3 : 0)));
    assertThat(goal().number("value").orElseThrow()).isCloseTo(7 / 12.0 + 0.1, within(1e-13));
    assertThat(goal().number("estimate").orElseThrow()).isCloseTo(-0.1, within(1e-9));
    assertThat(goal().flag("met")).contains(false);
  }

  /** The improved solution of degree 2 is that of quadratic elements. */
  @ParameterizedTest
  @ValueSource(ints = {100, 600, 3000})
  void theEffectivityOnTheLShapeIsNearOne(int vertices) throws IOException {
    Outcome.of(
        "solve",
        Outcome.LSHAPE,
        "--out",
        folder,
        "--set=estimator.degree=2",
        "--set=adapt.target=corrected",
        "--set=adapt.max-vertices=" + vertices,
        "--set=goal.tolerance=1e-12");
    MeshFile sampled = MeshFiles.read(folder.resolve("improved.vtu"));
    Mesh points = sampled.mesh();
    double[] u = sampled.vertexFields().get("improved").values();
    List<String> lines = new ArrayList<>(List.of(u.length + " 2 1 0"));
    for (int k = 0; k < u.length; k++) {
      lines.add(k + " " + points.coordinate(k, 0) + " " + points.coordinate(k, 1) + " " + u[k]);
    }
    Outcome outcome =
        estimate(
            Outcome.LSHAPE,
            Files.write(folder.resolve("u.node"), lines),
            "--set=mesh=" + folder.resolve("mesh.msh"));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    double error = LSHAPE - goal().number("value").orElseThrow();
    assertThat(goal().number("estimate").orElseThrow() / error).isCloseTo(1, within(0.2));
    Figures.holds(goal(), LSHAPE);
  }

  @Test
  void anotherDegreeIsRefusedByName() throws IOException {
    List<String> lines = new ArrayList<>(List.of("16 2 1 0"));
    for (int k = 0; k < 16; k++) {
      int row = k / 4;
      lines.add(k + " " + k % 4 / 3.0 + " " + row / 3.0 + " 0");
    }
    estimate(square(), Files.write(folder.resolve("u.node"), lines))
        .isRefusal("u.node", "degree 3", "degree 1 or 2");
  }
}
