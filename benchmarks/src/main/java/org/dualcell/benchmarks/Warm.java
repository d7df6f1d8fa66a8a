package org.dualcell.benchmarks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.dualcell.Services;
import org.dualcell.Study;
import org.dualcell.cases.CaseFile;

/** Times the corrected value of a case in a warm JVM, and prints a line of JSON. */
public final class Warm {
  /** The first runs warm the JVM; the median of as many more counts. */
  private static final int RUNS = 7;

  private Warm() {}

  /** Takes a case file and the tolerance. */
  public static void main(String[] arguments) {
    Study study =
        CaseFile.read(
                Path.of(arguments[0]),
                List.of("adapt.tolerance=" + arguments[1], "adapt.target=corrected"),
                Services.load())
            .study();
    double[] seconds = new double[2 * RUNS];
    double corrected = 0;
    for (int run = 0; run < seconds.length; run++) {
      long start = System.nanoTime();
      corrected = study.solve().goal(study.targets().get(0).name()).corrected();
      seconds[run] = (System.nanoTime() - start) / 1e9;
    }
    System.out.printf(
        Locale.ROOT,
        "{\"seconds\": %.3f, \"corrected\": %s}%n",
        Sweep.quantile(Arrays.stream(seconds).skip(RUNS), 0.5),
        corrected);
  }
}
