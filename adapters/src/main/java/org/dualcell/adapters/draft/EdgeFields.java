package org.dualcell.adapters.draft;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.EdgeField;

/** Collects what a file has of its fields on the edges: at nodes there, or listed by cell. */
public final class EdgeFields {

  private final NumberIndex nodes;
  private final Map<String, Listed> listed = new HashMap<>();
  private boolean controlPoints;

  /** A field that has no nodes of its own on the edges. */
  public final class Listed {
    private final int degree;
    private final IntStream.Builder ends = IntStream.builder();
    private final DoubleStream.Builder middles = DoubleStream.builder();

    private Listed(int degree) {
      this.degree = degree;
    }

    /** Adds the value between two nodes that have been added. */
    public void middle(long from, long to, double value) {
      ends.add(nodes.find(from)).add(nodes.find(to));
      middles.add(value);
    }
  }

  EdgeFields(NumberIndex nodes) {
    this.nodes = nodes;
  }

  /** Starts a field of degree 2 or more, in place of any of that name. */
  public Listed list(String name, int degree) {
    Listed field = new Listed(degree);
    listed.put(name, field);
    return field;
  }

  /** Says that the elements have nodes whose values are no values of the fields. */
  public void controlPoints() {
    controlPoints = true;
  }

  /**
   * What finds them by name; it holds on to the draft's nodes only if they are of a higher order.
   */
  Function<String, Optional<EdgeField>> finder(
      MeshDraft draft, long[] numbers, double[] positions, IntUnaryOperator vertexOf) {
    Map<String, EdgeField> known = new HashMap<>();
    listed.forEach(
        (name, own) ->
            known.put(
                name,
                new EdgeField(
                    own.degree,
                    own.ends.build().map(vertexOf).toArray(),
                    own.middles.build().toArray())));
    for (String name : controlPoints ? draft.nodeFields.keySet() : List.<String>of()) {
      known.put(name, new EdgeField(EdgeField.OTHER, new int[0], new double[0]));
    }
    EdgeNodes edges = draft.evidence.edgeNodes;
    Map<String, DraftField> fields = draft.nodeFields;
    if (edges.isEmpty() || fields.isEmpty()) {
      return name -> Optional.ofNullable(known.get(name));
    }
    return name ->
        Optional.ofNullable(known.get(name))
            .or(
                () ->
                    Optional.ofNullable(fields.get(name))
                        .filter(field -> field.components() == 1)
                        .flatMap(field -> field.valuesOf(numbers))
                        .flatMap(
                            values ->
                                atNodes(
                                    edges.all(node -> Vector3.at(positions, node)),
                                    values,
                                    vertexOf)));
  }

  /** Nothing if the values are at the corners alone. */
  private static Optional<EdgeField> atNodes(
      List<int[]> edges, double[] values, IntUnaryOperator vertexOf) {
    List<int[]> given = edges.stream().filter(edge -> !Double.isNaN(values[edge[1]])).toList();
    return given.stream().mapToInt(edge -> edge.length - 1).max().stream()
        .mapToObj(
            degree ->
                new EdgeField(
                    degree,
                    given.stream()
                        .flatMapToInt(
                            edge -> Arrays.stream(new int[] {edge[0], edge[edge.length - 1]}))
                        .map(vertexOf)
                        .toArray(),
                    given.stream().mapToDouble(edge -> values[edge[1]]).toArray()))
        .findFirst();
  }
}
