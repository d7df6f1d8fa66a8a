package org.dualcell.testkit;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Random;
import org.dualcell.Marks;
import org.dualcell.spi.MarkingStrategy;
import org.junit.jupiter.api.Test;

/** The simplest sound strategy passes, and each kind of faulty one fails. */
class MarkingStrategyContractTest extends MarkingStrategyContract {
  @Override
  protected MarkingStrategy strategy() {
    return request -> Marks.of(request.indicators().largest());
  }

  private static MarkingStrategyContract contract(MarkingStrategy faulty) {
    return new MarkingStrategyContract() {
      @Override
      protected MarkingStrategy strategy() {
        return faulty;
      }
    };
  }

  @Test
  void faultyStrategiesFail() {
    Random random = new Random(1);
    assertThrows(
        AssertionError.class, contract(request -> Marks.of())::marksACellWhileThereIsError);
    assertThrows(
        AssertionError.class,
        contract(request -> Marks.of(request.mesh().cellCount()))::marksOnlyCellsOfTheMesh);
    assertThrows(
        AssertionError.class,
        contract(request -> Marks.of(random.nextInt(4)))::marksTheSameCellsForTheSameRequest);
  }
}
