package org.dualcell.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.TargetValue;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** These seeds have shaped the product, so no published figure uses them. */
class SweepTest {
  @Tag("long")
  @Test
  void aFewRandomProblemsConvergeHonestly() {
    Sweep sweep = new Sweep(Path.of(System.getProperty("dualcell.root")), TargetValue.VALUE);
    List<Sweep.Trial> trials =
        IntStream.rangeClosed(1001, 1020).mapToObj(seed -> sweep.run(seed, 10)).toList();
    assertThat(trials)
        .allMatch(Sweep.Trial::converged)
        .noneMatch(Sweep.Trial::overclaimed)
        .allMatch(trial -> trial.missed() <= 1);
    assertThat(Sweep.quantile(trials.stream().mapToDouble(Sweep.Trial::effectivity), 0.5))
        .isCloseTo(1, within(0.02));
  }

  @Test
  void correctedValuesOfRandomProblemsConvergeHonestly() {
    Sweep sweep = new Sweep(Path.of(System.getProperty("dualcell.root")), TargetValue.CORRECTED);
    assertThat(IntStream.rangeClosed(1001, 1006).mapToObj(seed -> sweep.run(seed, 10)).toList())
        .allMatch(Sweep.Trial::converged)
        .noneMatch(Sweep.Trial::overclaimed)
        .allMatch(trial -> trial.missed() <= 1);
  }

  /** In two of these a goal lies on a boundary whose values read another field. */
  @Test
  void randomSystemsConvergeHonestly() {
    Sweep sweep = new Sweep(Path.of(System.getProperty("dualcell.root")), TargetValue.CORRECTED);
    assertThat(
            IntStream.of(801, 802, 810, 833, 849, 899, 64810857)
                .mapToObj(seed -> sweep.run(seed, 10))
                .toList())
        .allMatch(Sweep.Trial::converged)
        .noneMatch(Sweep.Trial::overclaimed)
        .allMatch(trial -> trial.missed() <= 1);
  }

  @Test
  void randomTransientsConvergeHonestly() {
    Sweep sweep = new Sweep(Path.of(System.getProperty("dualcell.root")), TargetValue.CORRECTED);
    assertThat(IntStream.rangeClosed(-1060, -1044).mapToObj(seed -> sweep.run(seed, 10)).toList())
        .allMatch(Sweep.Trial::converged)
        .noneMatch(Sweep.Trial::overclaimed)
        .allMatch(trial -> trial.missed() <= 1);
  }

  @Test
  void aPitfallIsSolvedFromItsCaseFile() {
    Sweep sweep = new Sweep(Path.of(System.getProperty("dualcell.root")), TargetValue.CORRECTED);
    assertThat(IntStream.of(661, 663, 665, 673).mapToObj(seed -> sweep.run(seed, 10)).toList())
        .allMatch(Sweep.Trial::converged)
        .noneMatch(Sweep.Trial::overclaimed)
        .allMatch(trial -> trial.missed() <= 1);
  }
}
