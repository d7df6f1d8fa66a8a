package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.Indicators;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.marking.Selection;
import org.dualcell.spi.MarkingRequest;
import org.dualcell.spi.Tasks;

/** Turns a level's estimates into marks for refinement and for the accurate model. */
final class MarkingPlanner {

  /** A goal this near its tolerance is still refined for, since another mesh may lose it again. */
  private static final double NEARLY_MET = 0.8;

  /** Closure adds cells to those that are asked for: about so many times in 2D. */
  private static final double CLOSURE_2D = 1.15;

  /** The same in 3D, where a cut edge has many cells. */
  private static final double CLOSURE_3D = 2.5;

  /** The share of the error that switching leaves to the model. */
  private static final double MODEL_SHARE = 0.2;

  /** With less room below the limit of vertices, a last level would gain nothing. */
  private static final double LEAST_GROWTH = 1.3;

  private final Study study;
  private final Providers providers;
  private final RefinementSchedule schedule = new RefinementSchedule();
  private final DegreeSchedule degrees;
  private final Grading grading = new Grading();

  /** The highest degree that the last level could have made use of. */
  private int ceiling;

  /**
   * The degree that the marks for the last estimate were made for; 0 if none have been asked for.
   */
  private int planned;

  MarkingPlanner(Study study, Providers providers) {
    this.study = study;
    this.providers = providers;
    degrees = new DegreeSchedule(study.get(Setting.DEGREE) > 0);
  }

  /** How many times its tolerance a goal's bound is. */
  static double excess(Estimate goal) {
    double ratio =
        goal.tolerance() == 0
            ? 0
            : goal.answerBound() / Math.max(goal.tolerance(), 1e-30 * goal.answerBound());
    return goal.converged() ? ratio : Math.max(1, ratio);
  }

  /** Takes note of a new estimate, with the highest degree that may be of use on its level. */
  void observe(int highest) {
    ceiling = highest;
    planned = 0;
  }

  private static int lead(Snapshot snapshot) {
    List<Estimate> goals = snapshot.level().goals();
    int lead = 0;
    for (int goal = 1; goal < goals.size(); goal++) {
      lead = excess(goals.get(goal)) > excess(goals.get(lead)) ? goal : lead;
    }
    return lead;
  }

  /** The degree of the level after one, whoever has made its marks. */
  int nextDegree(Snapshot snapshot) {
    int lead = lead(snapshot);
    Estimate goal = snapshot.level().goals().get(lead);
    int degree = snapshot.level().degree();
    return planned > 0
        ? planned
        : goal.target() == TargetValue.VALUE
            ? degree
            : degrees
                .advise(
                    goal.name(),
                    combined(snapshot, lead),
                    DegreeSchedule.wanted(goal),
                    degree,
                    ceiling)
                .degree();
  }

  /** The marks that make the next level. */
  Marks marks(Snapshot snapshot) {
    int lead = lead(snapshot);
    Estimate goal = snapshot.level().goals().get(lead);
    Indicators indicators = combined(snapshot, lead);
    boolean switching =
        study.get(Setting.SWITCH_MODEL)
            && snapshot.level().accurateCells() < snapshot.level().cells();

    Step step =
        goal.target() == TargetValue.VALUE
            ? forValue(snapshot, lead, indicators, switching)
            : forCorrected(snapshot, goal, indicators, DegreeSchedule.wanted(goal));
    planned = step.advice.degree();
    return switching
        ? withSwitches(step.marks, goal, indicators, step.advice.reduction())
        : step.marks;
  }

  private record Step(Marks marks, Advice advice) {}

  private Step forValue(Snapshot snapshot, int lead, Indicators indicators, boolean switching) {
    Estimate goal = snapshot.level().goals().get(lead);
    double reserved =
        goal.shapeUncertainty()
            + Math.min(
                Math.abs(goal.model() - goal.upstream()),
                switching ? MODEL_SHARE * goal.tolerance() : goal.tolerance());
    Advice advice =
        new Advice(
            schedule.reduction(goal, snapshot.analyses().get(lead).indicators(), reserved),
            2,
            snapshot.level().degree());
    return new Step(mark(snapshot, goal, indicators, advice), advice);
  }

  private Step forCorrected(
      Snapshot snapshot, Estimate goal, Indicators indicators, double wanted) {
    int degree = snapshot.level().degree();
    Grading.Plan graded =
        providers.followsAdvice()
            ? grading.plan(indicators, wanted, degree)
            : new Grading.Plan(Map.of(), List.of(), indicators, wanted);
    Advice advice = degrees.advise(goal.name(), graded.rest(), graded.wanted(), degree, ceiling);
    Marks marks = mark(snapshot, goal, graded.rest(), advice);
    return new Step(graded.halvings().isEmpty() ? marks : graded.addTo(marks), advice);
  }

  private Marks mark(Snapshot snapshot, Estimate goal, Indicators indicators, Advice advice) {
    Marks marks =
        providers.mark(
            new MarkingRequest(
                indicators,
                snapshot.level().index(),
                goal.tolerance(),
                advice.reduction(),
                study.get(Setting.OPTIONS),
                advice.order()));
    if (marks.cells().length == 0
        && !goal.reliable()
        && indicators.sum(Indicators.Kind.ABSOLUTE) == 0) {
      // The mesh is too coarse to show any error, so no strategy can choose.
      marks =
          withCells(
              marks,
              snapshot.mesh(),
              Marks.of(IntStream.range(0, snapshot.level().cells()).toArray()));
    }
    return fitted(marks, snapshot.mesh());
  }

  private static Marks withSwitches(
      Marks marks, Estimate goal, Indicators indicators, double reduction) {
    if (marks.accurate().isPresent()) {
      return marks;
    }
    double[] sizes =
        Arrays.stream(indicators.perCell(Indicators.Kind.MODEL)).map(Math::abs).toArray();
    double allowed =
        MODEL_SHARE
            * Math.max(
                goal.tolerance(),
                reduction * Math.abs(goal.discretization() + goal.nonconformity()));
    return marks.withAccurate(Selection.bulk(sizes, Vectors.sum(sizes) - allowed));
  }

  /**
   * The marks, with fewer pieces if that keeps the next mesh within its limit and still worth
   * solving.
   */
  private Marks fitted(Marks marks, Mesh mesh) {
    double room = (double) study.get(Setting.MAX_VERTICES) / mesh.vertexCount();
    double[] pieces = marks.pieces(mesh);

    double wanted =
        (Vectors.sum(pieces) / pieces.length - 1)
            * (mesh.dimension() < 3 ? CLOSURE_2D : CLOSURE_3D);
    if (1 + wanted <= room || room < LEAST_GROWTH) {
      return marks;
    }
    double[] added =
        Arrays.stream(pieces).map(count -> (count - 1) * (room - 1) / wanted).toArray();
    int[] cells =
        Selection.count(
            added, Math.ceil(Arrays.stream(added).map(count -> Math.min(1, count)).sum()));
    return withCells(
        marks,
        mesh,
        Marks.of(
            cells,
            Arrays.stream(cells).mapToDouble(cell -> Math.max(2, 1 + added[cell])).toArray()));
  }

  private static Marks withCells(Marks marks, Mesh mesh, Marks cells) {
    return marks.accurate().map(cells::withAccurate).orElse(cells).withGrading(marks.grading(mesh));
  }

  /** The indicators of the goals that are not yet met, each weighed by how far it is from that. */
  private Indicators combined(Snapshot snapshot, int lead) {
    List<Estimate> goals = snapshot.level().goals();
    Indicators leading = snapshot.analyses().get(lead).indicators();
    int[] others =
        IntStream.range(0, goals.size())
            .filter(goal -> goal != lead && excess(goals.get(goal)) > NEARLY_MET)
            .toArray();
    if (others.length == 0) {
      return leading;
    }
    List<Indicators.Kind> kinds =
        List.of(
            Indicators.Kind.ABSOLUTE,
            Indicators.Kind.DISCRETIZATION,
            Indicators.Kind.NONCONFORMITY,
            Indicators.Kind.MODEL);
    List<double[]> sums = kinds.stream().map(leading::perCell).toList();
    double[] geometry = leading.geometry();
    for (int goal : others) {
      Indicators indicators = snapshot.analyses().get(goal).indicators();
      double factor =
          excess(goals.get(goal))
              / excess(goals.get(lead))
              * size(leading)
              / Math.max(size(indicators), Double.MIN_NORMAL);
      Vectors.combine(
          Tasks.SERIAL, 1, geometry, Double.isFinite(factor) ? factor : 0, indicators.geometry());
      for (int kind = 0; Double.isFinite(factor) && kind < kinds.size(); kind++) {
        double[] sum = sums.get(kind);
        for (int cell = 0; cell < sum.length; cell++) {
          double term = factor * indicators.get(kinds.get(kind), cell);
          // One goal's model error must not hide another's, so their sizes add.
          sum[cell] +=
              kinds.get(kind) == Indicators.Kind.MODEL ? Math.copySign(term, sum[cell]) : term;
        }
      }
    }
    return new Indicators(snapshot.mesh(), sums.get(0), sums.get(1), sums.get(2), sums.get(3))
        .withGeometry(geometry);
  }

  private double size(Indicators indicators) {
    return indicators.sum(Indicators.Kind.ABSOLUTE)
        + (study.get(Setting.TARGET) == TargetValue.VALUE
            ? Math.abs(indicators.sum(Indicators.Kind.MODEL))
            : 0);
  }
}
