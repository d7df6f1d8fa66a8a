package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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
import org.dualcell.engine.galerkin.Transfer;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.physics.Axis;
import org.dualcell.engine.physics.CoefficientTerm;
import org.dualcell.engine.physics.Terms;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.shape.Jumps;
import org.dualcell.engine.shape.TrueShape;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * What a run knows of its current mesh before it solves there.
 *
 * @param grid the mesh
 * @param shape the true shape
 * @param jumps the curves to which the mesh is fitted
 * @param maps the maps of the cells onto it
 * @param facetOrigins for each facet, the facet of the first mesh that holds it
 * @param accurate the cells, by the mesh's numbers, that use the accurate model
 * @param zones by the same numbers, as {@link InputValues} defines them; empty if there are none
 * @param volumes the kind of control volume
 * @param start the last level's solution on this grid, or the user's guess; null if there is none
 * @param hints what the last estimate has left, on this grid
 */
record LevelState(
    Grid grid,
    TrueShape shape,
    Jumps jumps,
    CurvedCells maps,
    int[] facetOrigins,
    BitSet accurate,
    int[] zones,
    Volumes volumes,
    double @Nullable [] start,
    WarmStart hints) {
  static LevelState first(Study study, Mesh mesh, int[] zones, TrueShape shape, Tasks tasks) {
    int radial = Axis.radial(study);
    Grid[] made = new Grid[1];
    Jumps jumps =
        fitted(study)
            ? Jumps.of(
                Terms.chain(study.problem()).flatMap(Terms::equations),
                study.get(Setting.TARGET) == TargetValue.CORRECTED)
            : Jumps.NONE;
    Volumes[] volumes = {jumps.switches().isEmpty() ? study.get(Setting.VOLUMES) : Volumes.DONALD};
    // Neither of the two can use threads well, so they run side by side.
    tasks.run(
        volumes[0] == Volumes.AUTO && mesh.dimension() == 2 ? 2 : 1,
        task -> {
          if (task == 0) {
            made[0] = new Grid(mesh, tasks, radial);
          } else {
            volumes[0] = suitable(mesh);
          }
        });
    Grid grid = made[0];
    BitSet accurate = new BitSet();
    accurate.set(0, study.problem().simplified().isPresent() ? 0 : mesh.cellCount());

    double[] start = study.get(Setting.GUESS).map(guess -> sample(guess, grid)).orElse(null);
    return new LevelState(
        grid,
        shape,
        jumps,
        CurvedCells.of(grid, shape, jumps),
        IntStream.range(0, mesh.facetCount()).toArray(),
        accurate,
        zones,
        volumes[0] == Volumes.AUTO ? Volumes.DONALD : volumes[0],
        start,
        WarmStart.NONE);
  }

  /** Whether a study's meshes may be fitted to jumps, which leaves them far from Delaunay. */
  private static boolean fitted(Study study) {
    return study.mesh().dimension() == 2
        && study.get(Setting.VOLUMES) != Volumes.VORONOI
        && !study.get(Setting.REFINER).equals(Providers.DELAUNAY)
        && study.targets().stream().anyMatch(target -> !target.tolerance().equals(Tolerance.NONE));
  }

  static Volumes suitable(Mesh mesh) {
    return mesh.dimension() == 2 && MeshQuality.of(mesh).delaunay()
        ? Volumes.VORONOI
        : Volumes.DONALD;
  }

  private static double[] sample(Field guess, Grid grid) {
    if (!guess.inputs().isEmpty()) {
      throw new InputException(
          Setting.GUESS.toString(),
          "a guess cannot read the mesh's own fields or a normal; give a formula in x, y and z");
    }
    CoefficientTerm law = CoefficientTerm.of(Setting.GUESS.toString(), List.of(guess));
    double[] values = new double[grid.vertexCount];
    Arrays.setAll(
        values,
        vertex ->
            law.at(
                grid,
                0,
                grid.coordinate(vertex, 0),
                grid.coordinate(vertex, 1),
                grid.coordinate(vertex, 2),
                0));
    return values;
  }

  /** The zone of a cell of the mesh. */
  int zone(int cell) {
    return zones.length == 0 ? 0 : zones[cell];
  }

  /** This stage with what has been computed on it. */
  LevelState knowing(double[] solution, WarmStart newHints) {
    return new LevelState(
        grid, shape, jumps, maps, facetOrigins, accurate, zones, volumes, solution, newHints);
  }

  /** The stage on a refinement, after some cells of this one have switched models. */
  LevelState refined(Refinement refinement, int[] switched, Volumes newVolumes) {
    Mesh mesh = refinement.mesh();
    Grid fine = new Grid(mesh, grid.tasks, grid.radial);
    int[] origins = new int[mesh.facetCount()];
    Arrays.setAll(origins, facet -> facetOrigins[refinement.facetParent(facet)]);
    BitSet parents = (BitSet) accurate.clone();
    Arrays.stream(switched).forEach(parents::set);
    BitSet inherited = new BitSet(mesh.cellCount());
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      inherited.set(cell, parents.get(refinement.cellParent(cell)));
    }
    return new LevelState(
        fine,
        shape,
        jumps,
        CurvedCells.of(fine, shape, jumps),
        origins,
        inherited,
        IntStream.range(0, zones.length == 0 ? 0 : mesh.cellCount())
            .map(cell -> zone(refinement.cellParent(cell)))
            .toArray(),
        newVolumes,
        start == null ? null : Transfer.of(grid, fine, refinement, start),
        hints.map(dual -> Transfer.of(grid, fine, refinement, dual)));
  }

  LevelState with(Volumes other) {
    return new LevelState(
        grid, shape, jumps, maps, facetOrigins, accurate, zones, other, start, hints);
  }
}
