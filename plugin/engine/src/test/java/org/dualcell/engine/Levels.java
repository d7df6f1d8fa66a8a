package org.dualcell.engine;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Quantity;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.Volumes;
import org.dualcell.engine.dwr.Adjoint;
import org.dualcell.engine.dwr.Enrichment;
import org.dualcell.engine.dwr.Improvement;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.dwr.Residuals;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.GalerkinSystem;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.law.Environment;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.AutoSolver;
import org.dualcell.engine.problem.BoundProblem;
import org.dualcell.engine.problem.LevelMesh;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.quadrature.Quadrature;
import org.dualcell.engine.scheme.Scheme;
import org.dualcell.engine.scheme.SchemeSolver;
import org.dualcell.engine.scheme.SchemeSystem;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.shape.Jumps;
import org.dualcell.engine.shape.TrueShape;
import org.dualcell.engine.upwind.UpwindWeights;
import org.dualcell.engine.volumes.ControlVolumes;
import org.dualcell.spi.Tasks;

/** Builds the engine's parts for one level of a study, without a run. */
public final class Levels {
  private Levels() {}

  /** The study's problem on its mesh. It may read one field, named "v". */
  public static Model model(Study study, Grid grid, List<SolvedField> fields) {
    TrueShape shape = new TrueShape(grid.mesh, 1, study.get(Setting.SHAPE), List.of());
    return new BoundProblem(
            study, grid.mesh, List.of(), Map.of("v", 0), Optional.empty(), warning -> {})
        .pose(
            LevelMesh.first(grid, CurvedCells.of(grid, shape, Jumps.NONE), new int[0]),
            cell -> true,
            Environment.of(grid, fields));
  }

  /** The same with no field. */
  public static Model model(Study study) {
    return model(study, new Grid(study.mesh(), Tasks.SERIAL), List.of());
  }

  /** Its scheme. */
  public static SchemeSystem system(Model model, Volumes volumes) {
    return new SchemeSystem(
        new Scheme(
            model, new ControlVolumes(model.grid, volumes), new UpwindWeights.Exponential(), false),
        new AutoSolver());
  }

  /** The quadratic improved solution, with the Lagrangian of a quantity. */
  public static ReferenceSolution reference(Model posed, Quantity quantity) {
    SchemeSolver.Solved solved = SchemeSolver.solve(system(posed, Volumes.DONALD), null);
    Model model = solved.system().model();
    FeFunction u = model.grid.linear(solved.u());
    GoalSupport support =
        GoalSupport.of(quantity, new Study.Target("j", quantity, Tolerance.absolute(1)), model);
    WeakForm form =
        new WeakForm(
            model,
            new Quadrature(
                List.of(model),
                support.inCells().stream().toList(),
                support.onFacets().stream().toList(),
                u,
                null,
                2),
            u);
    Residuals residuals = new Residuals(solved.system().scheme(), form);
    Improvement improvement =
        new Improvement(
            new GalerkinSystem(form, new DirichletLift(form), new AutoSolver()),
            residuals.residual,
            u,
            List.of(),
            false,
            new Enrichment(TargetValue.CORRECTED, 2, 1e-16));
    return Adjoint.weigh(
        improvement,
        residuals.fluxBalance,
        List.of(support.at(improvement.form(), improvement.function())),
        List.of());
  }

  /** The same for a problem on a mesh. */
  public static ReferenceSolution reference(Mesh mesh, Problem problem, Quantity quantity) {
    return reference(model(Study.of(mesh, problem).goal("j", quantity, Tolerance.NONE)), quantity);
  }
}
