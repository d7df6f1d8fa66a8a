package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.marking.ErrorLaw;
import org.dualcell.engine.marking.Forecaster;
import org.dualcell.engine.shape.Point;

/** Decides when a run begins to stretch its cells, and whether it may merge them too. */
final class Stretching {
  /**
   * Cells are first stretched when this share of the error lies in layers. They cost more to make
   * and to solve on, and end the Voronoi scheme.
   */
  private static final double LAYERED = 0.3;

  /**
   * A mesh is stretched already if more than this share of its cells have edges that differ by the
   * second figure. Bisection would make many more of them, and none better.
   */
  private static final double MANY = 0.05;

  private static final double SLENDER = 10;

  /** Merging ends after so many levels without a new least error, lest the meshes go in circles. */
  private static final int PATIENCE = 6;

  /**
   * It waits while rough data make more than this share of the uncertainty, or it would hide them.
   */
  private static final double ROUGH = 0.1;

  /** The share of a cell's size by which its map may miss a curve that thin cells will follow. */
  private static final double SMOOTH = 1e-9;

  /** A cell gets at most so many pieces for that. */
  private static final int MOST_PIECES = 16;

  private final Providers providers;

  /** The least error so far, and the number of levels since. */
  private double least = Double.POSITIVE_INFINITY;

  private int since;
  private boolean rounded;

  Stretching(Providers providers) {
    this.providers = providers;
  }

  /**
   * Whether thin cells can follow a level. Where the diffusion jumps or bends inside cells no
   * direction can be read, so none are begun there.
   */
  boolean possible(Insight insight, boolean first) {
    return providers.mayStretch()
        && (providers.hasStretched()
            || insight.forms().stream().allMatch(form -> form.cutDiffusion().isEmpty()))
        && insight.stage().stretchable(first);
  }

  /**
   * The cuts that may follow a level, if it is stretched. In 3D merging gains less than it costs.
   */
  ErrorLaw.Cuts cuts(Demand demand) {
    since = demand.error() < least ? 0 : since + 1;
    least = Math.min(least, demand.error());
    Estimate goal = demand.goal;
    return since < PATIENCE
            && Reliability.part(goal, UncertaintyPart.QUADRATURE) < ROUGH * goal.uncertainty()
            && demand.indicators.mesh().dimension() == 2
        ? ErrorLaw.Cuts.DIRECTED_AND_MERGED
        : ErrorLaw.Cuts.DIRECTED;
  }

  /** Whether the next level should be stretched, by a forecaster that knows the layers. */
  boolean pays(LevelState stage, Forecaster layered, ErrorLaw law) {
    Mesh mesh = stage.grid().mesh;
    // Bisection spreads a few cuts far through a solid.
    return providers.hasStretched()
        || (mesh.dimension() == 3 && stage.mesh().maps().straight())
        || IntStream.range(0, mesh.cellCount()).filter(cell -> slender(mesh, cell)).count()
            > MANY * mesh.cellCount()
        || layered.layered(law) > LAYERED;
  }

  private static boolean slender(Mesh mesh, int cell) {
    double longest = 0;
    double shortest = Double.POSITIVE_INFINITY;
    for (int edge = 0; edge < mesh.dimension() * (mesh.dimension() + 1) / 2; edge++) {
      double length =
          Point.of(mesh, mesh.vertex(cell, Simplex.from(edge)))
              .distance(Point.of(mesh, mesh.vertex(cell, Simplex.to(edge))));
      longest = Math.max(longest, length);
      shortest = Math.min(shortest, length);
    }
    return longest > SLENDER * shortest;
  }

  /**
   * The marks of one level that only makes curves smooth before the first thin cells, since those
   * keep the maps that they find. In 3D that would cost too much.
   */
  Optional<Marks> rounding(LevelState stage) {
    boolean due = !rounded && !providers.hasStretched() && stage.grid().dimension == 2;
    rounded = true;
    double[] pieces = due ? stage.mesh().maps().piecesFor(stage.grid(), SMOOTH) : new double[0];
    int[] cells = IntStream.range(0, pieces.length).filter(cell -> pieces[cell] >= 2).toArray();
    return cells.length == 0
        ? Optional.empty()
        : Optional.of(
            Marks.of(
                cells,
                Arrays.stream(cells)
                    .mapToDouble(cell -> Math.min(MOST_PIECES, pieces[cell]))
                    .toArray()));
  }
}
