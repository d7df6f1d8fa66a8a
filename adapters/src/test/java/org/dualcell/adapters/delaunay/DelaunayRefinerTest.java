package org.dualcell.adapters.delaunay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.MeshQuality;
import org.dualcell.Refinement;
import org.dualcell.spi.RefinementRequest;
import org.dualcell.spi.Refiner;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DelaunayRefinerTest {
  private static final double[][] PLACES = {{1, 0}, {1e-7, 0}, {100, 5e5}};

  private static Refinement refinement(Mesh mesh, Marks marks) {
    return new DelaunayRefiner().refine(new RefinementRequest(mesh, marks));
  }

  private static Mesh refine(Mesh mesh, Marks marks) {
    return Contract.check(refinement(mesh, marks));
  }

  private static Marks marks(Mesh mesh, IntToDoubleFunction pieces) {
    double[] all = IntStream.range(0, mesh.cellCount()).mapToDouble(pieces).toArray();
    int[] cells = IntStream.range(0, all.length).filter(cell -> all[cell] > 1).toArray();
    return Marks.of(cells, Arrays.stream(cells).mapToDouble(cell -> all[cell]).toArray());
  }

  private static Marks scattered(Mesh mesh, Random random) {
    return marks(mesh, cell -> random.nextInt(4) > 0 ? 1 : Math.pow(12, random.nextDouble()));
  }

  private static Marks around(Mesh mesh, int vertex, double pieces) {
    return marks(
        mesh,
        cell -> IntStream.range(0, 3).anyMatch(k -> mesh.vertex(cell, k) == vertex) ? pieces : 1);
  }

  private static double finest(Mesh mesh) {
    return Math.sqrt(
        IntStream.range(0, mesh.cellCount()).mapToDouble(mesh::measure).min().orElseThrow());
  }

  private static Mesh unstructured() {
    Mesh grid = Shapes.grid(3, 1);
    Mesh coarse = refine(grid, marks(grid, cell -> 23));
    return refine(coarse, marks(coarse, cell -> 5));
  }

  @Test
  void isProvidedForTrianglesOnly() {
    assertThat(ServiceLoader.load(Refiner.class))
        .anyMatch(
            found -> found.id().equals("delaunay") && found.supports(2) && !found.supports(3));
    Mesh solid =
        Mesh.of(3, new double[] {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, new int[] {0, 1, 2, 3});
    assertThatThrownBy(() -> refinement(solid, Marks.of(0))).hasMessageContaining("2D");
  }

  @Test
  void refusesFoldedCells() {
    Mesh folded = Mesh.of(2, new double[] {0, 0, 1, 0, 0, 1, 1, 1}, new int[] {0, 1, 2, 0, 1, 3});
    assertThatThrownBy(() -> refinement(folded, Marks.of())).hasMessageContaining("folded");
  }

  @Property(seed = "1", tries = 60)
  void refinesAnyMeshAnywhere(@ForAll long seed) {
    Random random = new Random(seed);
    double[] place = PLACES[random.nextInt(3)];
    Mesh mesh = Shapes.ragged(random, place[0], place[1]);
    Mesh conforming = refine(mesh, Marks.of());
    assertThat(refine(conforming, Marks.of()).cells()).isEqualTo(conforming.cells());
    for (int level = 0; level < 3; level++) {
      Marks marks = scattered(mesh, random);
      Mesh finer = refine(mesh, marks);
      assertThat(refinement(mesh, marks).mesh().coordinates()).isEqualTo(finer.coordinates());
      Set<List<Integer>> cells = new HashSet<>();
      IntStream.range(0, finer.cellCount()).forEach(cell -> cells.add(corners(finer, cell)));
      for (int cell : marks.cells()) {
        assertThat(cells.contains(corners(mesh, cell))).as("marked cell survives").isFalse();
      }
      mesh = finer;
    }
  }

  private static List<Integer> corners(Mesh mesh, int cell) {
    return IntStream.range(0, 3).map(k -> mesh.vertex(cell, k)).sorted().boxed().toList();
  }

  @Property(seed = "2", tries = 20)
  void keepsAnglesAndLinearFields(@ForAll long seed) {
    Random random = new Random(seed);
    double[] place = PLACES[random.nextInt(3)];
    Mesh mesh = Shapes.moved(Shapes.grid(3, 0.7), place[0], place[1]);
    for (int level = 0; level < 6; level++) {
      Refinement refinement = refinement(mesh, scattered(mesh, random));
      double[] moved = refinement.transfer(linear(mesh, place[0]));
      mesh = Contract.check(refinement);
      assertThat(moved).containsExactly(linear(mesh, place[0]), within(1e-12));
      assertThat(MeshQuality.of(mesh).minAngle()).isGreaterThan(24.999);
    }
  }

  private static double[] linear(Mesh mesh, double scale) {
    double[] origin = Contract.point(mesh, 0);
    return IntStream.range(0, mesh.vertexCount())
        .mapToObj(vertex -> Contract.point(mesh, vertex))
        .mapToDouble(point -> (point[0] - origin[0] + 2 * (point[1] - origin[1])) / scale)
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(doubles = {2.2, 2.5, 3, 4, 6, 20})
  void givesThePiecesAskedFor(double pieces) {
    for (Mesh mesh : List.of(unstructured(), Shapes.grid(24, 1))) {
      Mesh finer = refine(mesh, marks(mesh, cell -> pieces));
      assertThat(lowerCells(finer)).isCloseTo(pieces * lowerCells(mesh), withinPercentage(10));
      assertThat((double) finer.cellCount())
          .isCloseTo(pieces * mesh.cellCount(), withinPercentage(10));
    }
  }

  private static double lowerCells(Mesh mesh) {
    return (double)
        IntStream.range(0, mesh.cellCount())
            .filter(cell -> Contract.centroid(mesh, cell)[1] < 0.5)
            .count();
  }

  @Test
  void followsPiecesThatVary() {
    Mesh mesh = unstructured();
    Mesh finer = refine(mesh, marks(mesh, cell -> Contract.centroid(mesh, cell)[1] < 0.5 ? 3 : 9));
    assertThat(lowerCells(finer)).isCloseTo(3 * lowerCells(mesh), withinPercentage(10));
  }

  @Test
  void leavesAPoorMeshAloneAwayFromTheMarks() {
    Mesh mesh = Shapes.grid(40, 0.1);
    Mesh finer = refine(mesh, Marks.of(mesh.locate(0.51, 0.051)));
    assertThat(finer.vertexCount() - mesh.vertexCount()).isBetween(1, 100);
  }

  @Test
  void flipsRatherThanAddsVertices() {
    double[] kite = {0, 0, 1, -0.7, 2, 0, 1, 0.7};
    Mesh mesh = Mesh.of(2, kite, new int[] {0, 1, 2, 0, 2, 3});
    assertThat(MeshQuality.of(mesh).delaunay()).isFalse();
    assertThat(refine(mesh, Marks.of()).vertexCount()).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 0, 1e-20", "1, 0, 12, 1e-12", "1e-7, 0, 2, 1e-19", "100, 5e5, 12, 2e-6"})
  void gradesAsDeepAsPrecisionAllows(double scale, double offset, int vertex, double size) {
    Mesh mesh = Shapes.moved(Shapes.grid(4, 1), scale, offset);
    for (int level = 0; level < 40; level++) {
      mesh = refine(mesh, around(mesh, vertex, 16));
    }
    assertThat(finest(mesh)).isLessThan(size);
    assertThat(mesh.vertexCount()).isLessThan(4000);
    assertThat(MeshQuality.of(mesh).minAngle()).isGreaterThan(24.999);
  }

  @Test
  void gradesTowardsTheEndOfACrack() {
    double[] coordinates = {0, 0, 1, 0, 0, 1, -1, 0, 0, -1, 1, 1e-17};
    Mesh mesh = Mesh.of(2, coordinates, new int[] {0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5});
    for (int level = 0; level < 20; level++) {
      mesh = refine(mesh, around(mesh, 0, 16));
    }
    assertThat(finest(mesh)).isLessThan(1e-10);
    assertThat(MeshQuality.of(mesh).minAngle()).isGreaterThan(24.999);
  }

  @Test
  void returnsAMeshThatIsTooFineToSplit() {
    Mesh mesh = Shapes.moved(Shapes.grid(4, 1), 1e-6, 5e5);
    assertThat(refine(mesh, marks(mesh, cell -> 4)).cells()).isEqualTo(mesh.cells());
  }

  @Property(seed = "3", tries = 20)
  void endsInSharpCorners(@ForAll long seed) {
    Random random = new Random(seed);
    double[] degrees =
        random.doubles(1 + random.nextInt(4)).map(u -> 85 * Math.pow(1e-3, u)).toArray();
    Mesh mesh = Shapes.fan(random, random.nextInt(2) * 5e5, degrees);
    assertThat(refine(mesh, Marks.of()).vertexCount()).isLessThan(200);
    for (int level = 0; level < 12; level++) {
      mesh = refine(mesh, level % 4 == 0 ? scattered(mesh, random) : around(mesh, 0, 16));
    }
    assertThat(mesh.vertexCount()).isLessThan(40_000);
  }

  @Test
  void theOrderOfTasksChangesNoBit() {
    Mesh mesh = Shapes.grid(3, 1);
    double[] pieces = new double[mesh.cellCount()];
    Arrays.fill(pieces, 3000);
    Marks marks = Marks.of(IntStream.range(0, pieces.length).toArray(), pieces);
    Tasks scrambled =
        (count, task) ->
            IntStream.range(0, count).parallel().forEach(k -> task.accept(count - 1 - k));
    Mesh serial = refinement(mesh, marks).mesh();
    Mesh shared =
        Contract.check(new DelaunayRefiner().refine(new RefinementRequest(mesh, marks, scrambled)));
    assertThat(serial.vertexCount()).isGreaterThan(20_000);
    assertThat(shared.coordinates()).isEqualTo(serial.coordinates());
    assertThat(shared.cells()).isEqualTo(serial.cells());
  }

  @ParameterizedTest
  @ValueSource(doubles = {28, 33})
  void reachesLargerAnglesEverywhere(double angle) {
    Mesh mesh = Shapes.grid(3, 0.02);
    double[] pieces = {300, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 40};
    Demand demand = new Demand(pieces, angle, cell -> true, Demand.Limits.NONE);
    Mesh finer = Contract.check(QualityRefinement.refine(mesh, demand, Tasks.SERIAL));
    assertThat(MeshQuality.of(finer).minAngle()).isGreaterThan(angle - 1e-6);
    assertThat(finer.cellCount()).isLessThan(3000);
  }
}
