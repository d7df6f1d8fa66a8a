/**
 * Control volumes, scheme, estimator, solvers, marking and bisection. All is reached as services.
 */
module org.dualcell.engine {
  requires org.dualcell.api;
  requires static org.jspecify;

  provides org.dualcell.spi.AdaptiveSolver with
      org.dualcell.engine.adapt.FiniteVolumeSolver;
  provides org.dualcell.spi.LinearSolver with
      org.dualcell.engine.linalg.AutoSolver,
      org.dualcell.engine.linalg.DirectSolver;
  provides org.dualcell.spi.MarkingStrategy with
      org.dualcell.engine.marking.Strategies.Doerfler,
      org.dualcell.engine.marking.Strategies.Maximum,
      org.dualcell.engine.marking.Strategies.FixedFraction,
      org.dualcell.engine.marking.Strategies.Equidistribution,
      org.dualcell.engine.marking.Strategies.Uniform;
  provides org.dualcell.spi.Refiner with
      org.dualcell.engine.refine.Bisection;
  provides org.dualcell.spi.UpwindWeight with
      org.dualcell.engine.upwind.UpwindWeights.Exponential,
      org.dualcell.engine.upwind.UpwindWeights.Full,
      org.dualcell.engine.upwind.UpwindWeights.Linear,
      org.dualcell.engine.upwind.UpwindWeights.Step,
      org.dualcell.engine.upwind.UpwindWeights.Samarskii,
      org.dualcell.engine.upwind.UpwindWeights.McCartin,
      org.dualcell.engine.upwind.UpwindWeights.Ikeda;
}
