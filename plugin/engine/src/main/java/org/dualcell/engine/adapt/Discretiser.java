package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.dualcell.InputException;
import org.dualcell.Setting;
import org.dualcell.SolverException;
import org.dualcell.Study;
import org.dualcell.Volumes;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.law.Environment;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.problem.BoundProblem;
import org.dualcell.engine.problem.DataChecks;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.problem.NullSpaceCheck;
import org.dualcell.engine.scheme.CoupledSolver;
import org.dualcell.engine.scheme.Scheme;
import org.dualcell.engine.scheme.SchemeSolver;
import org.dualcell.engine.scheme.SchemeSystem;
import org.dualcell.engine.volumes.ControlVolumes;

/** Poses a study's equations on a level, and solves their schemes group by group. */
final class Discretiser {
  private final Study study;
  private final EquationGraph graph;
  private final List<BoundProblem> equations;
  private final Providers providers;
  private final Journal journal;

  /**
   * The schemes of all equations.
   *
   * @param systems they read the upstream solutions, and constants in place of other fields
   * @param upstream the solutions of the upstream equations, which come first
   */
  record Discretisation(List<SchemeSystem> systems, List<SchemeSolver.Solved> upstream) {
    /** Those of all equations, which share them. */
    Volumes volumes() {
      return systems.get(0).scheme().volumes.kind;
    }

    List<Model> models() {
      return systems.stream().map(SchemeSystem::model).toList();
    }
  }

  /**
   * Which level is to be discretised.
   *
   * @param first whether the mesh is still the user's, whose faults are theirs to mend
   * @param relaxation as in {@link Environment}
   * @param thin whether the run has made thin cells for the corrected value
   */
  record Occasion(int level, boolean first, double relaxation, boolean thin) {}

  Discretiser(
      Study study,
      EquationGraph graph,
      List<BoundProblem> equations,
      Providers providers,
      Journal journal) {
    this.study = study;
    this.graph = graph;
    this.equations = equations;
    this.providers = providers;
    this.journal = journal;
  }

  /** The discretisation of a stage; on Donald volumes if its Voronoi volumes have collapsed. */
  Discretisation of(LevelState stage, Occasion occasion) {
    ControlVolumes volumes = new ControlVolumes(stage.grid(), stage.volumes());
    List<SchemeSystem> systems = new ArrayList<>();
    List<SchemeSolver.Solved> upstream = new ArrayList<>();
    List<SolvedField> fields = new ArrayList<>();
    for (EquationGraph.Group group : graph.groups) {
      List<Model> models = group.map(k -> pose(group.from() + k, stage, fields, occasion));
      if (!models.stream().allMatch(model -> serve(volumes, model, occasion))) {
        return of(stage.with(Volumes.DONALD), occasion);
      }
      List<SchemeSystem> own =
          group.map(
              k ->
                  new SchemeSystem(
                      new Scheme(
                          models.get(k),
                          volumes,
                          providers.weight,
                          !graph.nodes.get(group.from()).upstream()
                              && study.get(Setting.CONSERVATIVE)),
                      providers.solver()));
      List<SolvedField> before = List.copyOf(fields);
      own.forEach(system -> fields.add(system.field(ones(stage.grid()))));
      List<SolvedField> visible = List.copyOf(fields);
      systems.addAll(group.coupled() ? group.map(k -> own.get(k).reading(visible)) : own);
      if (occasion.first) {
        boolean steady =
            study.get(Setting.TIME).isEmpty() || graph.nodes.get(group.from()).upstream();
        if (steady) {
          group.forEach(k -> NullSpaceCheck.check(systems.get(group.from() + k).model()));
        } else if (group.periodic()) {
          group.forEach(k -> NullSpaceCheck.checkStart(systems.get(group.from() + k).model()));
        }
      }
      if (graph.nodes.get(group.from()).upstream()) {
        for (SchemeSolver.Solved solved : solve(group, systems, before, stage, occasion)) {
          fields.set(upstream.size(), solved.system().field(solved.u()));
          upstream.add(solved);
        }
      }
    }
    return new Discretisation(systems, upstream);
  }

  /** Few laws lack a value at 1. */
  private static double[] ones(Grid grid) {
    double[] values = new double[grid.vertexCount];
    Arrays.fill(values, 1);
    return values;
  }

  private Model pose(int place, LevelState stage, List<SolvedField> fields, Occasion occasion) {
    Environment environment =
        Environment.of(stage.grid(), List.copyOf(fields))
            .with(stage.hints().roughnessOf(place))
            .relaxed(occasion.relaxation);
    return equations
        .get(place)
        .pose(
            stage.mesh(), place == graph.main ? stage.accurate()::get : cell -> true, environment);
  }

  private boolean serve(ControlVolumes volumes, Model model, Occasion occasion) {
    OptionalInt collapsed = volumes.collapsed(model.fixed);
    if (collapsed.isPresent()) {
      String fault =
          "the Voronoi volume of the vertex at "
              + Places.of(model.grid, collapsed.getAsInt())
              + " is not positive, as the mesh is far from Delaunay";
      if (occasion.first) {
        throw new InputException(
            Setting.VOLUMES.toString(),
            fault + "; choose volumes = \"donald\", or give a boundary-conforming Delaunay mesh");
      }
      journal.warn(
          "collapsed",
          "on level " + occasion.level + " " + fault + "; Donald volumes are used from there on");
      return false;
    }
    if (volumes.negativeFaces() > 0) {
      journal.warn(
          "negative",
          volumes.negativeFaces()
              + " Voronoi faces on level "
              + occasion.level
              + " have a negative measure, so the maximum principle may fail; a boundary-conforming"
              + " Delaunay mesh has none");
    }
    return true;
  }

  /** The solutions of all equations. */
  List<SchemeSolver.Solved> solve(Discretisation posed, LevelState stage, Occasion occasion) {
    List<SchemeSolver.Solved> solved = new ArrayList<>(posed.upstream);
    List<SolvedField> fields =
        new ArrayList<>(
            posed
                .systems
                .get(solved.size())
                .model()
                .environment
                .fields()
                .subList(0, solved.size()));
    for (EquationGraph.Group group : graph.groups) {
      if (group.from() == solved.size()) {
        for (SchemeSolver.Solved own :
            solve(group, posed.systems, List.copyOf(fields), stage, occasion)) {
          solved.add(own);
          fields.add(own.system().field(own.u()));
        }
      }
    }
    return solved;
  }

  /**
   * Thin cells can leave the scheme singular, as where a flow enters without a value. The corrected
   * value needs only a start, so the last level's solution then stands in.
   */
  private List<SchemeSolver.Solved> solve(
      EquationGraph.Group group,
      List<SchemeSystem> systems,
      List<SolvedField> before,
      LevelState stage,
      Occasion occasion) {
    try {
      return solveAnew(group, systems, before, stage, occasion);
    } catch (SolverException failure) {
      if (!occasion.thin) {
        throw failure;
      }
      journal.warn(
          "thin",
          "the finite volume scheme has no solution on the thin cells of level "
              + occasion.level
              + ", so `value` there is that of the level before; the corrected value does not"
              + " depend on it");
      List<double[]> starts =
          group.map(k -> stage.start(group.from() + k).orElseThrow(() -> failure));
      List<SolvedField> fields = new ArrayList<>(before);
      group.forEach(k -> fields.add(systems.get(group.from() + k).field(starts.get(k))));
      return group.map(
          k ->
              new SchemeSolver.Solved(
                  systems.get(group.from() + k).reading(group.coupled() ? fields : before),
                  starts.get(k),
                  true,
                  List.of()));
    }
  }

  private List<SchemeSolver.Solved> solveAnew(
      EquationGraph.Group group,
      List<SchemeSystem> systems,
      List<SolvedField> before,
      LevelState stage,
      Occasion occasion) {
    int place = group.from();
    if (group.coupled()) {
      return CoupledSolver.solve(
          group,
          systems.subList(place, group.to()),
          before,
          group.map(k -> stage.start(place + k)));
    }
    EquationGraph.Node node = graph.nodes.get(place);
    return group.map(
        k -> {
          SchemeSystem system =
              before.isEmpty() ? systems.get(place) : systems.get(place).reading(before);
          if (occasion.first && (node.upstream() || !graph.single())) {
            new DataChecks(system.model(), List.of()).checkLaws();
          }
          double[] start = stage.start(place).orElse(null);
          return !node.upstream()
                  && (occasion.first || LevelState.guess(study, graph, place).isPresent())
              ? SchemeSolver.solve(system, start)
              : SchemeSolver.solveFromEither(system, start);
        });
  }
}
