package org.dualcell.engine.adapt;

import java.util.Map;
import java.util.Optional;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.MeshQuality;
import org.dualcell.Refinement;
import org.dualcell.ShapeSamples;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.refine.Composition;
import org.dualcell.engine.refine.JumpFitter;
import org.dualcell.engine.refine.Rings;
import org.dualcell.engine.refine.ShapeFollower;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.shape.Jumps;
import org.dualcell.engine.shape.TrueShape;
import org.dualcell.spi.RefinementRequest;
import org.dualcell.spi.Refiner;
import org.dualcell.spi.Tasks;

/** Refines with any refiner so that the mesh follows its shape, and stays Delaunay if it was. */
final class CurvedRefiner {
  /** Mending cuts chords, whose new vertices move in turn, but by a quarter as much each time. */
  private static final int MOST_MENDINGS = 20;

  private CurvedRefiner() {}

  /** The result is fitted to the jumps of the laws, where those are not known to be smooth. */
  static Refinement refine(
      LevelState stage, Marks marks, Foci foci, Providers providers, JumpFitter.Smoothness laws) {
    Tasks tasks = stage.grid().tasks;
    Mesh coarse = stage.grid().mesh;
    Map<Integer, Integer> grading = marks.grading(coarse);
    Refinement marked =
        foci.closeIn(
            providers.refine(
                new RefinementRequest(coarse, marks, tasks, stage.mesh()::zone), stage.volumes()),
            grading,
            (done, more) ->
                providers.refine(
                    new RefinementRequest(
                        done.mesh(), more, tasks, cell -> stage.mesh().zone(done.cellParent(cell))),
                    stage.volumes()));
    if (stage.mesh().zones().length > 0) {
      providers.checkZones(marked, stage.mesh().zones(), stage.volumes());
    }
    Refinement refinement = Rings.around(marked, grading);
    TrueShape shape = stage.shape();
    boolean straight = !shape.curved() && stage.jumps().switches().isEmpty();
    if (straight && grading.isEmpty()) {
      return refinement;
    }
    if (!straight) {
      refinement = new ShapeFollower(stage.grid(), stage.mesh().maps(), shape).follow(refinement);
      refinement = new JumpFitter(stage.jumps(), laws, stage.mesh()::zone).fit(refinement);
    }
    Optional<Refiner> mender =
        providers
            .delaunay(stage.volumes())
            .filter(
                found ->
                    providers.keepsDelaunay(stage.volumes())
                        || MeshQuality.of(marked.mesh()).delaunay());
    for (int round = 0;
        mender.isPresent()
            && round < MOST_MENDINGS
            && !MeshQuality.of(refinement.mesh()).delaunay();
        round++) {
      Mesh mesh = refinement.mesh();
      Refinement unmended = refinement;
      Refinement mended =
          mender
              .get()
              .refine(
                  new RefinementRequest(
                      mesh,
                      Marks.of(),
                      tasks,
                      cell -> stage.mesh().zone(unmended.cellParent(cell))));
      if (straight) {
        return Composition.of(refinement, mended);
      }
      if (mended.mesh().vertexCount() == mesh.vertexCount()) {
        return Composition.of(
            refinement, mended.withShape(ShapeSamples.inherited(mesh, mended.mesh())));
      }
      Grid grid = new Grid(mesh, tasks);

      refinement =
          Composition.of(
              refinement,
              new ShapeFollower(grid, CurvedCells.of(grid, shape, Jumps.NONE), shape)
                  .follow(mended));
    }
    return refinement;
  }
}
