package org.dualcell.cases;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import org.dualcell.InputException;
import org.dualcell.Result;
import org.dualcell.Setting;

/**
 * What a sweep keeps of one run.
 *
 * @param status {@code converged}, {@code solved}, {@code limit}, {@code failed} or {@code refused}
 * @param message the cause, or else any warnings
 * @param numbers for each goal its {@link #COLUMNS}; none if no level was finished
 */
public record RunFigures(String status, String message, double[] numbers) implements Serializable {
  /** What is kept of each goal. */
  public static final List<String> COLUMNS = List.of("value", "corrected", "uncertainty", "bound");

  /** Solves a case with other parameters, on one thread. A fault of the run becomes its figures. */
  public static RunFigures of(CaseFile base, Map<String, Double> parameters) {
    return of(base, parameters, () -> false);
  }

  /** The same for a run that may be cancelled. */
  public static RunFigures of(
      CaseFile base, Map<String, Double> parameters, BooleanSupplier cancelled) {
    try {
      CaseFile own = base.with(parameters);
      Result result =
          own.locating(
              own.study().with(Setting.THREADS, 1).with(Setting.CANCELLED, cancelled)::solve);
      return new RunFigures(
          result.status().name().toLowerCase(Locale.ROOT),
          result.message().isEmpty() ? String.join("; ", result.warnings()) : result.message(),
          result.last().stream()
              .flatMap(last -> last.level().goals().stream())
              .flatMapToDouble(
                  goal ->
                      DoubleStream.of(
                          goal.value(), goal.corrected(), goal.uncertainty(), goal.bound()))
              .toArray());
    } catch (InputException refusal) {
      return new RunFigures("refused", String.valueOf(refusal.getMessage()), new double[0]);
    } catch (RuntimeException failure) {
      return new RunFigures(
          "failed",
          Objects.requireNonNullElse(failure.getMessage(), failure.toString()),
          new double[0]);
    }
  }

  /** Whether a run of this status has given what was asked of it. */
  public static boolean succeeded(String status) {
    return status.equals("converged") || status.equals("solved");
  }
}
