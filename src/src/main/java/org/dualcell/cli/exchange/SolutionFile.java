package org.dualcell.cli.exchange;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.EdgeField;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.PointValues;
import org.dualcell.Services;
import org.dualcell.Spelling;

/** An outside code's values at points, which are matched to a mesh's vertices by position. */
public final class SolutionFile {
  /** A point may miss its vertex by this share of the shortest edge there, at most. */
  private static final double EDGE_SHARE = 0.25;

  /** Nor by more than this share of the mesh's extent, plus what six digits lose. */
  private static final double EXTENT_SHARE = 1e-3;

  private static final double SIX_DIGITS = 1e-5;

  private static final String REMEDY =
      "; give the case the mesh that the solution was computed on, as with --set mesh=FILE";

  private final String file;
  private final List<String> doubts;
  private final double[] positions;
  private final IntToLongFunction numbers;
  private final Map<String, double[]> fields;
  private final OptionalInt cells;
  private final Function<String, Optional<EdgeField>> edges;

  /**
   * A field on a mesh.
   *
   * @param middles as {@link org.dualcell.Run#judge} takes them
   */
  public record Values(double[] atVertices, double[] middles) {
    /** 1 or 2. */
    public int degree() {
      return middles.length == 0 ? 1 : 2;
    }
  }

  private SolutionFile(
      String file,
      List<String> doubts,
      double[] positions,
      IntToLongFunction numbers,
      Map<String, double[]> fields,
      OptionalInt cells,
      Function<String, Optional<EdgeField>> edges) {
    this.edges = edges;
    this.file = file;
    this.doubts = doubts;
    this.positions = positions;
    this.numbers = numbers;
    this.fields = fields;
    this.cells = cells;
  }

  /** Reads the scalar vertex fields of a mesh file, or the attributes of a .node file. */
  public static SolutionFile read(Path file, Services services) {
    return MeshFiles.points(file, services)
        .map(points -> of(file.toString(), points))
        .orElseGet(() -> of(file.toString(), MeshFiles.read(file, services)));
  }

  /** Values at bare points, with their name in messages. */
  public static SolutionFile of(String name, PointValues points) {
    return new SolutionFile(
        name,
        List.of(),
        points.positions(),
        point -> points.numbers()[point],
        points.fields(),
        OptionalInt.empty(),
        field -> Optional.empty());
  }

  /** The same for the scalar vertex fields of a mesh. */
  public static SolutionFile of(String name, MeshFile content) {
    Map<String, double[]> fields = new LinkedHashMap<>();
    content.vertexFields().values().stream()
        .filter(field -> field.components() == 1)
        .forEach(field -> fields.put(field.name(), field.values()));
    return new SolutionFile(
        name,
        content.warnings(),
        NearestPoints.positions(content),
        content::vertexNumber,
        fields,
        OptionalInt.of(content.mesh().cellCount()),
        content::edgeField);
  }

  /**
   * A field's finite value at each vertex of a mesh, and if it is quadratic on each edge.
   *
   * @param name may be empty if there is only one field
   * @throws InputException if the field is not there, belongs to another mesh, or has another
   *     degree
   */
  public Values valuesOn(MeshFile target, Optional<String> name, Consumer<String> warnings) {
    doubts.forEach(doubt -> warnings.accept("in the solution's file: " + doubt));
    String chosen = fieldNamed(name);
    double[] field = Objects.requireNonNull(fields.get(chosen));
    Mesh mesh = target.mesh();
    double[] values = new double[mesh.vertexCount()];
    if (field.length < values.length
        || (field.length > values.length && cells.orElse(mesh.cellCount()) != mesh.cellCount())) {
      throw fault(
          "it has "
              + field.length
              + " points, but the case's mesh has "
              + values.length
              + " vertices"
              + REMEDY);
    }
    double[] places = NearestPoints.positions(target);
    double[] radii = radii(mesh, places);
    double[] points = inUnitOf(places, mesh.scale());
    if (mesh.dimension() == 2 && level(places) && level(points)) {
      Arrays.setAll(points, k -> k % 3 == 2 ? places[2] : points[k]);
    }
    NearestPoints search = new NearestPoints(points);
    int[] matches = new int[values.length];
    for (int vertex = 0; vertex < values.length; vertex++) {
      List<Integer> found = search.nearest(places, vertex, radii[vertex]);
      if (found.isEmpty()) {
        throw fault(
            "it has no point at "
                + describe(target, vertex)
                + REMEDY
                + ", or write coordinates with more digits");
      }
      matches[vertex] = choose(found, field, target, vertex);
      values[vertex] = field[matches[vertex]];
      if (!Double.isFinite(values[vertex])) {
        throw fault(
            "it has no finite value at " + describe(target, vertex) + "; give one at every vertex");
      }
    }
    double[] middles =
        (cells.isEmpty()
                ? Optional.<EdgeValues>of(new EdgeValues.Located(mesh, places, search, field))
                : edges.apply(chosen).map(own -> EdgeValues.listed(own, matches)))
            .map(own -> middles(own, target))
            .orElse(new double[0]);
    if (IntStream.range(1, mesh.cellCount())
        .anyMatch(cell -> target.cellNumber(cell) == target.cellNumber(cell - 1))) {
      warnings.accept(
          "the mesh's cells were split into simplices, and the solution is judged as a polynomial"
              + " on each of those");
    }
    if (field.length > values.length && cells.isEmpty() && middles.length == 0) {
      warnings.accept(
          file
              + " has "
              + (field.length - values.length)
              + " points that are no vertices of the case's mesh; their values are not used");
    }
    return new Values(values, middles);
  }

  private double[] middles(EdgeValues given, MeshFile target) {
    int degree = given.degree();
    if (degree != 1 && degree != 2) {
      throw fault(
          (degree == EdgeField.OTHER
                  ? "it has Bezier elements"
                  : "the solution has degree " + degree)
              + ", but only Lagrange elements of degree 1 or 2 can be judged; solve with those");
    }
    Mesh mesh = target.mesh();
    int count = degree == 1 ? 0 : mesh.dimension() * (mesh.dimension() + 1) / 2;
    double[] middles = new double[count * mesh.cellCount()];
    for (int k = 0; k < middles.length; k++) {
      int from = EdgeValues.end(mesh, k / count, k % count, 0);
      int to = EdgeValues.end(mesh, k / count, k % count, 1);
      middles[k] = given.middle(from, to).orElse(Double.NaN);
      if (!Double.isFinite(middles[k])) {
        throw fault(
            "the solution has degree 2, but not one finite value between "
                + describe(target, from)
                + " and "
                + describe(target, to)
                + "; give one in the middle of every edge of the case's triangles or tetrahedra");
      }
    }
    return middles;
  }

  /**
   * The points in the unit of a scaled mesh. They may have the unit of its file or that of the
   * case, and their reach from the origin shows which.
   */
  private double[] inUnitOf(double[] places, double scale) {
    double ratio = reach(places) / reach(positions);
    double factor = Math.abs(Math.log(ratio / scale)) < Math.abs(Math.log(ratio)) ? scale : 1;
    return Arrays.stream(positions).map(coordinate -> factor * coordinate).toArray();
  }

  private static double reach(double[] coordinates) {
    return Arrays.stream(coordinates).map(Math::abs).max().orElse(0);
  }

  private String fieldNamed(Optional<String> name) {
    if (fields.isEmpty()) {
      throw fault(
          "it has no scalar field on its vertices; export the solution as node or point data");
    }
    if (name.isEmpty() && fields.size() > 1) {
      throw fault(
          "it has the fields " + String.join(", ", fields.keySet()) + "; choose one with --field");
    }
    String chosen = Spelling.among(name.orElse(fields.keySet().iterator().next()), fields.keySet());
    if (!fields.containsKey(chosen)) {
      throw fault(Spelling.unknown("scalar vertex field", chosen, fields.keySet()));
    }
    return chosen;
  }

  /**
   * Of points at one place that differ in value, as on a slit, the one with the vertex's number.
   */
  private int choose(List<Integer> found, double[] field, MeshFile target, int vertex) {
    int first = found.get(0);
    if (found.size() == 1
        || found.stream()
            .allMatch(
                point ->
                    Math.abs(field[point] - field[first]) <= SIX_DIGITS * Math.abs(field[first]))) {
      return first;
    }
    return found.stream()
        .filter(point -> numbers.applyAsLong(point) == target.vertexNumber(vertex))
        .findFirst()
        .orElseThrow(
            () ->
                fault(
                    "it has several values at "
                        + describe(target, vertex)
                        + "; give one, or number the points as the mesh does"));
  }

  /** Whether all points have the same z. */
  private static boolean level(double[] points) {
    return IntStream.range(0, points.length / 3)
        .allMatch(point -> points[3 * point + 2] == points[2]);
  }

  private static double[] radii(Mesh mesh, double[] places) {
    double[] radii = new double[mesh.vertexCount()];
    double extent =
        IntStream.range(0, radii.length)
            .mapToDouble(vertex -> NearestPoints.distance(places, 0, places, vertex))
            .max()
            .orElse(0);
    double magnitude = Arrays.stream(places).map(Math::abs).max().orElse(0);
    Arrays.fill(radii, EXTENT_SHARE * extent + SIX_DIGITS * magnitude);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 1; corner <= mesh.dimension(); corner++) {
        for (int earlier = 0; earlier < corner; earlier++) {
          int one = mesh.vertex(cell, corner);
          int other = mesh.vertex(cell, earlier);
          double radius = EDGE_SHARE * NearestPoints.distance(places, one, places, other);
          radii[one] = Math.min(radii[one], radius);
          radii[other] = Math.min(radii[other], radius);
        }
      }
    }
    return radii;
  }

  private static String describe(MeshFile target, int vertex) {
    return IntStream.range(0, 3)
        .mapToObj(axis -> Double.toString(target.position(vertex, axis)))
        .collect(
            Collectors.joining(
                ", ", "the mesh's vertex " + target.vertexNumber(vertex) + " (", ")"));
  }

  private InputException fault(String message) {
    return new InputException(file + ": " + message);
  }
}
