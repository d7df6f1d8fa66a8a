package org.dualcell.engine;

import org.dualcell.Services;
import org.dualcell.spi.MarkingStrategy;
import org.dualcell.spi.Refiner;
import org.dualcell.testkit.MarkingStrategyContract;
import org.dualcell.testkit.RefinerContract;
import org.junit.jupiter.api.Nested;

/** The engine's providers keep the contracts that other authors are held to. */
class ContractsTest {
  @Nested
  class Doerfler extends MarkingStrategyContract {
    @Override
    protected MarkingStrategy strategy() {
      return Services.load().find(MarkingStrategy.class, "doerfler");
    }
  }

  @Nested
  class Maximum extends MarkingStrategyContract {
    @Override
    protected MarkingStrategy strategy() {
      return Services.load().find(MarkingStrategy.class, "maximum");
    }
  }

  @Nested
  class FixedFraction extends MarkingStrategyContract {
    @Override
    protected MarkingStrategy strategy() {
      return Services.load().find(MarkingStrategy.class, "fixed-fraction");
    }
  }

  @Nested
  class Equidistribution extends MarkingStrategyContract {
    @Override
    protected MarkingStrategy strategy() {
      return Services.load().find(MarkingStrategy.class, "equidistribution");
    }
  }

  @Nested
  class Uniform extends MarkingStrategyContract {
    @Override
    protected MarkingStrategy strategy() {
      return Services.load().find(MarkingStrategy.class, "uniform");
    }
  }

  @Nested
  class Bisection extends RefinerContract {
    @Override
    protected Refiner refiner() {
      return Services.load().find(Refiner.class, "bisection");
    }
  }
}
