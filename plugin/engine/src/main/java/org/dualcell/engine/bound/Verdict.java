package org.dualcell.engine.bound;

import java.util.List;
import java.util.Optional;
import org.dualcell.engine.linalg.Range;

/**
 * What one level says of a quantity's corrected value.
 *
 * @param shift what a proof adds to the Lagrangian to make the corrected value
 * @param proved where a theorem puts the truth, but for the contributions beside the proof's own
 */
public record Verdict(List<Contribution> contributions, double shift, Optional<Range> proved) {
  /** One that rests on no theorem. */
  public static Verdict estimated(List<Contribution> contributions) {
    return new Verdict(contributions, 0, Optional.empty());
  }
}
