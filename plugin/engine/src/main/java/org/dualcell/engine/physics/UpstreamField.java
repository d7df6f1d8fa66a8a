package org.dualcell.engine.physics;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.geometry.Cursor;
import org.dualcell.engine.geometry.Element;
import org.jspecify.annotations.Nullable;

/**
 * The solution of an upstream equation on the current level, as later equations read it: u_T for
 * the scheme, and the improved solution for the weak forms.
 */
public final class UpstreamField {
  private final Map<Thread, Reader> readers = new ConcurrentHashMap<>();
  private @Nullable Model model;
  private double[] function = new double[0];
  private CellMaps maps = CellMaps.NONE;
  private Supplier<Flows> flows = () -> new Flows(new double[0], new double[0], new double[0]);

  /**
   * The fluxes of the upstream scheme, which balance in each control volume.
   *
   * @param inCells by cell and edge, from the edge's lower corner
   * @param wholeFaces at each edge's position in the linear pattern, towards its higher vertex
   * @param leaving by boundary facet and corner of its cell
   */
  public record Flows(double[] inCells, double[] wholeFaces, double[] leaving) {}

  /** From now on it is this function on these cells. No sweep may be running. */
  public void show(Model solved, double[] coefficients, CellMaps onto) {
    model = solved;
    function = coefficients;
    maps = onto;
    readers.clear();
  }

  /** Takes what gives the fluxes of the level's solution. */
  public void carry(Supplier<Flows> source) {
    flows = source;
  }

  /** Those fluxes. The first call on a level must not come from a helping thread. */
  public Flows flows() {
    return flows.get();
  }

  /** The calling thread's view. */
  public Reader reader() {
    Reader known = readers.get(Thread.currentThread());
    return known != null
        ? known
        : readers.computeIfAbsent(
            Thread.currentThread(), thread -> new Reader(Objects.requireNonNull(model)));
  }

  /** Evaluates the field for one thread. */
  public final class Reader {
    private final Model solved;
    private final Cursor cursor;
    private final Element element;
    private final CoefficientValues sample;

    /** What is added to the value and to the gradient, for derivatives by them. */
    private final double[] shift = new double[4];

    private final double[] gradient = new double[3];
    private final double[] place = new double[3];
    private long moves = -1;
    private boolean sampled;

    private Reader(Model solved) {
      this.solved = solved;
      cursor = Objects.requireNonNull(solved.grid.cursor());
      element = new Element(solved.grid, solved.grid.spaceOf(function), maps).untracked();
      sample = new CoefficientValues(solved.grid);
    }

    /**
     * Adds an amount to the value, for 0, or else to a component of the gradient, until it is set
     * again.
     */
    public void shift(int argument, double amount) {
      shift[argument] = amount;
      cursor.touch();
    }

    private void moveTo(double x, double y, double z) {
      if (moves != cursor.moves() || x != place[0] || y != place[1] || z != place[2]) {
        cursor.lead(element, function, x, y, z);
        moves = cursor.moves();
        place[0] = x;
        place[1] = y;
        place[2] = z;
        sampled = false;
        for (int axis = 0; axis < 3; axis++) {
          gradient[axis] = element.gradient[axis] + shift[axis + 1];
        }
      }
    }

    /** The value, for an axis of -1, or else a derivative. */
    double value(int axis, double x, double y, double z) {
      moveTo(x, y, z);
      return axis < 0 ? element.value + shift[0] : gradient[axis];
    }

    /** A component of -(A grad u - d u). */
    double flux(int axis, double x, double y, double z) {
      double value = value(-1, x, y, z);
      if (!sampled) {
        // On a side where data jump, the cell's own count.
        Material material = solved.material(element.simplex.cell);
        double[] at = material.measured ? element.inside() : place;
        sample.takeDiffusion(material, at[0], at[1], at[2], solved.rough.confined(value));
        sample.takeVelocity(material, at[0], at[1], at[2], solved.rough.confined(value));
        sampled = true;
      }
      return -sample.flux(axis, gradient, value);
    }
  }
}
