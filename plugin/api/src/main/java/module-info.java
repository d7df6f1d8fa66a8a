/** Dualcell's types and service interfaces: all that a host or a plug-in compiles against. */
module org.dualcell.api {
  requires static org.jspecify;

  exports org.dualcell;
  exports org.dualcell.spi;

  uses org.dualcell.spi.AdaptiveSolver;
  uses org.dualcell.spi.LinearSolver;
  uses org.dualcell.spi.MarkingStrategy;
  uses org.dualcell.spi.MeshFormat;
  uses org.dualcell.spi.Mesher;
  uses org.dualcell.spi.Refiner;
  uses org.dualcell.spi.UpwindWeight;
}
