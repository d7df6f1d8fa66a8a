package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dualcell.TargetValue;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.goal.Peak;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.linalg.Vectors;

/**
 * Bounds by how much a quantity may be more extreme in another place than the {@link Peak}'s
 * summit.
 *
 * <p>A cell is a rival if the error of u+ in the maximum norm can make up its shortfall, and the
 * maximum principle allows that. Around a smooth peak the errors are nearly those at the summit,
 * which the point value has already. If u+ falls by at least k d^2 / 2 at the distance d, and its
 * gradient is off by at most g, the rivals gain no more than g^2 / 2k.
 */
final class ExtremumBound implements ErrorBound {
  /** The greatest error in a cell, over the root mean square that its residuals imply. */
  private static final double PEAK = 4;

  /** Two places this share of the domain apart have unrelated errors from afar. */
  private static final double APART = 0.25;

  private final ImpliedErrors implied;
  private final Grid grid;
  private final TargetValue target;

  ExtremumBound(ImpliedErrors implied, TargetValue target) {
    this.implied = implied;
    this.target = target;
    grid = implied.form.model.grid;
  }

  @Override
  public List<Contribution> of(Lagrangian quantity) {
    return quantity.support().peak().map(peak -> List.of(of(peak, quantity))).orElse(List.of());
  }

  private Contribution of(Peak peak, Lagrangian quantity) {
    double[] byCell = new double[grid.cellCount];
    OptionalInt pole = peak.pole();
    if (pole.isPresent()) {
      byCell[pole.getAsInt()] = implied.form.range;
      return new Contribution(UncertaintyPart.POLE, byCell, implied.form.range, false);
    }
    double bound = new Rivals(peak).bound(byCell);
    if (target == TargetValue.VALUE && peak.summit.facet() >= 0) {
      // No dual shows where the scheme misses a given value: it lacks a vertex there.
      byCell[peak.summit.point().cell()] += Math.abs(quantity.corrected() - quantity.start());
    }
    return new Contribution(UncertaintyPart.EXTREMUM, byCell, bound);
  }

  private final class Rivals {
    private final Peak peak;
    private final RmsErrors errors = implied.primalErrors();

    /**
     * By vertex, the bounds on the error and on its slope, and the cell whose residual sets them.
     */
    private final double[] values = new double[grid.vertexCount];

    private final double[] slopes = new double[grid.vertexCount];
    private final int[] causes = new int[grid.vertexCount];

    /** By cell, its part of the mean square error, which every other cell feels. */
    private final double[] squares = new double[grid.cellCount];

    /** How fast the error from afar may grow with the distance from the summit. */
    private final double pollution;

    /** A residual moves a vertex only as far as the best conductor there allows. */
    Rivals(Peak peak) {
      this.peak = peak;
      double[] diffusion = implied.weights.diffusion;
      double[] best = new double[grid.vertexCount];
      for (int k = 0; k < grid.cells.length; k++) {
        best[grid.cells[k]] = Math.max(best[grid.cells[k]], diffusion[k / grid.corners]);
      }
      for (int k = 0; k < grid.cells.length; k++) {
        int vertex = grid.cells[k];
        int cell = k / grid.corners;
        double factor = PEAK * (best[vertex] > 0 ? diffusion[cell] / best[vertex] : 1);
        causes[vertex] = factor * errors.value()[cell] >= values[vertex] ? cell : causes[vertex];
        values[vertex] = Math.max(values[vertex], factor * errors.value()[cell]);
        slopes[vertex] = Math.max(slopes[vertex], factor * errors.slope()[cell]);
        squares[cell] +=
            Math.pow(factor * errors.value()[cell], 2)
                * grid.mesh.measure(grid.meshCell[cell])
                / grid.corners;
      }
      pollution = Math.sqrt(Vectors.sum(squares) / grid.mesh.measure()) / (APART * grid.extent());
    }

    private double distance(double[] position) {
      return Math.sqrt(
          IntStream.range(0, 3)
              .mapToDouble(axis -> Math.pow(position[axis] - peak.summit.position()[axis], 2))
              .sum());
    }

    /** Returns it, and adds to the cells whose errors make it. */
    double bound(double[] byCell) {
      int home = peak.summit.point().cell();
      double[] near = new double[grid.vertexCount];
      Arrays.stream(grid.cells, home * grid.corners, (home + 1) * grid.corners)
          .forEach(vertex -> near[vertex] = 1);
      double[] blame = new double[grid.cellCount];
      double bound = 0;
      double fromAfar = 0;
      double slope = 0;
      double curvature = peak.summit.facet() >= 0 ? 0 : Double.POSITIVE_INFINITY;
      for (int cell = 0; cell < grid.cellCount; cell++) {
        if (Double.isInfinite(peak.shortfall(cell))) {
          continue;
        }
        double[] atCorners = grid.atCorners(values, cell);
        double own = PEAK * errors.value()[cell];
        double local = Math.max(own, Vectors.largest(atCorners));
        double remote =
            pollution
                * Math.min(
                    APART * grid.extent(),
                    distance(grid.position(grid.cells[cell * grid.corners])));
        double excess = Math.min(local + remote - peak.shortfall(cell), peak.headroom(cell));
        excess = excess > 0 ? Math.min(peak.excess(cell, atCorners, own) + remote, excess) : 0;
        if (excess > 0) {
          fromAfar = excess > bound ? remote / (local + remote) : fromAfar;
          bound = Math.max(bound, excess);
          slope = Math.max(slope, Vectors.largest(grid.atCorners(slopes, cell)) + pollution);
          int cause = local > own ? causes[worstCorner(cell)] : cell;
          blame[cause] = Math.max(blame[cause], excess - remote);
        }
        if (curvature > 0 && (excess > 0 || Vectors.largest(grid.atCorners(near, cell)) > 0)) {
          curvature = Math.min(curvature, curvature(cell));
        }
      }
      bound =
          curvature > 0 && Double.isFinite(curvature)
              ? Math.min(bound, slope * slope / (2 * curvature))
              : bound;
      Vectors.spread(fromAfar * bound, squares, byCell);
      Vectors.spread((1 - fromAfar) * bound, blame, byCell);
      return bound;
    }

    private int worstCorner(int cell) {
      return Arrays.stream(grid.cells, cell * grid.corners, (cell + 1) * grid.corners)
          .boxed()
          .max(Comparator.comparingDouble(vertex -> values[vertex]))
          .orElseThrow();
    }

    /**
     * The k that a cell's highest point allows; infinite if that is the summit, as far as a search
     * tells.
     */
    private double curvature(int cell) {
      Simplex simplex = new Simplex(grid);
      simplex.load(cell);
      double apart = distance(peak.search(cell).position());
      return apart > Math.sqrt(PointState.STEP) * simplex.diameter()
          ? 2 * peak.shortfall(cell) / (apart * apart)
          : Double.POSITIVE_INFINITY;
    }
  }
}
