package org.dualcell.cli.serve;

import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dualcell.History;
import org.dualcell.ImprovedSolution;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.PointValues;
import org.dualcell.Services;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.SolverException;
import org.dualcell.Spelling;
import org.dualcell.cases.InMemory;
import org.dualcell.cli.exchange.SolutionFile;
import org.dualcell.cli.output.Findings;
import org.dualcell.cli.picture.Portrait;

/** The fields that a request brings, or asks findings for. */
final class FieldMessages {
  /** A time that was asked for may miss a saved one by this share of their range, for rounding. */
  private static final double TIME_SLACK = 1e-9;

  private static final String GRADIENT = "gradient";

  private FieldMessages() {}

  /** Another code's solution: a file, a mesh with fields, or values at points. */
  static SolutionFile solution(Message request, Services services) {
    if (request.get("solution", Object.class) instanceof String file) {
      return SolutionFile.read(CaseMessages.folder(request).resolve(file), services);
    }
    String name = "solution (in memory)";
    Message given = request.get("solution", Message.class);
    Object held = CaseMessages.value(given, "solution");
    if (held instanceof MeshFile mesh) {
      return SolutionFile.of(name, mesh);
    }
    if (held instanceof InMemory.Bytes bytes) {
      return SolutionFile.of(
          name, MeshFiles.read(new ByteArrayInputStream(bytes.content()), name, services));
    }
    double[] values = given.get("values", Block.class).doubles();
    Block points = given.get("points", Block.class);
    double[] coordinates = points.doubles();
    int width = points.columns();
    if (coordinates.length != (long) width * values.length) {
      throw new InputException(
          name
              + " has "
              + values.length
              + " values for "
              + coordinates.length / width
              + " points; give one per point");
    }
    double[] positions = new double[3 * values.length];
    Arrays.setAll(positions, k -> k % 3 < width ? coordinates[k / 3 * width + k % 3] : 0);
    return SolutionFile.of(
        name,
        new PointValues(
            positions, LongStream.rangeClosed(1, values.length).toArray(), Map.of("u", values)));
  }

  /** The last level's fields, and what any advice for a refiner adds. */
  static Optional<MeshFile> withAdvice(Findings findings) {
    return findings
        .solution()
        .map(
            fields ->
                findings
                    .advice()
                    .map(
                        advice ->
                            fields
                                .withCellField("pieces", 1, advice.pieces())
                                .withVertexField("size", 1, advice.sizes()))
                    .orElse(fields));
  }

  /** Those at the request's time, or else the last ones, on the finer mesh if there is one. */
  static MeshFile chosen(Findings findings, Message request) {
    return frame(findings, request)
        .map(findings::solution)
        .or(findings::improved)
        .orElseGet(() -> finished(findings, withAdvice(findings)));
  }

  private static <T> T finished(Findings findings, Optional<T> content) {
    return content.orElseThrow(
        () -> new SolverException("no level was finished: " + findings.message()));
  }

  private static Optional<History.Frame> frame(Findings findings, Message request) {
    List<Double> times = findings.frames().stream().map(History.Frame::time).toList();
    double slack =
        times.isEmpty()
            ? 0
            : TIME_SLACK * Math.max(Math.abs(times.get(0)), Math.abs(times.get(times.size() - 1)));
    return request
        .find("time", Number.class)
        .map(Number::doubleValue)
        .map(
            time ->
                findings.frames().stream()
                    .min(Comparator.comparingDouble(own -> Math.abs(own.time() - time)))
                    .filter(own -> Math.abs(own.time() - time) <= slack)
                    .orElseThrow(
                        () ->
                            new InputException(
                                "no fields were saved at the time "
                                    + time
                                    + (times.isEmpty()
                                        ? ", nor at any other"
                                        : ", but at "
                                            + times.size()
                                            + " from "
                                            + times.get(0)
                                            + " to "
                                            + times.get(times.size() - 1))
                                    + "; in a case with [time], list it as time.save")));
  }

  /**
   * A field at the request's points; NaN outside the domain. Unknowns and their gradients come from
   * the polynomials behind the answers, and other fields from their files' content.
   */
  static Block evaluate(Findings findings, Call call) {
    Message request = call.request;
    Snapshot last = finished(findings, findings.last());
    Optional<History.Frame> frame = frame(findings, request);
    Map<String, ImprovedSolution> improved = new HashMap<>();
    Map<String, Solution> linear = new LinkedHashMap<>();
    if (frame.isPresent()) {
      linear.putAll(frame.get().fields());
      improved.putAll(frame.get().improved());
    } else {
      Portrait.unknowns(last)
          .forEach(
              (name, own) -> {
                linear.put(name, own.solution());
                own.improved().ifPresent(better -> improved.put(name, better));
              });
    }
    String name = request.find("field", String.class).orElse("u");
    int dimension = last.mesh().dimension();
    for (Map.Entry<String, Solution> field : linear.entrySet()) {
      ImprovedSolution better = improved.get(field.getKey());
      boolean first =
          field.getKey().equals(linear.keySet().iterator().next()) && !linear.containsKey(name);
      boolean fine =
          name.equals(field.getKey() + ".improved") || (first && name.equals("improved"));
      if (name.equals(field.getKey()) || (first && name.equals("u")) || (fine && better != null)) {
        return at(
            call,
            dimension,
            0,
            point ->
                new double[] {
                  better == null ? field.getValue().valueAt(point) : better.valueAt(point)
                });
      }
      if (name.equals(field.getKey() + "." + GRADIENT) || (first && name.equals(GRADIENT))) {
        return at(
            call,
            dimension,
            dimension,
            better == null ? field.getValue()::gradientAt : better::gradientAt);
      }
    }
    MeshFile fine = chosen(findings, request);
    return stored(
        frame.isPresent() || fine.cellFields().containsKey(name)
            ? fine
            : finished(findings, withAdvice(findings)),
        name,
        call);
  }

  private static Block stored(MeshFile file, String name, Call call) {
    boolean onVertices = file.vertexFields().containsKey(name);
    MeshField field = (onVertices ? file.vertexFields() : file.cellFields()).get(name);
    if (field == null) {
      throw new InputException(
          Spelling.unknown(
              "field",
              name,
              Stream.of(file.vertexFields(), file.cellFields())
                  .flatMap(own -> own.keySet().stream())
                  .toList()));
    }
    Mesh mesh = file.mesh();
    int width = Math.min(field.components(), mesh.dimension());
    return at(
        call,
        mesh.dimension(),
        field.components() == 1 ? 0 : width,
        point -> {
          int cell = mesh.locate(point);
          if (cell < 0) {
            throw new InputException("the point lies outside the mesh");
          }
          double[] weights = onVertices ? mesh.barycentric(cell, point) : new double[] {1};
          double[] values = new double[width];
          for (int k = 0; k < width * weights.length; k++) {
            values[k % width] +=
                weights[k / width]
                    * field.value(onVertices ? mesh.vertex(cell, k / width) : cell, k % width);
          }
          return values;
        });
  }

  /**
   * Evaluates a function that refuses points outside its domain.
   *
   * @param columns 0 for a scalar
   */
  private static Block at(Call call, int dimension, int columns, UnaryOperator<double[]> function) {
    Block points = call.request.get("points", Block.class);
    if (points.columns() != dimension) {
      throw new InputException(
          "a point in this mesh has " + dimension + " coordinates, not " + points.columns());
    }
    double[] coordinates = points.doubles();
    int width = Math.max(1, columns);
    double[] values = new double[coordinates.length / dimension * width];
    for (int k = 0; k < values.length / width; k++) {
      if (call.cancelled()) {
        throw new CancellationException();
      }
      try {
        System.arraycopy(
            function.apply(Arrays.copyOfRange(coordinates, k * dimension, (k + 1) * dimension)),
            0,
            values,
            k * width,
            width);
      } catch (InputException outside) {
        Arrays.fill(values, k * width, (k + 1) * width, Double.NaN);
      }
    }
    return Block.of(values, columns);
  }
}
