package org.dualcell.adapters.mesher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshQuality;
import org.dualcell.Meshing;
import org.dualcell.Outline;
import org.dualcell.Outline.Point;
import org.dualcell.Outline.Segment;
import org.dualcell.Part;
import org.dualcell.adapters.jts.Outlines;
import org.dualcell.spi.MeshReadRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.algorithm.Angle;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

class TinfourMesherTest {
  private static final Meshing MESHING = Meshing.of(new TinfourMesher());
  private static final GeometryFactory JTS = new GeometryFactory();
  private static final String SQUARE = "4 2 0 0\n1 0 0\n2 2 0\n3 2 2\n4 0 2\n";

  /** Scale, x and y. */
  private static final double[][] PLACES = {
    {1, 0, 0}, {1e-10, 0, 0}, {1e-3, 1, 1}, {100, 5e5, 5e6}
  };

  @Property(tries = 60, seed = "1")
  void meshesPolygonsWithHoles(@ForAll long seed) {
    Random random = new Random(seed);
    double[] place = PLACES[random.nextInt(PLACES.length)];
    Polygon polygon =
        JTS.createPolygon(
            star(random, place, 0, 1),
            new LinearRing[] {star(random, place, -0.17, 0.15), star(random, place, 0.17, 0.15)});
    double size = place[0] * random.nextDouble(0.05, 0.5);
    double angle = random.nextInt(20, 34);
    Mesh mesh =
        MESHING.withSize(size).withMinAngle(angle).mesh(Outlines.of(polygon, "star")).mesh();
    assertThat(mesh.measure()).isCloseTo(polygon.getArea(), withinPercentage(1e-7));
    assertThat(length(mesh, 1))
        .isCloseTo(polygon.getExteriorRing().getLength(), withinPercentage(1e-7));
    assertThat(length(mesh, 3))
        .isCloseTo(polygon.getInteriorRingN(1).getLength(), withinPercentage(1e-7));
    assertThat(MeshQuality.of(mesh).delaunay()).isTrue();
    assertThat(IntStream.range(0, mesh.vertexCount()).mapToObj(vertex -> at(mesh, vertex)))
        .contains(polygon.getCoordinates());
    if (sharpest(polygon) > 60) {
      assertThat(MeshQuality.of(mesh).minAngle()).isGreaterThan(angle - 1e-4);
    }
    for (int side = 0; side < 3 * mesh.cellCount(); side++) {
      assertThat(
              at(mesh, mesh.vertex(side / 3, side % 3))
                  .distance(at(mesh, mesh.vertex(side / 3, (side + 1) % 3))))
          .isLessThan(size * (1 + 1e-12));
    }
  }

  /** On a lattice, segments overlap, repeat, and cross three at a time. */
  @Property(tries = 60, seed = "2")
  void keepsEverySegmentOfATangle(@ForAll long seed) {
    Random random = new Random(seed);
    double[] place = PLACES[random.nextInt(PLACES.length)];
    double turn = random.nextBoolean() ? 0 : random.nextDouble();
    BiFunction<Integer, Integer, Point> lattice =
        (i, j) ->
            new Point(place[1] + place[0] * (i - turn * j), place[2] + place[0] * (j + turn * i));
    List<Point> corners =
        List.of(lattice.apply(0, 0), lattice.apply(6, 0), lattice.apply(6, 6), lattice.apply(0, 6));
    Supplier<Point> any = () -> lattice.apply(random.nextInt(7), random.nextInt(7));
    List<Segment> segments =
        IntStream.range(0, 16)
            .mapToObj(
                k ->
                    k < 4
                        ? new Segment(corners.get(k), corners.get((k + 1) % 4), k + 1)
                        : new Segment(any.get(), any.get(), k + 1))
            .toList();
    Mesh mesh =
        MESHING
            .mesh(
                new Outline(
                    "tangle", List.of(any.get(), any.get()), segments, List.of(), List.of(), false))
            .mesh();
    assertThat(mesh.measure())
        .isCloseTo(36 * (1 + turn * turn) * place[0] * place[0], withinPercentage(1e-7));
    assertThat(MeshQuality.of(mesh).delaunay()).isTrue();
    for (Segment segment : segments) {
      assertThat(length(mesh, segment.tag()))
          .isCloseTo(
              Math.hypot(
                  segment.to().x() - segment.from().x(), segment.to().y() - segment.from().y()),
              within(1e-8 * place[0]));
    }
  }

  @Test
  void readsRegionsLimitsAndUnmarkedWalls() throws IOException {
    MeshFile file =
        mesh(
            "a.poly",
            SQUARE.replace("4 2 0 0", "5 2 0 0")
                + "5 9 9\n"
                + "5 1\n"
                + "1 1 2 7\n"
                + "2 2 3 0\n"
                + "3 3 4 0\n"
                + "4 4 1 0\n"
                + "5 1 3 0\n"
                + "0\n"
                + "3\n"
                + "1 1.5 .5 4 .001\n"
                + "2 .5 1.5 6 -1\n"
                + "3 -1 0 8 0\n");
    Mesh mesh = file.mesh();
    assertThat(mesh.regions()).extracting(Part::tag).containsExactly(4, 6);
    assertThat(mesh.boundaries()).extracting(Part::tag).containsExactly(7);
    assertThat(areas(mesh, 4).getSum()).isCloseTo(2, within(1e-12));
    assertThat(areas(mesh, 4).getMax()).isLessThanOrEqualTo(0.001);
    assertThat(areas(mesh, 6).getMax()).isGreaterThan(0.004);
    assertThat(file.notes()).hasSize(2);
  }

  @Test
  void aSeedOnASegmentGetsANote() throws IOException {
    MeshFile file =
        mesh(
            "a.poly",
            SQUARE
                + """
                5 0
                1 1 2
                2 2 3
                3 3 4
                4 4 1
                5 1 3
                1
                1 1 1
                """);
    assertThat(file.notes()).anyMatch(note -> note.contains("(1.0, 1.0) lies on the outline"));
  }

  @Test
  void joinsPolygonsAtTJunctions() throws IOException {
    Mesh mesh =
        mesh(
                "a.wkt",
                "SRID=1;POLYGON ((0 0, 3 0, 3 1, 0 0))\n"
                    + "MULTIPOLYGON (((0 0, .9 .3, 0 1, 0 0)), ((.9 .3, 3 1, 0 1, .9 .3)))")
            .mesh();
    assertThat(areas(mesh, 2).getSum()).isCloseTo(0.45, within(1e-12));
    assertThat(mesh.facetCount()).isEqualTo(mesh.boundaryFacetCount());
    assertThat(length(mesh, 1) + length(mesh, 2) + length(mesh, 3)).isCloseTo(8, within(1e-12));
  }

  @Test
  void meshesPointsAndSharpCorners(@TempDir Path folder) throws IOException {
    Path nodes = Files.writeString(folder.resolve("a.node"), SQUARE);
    Path poly = Files.writeString(folder.resolve("a.poly"), "0 2 0 0\n3 0\n1 1 2\n2 2 3\n3 3 1\n");
    Path wedge =
        Files.writeString(
            folder.resolve("a.wkt"), "POLYGON ((0 0, 1 0, 1 .001, 0 0))", StandardCharsets.UTF_16);
    Map.of(nodes, 4.0, poly, 2.0, wedge, 5e-4)
        .forEach(
            (file, area) ->
                assertThat(MESHING.mesh(MESHING.outline(file).orElseThrow()).mesh().measure())
                    .isCloseTo(area, withinPercentage(1e-9)));
    assertThat(mesh("a.wkt", "MULTIPOINT (0 0, 1 0, 2 0, 1 1, 0 2, 0 0, .5 .5)").mesh().measure())
        .isCloseTo(2, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.wkt|POLYGON ((0 0, 1 1, 1 0, 0 1, 0 0))|self-intersection near (0.5, 0.5)",
        "a.wkt|POLYGON ((0 0, 2 0, 0 2, 0 0)) POLYGON ((0 0, 3 0, 0 1, 0 0))|1 and 2 overlap",
        "a.wkt|POLYGON ((0 0, 1 0, 1 1, 0 1))|not valid WKT",
        "a.wkt|POLYGON ((0 0, 1 0, 1 1, 0 0)) rest|geometry 2",
        "a.wkt|POLYGON EMPTY|no area",
        "a.wkt|MULTIPOINT (0 0, 1 1, 2 2)|no area",
        "a.wkt|LINESTRING (0 0, 1 0, 1 1)|no area",
        "a.poly|8 3 0 0|TetGen",
        "a.poly|0 2 0 0|.node",
        "a.poly|1 2/1 0 0/1 0/1 1 2|vertex 2"
      })
  void refuses(String name, String text, String cause) {
    assertThatThrownBy(() -> mesh(name, text.replace('/', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(name, cause);
  }

  private static MeshFile mesh(String name, String text) throws IOException {
    MeshReadRequest source =
        MeshReadRequest.of(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), name);
    return MESHING.mesh(new TinfourMesher().read(source).orElseThrow());
  }

  private static LinearRing star(Random random, double[] place, double centre, double radius) {
    int count = random.nextInt(6, 20);
    double depth = random.nextDouble(0.01, 0.5);
    Coordinate[] ring = new Coordinate[count + 1];
    for (int k = 0; k < count; k++) {
      double turn = 2 * Math.PI * (k + random.nextDouble(0.5)) / count;
      double reach = radius * (1 - random.nextDouble(depth));
      ring[k] =
          new Coordinate(
              place[1] + place[0] * (centre + reach * Math.cos(turn)),
              place[2] + place[0] * reach * Math.sin(turn));
    }
    ring[count] = ring[0];
    return JTS.createLinearRing(ring);
  }

  private static double sharpest(Polygon polygon) {
    double least = Math.PI;
    for (int part = 0; part < 3; part++) {
      Coordinate[] ring = polygon.getBoundary().getGeometryN(part).getCoordinates();
      for (int k = 1; k < ring.length; k++) {
        least =
            Math.min(
                least, Angle.angleBetween(ring[k - 1], ring[k], ring[k % (ring.length - 1) + 1]));
      }
    }
    return Math.toDegrees(least);
  }

  private static Coordinate at(Mesh mesh, int vertex) {
    return new Coordinate(mesh.coordinate(vertex, 0), mesh.coordinate(vertex, 1));
  }

  private static double length(Mesh mesh, int tag) {
    return IntStream.range(0, mesh.facetCount())
        .filter(facet -> mesh.facetTags(facet).contains(tag))
        .mapToDouble(mesh::facetMeasure)
        .sum();
  }

  private static DoubleSummaryStatistics areas(Mesh mesh, int tag) {
    return IntStream.range(0, mesh.cellCount())
        .filter(cell -> mesh.cellTags(cell).contains(tag))
        .mapToDouble(mesh::measure)
        .summaryStatistics();
  }
}
