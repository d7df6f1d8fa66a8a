package org.dualcell.examples.host;

import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.Tolerance;

/** Finds the integral of u, which is 4 / pi^2. An argument names the marking strategy. */
public final class Host {
  private Host() {}

  public static void main(String[] args) {
    double[] coordinates = {0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.5};
    int[] triangles = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4};
    Equation equation =
        Equation.create()
            .source(
                (x, y, z) -> 2 * Math.PI * Math.PI * Math.sin(Math.PI * x) * Math.sin(Math.PI * y));
    Study study =
        Study.of(Mesh.of(2, coordinates, triangles), Problem.of(equation))
            .goal("total", Goal.integral(Integrand.solution()), Tolerance.absolute(1e-3))
            .with(Setting.MARKING, args.length > 0 ? args[0] : "doerfler");
    Result result = study.solve();
    Estimate total = result.goal("total");
    System.out.println(result.status() + " " + total.value() + " +- " + total.bound());
  }
}
