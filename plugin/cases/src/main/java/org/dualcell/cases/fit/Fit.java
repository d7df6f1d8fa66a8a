package org.dualcell.cases.fit;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.Study;

/**
 * A least-squares fit of some parameters. It always works with corrected values. The study's goals
 * become predictions. Each method but {@link #solve} returns a changed copy.
 *
 * <pre>{@code
 * FitResult result =
 *     Fit.of(study)
 *         .fitting(FitParameter.named("k").between(0.01, 100).onLogScale())
 *         .observing(List.of(new Observation("middle", Goal.point(0.5, 0.5), 0.0368, 0.001)))
 *         .solve();
 * }</pre>
 */
public final class Fit {

  private final Map<String, Double> start;
  private final Function<Map<String, Double>, Trial> model;
  private final List<FitParameter> parameters;
  private final Consumer<Step> listener;

  /** The model for some values of the parameters. */
  public record Trial(Study study, List<Observation> observations) {}

  /** A step that has been taken, on a mesh of so many vertices. */
  public record Step(int vertices, double misfit, Map<String, Double> parameters) {}

  private Fit(
      Map<String, Double> start,
      Function<Map<String, Double>, Trial> model,
      List<FitParameter> parameters,
      Consumer<Step> listener) {
    this.start = start;
    this.model = model;
    this.parameters = parameters;
    this.listener = listener;
  }

  /** That of some of a study's {@linkplain Study#parameter parameters}, from their values. */
  public static Fit of(Study study) {
    return of(
        study.parameters(),
        values -> {
          Study own = study;
          for (Map.Entry<String, Double> value : values.entrySet()) {
            own = own.parameter(value.getKey(), value.getValue());
          }
          return new Trial(own, List.of());
        });
  }

  /**
   * That of any model. Its studies may differ as {@link Run#continued} allows, and so must all have
   * the same cells.
   *
   * @param model gets the fitted parameters alone, and throws {@link InputException} for values
   *     that have no meaning
   */
  public static Fit of(Map<String, Double> start, Function<Map<String, Double>, Trial> model) {
    return new Fit(Map.copyOf(start), model, List.of(), step -> {});
  }

  /** Adds a parameter. */
  public Fit fitting(FitParameter parameter) {
    return new Fit(
        start, model, Stream.concat(parameters.stream(), Stream.of(parameter)).toList(), listener);
  }

  /** Adds observations. */
  public Fit observing(List<Observation> more) {
    List<Observation> kept = List.copyOf(more);
    return changed(
        trial ->
            new Trial(
                trial.study, Stream.concat(trial.observations.stream(), kept.stream()).toList()));
  }

  /** Changes a setting of all its studies, such as the one that cancels. */
  public <T> Fit with(Setting<T> setting, T value) {
    return changed(trial -> new Trial(trial.study.with(setting, value), trial.observations));
  }

  private Fit changed(UnaryOperator<Trial> change) {
    return new Fit(start, model.andThen(change), parameters, listener);
  }

  /** Has someone hear of each step, on the calling thread. */
  public Fit listening(Consumer<Step> hearer) {
    return new Fit(start, model, parameters, hearer);
  }

  /**
   * Fits. A limit, a solver's failure and cancellation end it with a status, and keep the best
   * parameters so far.
   *
   * @throws InputException if the model cannot be used at the start
   */
  public FitResult solve() {
    return new Rounds(new Inversion(parameters, start, model), listener).run();
  }
}
