package org.dualcell.cases.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.math3.util.MathArrays;
import org.dualcell.Goal;
import org.dualcell.InputException;
import org.dualcell.Proof;
import org.dualcell.Quantity;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;

/**
 * The observations of one trial as goals of its study. All values of one field at points are one
 * goal, so that any weighted sum of them has one dual.
 */
final class Survey {

  private static final String GROUP = "observations ";
  private static final Tolerance ANY = Tolerance.absolute(1e100);

  final Study study;
  final List<Observation> observations;

  /** The numbers of each goal's observations. */
  private final List<List<Integer>> groups;

  Survey(Fit.Trial trial) {
    study = trial.study().with(Setting.TARGET, TargetValue.CORRECTED);
    observations = trial.observations();
    Map<Object, List<Integer>> found = new LinkedHashMap<>();
    for (int k = 0; k < observations.size(); k++) {
      Object key = observations.get(k).probed().<Object>map(field -> field).orElse(k);
      found.computeIfAbsent(key, own -> new ArrayList<>()).add(k);
    }
    groups = List.copyOf(found.values());
  }

  private Observation first(int group) {
    return observations.get(groups.get(group).get(0));
  }

  /** A group's goal; if it is of points, with a weight for each observation. */
  private Goal goal(int group, IntToDoubleFunction weights) {
    Optional<String> field = first(group).probed();
    if (field.isEmpty()) {
      return first(group).goal();
    }
    Quantity probes =
        new Quantity.Probes(
            groups.get(group).stream()
                .map(
                    k ->
                        new Quantity.Probe(
                            observations.get(k).place(),
                            observations.get(k).time(),
                            weights.applyAsDouble(k)))
                .toList());
    return field.get().isEmpty() ? probes : probes.of(field.get());
  }

  /** No sum of goals has a proof. */
  private Study bare() {
    return study.withoutGoals().with(Setting.PROOF, Proof.OFF);
  }

  /** The study that measures them. Its tolerance only makes it one that adapts. */
  Study measuring() {
    Study own = bare();
    for (int group = 0; group < groups.size(); group++) {
      own = own.goal(GROUP + group, goal(group, k -> 1), ANY);
    }
    return own;
  }

  /** Each observation's value, on the mesh of a run. */
  double[] measure(Run mesh) {
    List<double[]> measured = blaming(() -> mesh.continued(measuring()).measure());
    double[] computed = new double[observations.size()];
    for (int group = 0; group < groups.size(); group++) {
      for (int member = 0; member < groups.get(group).size(); member++) {
        int k = groups.get(group).get(member);
        computed[k] = measured.get(group)[member];
        if (!Double.isFinite(computed[k])) {
          throw new InputException(
              "observation." + observations.get(k).name(),
              "it has no value for these parameters; start from some for which it has one");
        }
      }
    }
    return computed;
  }

  /** The study whose goals are weighted sums of them, with a row of weights for each. */
  Study summing(List<String> names, double[][] rows, double[] tolerances) {
    Study own = bare();
    for (int k = 0; k < rows.length; k++) {
      double[] row = rows[k];
      double[] factors = new double[groups.size()];
      Arrays.setAll(
          factors, group -> first(group).probed().isPresent() ? 1 : row[groups.get(group).get(0)]);
      Goal[] terms = new Goal[groups.size()];
      Arrays.setAll(terms, group -> goal(group, member -> row[member]));
      own =
          own.goal(
              names.get(k),
              Goal.of(values -> MathArrays.linearCombination(factors, values), terms),
              Tolerance.absolute(Math.max(Double.MIN_NORMAL, tolerances[k])));
    }
    return own;
  }

  /** Does some work with the measuring study, and gives a goal's fault to its observation. */
  <T> T blaming(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException fault) {
      Matcher goal =
          Pattern.compile("goal\\." + GROUP + "(\\d+)(\\.(\\d+))?.*").matcher(fault.subject());
      if (!goal.matches()) {
        throw fault;
      }
      int member = goal.group(3) == null ? 0 : Integer.parseInt(goal.group(3));
      int k = groups.get(Integer.parseInt(goal.group(1))).get(member);
      InputException blamed =
          new InputException(
              "observation." + observations.get(k).name(), String.valueOf(fault.getMessage()));
      blamed.initCause(fault);
      throw blamed;
    }
  }
}
