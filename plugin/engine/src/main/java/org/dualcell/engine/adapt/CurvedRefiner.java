package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.MeshQuality;
import org.dualcell.Metric;
import org.dualcell.Refinement;
import org.dualcell.ShapeSamples;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.refine.Composition;
import org.dualcell.engine.refine.Grader;
import org.dualcell.engine.refine.JumpFitter;
import org.dualcell.engine.refine.Remesher;
import org.dualcell.engine.refine.Seams;
import org.dualcell.engine.refine.ShapeFollower;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.shape.Jumps;
import org.dualcell.engine.shape.Point;
import org.dualcell.engine.shape.Spot;
import org.dualcell.engine.shape.TrueShape;
import org.dualcell.spi.RefinementRequest;
import org.dualcell.spi.Refiner;
import org.dualcell.spi.Tasks;

/** Refines with any refiner so that the mesh follows its shape, and stays Delaunay if it was. */
final class CurvedRefiner {
  /** Mending cuts chords, whose new vertices move in turn, but by a quarter as much each time. */
  private static final int MOST_MENDINGS = 20;

  private CurvedRefiner() {}

  private static Refinement remesh(
      Metric metric, Map<Integer, Spot> spots, Seams seams, Set<Point> kept) {
    BitSet pinned = new BitSet();
    for (int vertex = 0; vertex < metric.mesh().vertexCount(); vertex++) {
      pinned.set(vertex, kept.contains(Point.of(metric.mesh(), vertex)));
    }
    return new Remesher(metric, spots, seams, pinned).run();
  }

  /** The result is fitted to the jumps of the laws, where those are not known to be smooth. */
  static Refinement refine(
      LevelState stage,
      Mesh first,
      Marks marks,
      Foci foci,
      Spots spots,
      Providers providers,
      JumpFitter.Smoothness laws) {
    Tasks tasks = stage.grid().tasks;
    Mesh coarse = stage.grid().mesh;
    Map<Integer, Integer> grading = marks.grading(coarse);
    int[] zones = providers.hasStretched() ? stage.compartments(true) : stage.mesh().zones();
    Seams seams =
        new Seams(
            cell -> zones.length == 0 ? 0 : zones[cell],
            facet -> stage.mesh().facetOrigins()[facet]);
    boolean remeshing = providers.remeshes(marks);
    Set<Point> kept = new HashSet<>();
    if (remeshing) {
      IntStream.range(0, first.vertexCount()).forEach(vertex -> kept.add(Point.of(first, vertex)));
      Stream.concat(
              grading.keySet().stream(),
              marks.layers(coarse).keySet().stream().flatMap(List::stream))
          .forEach(vertex -> kept.add(Point.of(coarse, vertex)));
    }
    Refinement marked =
        foci.closeIn(
            marks
                .metric()
                .filter(metric -> remeshing)
                .map(metric -> remesh(metric, spots.byCell(), seams, kept))
                // The remesher may take back a few gentle cuts; they are then made by bisection.
                .filter(
                    made ->
                        !grading.isEmpty()
                            || !marks.layers(coarse).isEmpty()
                            || !Arrays.equals(made.mesh().coordinates(), coarse.coordinates()))
                .orElseGet(
                    () ->
                        providers.refine(
                            new RefinementRequest(coarse, marks, tasks, seams.zones()),
                            stage.volumes())),
            spots.rest().grading(coarse),
            (done, more) -> {
              double[] pieces = more.pieces(done.mesh());
              return remeshing
                  ? remesh(
                      Metric.of(done.mesh(), cell -> pieces[cell]),
                      Map.of(),
                      seams.after(done),
                      kept)
                  : providers.refine(
                      new RefinementRequest(done.mesh(), more, tasks, seams.after(done).zones()),
                      stage.volumes());
            });
    if (zones.length > 0) {
      providers.checkZones(marked, zones, stage.volumes());
    }
    Refinement refinement = Grader.grade(marked, spots.rest(), seams);
    TrueShape shape = stage.shape();
    if (stage.charted().isPresent()) {
      return refinement.withShape(
          ShapeSamples.inherited(coarse.withShape(shape.samplesOn(coarse)), refinement.mesh()));
    }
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
            .filter(found -> !providers.hasStretched())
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
