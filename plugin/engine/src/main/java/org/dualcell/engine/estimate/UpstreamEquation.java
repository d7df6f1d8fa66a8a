package org.dualcell.engine.estimate;

import java.util.List;
import java.util.function.Supplier;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.scheme.SchemeSystem;

/**
 * An upstream equation that has been solved on a level.
 *
 * @param name the names on the way to it, joined by dots
 * @param subject the dotted key of its table
 * @param field the scheme's solution, as later schemes read it
 * @param readsGradient false if they read only its value
 * @param readers the places, in the chain, of the equations that depend on it, nearest first; the
 *     last equation's is the chain's length
 */
public record UpstreamEquation(
    String name,
    String subject,
    SchemeSystem system,
    SolvedField field,
    boolean readsGradient,
    List<Integer> readers) {
  /** Does some work on the equation of a table, and says of any fault that it lies there. */
  public static <T> T blame(String subject, Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException fault) {
      InputException located =
          new InputException(subject + "." + fault.subject(), String.valueOf(fault.getMessage()));
      located.initCause(fault);
      throw located;
    } catch (SolverException failure) {
      SolverException located = new SolverException("in " + subject + ", " + failure.getMessage());
      located.initCause(failure);
      throw located;
    }
  }
}
