package org.dualcell.engine.physics;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.Quantity;
import org.dualcell.Spelling;
import org.dualcell.Study;
import org.jspecify.annotations.Nullable;

/**
 * Supplies the {@linkplain Input inputs} of a study's coefficients. Cells of the study's mesh in
 * which all of them agree form a zone, which is known by its first cell.
 */
public final class InputValues {
  private final Mesh mesh;
  private final List<Input> fields;
  private final List<Input> own;
  private final Map<String, UpstreamField> upstream;

  InputValues(Study study, Map<String, UpstreamField> upstream) {
    mesh = study.mesh();
    this.upstream = upstream;
    own =
        Stream.concat(
                Terms.of(study.problem()).flatMap(entry -> entry.inputs().stream()),
                study.targets().stream()
                    .flatMap(target -> target.goal().quantities().stream())
                    .flatMap(
                        quantity ->
                            quantity instanceof Quantity.Integral integral
                                ? integral.integrand().inputs().stream()
                                : Stream.empty()))
            .distinct()
            .toList();
    fields =
        Stream.concat(
                own.stream(),
                Terms.chain(study.problem())
                    .flatMap(Terms::of)
                    .flatMap(entry -> entry.inputs().stream()))
            .filter(input -> input instanceof Input.OnCells || input instanceof Input.OnVertices)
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

  /**
   * The values of some inputs in a zone.
   *
   * @param normal gives the outward normal; null away from the boundary
   * @param subject the setting that reads them
   */
  InputBinding of(
      List<Input> inputs, int zone, @Nullable Supplier<double[]> normal, String subject) {
    if (normal == null && inputs.stream().anyMatch(Input.Normal.class::isInstance)) {
      throw new InputException(
          subject,
          "there is a normal only on the outer boundary; use it in a boundary condition, or in an"
              + " integrand over a boundary part");
    }
    return new InputBinding(
        inputs,
        inputs.stream().map(input -> source(input, subject)).toList(),
        mesh,
        zone,
        normal == null ? () -> new double[3] : normal);
  }

  /** The field that an input reads, if it is an upstream one. */
  Optional<UpstreamField> source(Input input, String subject) {
    String name =
        input instanceof Input.Upstream value
            ? value.name()
            : input instanceof Input.UpstreamFlux flux ? flux.name() : null;
    if (name != null && !upstream.containsKey(name)) {
      throw new InputException(
          subject, Spelling.unknown("upstream problem", name, upstream.keySet()));
    }
    return Optional.ofNullable(name).map(upstream::get);
  }

  /** Whether the gradient or the flux of an upstream field is read. */
  public boolean readsGradient(UpstreamField field) {
    return own.stream()
        .anyMatch(
            input ->
                !(input instanceof Input.Upstream value && value.axis() < 0)
                    && source(input, "upstream").filter(field::equals).isPresent());
  }
}
