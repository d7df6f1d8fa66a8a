package org.dualcell;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A mesh with what a file holds beside it. Immutable: each {@code with} method copies its arguments
 * and returns a new instance. {@link MeshFiles} reads and writes it.
 */
public final class MeshFile {
  private final Mesh mesh;
  private final Map<String, MeshField> vertexFields;
  private final Map<String, MeshField> cellFields;
  private final Origin origin;

  /** What reading found; an empty array stands for the default. */
  private record Origin(
      long[] vertexNumbers,
      long[] cellNumbers,
      double[] positions,
      List<String> notes,
      List<String> warnings,
      boolean periodic,
      Function<String, Optional<EdgeField>> edges) {}

  private MeshFile(
      Mesh mesh,
      Map<String, MeshField> vertexFields,
      Map<String, MeshField> cellFields,
      Origin origin) {
    this.mesh = mesh;
    this.vertexFields = vertexFields;
    this.cellFields = cellFields;
    this.origin = origin;
  }

  /** A mesh alone. */
  public static MeshFile of(Mesh mesh) {
    return new MeshFile(
        mesh,
        Map.of(),
        Map.of(),
        new Origin(
            new long[0],
            new long[0],
            new double[0],
            List.of(),
            List.of(),
            false,
            name -> Optional.empty()));
  }

  /** Adds a field with {@code components} values per vertex, or replaces the one of that name. */
  public MeshFile withVertexField(String name, int components, double[] values) {
    MeshField field = new MeshField(name, components, values, mesh.vertexCount());
    return new MeshFile(mesh, plus(vertexFields, field), cellFields, origin);
  }

  /** Adds a field with {@code components} values per cell, or replaces the one of that name. */
  public MeshFile withCellField(String name, int components, double[] values) {
    MeshField field = new MeshField(name, components, values, mesh.cellCount());
    return new MeshFile(mesh, vertexFields, plus(cellFields, field), origin);
  }

  /** Sets the numbers by which the file calls each vertex and each cell. */
  public MeshFile withNumbers(long[] vertexNumbers, long[] cellNumbers) {
    if (vertexNumbers.length != mesh.vertexCount() || cellNumbers.length != mesh.cellCount()) {
      throw new InputException("give one number for each vertex and one for each cell");
    }
    return with(
        new Origin(
            vertexNumbers.clone(),
            cellNumbers.clone(),
            origin.positions,
            origin.notes,
            origin.warnings,
            origin.periodic,
            origin.edges));
  }

  /** Places the mesh in space, with x, y and z for each vertex; see {@link #position}. */
  public MeshFile withPositions(double[] positions) {
    if (positions.length != 3L * mesh.vertexCount()) {
      throw new InputException("give three coordinates for each vertex");
    }
    return with(
        new Origin(
            origin.vertexNumbers,
            origin.cellNumbers,
            positions.clone(),
            origin.notes,
            origin.warnings,
            origin.periodic,
            origin.edges));
  }

  /** Gives the mesh knowledge of its shape; see {@link Mesh#withShape}. */
  public MeshFile withShape(ShapeSamples samples) {
    return new MeshFile(mesh.withShape(samples), vertexFields, cellFields, origin);
  }

  /** This file with its mesh {@linkplain Mesh#scaled scaled}. The fields keep their values. */
  public MeshFile scaled(double factor) {
    return new MeshFile(
        mesh.scaled(factor),
        vertexFields,
        cellFields,
        new Origin(
            origin.vertexNumbers,
            origin.cellNumbers,
            Mesh.times(factor, origin.positions),
            origin.notes,
            origin.warnings,
            origin.periodic,
            origin.edges));
  }

  /** Sets the {@link #notes} and the {@link #warnings}. */
  public MeshFile withRemarks(List<String> notes, List<String> warnings) {
    return with(
        new Origin(
            origin.vertexNumbers,
            origin.cellNumbers,
            origin.positions,
            List.copyOf(notes),
            List.copyOf(warnings),
            origin.periodic,
            origin.edges));
  }

  /** Sets {@link #periodic}. */
  public MeshFile withPeriodicSides() {
    return with(
        new Origin(
            origin.vertexNumbers,
            origin.cellNumbers,
            origin.positions,
            origin.notes,
            origin.warnings,
            true,
            origin.edges));
  }

  /** Sets what finds each {@link #edgeField}. */
  public MeshFile withEdgeFields(Function<String, Optional<EdgeField>> finder) {
    return with(
        new Origin(
            origin.vertexNumbers,
            origin.cellNumbers,
            origin.positions,
            origin.notes,
            origin.warnings,
            origin.periodic,
            finder));
  }

  /** What the file has of a scalar vertex field on the edges; nothing if that field is linear. */
  public Optional<EdgeField> edgeField(String name) {
    return origin.edges.apply(name);
  }

  /** Whether the file says that some sides were meshed as periodic. That sets no condition. */
  public boolean periodic() {
    return origin.periodic;
  }

  /** The mesh. */
  public Mesh mesh() {
    return mesh;
  }

  /** The fields on vertices by name, in the order in which they were added. */
  public Map<String, MeshField> vertexFields() {
    return vertexFields;
  }

  /** The fields on cells by name, in the order in which they were added. */
  public Map<String, MeshField> cellFields() {
    return cellFields;
  }

  /** What reading changed or left out, such as cells that it split. */
  public List<String> notes() {
    return origin.notes;
  }

  /** What reading found that may be a mistake in the file, such as unmerged vertices. */
  public List<String> warnings() {
    return origin.warnings;
  }

  /** The number of a vertex in the file that was read; by default, {@code vertex + 1}. */
  public long vertexNumber(int vertex) {
    return origin.vertexNumbers.length == 0 ? vertex + 1L : origin.vertexNumbers[vertex];
  }

  /**
   * The number of a cell in the file that was read; by default, {@code cell + 1}. The pieces of a
   * split cell share its number.
   */
  public long cellNumber(int cell) {
    return origin.cellNumbers.length == 0 ? cell + 1L : origin.cellNumbers[cell];
  }

  /**
   * A vertex's x, y or z in the file. This is the mesh's coordinate, with z = 0 in 2D, unless a
   * flat mesh lies in another plane.
   */
  public double position(int vertex, int axis) {
    if (origin.positions.length > 0) {
      return origin.positions[3 * vertex + axis];
    }
    return axis < mesh.dimension() ? mesh.coordinate(vertex, axis) : 0;
  }

  private MeshFile with(Origin other) {
    return new MeshFile(mesh, vertexFields, cellFields, other);
  }

  private static Map<String, MeshField> plus(Map<String, MeshField> fields, MeshField field) {
    Map<String, MeshField> more = new LinkedHashMap<>(fields);
    more.put(field.name(), field);
    return Collections.unmodifiableMap(more);
  }
}
