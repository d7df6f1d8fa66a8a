package org.dualcell.benchmarks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.dualcell.Equation;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.MeshFiles;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;

/** Times the corrected integral of u for f = 1 in a warm JVM, and prints a line of JSON. */
public final class Warm {
  /** The first runs warm the JVM; the median of as many more counts. */
  private static final int RUNS = 7;

  private Warm() {}

  /** Takes a mesh file and the tolerance. */
  public static void main(String[] arguments) {
    Study study =
        Study.of(
                MeshFiles.read(Path.of(arguments[0])).mesh(),
                Problem.of(Equation.create().source(1)))
            .goal(
                "j",
                Goal.integral(Integrand.solution()),
                Tolerance.absolute(Double.parseDouble(arguments[1])))
            .with(Setting.TARGET, TargetValue.CORRECTED);
    double[] seconds = new double[2 * RUNS];
    double corrected = 0;
    for (int run = 0; run < seconds.length; run++) {
      long start = System.nanoTime();
      corrected = study.solve().goal("j").corrected();
      seconds[run] = (System.nanoTime() - start) / 1e9;
    }
    System.out.printf(
        Locale.ROOT,
        "{\"seconds\": %.3f, \"corrected\": %s}%n",
        Sweep.quantile(Arrays.stream(seconds).skip(RUNS), 0.5),
        corrected);
  }
}
