package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.ShapeSamples;
import org.dualcell.Volumes;
import org.dualcell.engine.estimate.WarmStart;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.LevelMesh;
import org.dualcell.engine.shape.CurvedCells;

/**
 * A {@link LevelState} as a mesh with fields. The problem stays bound to the first mesh, so the
 * fields say where there each facet and cell came from; parts and data then mean what they did.
 */
final class Checkpoint {
  /** The origins of the facets in their order, spread over as many components as they need. */
  private static final String ORIGINS = "facet origins for ";

  /** Twice the zone, plus 1 where the accurate model is used. */
  private static final String ZONES = "zone and model";

  private static final String SOLUTION = "u";

  /** The name of the origins. It ends in a digest of all that they refer to. */
  private final String origins;

  /** By equation, the name of its solution; upstream ones are solved anew. */
  private final Map<Integer, String> solutions = new LinkedHashMap<>();

  private final ShapeSamples samples;
  private final int facets;
  private final int zones;

  /** For the run that starts with a stage. */
  Checkpoint(LevelState first, EquationGraph graph) {
    graph.forEach(
        place -> {
          if (!graph.nodes.get(place).upstream()) {
            solutions.put(
                place, place == graph.main ? SOLUTION : "field " + graph.nodes.get(place).name());
          }
        });
    Mesh mesh = first.grid().mesh;
    samples = first.shape().samplesOn(mesh);
    facets = mesh.facetCount();
    zones = Arrays.stream(first.mesh().zones()).max().orElse(0) + 1;
    origins =
        ORIGINS
            + Integer.toHexString(
                Arrays.deepHashCode(
                    new Object[] {
                      mesh.coordinates(),
                      mesh.cells(),
                      IntStream.range(0, facets)
                          .map(facet -> mesh.facetTags(facet).hashCode())
                          .toArray(),
                      IntStream.range(0, mesh.cellCount())
                          .map(cell -> mesh.cellTags(cell).hashCode())
                          .toArray(),
                      first.mesh().zones(),
                      samples.points(),
                      samples.source().name(),
                      IntStream.range(0, samples.entities().length)
                          .filter(first.shape()::affects)
                          .toArray(),
                      first.start(graph.main).orElse(null)
                    }));
  }

  /** Cells that a chart bends mean nothing without it, so the chart's own stage is saved. */
  MeshFile save(LevelState current) {
    LevelState stage = current.charted().map(LevelState.Charted::base).orElse(current);
    Mesh mesh = stage.grid().mesh;
    int components = (mesh.facetCount() - 1) / mesh.cellCount() + 1;
    double[] spread = new double[components * mesh.cellCount()];
    Arrays.setAll(
        spread, facet -> facet < mesh.facetCount() ? stage.mesh().facetOrigins()[facet] : 0);
    double[] codes = new double[mesh.cellCount()];
    Arrays.setAll(
        codes, cell -> 2.0 * stage.mesh().zone(cell) + (stage.accurate().get(cell) ? 1 : 0));
    MeshFile file =
        MeshFile.of(mesh).withCellField(origins, components, spread).withCellField(ZONES, 1, codes);
    for (Map.Entry<Integer, String> solution : solutions.entrySet()) {
      double[] start = stage.starts().get(solution.getKey());
      file =
          start == null
              ? file
              : file.withVertexField(
                  solution.getValue(), 1, Vectors.gather(start, stage.grid().ownVertex));
    }
    return file;
  }

  /** The saved stage, for a run that is still at its first. */
  LevelState restore(MeshFile file, LevelState first, Volumes volumes, boolean simplified) {
    MeshField spread = file.cellFields().get(origins);
    MeshField codes = file.cellFields().get(ZONES);
    if (spread == null
        || codes == null
        || !below(spread, facets)
        || !below(codes, 2 * zones)
        || spread.values().length < file.mesh().facetCount()) {
      throw new InputException(
          "the checkpoint is not of this study: its first mesh, its interfaces, its shape, its"
              + " guess or the data on it differ; state them as before, or start anew");
    }
    // Samples count by identity, so the saved ones lend only their origins.
    Mesh mesh =
        file.mesh()
            .shapeSamples()
            .filter(saved -> saved.entities().length == samples.entities().length)
            .map(
                saved ->
                    file.mesh()
                        .withShape(
                            new ShapeSamples(
                                samples.source(),
                                samples.dimension(),
                                samples.points(),
                                samples.facets(),
                                samples.entities(),
                                samples.corners(),
                                samples.edges(),
                                saved.sides(),
                                saved.origins())))
            .orElse(file.mesh());
    Grid grid = new Grid(mesh, first.grid().tasks, first.grid().revolution);
    BitSet accurate = new BitSet();
    IntStream.range(0, mesh.cellCount())
        .filter(cell -> !simplified || codes.value(cell, 0) % 2 == 1)
        .forEach(accurate::set);
    Map<Integer, double[]> starts = new HashMap<>();
    solutions.forEach(
        (place, name) ->
            Optional.ofNullable(file.vertexFields().get(name))
                .ifPresent(
                    solution ->
                        starts.put(place, Vectors.gather(solution.values(), grid.meshVertex))));
    return new LevelState(
        new LevelMesh(
            grid,
            CurvedCells.of(grid, first.shape(), first.jumps()),
            Arrays.stream(spread.values(), 0, mesh.facetCount())
                .mapToInt(origin -> (int) origin)
                .toArray(),
            first.mesh().zones().length == 0
                ? first.mesh().zones()
                : Arrays.stream(codes.values()).mapToInt(code -> (int) code / 2).toArray()),
        first.shape(),
        first.jumps(),
        accurate,
        volumes,
        starts,
        WarmStart.NONE,
        Optional.empty());
  }

  private static boolean below(MeshField field, int bound) {
    return Arrays.stream(field.values()).allMatch(value -> value >= 0 && value < bound);
  }

  /**
   * A file with some numbers after their count, spread over as many components of a field as they
   * need.
   */
  static MeshFile withNumbers(MeshFile file, String name, double[] numbers) {
    int components = numbers.length / file.mesh().cellCount() + 1;
    return file.withCellField(
        name,
        components,
        Arrays.copyOf(
            Vectors.join(List.of(new double[] {numbers.length}, numbers)),
            components * file.mesh().cellCount()));
  }

  /** Those numbers; none if the file lacks them. */
  static double[] numbers(MeshFile file, String name) {
    return Optional.ofNullable(file.cellFields().get(name))
        .map(MeshField::values)
        .filter(all -> all[0] >= 0 && all[0] < all.length)
        .map(all -> Arrays.copyOfRange(all, 1, 1 + (int) all[0]))
        .orElse(new double[0]);
  }
}
