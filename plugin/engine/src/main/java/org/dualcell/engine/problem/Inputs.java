package org.dualcell.engine.problem;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.Period;
import org.dualcell.Setting;
import org.dualcell.Spelling;
import org.dualcell.Study;
import org.dualcell.engine.law.InputSource;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.shape.Point;

/**
 * Finds the source of each {@linkplain Input input} of a study's functions. Cells of the study's
 * mesh in which all its fields agree form a zone, which is known by its first cell.
 */
public final class Inputs {
  private final Mesh mesh;
  private final Map<String, Double> parameters;
  private final Map<String, Integer> upstream;

  /** The time at which functions are first bound; none if the problem is steady. */
  final Optional<Double> start;

  /** Those that the problem and the goals read. */
  private final List<Input> own;

  /** The fields of the mesh that any equation reads. */
  private final List<Input> fields;

  Inputs(Study study, Map<String, Integer> upstream) {
    mesh = study.mesh();
    parameters = study.parameters();
    this.upstream = upstream;
    start = study.get(Setting.TIME).map(Period::start);
    own =
        Stream.concat(
                Contents.inputs(study.problem()),
                study.targets().stream()
                    .flatMap(target -> target.goal().quantities().stream())
                    .flatMap(Contents::inputs))
            .distinct()
            .toList();
    fields =
        Stream.concat(own.stream(), Contents.all(study.problem()).flatMap(Contents::inputs))
            .filter(Inputs::zoned)
            .distinct()
            .toList();
    for (Input input : fields) {
      if (input instanceof Input.OnCells data) {
        check(data.field(), data.component(), mesh.cellCount());
      } else if (input instanceof Input.OnVertices data) {
        check(data.field(), data.component(), mesh.vertexCount());
      }
    }
  }

  /** Whether an input differs between zones. */
  public static boolean zoned(Input input) {
    return input instanceof Input.OnCells || input instanceof Input.OnVertices;
  }

  private static void check(MeshField field, int component, int items) {
    if (field.values().length != (long) items * field.components()
        || component < 0
        || component >= field.components()) {
      throw new InputException(
          "data",
          "the field '"
              + field.name()
              + "' is not one of the study's mesh, or has no component "
              + component
              + "; for another mesh's fields, use Data");
    }
  }

  /** The zone of each cell of the study's mesh; empty if no field is read. */
  public int[] zones() {
    Map<List<Double>, Integer> known = new HashMap<>();
    return IntStream.range(0, fields.isEmpty() ? 0 : mesh.cellCount())
        .map(
            cell ->
                known.computeIfAbsent(
                    fields.stream()
                        .<Double>map(
                            input ->
                                input instanceof Input.OnCells data
                                    ? data.field().value(cell, data.component())
                                    : (double) cell)
                        .toList(),
                    first -> cell))
        .toArray();
  }

  /** Whether any function reads the measure of its part. */
  boolean readsMeasure() {
    return own.contains(new Input.Measure());
  }

  /** The place of a field or an upstream problem. */
  int placeOf(String name, String subject) {
    return named(upstream, name, "field or upstream problem", subject);
  }

  /**
   * The sources of the inputs of one setting.
   *
   * @param measure gives that of its part
   */
  Function<Input, InputSource> scope(String subject, Site site, int zone, DoubleSupplier measure) {
    return input -> {
      site.require(input, subject);
      if (input instanceof Input.OnCells data) {
        return InputSource.of(data.field().value(zone, data.component()));
      }
      if (input instanceof Input.OnVertices data) {
        return linear(data, zone);
      }
      if (input instanceof Input.Time) {
        return InputSource.ofTime(
            start.orElseThrow(
                () ->
                    new InputException(
                        subject,
                        "it reads the time t, but the problem is steady; add a table [time] with an"
                            + " end, or define t under [parameters]")));
      }
      if (input instanceof Input.Parameter parameter) {
        return InputSource.of(named(parameters, parameter.name(), "parameter", subject));
      }
      return input instanceof Input.Measure
          ? InputSource.of(measure.getAsDouble())
          : InputSource.ofSlot(slot(input, subject));
    };
  }

  private int slot(Input input, String subject) {
    if (input instanceof Input.Upstream value) {
      return PointState.slotOfField(
          placeOf(value.name(), subject), value.axis() < 0 ? 0 : 1 + axis(value.axis(), subject));
    }
    if (input instanceof Input.UpstreamFlux flux) {
      return PointState.slotOfFlux(placeOf(flux.name(), subject), axis(flux.axis(), subject));
    }
    if (input instanceof Input.Normal normal) {
      return PointState.NORMAL + axis(normal.axis(), subject);
    }
    return input instanceof Input.Gradient along
        ? PointState.GRADIENT + axis(along.axis(), subject)
        : PointState.JUMP;
  }

  private static int axis(int axis, String subject) {
    if (axis < 0 || axis > 2) {
      throw new InputException(subject, "an input has the axis " + axis + "; give 0, 1 or 2");
    }
    return axis;
  }

  private static <T> T named(Map<String, T> known, String name, String kind, String subject) {
    T found = known.get(name);
    if (found == null) {
      throw new InputException(subject, Spelling.unknown(kind, name, known.keySet()));
    }
    return found;
  }

  /** A field on the vertices, within one cell of the study's mesh. */
  private InputSource linear(Input.OnVertices data, int cell) {
    double[] origin = Point.of(mesh, mesh.vertex(cell, 0)).toArray(3);
    double first = data.field().value(mesh.vertex(cell, 0), data.component());
    double[] slope = new double[3];
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      double[] beside = Arrays.copyOf(origin, mesh.dimension());
      beside[axis] += Math.pow(mesh.measure(cell), 1.0 / mesh.dimension());
      double[] lambda = mesh.barycentric(cell, beside);
      for (int corner = 1; corner < lambda.length; corner++) {
        slope[axis] +=
            lambda[corner]
                * (data.field().value(mesh.vertex(cell, corner), data.component()) - first)
                / (beside[axis] - origin[axis]);
      }
    }
    return new InputSource(-1, first, origin, slope);
  }
}
