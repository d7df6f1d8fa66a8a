package org.dualcell.engine.estimate;

import java.util.List;
import java.util.function.Consumer;
import org.dualcell.InputException;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.problem.DataChecks;
import org.dualcell.engine.problem.Ellipticity;
import org.dualcell.engine.problem.Model;

/**
 * The checks of one equation that only the last level must pass, since a coarser solution may stray
 * where the data do not hold.
 *
 * @param functions u_T and u+
 */
record Audit(
    Model model, List<GoalSupport> supports, List<FeFunction> functions, SourceBalance balance) {
  /** Lets the laws and the integrands object to some functions, or with none to the mesh. */
  static void checkData(Model model, List<GoalSupport> supports, List<FeFunction> functions) {
    DataChecks objections = new DataChecks(model, functions);
    objections.checkLaws();
    supports.forEach(support -> support.check(objections));
  }

  /**
   * Throws an {@link InputException} if the data do not allow the solution, and tells of lesser
   * faults.
   */
  void run(Consumer<String> warnings) {
    checkData(model, supports, functions);
    Ellipticity.check(model, functions.get(1), model.maps);
    balance.check(warnings);
  }
}
