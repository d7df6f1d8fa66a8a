package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.Volumes;
import org.dualcell.engine.estimate.ErrorEstimator;
import org.dualcell.engine.estimate.ProofPolicy;
import org.dualcell.engine.estimate.UpstreamEquation;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.law.Environment;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.problem.BoundProblem;
import org.dualcell.engine.problem.DataChecks;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.problem.NullSpaceCheck;
import org.dualcell.engine.scheme.FaceFlows;
import org.dualcell.engine.scheme.Scheme;
import org.dualcell.engine.scheme.SchemeSolver;
import org.dualcell.engine.scheme.SchemeSystem;
import org.dualcell.engine.volumes.ControlVolumes;

/** Poses a study's equations on a level, and solves those upstream, which the last one reads. */
final class Discretiser {
  private final Study study;
  private final UpstreamChain chain;
  private final List<BoundProblem> equations;
  private final Providers providers;
  private final Journal journal;
  private final ProofPolicy proofs;

  /** The last equation's scheme and estimator, and the equations that it reads. */
  record Discretisation(
      SchemeSystem system, ErrorEstimator estimator, List<UpstreamEquation> upstream) {
    /** Those of all equations, which share them. */
    Volumes volumes() {
      return system.scheme().volumes.kind;
    }

    /** The model of each equation, in the chain's order. */
    Stream<Model> models() {
      return Stream.concat(upstream.stream().map(UpstreamEquation::system), Stream.of(system))
          .map(SchemeSystem::model);
    }
  }

  /**
   * Which level is to be discretised.
   *
   * @param first whether the mesh is still the user's, whose faults are theirs to mend
   * @param relaxation as in {@link Environment}
   */
  record Occasion(int level, boolean first, double relaxation) {}

  /** Takes the chain's equations, and lastly the study's own. */
  Discretiser(
      Study study,
      UpstreamChain chain,
      List<BoundProblem> equations,
      Providers providers,
      Journal journal,
      ProofPolicy proofs) {
    this.proofs = proofs;
    this.study = study;
    this.chain = chain;
    this.equations = equations;
    this.providers = providers;
    this.journal = journal;
  }

  /** The discretisation of a stage; on Donald volumes if its Voronoi volumes have collapsed. */
  Discretisation of(LevelState stage, Occasion occasion) {

    ControlVolumes volumes = new ControlVolumes(stage.grid(), stage.volumes());
    List<UpstreamEquation> upstream = new ArrayList<>();
    for (UpstreamChain.Link link : chain.links) {
      Optional<UpstreamEquation> solved =
          UpstreamEquation.blame(
              link.subject(),
              () ->
                  scheme(stage, upstream, volumes, occasion)
                      .map(system -> solve(system, upstream.size(), stage, occasion.first)));
      if (solved.isEmpty()) {
        return of(stage.with(Volumes.DONALD), occasion);
      }
      upstream.add(solved.get());
    }
    return scheme(stage, upstream, volumes, occasion)
        .map(
            system ->
                new Discretisation(
                    system,
                    new ErrorEstimator(
                        system.model(),
                        upstream,
                        study.targets(),
                        study.get(Setting.ESTIMATOR),
                        proofs),
                    upstream))
        .orElseGet(() -> of(stage.with(Volumes.DONALD), occasion));
  }

  /** That of the equation after some, unless the volumes do not serve it. */
  private Optional<SchemeSystem> scheme(
      LevelState stage, List<UpstreamEquation> before, ControlVolumes volumes, Occasion occasion) {
    int place = before.size();
    boolean last = place == chain.links.size();
    Environment environment =
        Environment.of(stage.grid(), before.stream().map(UpstreamEquation::field).toList())
            .with(stage.hints().roughnessOf(place))
            .relaxed(occasion.relaxation);
    Model model =
        equations
            .get(place)
            .pose(stage.mesh(), last ? stage.accurate()::get : cell -> true, environment);
    return serve(volumes, model, occasion)
        ? Optional.of(
            new SchemeSystem(
                new Scheme(
                    model, volumes, providers.weight, last && study.get(Setting.CONSERVATIVE)),
                providers.solver()))
        : Optional.empty();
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

  private UpstreamEquation solve(SchemeSystem system, int place, LevelState stage, boolean first) {
    if (first) {
      new DataChecks(system.model(), List.of()).checkLaws();
      NullSpaceCheck.check(system.model());
    }
    SchemeSolver.Solved solved =
        SchemeSolver.solveFromEither(
            system, stage.upstream().isEmpty() ? null : stage.upstream().get(place).coefficients());
    Model model = solved.system().model();
    FeFunction u = model.grid.linear(solved.u());
    UpstreamChain.Link link = chain.links.get(place);
    return new UpstreamEquation(
        link.name(),
        link.subject(),
        solved.system(),
        new SolvedField(
            u,
            CellMaps.NONE,
            model::material,
            model.environment,
            u.range().scale(),
            new FaceFlows(solved.system().scheme(), solved.u())),
        equations.stream().anyMatch(equation -> equation.inputs.readsGradient(place)),
        chain.readers(place));
  }
}
