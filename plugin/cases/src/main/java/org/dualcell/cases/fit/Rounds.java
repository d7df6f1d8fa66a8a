package org.dualcell.cases.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.dualcell.Estimate;
import org.dualcell.InputException;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Setting;
import org.dualcell.SolverException;
import org.dualcell.Study;

/**
 * Descends on a coarse mesh, and then in turn refines for the parameters' errors and descends
 * again.
 *
 * <p>To first order a parameter's error is the observations' errors, weighted by its row of the
 * pseudo-inverse. So it is a goal, with one dual (Becker and Vexler).
 */
final class Rounds {

  private static final int MOST_ROUNDS = 8;

  /** The shares of a tolerance for that goal, and for the step that is not taken. */
  private static final double FOR_GOAL = 0.6;

  private static final double FOR_STEP = 0.05;

  /**
   * While the mesh leaves a parameter uncertain by this share of its unit, each level has its own
   * descent; but for at most so many.
   */
  private static final double COARSE = 0.2;

  private static final int MOST_COARSE = 4;

  /** Far from the end, no share of a unit below this is worth the work. */
  private static final double ROUGH = 1e-3;

  /**
   * A goal's bound carries over to the next point if the parameters' effect, and each row of the
   * pseudo-inverse, have changed by less than this share.
   */
  private static final double NEAR = 0.25;

  /** A round that has missed asks the next for so many times less. */
  private static final double TIGHTER = 4;

  /** Once a goal's bound is this share of the tolerance, a finer mesh cannot mend a miss. */
  private static final double SPENT = 1e-3;

  private final Inversion inversion;
  private final Consumer<Fit.Step> listener;
  private final Set<String> warnings = new LinkedHashSet<>();

  /** By parameter, the uncertainty that the predictions can bear. */
  private final double[] bearable;

  private final double[] uncertainties;
  private final double[] shifts;
  private Optional<Linearisation> best = Optional.empty();
  private Optional<Predictions> predictions = Optional.empty();

  /** The run whose mesh is in use. */
  private Run mesh;

  Rounds(Inversion inversion, Consumer<Fit.Step> listener) {
    this.inversion = inversion;
    this.listener = listener;
    bearable = new double[inversion.size()];
    Arrays.fill(bearable, Double.POSITIVE_INFINITY);
    uncertainties = bearable.clone();
    shifts = new double[bearable.length];
    mesh = inversion.first.blaming(inversion.first.measuring().with(Setting.MAX_LEVELS, 1)::start);
  }

  /** Why a fit has stopped short. */
  static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final Result.Status status;

    Stop(Result.Status status, String message) {
      super(message);
      this.status = status;
    }
  }

  FitResult run() {
    try {
      // This level refines a mesh that has no solution, and lets the data object.
      heed(inversion.first.blaming(mesh::complete));
      descend(inversion.begin(mesh), true);
      approach();
      Optional<String> shortfall = refine();
      Predictions made = predict();
      if (shortfall.isEmpty() && made.tighten(bearable, uncertainties)) {
        // What the predictions can bear is only an aim; they tell of their own tolerances.
        shortfall = refine().filter(cause -> !settled());
        made = predict();
      }
      return new Knowledge(inversion, best.orElseThrow())
          .objection()
          .or(Stream.of(shortfall, made.shortfall()).flatMap(Optional::stream)::findFirst)
          .map(cause -> result(Result.Status.LIMIT, cause))
          .orElseGet(() -> result(Result.Status.CONVERGED, ""));
    } catch (Stop stop) {
      return result(stop.status, String.valueOf(stop.getMessage()));
    } catch (CancellationException cancelled) {
      return result(Result.Status.CANCELLED, "the fit was cancelled");
    } catch (SolverException failure) {
      return result(Result.Status.FAILED, String.valueOf(failure.getMessage()));
    } catch (OutOfMemoryError exhausted) {
      return result(Result.Status.LIMIT, "memory ran short; allow more, or loosen the tolerances");
    }
  }

  /** Whether the parameters meet their own tolerances. */
  private boolean settled() {
    double[] own = new Knowledge(inversion, best.orElseThrow()).tolerances();
    return IntStream.range(0, own.length).allMatch(k -> uncertainties[k] <= own[k]);
  }

  /** Takes a run's warnings, and stops unless it has a last level to go on from. */
  private Result heed(Result result) {
    warnings.addAll(result.warnings());
    if (result.status() == Result.Status.CANCELLED) {
      throw new CancellationException();
    }
    if (result.status() == Result.Status.FAILED || result.last().isEmpty()) {
      throw new Stop(result.status(), result.message());
    }
    return result;
  }

  private double[] tolerances(Linearisation at, boolean rough) {
    double[] tolerances = new Knowledge(inversion, at).tolerances();
    Arrays.setAll(
        tolerances,
        k -> Math.max(rough ? ROUGH * at.units[k] : 0, Math.min(bearable[k], tolerances[k])));
    return tolerances;
  }

  private Linearisation descend(Linearisation start, boolean rough) {
    Arrays.fill(uncertainties, Double.POSITIVE_INFINITY);
    Arrays.fill(shifts, 0);
    predictions = Optional.empty();
    return new Descent(
            inversion,
            mesh,
            start,
            at -> MathArrays.scale(rough ? 1 : FOR_STEP, tolerances(at, rough)),
            at -> {
              best = Optional.of(at);
              listener.accept(
                  new Fit.Step(
                      mesh.mesh().vertexCount(),
                      inversion.misfit(at.point),
                      inversion.named(at.point.values())));
            })
        .run();
  }

  /** Refines level by level while the mesh is too coarse to find the point. */
  private void approach() {
    for (int level = 0; level < MOST_COARSE; level++) {
      Linearisation at = best.orElseThrow();
      double[] allowed = tolerances(at, true);
      Arrays.setAll(allowed, k -> Math.max(allowed[k], COARSE * at.units[k]));
      Study study =
          inversion
              .survey(at.point.values())
              .summing(inversion.names(), rows(at), MathArrays.scale(COARSE, allowed));
      Run run = mesh.continued(study);
      List<Estimate> goals = run.estimate(run.solve()).level().goals();
      if (IntStream.range(0, allowed.length).allMatch(k -> goals.get(k).uncertainty() <= allowed[k])
          || run.refine(run.mark()).mesh().vertexCount() > study.get(Setting.MAX_VERTICES)) {
        return;
      }
      mesh = run;
      descend(inversion.around(better(inversion.at(at.point.values(), mesh)), mesh), true);
    }
  }

  /** Takes rounds until the tolerances are met, or says why they are not. */
  private Optional<String> refine() {
    double[] asked = new double[inversion.size()];
    Arrays.fill(asked, Double.POSITIVE_INFINITY);
    boolean rough = false;
    for (int round = 1, stalls = 0; ; round++) {
      Linearisation before = best.orElseThrow();
      double[] wanted = tolerances(before, rough);
      Arrays.setAll(asked, k -> Math.min(asked[k], FOR_GOAL * wanted[k]));
      double[][] rows = rows(before);
      mesh =
          mesh.continued(
              inversion.survey(before.point.values()).summing(inversion.names(), rows, asked));
      Result result = heed(mesh.complete());
      List<Estimate> goals = result.last().orElseThrow().level().goals();
      Linearisation same = inversion.around(inversion.at(before.point.values(), mesh), mesh);
      Linearisation next = descend(same, false);
      double[] step = Descent.free(inversion, next).step();
      double[] allowed = tolerances(next, false);
      rough = !near(before, next);
      if (!rough) {
        bound(goals, rows, before, same, next);
      }
      int worst = worst(k -> uncertainties[k] / allowed[k]);
      int restless = worst(k -> Math.abs(step[k]) / allowed[k]);
      if (result.status() == Result.Status.LIMIT) {
        return Optional.of(result.message());
      }
      if (uncertainties[worst] <= allowed[worst]) {
        return Optional.empty();
      }
      stalls += Math.abs(step[restless]) > allowed[restless] ? 1 : 0;
      boolean spent =
          !rough && goals.get(worst).uncertainty() < SPENT * allowed[worst] && round > 1;
      if (stalls == 2 || spent || round == MOST_ROUNDS) {
        return Optional.of(
            "'"
                + inversion.names().get(stalls > 0 ? restless : worst)
                + "' has not settled within its tolerance; start from other values, give it bounds"
                + " or a prior, or loosen that");
      }
      for (int k = 0; !rough && k < asked.length; k++) {
        asked[k] = uncertainties[k] > allowed[k] ? goals.get(k).uncertainty() / TIGHTER : asked[k];
      }
    }
  }

  /** A coarse mesh may have led astray, to where a fine one fits worse than at the start. */
  private Inversion.Point better(Inversion.Point reached) {
    try {
      Inversion.Point start = inversion.at(inversion.start, mesh);
      return start.cost() < reached.cost() / 2 ? start : reached;
    } catch (InputException | SolverException failure) {
      return reached;
    }
  }

  private int worst(IntToDoubleFunction excess) {
    return IntStream.range(0, inversion.size())
        .reduce((a, b) -> excess.applyAsDouble(b) > excess.applyAsDouble(a) ? b : a)
        .orElseThrow();
  }

  /** By parameter, how much the error of each observation moves it. */
  private double[][] rows(Linearisation at) {
    return Stream.of(at.inverse)
        .map(
            row ->
                IntStream.range(0, at.point.computed().length)
                    .mapToDouble(k -> -row[k] * inversion.weight(k))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static double change(Linearisation before, Linearisation next, int parameter) {
    double gap = MathArrays.distance(before.inverse[parameter], next.inverse[parameter]);
    return gap == 0 ? 0 : gap / MathArrays.safeNorm(next.inverse[parameter]);
  }

  private boolean near(Linearisation before, Linearisation next) {
    double effect = 0;
    double whole = 0;
    for (int k = 0; k < inversion.size(); k++) {
      double length = MathArrays.safeNorm(next.columns[k]);
      effect += length * Math.abs(next.point.values()[k] - before.point.values()[k]);
      whole += length * next.units[k];
    }
    return effect <= NEAR * whole
        && IntStream.range(0, inversion.size()).allMatch(k -> change(before, next, k) <= NEAR);
  }

  /**
   * Sets the uncertainties. Beside the goals' bounds they count the step that is left, and what an
   * error of the Jacobian makes of the residuals that no parameter removes. That error is taken to
   * be no more than the change from the mesh before.
   *
   * @param same on this mesh, at the point of the one before
   */
  private void bound(
      List<Estimate> goals,
      double[][] rows,
      Linearisation before,
      Linearisation same,
      Linearisation next) {
    double[] step = Descent.free(inversion, next).step();
    double[] misled = before.step(same.left());
    double[] values = next.point.values();
    int[] held =
        IntStream.range(0, step.length).filter(k -> inversion.onBound(k, values[k])).toArray();
    double[] own = new double[step.length];
    for (int k = 0; k < own.length; k++) {
      double correction =
          goals.get(k).corrected() - Linearisation.dot(rows[k], same.point.computed());
      FitParameter parameter = inversion.parameters.get(k);
      double moved = Math.max(parameter.from(), Math.min(parameter.to(), values[k] + correction));
      shifts[k] = held.length == 0 ? moved - values[k] : 0;
      own[k] =
          goals.get(k).reliable() || goals.get(k).uncertainty() > goals.get(k).tolerance()
              ? (goals.get(k).uncertainty() + Math.abs(correction)) / (1 - change(before, next, k))
                  - Math.abs(shifts[k])
                  + 2 * Math.abs(step[k])
                  + Math.abs(misled[k])
                  + next.doubt(k)
              : Double.POSITIVE_INFINITY;
    }
    for (int k = 0; k < own.length; k++) {
      uncertainties[k] = own[k];
      for (int other : held) {
        double variance = next.covariance(other, other);
        uncertainties[k] +=
            other == k || variance == 0
                ? 0
                : Math.abs(next.covariance(k, other)) / variance * own[other];
      }
    }
  }

  private double[] values() {
    return best.map(own -> MathArrays.ebeAdd(own.point.values(), shifts)).orElse(inversion.start);
  }

  private Predictions predict() {
    Predictions made =
        new Predictions(
            inversion,
            values(),
            mesh,
            new Knowledge(inversion, best.orElseThrow()),
            uncertainties,
            this::heed);
    predictions = Optional.of(made);
    return made;
  }

  private FitResult result(Result.Status status, String message) {
    Optional<Knowledge> known = best.map(own -> new Knowledge(inversion, own));
    known.filter(own -> predictions.isPresent()).ifPresent(own -> warnings.addAll(own.warnings()));
    double[] values = values();
    List<FitResult.Residual> residuals = new ArrayList<>();
    best.ifPresent(
        own -> {
          for (Observation observation : inversion.survey(values).observations) {
            residuals.add(
                new FitResult.Residual(observation, own.point.computed()[residuals.size()]));
          }
        });
    return new FitResult(
        status,
        message,
        IntStream.range(0, values.length)
            .mapToObj(
                k ->
                    new FitResult.Fitted(
                        inversion.names().get(k),
                        values[k],
                        known.map(own -> own.deviation(k)).orElse(Double.POSITIVE_INFINITY),
                        uncertainties[k],
                        known.map(own -> own.tolerances()[k]).orElse(0.0),
                        inversion.onBound(k, values[k])))
            .toList(),
        known.map(Knowledge::correlation).orElse(List.of()),
        residuals,
        best.map(own -> inversion.misfit(own.point)).orElse(Double.NaN),
        predictions.map(own -> own.goals).orElse(List.of()),
        predictions.map(own -> own.result),
        List.copyOf(warnings));
  }
}
