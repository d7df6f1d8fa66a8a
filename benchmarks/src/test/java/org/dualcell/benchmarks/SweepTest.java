package org.dualcell.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.TargetValue;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  /** The scheme is exact here, and all that the estimate holds is its own quadrature's error. */
  @Test
  void theKinksOfATableCountInTheUncertaintyOfTheValue() {
    Sweep sweep = new Sweep(Path.of(System.getProperty("dualcell.root")), TargetValue.VALUE);
    Sweep.Trial trial = sweep.run(561, 60);
    assertThat(trial.problem()).startsWith("table");
    assertThat(trial.missed()).isLessThan(1);
  }

  /** The dual is 0 here, and the goal is the integral of a given flux with a layer. */
  @Test
  void theQuadratureOfAGivenFluxCountsInItsUncertainty() {
    Sweep sweep = new Sweep(Path.of(System.getProperty("dualcell.root")), TargetValue.VALUE);
    Sweep.Trial trial = sweep.run(209, 60);
    assertThat(trial.problem()).endsWith("f goal=flux");
    assertThat(trial.missed()).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(longs = {270, 5450, 7390})
  void theBoundForAThinBarrierHasAMargin(long seed) {
    Sweep sweep = new Sweep(Path.of(System.getProperty("dualcell.root")), TargetValue.VALUE);
    Sweep.Trial trial = sweep.run(seed, 60);
    assertThat(trial.problem()).contains("abs(x-a)<w");
    assertThat(trial.missed()).isLessThan(0.8);
  }
}
