package org.dualcell.engine.time;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.scheme.LumpedContent;
import org.dualcell.engine.solve.NewtonStep;
import org.dualcell.engine.solve.StepControl;

/**
 * Takes Newton's steps of the scheme where the content jumps, as at a melting point. Each vertex
 * goes as far as gives its volume the gain that the step has foreseen, so it does not stick in the
 * jump. One that meets a jump stops in its middle, or it might leap to and fro.
 *
 * @param ranges those of the fields so far
 */
record ContentControl(Schemes schemes, List<Range> ranges, double precision)
    implements StepControl<SlabSystem> {
  /** A vertex that misses its gain by this share needs no search. */
  private static final double NEAR = 1e-3;

  /** A vertex has met a jump if it has gained this share more than its capacity allows. */
  private static final double STEEPER = 0.1;

  /** Doublings or halvings that span all doubles' digits. */
  private static final int SEARCH = 64;

  @Override
  public Optional<Move> move(NewtonStep<SlabSystem> step) {
    SlabSystem system = step.system();
    Pencil pencil = ((SlabMatrix) step.linearisation().operator()).pencils().get(0);
    State state = new State(system.end(), step.u());
    List<LumpedContent.Change> changes = schemes.changes(state, state, state);
    double[] next = step.u().clone();
    boolean last = true;
    for (int row = 0; row < next.length; row++) {
      double capacity = pencil.mass.values[pencil.mass.find(row, row)];
      double conductance = system.length() * pencil.conductances[row];
      double change = step.change()[row];
      double from = next[row];
      int vertex = row / ranges.size();
      LumpedContent.Change content = changes.get(row % ranges.size());
      Range range = ranges.get(row % ranges.size());
      double gain = (capacity + conductance) * change;
      if (change != 0) {
        DoubleUnaryOperator held = way -> content.at(vertex, from, from + way);
        double whole = reach(way -> (held.applyAsDouble(way) + conductance * way) / gain, change);
        double unforeseen = held.applyAsDouble(whole) - capacity * whole;
        next[row] +=
            unforeseen / (capacity * whole) > STEEPER
                ? reach(way -> 2 * (held.applyAsDouble(way) - capacity * way) / unforeseen, whole)
                : whole;
        last =
            last
                && Math.abs(gain)
                    <= precision
                        * Math.max(
                            conductance * range.scale(),
                            Math.min(
                                capacity * range.scale(),
                                Math.abs(content.at(vertex, range.least(), range.most()))));
      }
    }
    return Optional.of(new Move(next, 1, last));
  }

  /** The way at which a rising share is 1, from a guess. */
  private static double reach(DoubleUnaryOperator share, double guess) {
    double near = 0;
    double far = guess;
    double found = share.applyAsDouble(far);
    for (int count = 0; found < 1 - NEAR && count < SEARCH / 2; count++) {
      near = far;
      far *= 2;
      found = share.applyAsDouble(far);
    }
    if (found < 1 - NEAR) {
      return guess;
    }
    double way = far;
    for (int count = 0; Math.abs(found - 1) > NEAR && count < SEARCH; count++) {
      way = (near + far) / 2;
      found = share.applyAsDouble(way);
      if (found < 1) {
        near = way;
      } else {
        far = way;
      }
    }
    return way;
  }
}
