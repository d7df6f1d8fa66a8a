package org.dualcell.engine.adapt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.dualcell.Estimate;
import org.dualcell.Indicators;
import org.dualcell.Mesh;
import org.dualcell.Snapshot;
import org.dualcell.TargetValue;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/** What a level's goals ask of the next: which errors should fall, how far, and how fast. */
final class Demand {
  /**
   * Meshes below this size grow slowly, since their levels cost little and their estimates are
   * rough.
   */
  static final int SMALL = 3000;

  /** A goal this near its tolerance is still refined for, since another mesh may lose it again. */
  static final double NEARLY_MET = 0.8;

  /** The share of the error that switching leaves to the model. */
  static final double MODEL_SHARE = 0.2;

  /**
   * The mesh gets at least the tolerance over this, lest a reserve near it ask for endless cells.
   */
  private static final int LEAST_ROOM = 10;

  /**
   * The share of the tolerance to aim at; a miss costs a whole level more. The corrected value is
   * foretold less well, but its error falls so fast that aiming low costs little.
   */
  private static final double VALUE_AIM = 0.82;

  private static final double CORRECTED_AIM = 0.5;

  /** Every level lowers the indicators so far, or its fixed costs would outweigh its gain. */
  private static final double GENTLEST = 0.85;

  /** An uncertainty falls, and a level confirms the last, only after so marked a step. */
  private static final double MARKED = 0.5;

  /** The value's uncertainty needs that once it is above the indicators over this. */
  private static final int UNCERTAIN = 3;

  /** The factor by which a level multiplies the value's work, on a small mesh and on others. */
  private static final double SHORT_STRIDE = 2;

  private static final double STRIDE = 8;

  /** That for the corrected value, whose indicators soon mislead. */
  private static final double CORRECTED_STRIDE = 4;

  /** A level of the corrected value has as much other work as so many quadratic triangles. */
  private static final double FIXED_WORK = 1000;

  /** The one that is furthest from its tolerance. */
  final Estimate goal;

  /** Those of the goals that are not yet met, each weighed by how far it is from that. */
  final Indicators indicators;

  /** By goal, the factor with which it counts there. */
  private final Map<Integer, Double> factors = new LinkedHashMap<>();

  private final Indicators own;

  /** Each cell is worked on so many times. */
  private final int slabs;

  Demand(Snapshot snapshot) {
    List<Estimate> goals = snapshot.level().goals();
    int lead = 0;
    for (int k = 1; k < goals.size(); k++) {
      lead = excess(goals.get(k)) > excess(goals.get(lead)) ? k : lead;
    }
    goal = goals.get(lead);
    slabs = Math.max(1, snapshot.level().steps());
    own = snapshot.analyses().get(lead).indicators();
    factors.put(lead, 1.0);
    Indicators sum = own;
    for (int k = 0; k < goals.size(); k++) {
      Indicators other = snapshot.analyses().get(k).indicators();
      if (k != lead && excess(goals.get(k)) > NEARLY_MET) {
        double factor =
            excess(goals.get(k))
                / excess(goal)
                * size(own)
                / Math.max(size(other), Double.MIN_NORMAL);
        if (Double.isFinite(factor)) {
          factors.put(k, factor);
          sum = plus(sum, factor, other);
        }
      }
    }
    indicators = sum;
  }

  /** How many times its tolerance a goal's bound is. */
  static double excess(Estimate goal) {
    double ratio =
        goal.tolerance() == 0
            ? 0
            : goal.answerBound() / Math.max(goal.tolerance(), 1e-30 * goal.answerBound());
    return goal.converged() ? ratio : Math.max(1, ratio);
  }

  boolean forValue() {
    return goal.target() == TargetValue.VALUE;
  }

  private double size(Indicators some) {
    return some.sum(Indicators.Kind.ABSOLUTE)
        + (forValue() ? Math.abs(some.sum(Indicators.Kind.MODEL)) : 0);
  }

  private static Indicators plus(Indicators first, double factor, Indicators second) {
    List<double[]> sums =
        List.of(
                Indicators.Kind.ABSOLUTE,
                Indicators.Kind.DISCRETIZATION,
                Indicators.Kind.NONCONFORMITY,
                Indicators.Kind.MODEL)
            .stream()
            .map(
                kind -> {
                  double[] sum = first.perCell(kind);
                  for (int cell = 0; cell < sum.length; cell++) {
                    double term = factor * second.get(kind, cell);
                    // One goal's model error must not hide another's, so their sizes add.
                    sum[cell] +=
                        kind == Indicators.Kind.MODEL ? Math.copySign(term, sum[cell]) : term;
                  }
                  return sum;
                })
            .toList();
    double[] geometry = first.geometry();
    Vectors.combine(Tasks.SERIAL, 1, geometry, factor, second.geometry());
    return new Indicators(first.mesh(), sums.get(0), sums.get(1), sums.get(2), sums.get(3))
        .withGeometry(geometry);
  }

  /** That of the {@link #indicators}, from each goal's. */
  ErrorShape shape(List<Supplier<ErrorShape>> byGoal) {
    return ErrorShape.sum(
        factors.keySet().stream().map(byGoal::get).toList(), List.copyOf(factors.values()));
  }

  /** The sum of the leading goal's own indicators. */
  double error() {
    return own.sum(Indicators.Kind.ABSOLUTE);
  }

  /**
   * The planner that meets it.
   *
   * @param switching whether cells can still switch to the accurate model
   * @param room the most cells
   */
  LevelPlanner planner(boolean switching, double room, boolean solidFlow) {
    Mesh mesh = indicators.mesh();
    if (!forValue()) {
      return new LevelPlanner(
          mesh,
          wantedOfCorrected(),
          MARKED,
          0,
          CORRECTED_STRIDE,
          FIXED_WORK / slabs,
          room,
          solidFlow);
    }
    double uncertainty = goal.uncertainty() - goal.shapeUncertainty();
    double reserved =
        goal.shapeUncertainty()
            + Math.min(
                Math.abs(goal.model() - goal.upstream()),
                switching ? MODEL_SHARE * goal.tolerance() : goal.tolerance());
    double wanted =
        VALUE_AIM
            * Math.max(goal.tolerance() - reserved, goal.tolerance() / LEAST_ROOM)
            / (Math.abs(goal.discretization() + goal.nonconformity() + goal.upstream())
                + Math.min(uncertainty, error()));
    double gentlest = uncertainty > error() / UNCERTAIN ? MARKED : GENTLEST;
    return new LevelPlanner(
        mesh,
        wanted < gentlest ? wanted : gentlest,
        gentlest,
        // What refining everywhere would gain; beyond it the indicators of singular cells mislead.
        Math.pow(2 * STRIDE, -2.0 / mesh.dimension()),
        mesh.vertexCount() < SMALL ? SHORT_STRIDE : STRIDE,
        0,
        room,
        solidFlow);
  }

  /** The factor by which the uncertainty should fall, beside the parts that no mesh lessens. */
  double wantedOfCorrected() {
    double irreducible = goal.shapeUncertainty() + Reliability.part(goal, UncertaintyPart.ROUNDING);
    double room =
        goal.tolerance() > irreducible
            ? Math.max(goal.tolerance() - irreducible, goal.tolerance() / LEAST_ROOM)
            : irreducible;
    return Math.min(
        MARKED,
        CORRECTED_AIM * room / Math.max(goal.uncertainty() - irreducible, Double.MIN_NORMAL));
  }
}
