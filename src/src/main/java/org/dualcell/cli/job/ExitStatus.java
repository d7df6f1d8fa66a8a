package org.dualcell.cli.job;

import java.util.Optional;
import org.dualcell.InputException;
import org.dualcell.ProviderException;
import org.dualcell.Result;
import org.dualcell.SolverException;

/** What the process returns. */
public final class ExitStatus {
  /** All that was asked has been done. */
  public static final int DONE = 0;

  /** A defect in Dualcell itself. */
  public static final int DEFECT = 1;

  /** The fault lies with the user, or with a plug-in. */
  public static final int BAD_INPUT = 2;

  /** The tolerance was not reached, a solver failed, or memory ran short. */
  public static final int SHORT = 3;

  private ExitStatus() {}

  /** For a run that has ended so. */
  public static int of(Result.Status status) {
    return status == Result.Status.CONVERGED || status == Result.Status.SOLVED ? DONE : SHORT;
  }

  /** For one that a fault has ended. */
  public static int of(Throwable fault) {
    if (fault instanceof InputException || fault instanceof ProviderException) {
      return BAD_INPUT;
    }
    if (fault instanceof SolverException || fault instanceof OutOfMemoryError) {
      return SHORT;
    }
    return Plugins.culprit(fault).isPresent() ? BAD_INPUT : DEFECT;
  }

  /** What the user is told of a fault. */
  public static String message(Throwable fault) {
    if (fault instanceof OutOfMemoryError) {
      return "memory ran short; allow more, as with JAVA_OPTS=-Xmx16g, or use a smaller mesh";
    }
    Optional<String> culprit = Plugins.culprit(fault);
    if (culprit.isPresent()
        && !(fault instanceof InputException || fault instanceof SolverException)) {
      return "provider " + culprit.get() + " threw " + fault;
    }
    return of(fault) == DEFECT
        ? "a defect in Dualcell: " + fault + "; please report it with the output of --debug"
        : String.valueOf(fault.getMessage());
  }
}
