package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.Indicators;
import org.dualcell.Level;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.marking.Directions;
import org.dualcell.engine.marking.ErrorLaw;
import org.dualcell.engine.marking.ErrorModel;
import org.dualcell.engine.marking.Forecaster;
import org.dualcell.engine.marking.Selection;
import org.dualcell.engine.marking.Singularities;
import org.dualcell.engine.shape.Point;
import org.dualcell.spi.MarkingRequest;
import org.dualcell.spi.Tasks;

/**
 * Turns a level's estimates into the next level's degree, and marks for refinement and for the
 * accurate model.
 */
final class MarkingPlanner {
  /** With less room below the limit of vertices, a last level would gain nothing. */
  private static final double LEAST_GROWTH = 1.3;

  /** The degree rises by at most so much in one level, since a higher one moves the error. */
  private static final int LEAP = 2;

  /**
   * Cells are not merged within this factor of the aim, since a last level must not lose anything.
   */
  private static final double NEAR = 3;

  /** Below this trust the value's meshes are graded too; bisection alone serves milder corners. */
  private static final double SINGULAR = 0.5;

  private record Step(ErrorModel model, Forecaster forecaster, Forecaster.Forecast forecast) {}

  /** What a step starts from; the trust is that of an {@link ErrorLaw}. */
  private record Situation(
      Level level, Insight insight, Demand demand, LevelPlanner planner, double trust) {}

  private final Study study;
  private final Providers providers;
  private final Stretching stretching;
  private final Calibration calibration = new Calibration();
  private Map<Point, Singularities.Graded> history = Map.of();

  /** The degree that the last marks were made for; 0 if none have been asked for on this level. */
  private int planned;

  MarkingPlanner(Study study, Providers providers) {
    this.study = study;
    this.providers = providers;
    stretching = new Stretching(providers);
  }

  /** The degree of the level after one, whoever has made its marks. */
  int nextDegree(Snapshot snapshot, Insight insight) {
    int degree = planned;
    planned = 0;
    if (degree > 0) {
      return degree;
    }
    Demand demand = new Demand(snapshot);
    return demand.forValue()
        ? snapshot.level().degree()
        : step(snapshot, insight, demand, false).forecast.law().next();
  }

  private boolean switching(Snapshot snapshot) {
    return study.get(Setting.SWITCH_MODEL)
        && snapshot.level().accurateCells() < snapshot.level().cells();
  }

  /** The marks that make the next level. */
  Marks marks(Snapshot snapshot, Insight insight) {
    Demand demand = new Demand(snapshot);
    boolean own = providers.followsAdvice() && demand.error() > 0;
    Step step = step(snapshot, insight, demand, own);
    Forecaster.Forecast forecast = step.forecast;
    Optional<Marks> rounding =
        forecast.law().cuts() == ErrorLaw.Cuts.ISOTROPIC
            ? Optional.empty()
            : stretching.rounding(insight.stage());
    if (rounding.isPresent()) {
      planned = snapshot.level().degree();
      return rounding.get();
    }
    Marks marks =
        own && (!demand.forValue() || step.model.singular())
            ? ownMarks(step, demand, insight.stage().grid().tasks)
            : advised(snapshot, insight, demand, step);
    if (providers.followsAdvice()) {
      calibration.expect(demand.goal.name(), demand.error(), step.forecaster, forecast);
    }
    history = step.model.history(marks);
    planned = demand.forValue() ? snapshot.level().degree() : forecast.law().next();
    return switching(snapshot)
        ? withSwitches(marks, demand.goal, demand.indicators, forecast.error())
        : marks;
  }

  private static Marks ownMarks(Step step, Demand demand, Tasks tasks) {
    ErrorLaw law = step.forecast.law();
    boolean near =
        law.cuts() == ErrorLaw.Cuts.DIRECTED_AND_MERGED
            && step.forecast.error() < NEAR * demand.wantedOfCorrected();
    return step.model.marks(
        near ? law.with(law.next(), ErrorLaw.Cuts.DIRECTED) : law, step.forecast.level(), tasks);
  }

  /** Only marks of its own can grade and stretch. */
  private Step step(Snapshot snapshot, Insight insight, Demand demand, boolean own) {
    Mesh mesh = snapshot.mesh();
    double trust = calibration.learn(demand.goal.name(), demand.error());
    double room = (double) study.get(Setting.MAX_VERTICES) / mesh.vertexCount();
    LevelPlanner planner =
        demand.planner(
            switching(snapshot),
            room < LEAST_GROWTH ? Double.POSITIVE_INFINITY : room * mesh.cellCount(),
            insight.forms().stream().anyMatch(DegreeCeiling::solidFlow));
    Situation now = new Situation(snapshot.level(), insight, demand, planner, trust);
    return demand.forValue() ? forValue(now, own) : forCorrected(now, own);
  }

  private Step forValue(Situation now, boolean own) {
    int dimension = now.planner.mesh().dimension();
    int degree = now.level.degree();
    ErrorModel plain = new ErrorModel(now.demand.indicators, new ErrorShape(dimension, 0), degree);
    // Poles hardly count for the value, whose error has the dual itself and not its gradient.
    ErrorModel model =
        own && (now.trust < SINGULAR || !history.isEmpty())
            ? plain.graded(
                new Singularities.Suspects(
                    history, now.insight.junctions(), new BitSet(), now.insight::flow),
                new Singularities.Aim(now.planner.wanted(), degree))
            : plain;
    // Once singularities are set apart, the other cells keep their order.
    double rest = model.singular() ? 1 : Math.min(1, now.trust);
    return step(
        now.planner,
        model,
        List.of(new ErrorLaw(dimension, degree, degree, 2, rest, ErrorLaw.Cuts.ISOTROPIC)));
  }

  private Step forCorrected(Situation now, boolean own) {
    Insight insight = now.insight;
    int degree = now.level.degree();
    int ceiling = study.get(Setting.DEGREE) > 0 ? degree : insight.ceiling();
    List<ErrorLaw> laws = laws(now, Math.min(ceiling, degree + LEAP));
    ErrorModel model =
        new ErrorModel(now.demand.indicators, now.demand.shape(insight.shapes()), degree);
    if (!own) {
      return step(now.planner, model, laws);
    }
    Singularities.Suspects suspects =
        new Singularities.Suspects(
            history,
            insight.junctions(),
            insight.foci().vertices(now.planner.mesh()),
            insight::flow);
    Singularities.Aim aim = new Singularities.Aim(now.planner.wanted(), ceiling);
    if (stretching.possible(insight, now.level.index() == 0)) {
      ErrorLaw.Cuts cuts = stretching.cuts(now.demand);
      int[] zones = insight.stage().compartments(false);
      ErrorModel layered = model.layered(suspects, aim, cell -> zones[cell], insight::condition);
      Forecaster forecaster = layered.forecaster();
      if (stretching.pays(insight.stage(), forecaster, laws.get(0).with(degree, cuts))) {
        return new Step(
            layered,
            forecaster,
            now.planner.choose(
                forecaster, laws.stream().map(law -> law.with(law.next(), cuts)).toList()));
      }
    }
    return step(now.planner, model.graded(suspects, aim), laws);
  }

  /** One for each degree that the next level may have. */
  private static List<ErrorLaw> laws(Situation now, int highest) {
    int degree = now.level.degree();
    // In time a cell's decay mixes all slabs', and understates what a degree gains. So there the
    // degree rises at least once for each factor of 10 that is still wanted.
    int lowest =
        now.level.steps() > 0
            ? degree + (int) Math.min(LEAP, -Math.log10(now.planner.wanted()))
            : degree;
    int dimension = now.planner.mesh().dimension();
    return IntStream.rangeClosed(Math.min(highest, lowest), highest)
        .mapToObj(
            next -> new ErrorLaw(dimension, degree, next, 0, now.trust, ErrorLaw.Cuts.ISOTROPIC))
        .toList();
  }

  private static Step step(LevelPlanner planner, ErrorModel model, List<ErrorLaw> laws) {
    Forecaster forecaster = model.forecaster();
    return new Step(model, forecaster, planner.choose(forecaster, laws));
  }

  /** Those of the marking strategy, which is advised to do what the step leaves to the cells. */
  private Marks advised(Snapshot snapshot, Insight insight, Demand demand, Step step) {
    ErrorLaw law = step.forecast.law();
    double uncut = step.forecaster.at(law, Double.POSITIVE_INFINITY, law).error();
    Marks marks =
        providers.mark(
            new MarkingRequest(
                demand.indicators.withDirections(
                    pieces ->
                        Directions.metric(snapshot.mesh(), demand.shape(insight.shapes()), pieces)),
                snapshot.level().index(),
                demand.goal.tolerance(),
                Math.min(LevelPlanner.SOME, law.asked(step.forecast.error() / uncut)),
                study.get(Setting.OPTIONS),
                step.forecaster.order(law)));
    if (marks.cells().length == 0
        && !demand.goal.reliable()
        && demand.indicators.sum(Indicators.Kind.ABSOLUTE) == 0) {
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
        Demand.MODEL_SHARE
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

    double wanted = (Vectors.sum(pieces) / pieces.length - 1) * LevelPlanner.closure(mesh);
    if (1 + wanted <= room || room < LEAST_GROWTH || marks.metric().isPresent()) {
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
    return marks
        .accurate()
        .map(cells::withAccurate)
        .orElse(cells)
        .withGrading(marks.grading(mesh))
        .withLayers(marks.layers(mesh));
  }
}
