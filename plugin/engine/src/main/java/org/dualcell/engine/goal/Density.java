package org.dualcell.engine.goal;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;

/** What a quantity integrates, as a function of the state at an element's point. */
interface Density {
  /** Its value; not finite where the state is out of its range. */
  double at(Element element, PointState state);

  /** Its derivative by an argument of the state. */
  double rate(Element element, PointState state, int by);

  /** Whether it is known to be affine in the solution. */
  boolean affine();

  /** Whether it reads the gradient. */
  boolean readsGradient();

  /** Whether it reads another field. */
  default boolean coupled() {
    return false;
  }

  /** Whether its derivatives are the same throughout each cell. */
  default boolean uniform() {
    return false;
  }

  /**
   * How far its derivative by u must reach in the loaded cell, as {@link PointForm#reach} says of a
   * law.
   *
   * @param composite whether the cell's rule had to be refined
   */
  default double reach(PointForm cell, boolean composite) {
    return 0;
  }

  /** u or a component of its gradient, by its slot. */
  record Argument(int slot) implements Density {
    @Override
    public double at(Element element, PointState state) {
      return slot == PointState.U ? state.u : state.gradient[slot - PointState.GRADIENT];
    }

    @Override
    public double rate(Element element, PointState state, int by) {
      return by == slot ? 1 : 0;
    }

    @Override
    public boolean affine() {
      return true;
    }

    @Override
    public boolean readsGradient() {
      return slot != PointState.U;
    }
  }

  /** A user's integrand. */
  record Of(Term term) implements Density {
    @Override
    public double at(Element element, PointState state) {
      return term.at(0, state);
    }

    @Override
    public double rate(Element element, PointState state, int by) {
      return term.rate(0, state, by);
    }

    @Override
    public boolean affine() {
      return term.affine();
    }

    @Override
    public boolean readsGradient() {
      return term.readsGradient;
    }

    @Override
    public boolean coupled() {
      return term.coupled;
    }

    @Override
    public boolean uniform() {
      return term.affine() && !term.varies;
    }

    @Override
    public double reach(PointForm cell, boolean composite) {
      return term.affine() ? 0 : cell.reachOf(term, !composite);
    }
  }

  /** A multiple of what is integrated over some cells. */
  record Weighted(double factor, Bulk bulk) {}

  /** The sum of such. */
  record Sum(List<Weighted> parts) implements Density {
    private double total(int cell, ToDoubleFunction<Density> each) {
      double sum = 0;
      for (Weighted part : parts) {
        sum +=
            part.bulk.cells().test(cell)
                ? part.factor * each.applyAsDouble(part.bulk.densities().apply(cell))
                : 0;
      }
      return sum;
    }

    private boolean any(Predicate<Density> test) {
      for (Weighted part : parts) {
        if (test.test(part.bulk.typical())) {
          return true;
        }
      }
      return false;
    }

    @Override
    public double at(Element element, PointState state) {
      return total(element.simplex.cell, part -> part.at(element, state));
    }

    @Override
    public double rate(Element element, PointState state, int by) {
      return total(element.simplex.cell, part -> part.rate(element, state, by));
    }

    @Override
    public boolean affine() {
      return !any(part -> !part.affine());
    }

    @Override
    public boolean readsGradient() {
      return any(Density::readsGradient);
    }

    @Override
    public boolean coupled() {
      return any(Density::coupled);
    }

    @Override
    public double reach(PointForm cell, boolean composite) {
      int index = cell.element.simplex.cell;
      return parts.stream()
          .filter(part -> part.bulk.cells().test(index))
          .mapToDouble(part -> part.bulk.densities().apply(index).reach(cell, composite))
          .max()
          .orElse(0);
    }
  }
}
