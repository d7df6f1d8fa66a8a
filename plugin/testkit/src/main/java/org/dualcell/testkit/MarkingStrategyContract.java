package org.dualcell.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.dualcell.Indicators;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.spi.MarkingRequest;
import org.dualcell.spi.MarkingStrategy;
import org.junit.jupiter.api.Test;

/**
 * What every {@link MarkingStrategy} promises, tried in 2D and 3D on indicators that are random,
 * tied, tiny, huge, confined to one cell, and zero. Which cells it chooses is its own affair.
 */
public abstract class MarkingStrategyContract {
  /** For subclasses. */
  protected MarkingStrategyContract() {}

  /** The strategy under test. */
  protected abstract MarkingStrategy strategy();

  /** The options of every request; none by default. */
  protected Map<String, Object> options() {
    return Map.of();
  }

  /** Options that the strategy must refuse, one map per request; none by default. */
  protected List<Map<String, Object>> badOptions() {
    return List.of();
  }

  /** Every mark is a cell of the request's mesh. */
  @Test
  public void marksOnlyCellsOfTheMesh() {
    for (MarkingRequest request : requests(options())) {
      assertDoesNotThrow(() -> strategy().mark(request).pieces(request.mesh()), describe(request));
    }
  }

  /** Some cell is marked, unless every absolute indicator is 0. */
  @Test
  public void marksACellWhileThereIsError() {
    for (MarkingRequest request : requests(options())) {
      if (request.indicators().sum(Indicators.Kind.ABSOLUTE) > 0) {
        assertNotEquals(
            0, strategy().mark(request).cells().length, "no mark for " + describe(request));
      }
    }
  }

  /** One instance answers a repeated request as it did before. */
  @Test
  public void marksTheSameCellsForTheSameRequest() {
    MarkingStrategy strategy = strategy();
    for (MarkingRequest request : requests(options())) {
      assertArrayEquals(
          strategy.mark(request).pieces(request.mesh()),
          strategy.mark(request).pieces(request.mesh()),
          describe(request));
    }
  }

  /** Each of {@link #badOptions()} gives an {@link InputException}. */
  @Test
  public void refusesBadOptions() {
    for (Map<String, Object> options : badOptions()) {
      MarkingRequest request = requests(options).get(0);
      assertThrows(InputException.class, () -> strategy().mark(request), "the options " + options);
    }
  }

  private static List<MarkingRequest> requests(Map<String, Object> options) {
    Random random = new Random(1);
    List<MarkingRequest> requests = new ArrayList<>();
    for (Mesh mesh : Samples.meshes(dimension -> true)) {
      int cells = mesh.cellCount();
      for (double[] signed :
          List.of(
              random.doubles(cells, -1, 1).toArray(),
              random.doubles(cells, -1e-30, 1e-30).toArray(),
              random.doubles(cells, -1e30, 0).toArray(),
              IntStream.range(0, cells).mapToDouble(cell -> 0.1).toArray(),
              IntStream.range(0, cells).mapToDouble(cell -> cell == cells - 1 ? 1 : 0).toArray(),
              new double[cells])) {
        Indicators indicators = Indicators.of(mesh, signed);
        double error = indicators.sum(Indicators.Kind.ABSOLUTE);
        requests.add(new MarkingRequest(indicators, 0, 0, 0.25, options));
        requests.add(new MarkingRequest(indicators, 3, error / 10, 0.9, options));
      }
    }
    return requests;
  }

  private static String describe(MarkingRequest request) {
    return "level "
        + request.level()
        + " with the indicators "
        + Arrays.toString(request.indicators().perCell(Indicators.Kind.SIGNED));
  }
}
