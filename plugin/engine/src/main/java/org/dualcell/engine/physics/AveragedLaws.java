package org.dualcell.engine.physics;

import java.util.Arrays;
import java.util.IdentityHashMap;
import org.dualcell.Coefficient;

/** The laws as the scheme takes them: rough ones averaged along u. Each thread has its own. */
public final class AveragedLaws {
  private final RoughLaws rough;
  private final IdentityHashMap<CoefficientTerm, CoefficientTerm> averaged =
      new IdentityHashMap<>(4);

  /** For a run's laws. */
  public AveragedLaws(RoughLaws rough) {
    this.rough = rough;
  }

  /**
   * A law that is rough as its mean between two values, until the next call; any other as it is.
   */
  public CoefficientTerm between(CoefficientTerm law, double first, double second) {
    if (!rough.has(law)) {
      return law;
    }
    CoefficientTerm mean = averaged.computeIfAbsent(law, this::averaging);
    for (Coefficient entry : mean.entries()) {
      ((KirchhoffMean) entry).over(first, second);
    }
    return mean;
  }

  /** The same over the narrow window below u. */
  public CoefficientTerm near(CoefficientTerm law, double u) {
    return between(law, u - rough.window(), u);
  }

  private CoefficientTerm averaging(CoefficientTerm law) {
    return CoefficientTerm.of(
        law.subject(),
        Arrays.stream(law.entries()).map(entry -> new KirchhoffMean(entry, rough)).toList());
  }
}
