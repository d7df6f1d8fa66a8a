package org.dualcell;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.dualcell.spi.AdaptiveSolver;
import org.dualcell.spi.Service;

/**
 * Everything that a run needs: a mesh, a problem, goals and settings. Each method returns a changed
 * copy, so one study can start several runs at once.
 *
 * <pre>{@code
 * Result result =
 *     Study.of(mesh, Problem.of(Equation.create().source(1)))
 *         .goal("total", Goal.integral(Integrand.solution()), Tolerance.absolute(1e-5))
 *         .solve();
 * }</pre>
 */
public final class Study {
  /**
   * A goal of a study.
   *
   * @param name unique within the study
   * @param goal the number that is wanted
   * @param tolerance how wrong it may be
   */
  public record Target(String name, Goal goal, Tolerance tolerance) {}

  private final Mesh mesh;
  private final Problem problem;
  private final List<Target> targets;
  private final Map<Object, Object> choices;

  private Study(Mesh mesh, Problem problem, List<Target> targets, Map<Object, Object> choices) {
    this.mesh = mesh;
    this.problem = problem;
    this.targets = targets;
    this.choices = choices;
  }

  /** A study with default settings and no goal yet. */
  public static Study of(Mesh mesh, Problem problem) {
    return new Study(mesh, problem, List.of(), Map.of());
  }

  /** Adds a goal. All goals share the solution, and each is brought to its tolerance. */
  public Study goal(String name, Goal goal, Tolerance tolerance) {
    if (name.isBlank()) {
      throw new InputException("goal", "a goal needs a name that is not empty; give it one");
    }
    if (targets.stream().anyMatch(target -> target.name.equals(name))) {
      throw new InputException(
          "goal." + name, "two goals are named '" + name + "'; give each its own name");
    }
    return new Study(
        mesh,
        problem,
        Stream.concat(targets.stream(), Stream.of(new Target(name, goal, tolerance))).toList(),
        choices);
  }

  /** Removes all goals. */
  public Study withoutGoals() {
    return new Study(mesh, problem, List.of(), choices);
  }

  /**
   * Sets a number that coefficients and integrands read as an {@link Input.Parameter}, those of
   * upstream problems too. {@link Run#sensitivities} differentiates by it.
   */
  public Study parameter(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new InputException(
          "parameters." + name,
          "the parameter '" + name + "' is " + value + "; give a finite number");
    }
    Map<String, Double> all = new LinkedHashMap<>(parameters());
    all.put(name, value);
    return with(Setting.PARAMETERS, Collections.unmodifiableMap(all));
  }

  /** The parameters by name, in the order in which they were first set. */
  public Map<String, Double> parameters() {
    return get(Setting.PARAMETERS);
  }

  /** Follows the problem in time; {@link Setting#TIME} takes any {@link Period}. */
  public Study during(double start, double end) {
    return with(Setting.TIME, Optional.of(Period.of(start, end)));
  }

  /** Changes a setting. */
  public <T> Study with(Setting<T> setting, T value) {
    return choose(setting, value);
  }

  /** Hands over an instance or a lambda for a service, in place of the provider chosen by id. */
  public <S extends Service> Study using(Class<S> service, S provider) {
    return choose(service, provider);
  }

  private Study choose(Object key, Object value) {
    Map<Object, Object> copy = new HashMap<>(choices);
    copy.put(key, Objects.requireNonNull(value));
    return new Study(mesh, problem, targets, copy);
  }

  /** The value of a setting, or its default. */
  @SuppressWarnings("unchecked") // with() pairs each setting with a value of its type
  public <T> T get(Setting<T> setting) {
    Object value = choices.get(setting);
    return value == null ? setting.standard() : (T) value;
  }

  /** What was handed over for a service, if anything. */
  public <S extends Service> Optional<S> provided(Class<S> service) {
    return Optional.ofNullable(choices.get(service)).map(service::cast);
  }

  /** The first mesh. */
  public Mesh mesh() {
    return mesh;
  }

  /** The problem. */
  public Problem problem() {
    return problem;
  }

  /** The goals, in order. */
  public List<Target> targets() {
    return targets;
  }

  /**
   * Starts a run to be taken step by step, with the {@code finite-volume} solver unless another was
   * handed over.
   *
   * @throws InputException if problem, goals, settings and mesh do not fit together
   */
  public Run start() {
    return provided(AdaptiveSolver.class)
        .orElseGet(() -> get(Setting.SERVICES).find(AdaptiveSolver.class, "finite-volume"))
        .start(this);
  }

  /** Runs the whole loop; see {@link Run#complete()}. */
  public Result solve() {
    return start().complete();
  }
}
