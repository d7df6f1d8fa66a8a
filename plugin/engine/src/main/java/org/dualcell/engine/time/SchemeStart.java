package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.SolverException;
import org.dualcell.engine.linalg.Interleaving;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.NullSpaceCheck;
import org.dualcell.engine.scheme.SchemeSolver;
import org.dualcell.engine.scheme.SchemeSystem;

/**
 * Finds the scheme's first state: the initial values, and the steady state of any field that has
 * none.
 */
final class SchemeStart {
  private static final double PRECISION = 1e-9;

  private SchemeStart() {}

  /** For a periodic field it is a guess. */
  static State of(Schemes schemes, double time, Machinery machinery) {
    Interleaving layout = schemes.layout();
    List<double[]> fields = new ArrayList<>(layout.split(schemes.initial()));
    boolean periodic = schemes.group.periodic();
    schemes.group.forEach(
        k -> {
          if (!schemes.given(k)) {
            Range data = schemes.systems.get(k).dataRange().orElse(new Range(0, 0));
            Arrays.fill(fields.get(k), (data.least() + data.most()) / 2);
          }
        });
    if (periodic || IntStream.range(0, layout.fields).allMatch(schemes::given)) {
      return new State(time, layout.join(fields));
    }
    schemes.group.forEach(
        k -> {
          if (!schemes.given(k)) {
            SchemeSystem own = schemes.at(new State(time, layout.join(fields))).get(k);
            NullSpaceCheck.checkStart(own.model());
            fields.set(k, SchemeSolver.solve(own, null).u());
          }
        });
    State guess = new State(time, layout.join(fields));
    if (layout.fields == 1 || schemes.traits().linear()) {
      return guess;
    }
    Stepping steady =
        new Stepping(
            new SchemeSteps(schemes, guess, machinery).schemes(),
            Radau.STEADY,
            Unknowns.of(schemes, schemes.systems.get(0).model().grid.linear(), 1, machinery)
                .holding(layout.fields, schemes::given),
            fields.stream().mapToDouble(Vectors::largest).toArray(),
            PRECISION);
    return new State(
        time,
        new SlabSystem(steady, guess, new double[0], time, 1)
            .solve(guess.u())
            .orElseThrow(
                () ->
                    new SolverException(
                        "no steady state was found at the start for the fields "
                            + schemes.group.names()
                            + "; give initial values")));
  }
}
