package org.dualcell.engine.marking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.dualcell.engine.linalg.Vectors;

/**
 * Foretells the error and the cells of the next level, from a sample of this one's. Half the sample
 * is drawn evenly and half by the root of the error, so it has every cell that matters alone.
 */
public final class Forecaster {
  /** So many foretell a sum to about 1%. */
  private static final int SAMPLE = 2000;

  /** A search for a level goes down in steps of this factor, and then halves the last so often. */
  private static final double STEP = 8;

  private static final int HALVINGS = 6;

  /** No cell is cut for an error that is below the greatest by this factor. */
  private static final double RANGE = 1e-40;

  /** A cell, and the number that it stands for. */
  private record Sample(int cell, double weight, double error, double decay, double[] shares) {}

  /**
   * What bringing all cells to a level makes.
   *
   * @param error as a share of the present one
   * @param cells their number, if no cell has to be cut for its neighbours' sake
   * @param added how many of them are new
   */
  public record Forecast(ErrorLaw law, double level, double error, double cells, double added) {}

  private final List<Sample> samples = new ArrayList<>();
  private final List<Singularity> singularities;
  private final double total;
  private final double largest;

  Forecaster(
      double[] errors,
      IntToDoubleFunction decays,
      IntFunction<double[]> shares,
      List<Singularity> singularities) {
    this.singularities = singularities;
    total = Vectors.sum(errors) + singularities.stream().mapToDouble(Singularity::error).sum();
    largest =
        singularities.stream()
            .mapToDouble(Singularity::error)
            .reduce(Vectors.largest(errors), Math::max);
    double roots = Math.max(Double.MIN_NORMAL, Arrays.stream(errors).map(Math::sqrt).sum());
    double due = 0.5;
    for (int cell = 0; cell < errors.length; cell++) {
      double chance =
          Math.min(1, SAMPLE * (Math.sqrt(errors[cell]) / roots + 1.0 / errors.length) / 2);
      due += chance;
      if (due >= 1) {
        due--;
        samples.add(
            new Sample(
                cell, 1 / chance, errors[cell], decays.applyAsDouble(cell), shares.apply(cell)));
      }
    }
  }

  /**
   * The share of the error that lies in layers: along ridges and walls, or in cells of which a law
   * would cut only one axis.
   */
  public double layered(ErrorLaw law) {
    double sum = 0;
    for (Singularity own : singularities) {
      sum += own.vertices().size() > 1 ? own.error() : 0;
    }
    for (Sample own : samples) {
      sum += law.slices(law.order(own.decay), own.shares) ? own.weight * own.error : 0;
    }
    return total > 0 ? sum / total : 0;
  }

  /** The mean order of the cells, weighted by their errors. */
  public double order(ErrorLaw law) {
    double sum = samples.stream().mapToDouble(own -> own.weight * own.error).sum();
    return sum > 0
        ? samples.stream().mapToDouble(own -> own.weight * own.error * law.order(own.decay)).sum()
            / sum
        : law.order(1);
  }

  /** The forecast of cuts that are planned by one law, if another holds. */
  public Forecast at(ErrorLaw planned, double level, ErrorLaw holding) {
    double[] slices = new double[planned.dimension()];
    double before = 0;
    double error = 0;
    double cells = 0;
    double added = 0;
    for (Sample own : samples) {
      double order = planned.order(own.decay);
      double kept = own.error * planned.kept(own.decay);
      planned.slice(kept, order, own.shares, level, slices);
      if (holding.trust() != planned.trust()) {
        order = holding.order(own.decay);
        kept = own.error * holding.kept(own.decay);
      }
      before += own.weight * own.error;
      error += own.weight * kept * ErrorLaw.left(order, own.shares, slices);
      cells += own.weight * Math.max(1, ErrorLaw.pieces(slices));
      added += own.weight * Math.max(0, ErrorLaw.pieces(slices) - 1);
    }
    for (Singularity own : singularities) {
      int halvings = own.halvings(planned, level);
      before += own.error();
      error += own.left(planned, halvings);
      cells += own.added(planned, halvings);
    }
    return new Forecast(
        planned, level, before > 0 ? holding.achieved(error / before) : 1, cells, added);
  }

  /**
   * The forecasts for falling levels, until one is enough or no cell can take more cuts. The last
   * two lie close together, on both sides of that.
   */
  public List<Forecast> until(ErrorLaw law, Predicate<Forecast> enough) {
    List<Forecast> found = new ArrayList<>();
    double top = STEP * STEP * Math.max(largest, Double.MIN_NORMAL / RANGE);
    Forecast above = at(law, top, law);
    while (!enough.test(above) && above.level > RANGE * top) {
      found.add(above);
      Forecast below = at(law, above.level / STEP, law);
      for (int k = 0; k < HALVINGS && enough.test(below); k++) {
        Forecast middle = at(law, Math.sqrt(above.level) * Math.sqrt(below.level), law);
        if (enough.test(middle)) {
          below = middle;
        } else {
          found.add(middle);
          above = middle;
        }
      }
      above = below;
    }
    found.add(above);
    return found;
  }
}
