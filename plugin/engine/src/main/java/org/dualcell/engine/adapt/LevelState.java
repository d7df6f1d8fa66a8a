package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Field;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshQuality;
import org.dualcell.Refinement;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.Volumes;
import org.dualcell.engine.estimate.WarmStart;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Revolution;
import org.dualcell.engine.galerkin.Transfer;
import org.dualcell.engine.law.Environment;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Axis;
import org.dualcell.engine.problem.Contents;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.LevelMesh;
import org.dualcell.engine.refine.MeshCut;
import org.dualcell.engine.shape.Chart;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.shape.Jumps;
import org.dualcell.engine.shape.TrueShape;
import org.dualcell.spi.Tasks;

/**
 * What a run knows of its current mesh before it solves there.
 *
 * @param mesh with its origins in the first one
 * @param shape the true shape
 * @param jumps the curves to which the mesh is fitted
 * @param accurate the cells, by the mesh's numbers, that use the accurate model
 * @param volumes the kind of control volume
 * @param starts by equation, the last level's solution on this grid or the user's guess, if there
 *     is one
 * @param hints what the last estimate has left, on this grid
 * @param charted present once its cells are bent by a chart
 */
record LevelState(
    LevelMesh mesh,
    TrueShape shape,
    Jumps jumps,
    BitSet accurate,
    Volumes volumes,
    Map<Integer, double[]> starts,
    WarmStart hints,
    Optional<Charted> charted) {
  /**
   * What bends the cells once thin ones have been made in a curved mesh.
   *
   * @param base the stage whose chart that is
   * @param patches by the mesh's cell, as {@link Chart#patches}
   */
  record Charted(LevelState base, Chart chart, int[] patches) {}

  /** Takes the zones of the study's mesh, before it was cut. */
  static LevelState first(
      Study study, EquationGraph graph, MeshCut cut, int[] zones, TrueShape shape, Tasks tasks) {
    Mesh mesh = cut.mesh();
    Revolution revolution = Axis.revolution(study);
    Grid[] made = new Grid[1];
    Jumps jumps =
        fitted(study)
            ? Jumps.of(
                Contents.all(study.problem()).flatMap(Contents::equations),
                study.get(Setting.TARGET) == TargetValue.CORRECTED)
            : Jumps.NONE;
    Volumes[] volumes = {jumps.switches().isEmpty() ? study.get(Setting.VOLUMES) : Volumes.DONALD};
    // Neither of the two can use threads well, so they run side by side.
    tasks.run(
        volumes[0] == Volumes.AUTO && mesh.dimension() < 3 ? 2 : 1,
        task -> {
          if (task == 0) {
            made[0] = new Grid(mesh, tasks, revolution);
          } else {
            volumes[0] = suitable(mesh);
          }
        });
    Grid grid = made[0];
    BitSet accurate = new BitSet();
    accurate.set(0, study.problem().simplified().isPresent() ? 0 : mesh.cellCount());

    Map<Integer, double[]> starts = new HashMap<>();
    graph.forEach(
        place ->
            guess(study, graph, place)
                .ifPresent(
                    guess ->
                        starts.put(
                            place,
                            sample(
                                guess,
                                grid,
                                place == graph.main && study.get(Setting.GUESS).isPresent()
                                    ? Setting.GUESS.toString()
                                    : "guess"))));
    return new LevelState(
        LevelMesh.first(
            grid,
            CurvedCells.of(grid, shape, jumps),
            zones.length == 0 ? zones : Vectors.gather(zones, cut.cellOrigins())),
        shape,
        jumps,
        accurate,
        volumes[0] == Volumes.AUTO ? Volumes.DONALD : volumes[0],
        starts,
        WarmStart.NONE,
        Optional.empty());
  }

  /** Whether a study's meshes may be fitted to jumps, which leaves them far from Delaunay. */
  private static boolean fitted(Study study) {
    return study.mesh().dimension() == 2
        && study.get(Setting.VOLUMES) != Volumes.VORONOI
        && !study.get(Setting.REFINER).equals(Providers.DELAUNAY)
        && study.targets().stream().anyMatch(target -> !target.tolerance().equals(Tolerance.NONE));
  }

  static Volumes suitable(Mesh mesh) {
    return mesh.dimension() == 1 || (mesh.dimension() == 2 && MeshQuality.of(mesh).delaunay())
        ? Volumes.VORONOI
        : Volumes.DONALD;
  }

  /** The user's, for an equation. */
  static Optional<Field> guess(Study study, EquationGraph graph, int place) {
    return study
        .get(Setting.GUESS)
        .filter(own -> place == graph.main)
        .or(graph.nodes.get(place).problem()::guess);
  }

  private static double[] sample(Field guess, Grid grid, String key) {
    if (!guess.inputs().isEmpty()) {
      throw new InputException(
          key,
          "a guess cannot read the mesh's own fields or a normal; give a formula in x, y and z");
    }
    Term law = Term.of(key, guess);
    PointState state = new PointState(Environment.of(grid, List.of()), 1);
    double[] values = new double[grid.vertexCount];
    for (int vertex = 0; vertex < values.length; vertex++) {
      state.x = grid.coordinate(vertex, 0);
      state.y = grid.coordinate(vertex, 1);
      state.z = grid.coordinate(vertex, 2);
      values[vertex] = law.require(state);
    }
    return values;
  }

  Grid grid() {
    return mesh.grid();
  }

  Optional<double[]> start(int place) {
    return Optional.ofNullable(starts.get(place));
  }

  /** This stage with the solutions of its first equations. */
  LevelState knowing(List<double[]> solutions, WarmStart newHints) {
    Map<Integer, double[]> known = new HashMap<>(starts);
    IntStream.range(0, solutions.size()).forEach(place -> known.put(place, solutions.get(place)));
    return new LevelState(mesh, shape, jumps, accurate, volumes, known, newHints, charted);
  }

  /** The stage on a refinement, after some cells of this one have switched models. */
  LevelState refined(Refinement refinement, int[] switched, Volumes newVolumes) {
    Grid grid = grid();
    Grid fine = new Grid(refinement.mesh(), grid.tasks, grid.revolution);
    int[] origins = new int[fine.mesh.facetCount()];
    Arrays.setAll(origins, facet -> mesh.facetOrigins()[refinement.facetParent(facet)]);
    int[] zones = new int[mesh.zones().length == 0 ? 0 : fine.cellCount];
    Arrays.setAll(zones, cell -> mesh.zone(refinement.cellParent(cell)));
    BitSet parents = (BitSet) accurate.clone();
    Arrays.stream(switched).forEach(parents::set);
    BitSet inherited = new BitSet(fine.cellCount);
    for (int cell = 0; cell < fine.cellCount; cell++) {
      inherited.set(cell, parents.get(refinement.cellParent(cell)));
    }
    Optional<Charted> next =
        charted.map(
            own ->
                new Charted(
                    own.base,
                    own.chart,
                    IntStream.range(0, fine.cellCount)
                        .map(cell -> own.patches[refinement.cellParent(cell)])
                        .toArray()));
    UnaryOperator<FeFunction> transfer = function -> Transfer.of(grid, fine, refinement, function);
    return new LevelState(
        new LevelMesh(
            fine,
            next.map(own -> CurvedCells.of(fine, own.chart, own.patches))
                .orElseGet(() -> CurvedCells.of(fine, shape, jumps)),
            origins,
            zones),
        shape,
        jumps,
        inherited,
        newVolumes,
        starts.entrySet().stream()
            .collect(
                Collectors.toMap(
                    Map.Entry::getKey,
                    start -> transfer.apply(grid.linear(start.getValue())).coefficients())),
        hints.map(grid, transfer),
        next);
  }

  /**
   * This stage, carried along with a first mesh whose vertices move.
   *
   * @param first the stage on the moved one
   */
  LevelState moved(Mesh from, Mesh to, LevelState first) {
    if (!mesh.maps().straight() || !first.mesh.maps().straight()) {
      throw new InputException(
          "mesh", "a mesh with curved cells cannot yet be moved; keep its vertices where they are");
    }
    Grid grid = grid();
    int dimension = grid.dimension;
    double[] places = grid.mesh.coordinates();
    for (int start = 0; start < places.length; start += dimension) {
      double[] point = Arrays.copyOfRange(places, start, start + dimension);
      int cell = from.locate(point);
      double[] lambda = from.barycentric(cell, point);
      for (int k = 0; k < dimension * lambda.length; k++) {
        int vertex = from.vertex(cell, k / dimension);
        int axis = k % dimension;
        places[start + axis] +=
            lambda[k / dimension] * (to.coordinate(vertex, axis) - from.coordinate(vertex, axis));
      }
    }
    Grid other = new Grid(grid.mesh.movedTo(places), grid.tasks, grid.revolution);
    Map<Integer, double[]> carried = new HashMap<>();
    starts.forEach(
        (place, u) ->
            carried.put(
                place, Vectors.gather(Vectors.gather(u, grid.ownVertex), other.meshVertex)));
    return new LevelState(
        new LevelMesh(
            other,
            CurvedCells.of(other, first.shape, first.jumps),
            mesh.facetOrigins(),
            mesh.zones()),
        first.shape,
        first.jumps,
        accurate,
        volumes == Volumes.VORONOI ? suitable(other.mesh) : volumes,
        carried,
        WarmStart.NONE,
        Optional.empty());
  }

  /**
   * Whether thin cells can be made: the mesh has been fitted to its jumps, and follows its shape.
   */
  boolean stretchable(boolean first) {
    return mesh.maps().faithful() && (!first || jumps.switches().isEmpty());
  }

  /**
   * This stage, ready for thin cells: from now on no vertex moves onto the shape.
   *
   * @param exact whether what the maps miss of the shape matters
   */
  LevelState stretching(boolean exact) {
    if (mesh.maps().straight() || !mesh.maps().faithful()) {
      return this;
    }
    Chart chart = charted.map(Charted::chart).orElseGet(() -> new Chart(grid(), mesh.maps()));
    return new LevelState(
        mesh,
        shape,
        jumps,
        accurate,
        volumes,
        starts,
        hints,
        Optional.of(
            new Charted(
                charted.map(Charted::base).orElse(this),
                exact ? chart.exact() : chart,
                charted.map(Charted::patches).orElseGet(chart::patches))));
  }

  /**
   * By the mesh's cell, a number that changes across every side that a thin cell must not cross.
   */
  int[] compartments(boolean patched) {
    Mesh own = grid().mesh;
    Map<List<Integer>, Integer> numbers = new HashMap<>();
    return IntStream.range(0, own.cellCount())
        .map(
            cell ->
                numbers.computeIfAbsent(
                    List.of(
                        mesh.zone(cell),
                        charted
                            .filter(known -> patched)
                            .map(known -> known.patches[cell])
                            .filter(patch -> patch >= 0)
                            .map(patch -> -1 - patch)
                            .orElseGet(() -> jumps.sides(own, cell))),
                    key -> numbers.size()))
        .toArray();
  }

  LevelState with(Volumes other) {
    return new LevelState(mesh, shape, jumps, accurate, other, starts, hints, charted);
  }
}
