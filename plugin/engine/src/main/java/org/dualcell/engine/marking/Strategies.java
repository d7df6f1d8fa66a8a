package org.dualcell.engine.marking;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.dualcell.Indicators;
import org.dualcell.InputException;
import org.dualcell.Marks;
import org.dualcell.Setting;
import org.dualcell.Spelling;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.MarkingRequest;
import org.dualcell.spi.MarkingStrategy;

/**
 * The built-in strategies, each a provider of its own. None marks a cell whose indicator is 0, but
 * uniform.
 */
public final class Strategies {
  private static final String FRACTION = "fraction";

  private Strategies() {}

  /**
   * Dörfler's bulk criterion: the fewest cells that carry a {@code fraction} of the indicators'
   * sum. Without that option, the bulk is the one predicted to achieve the request's reduction.
   * Cells far above the least marked one are cut into more pieces.
   */
  public static final class Doerfler implements MarkingStrategy {
    @Override
    public String id() {
      return "doerfler";
    }

    @Override
    public Marks mark(MarkingRequest request) {
      int dimension = request.mesh().dimension();
      ErrorLaw law = ErrorLaw.ofOrder(dimension, request.order());
      ErrorModel model = new ErrorModel(request.indicators(), new ErrorShape(dimension, 0), 1);
      double[] indicators = request.indicators().perCell(Indicators.Kind.ABSOLUTE);
      double sum = Vectors.sum(indicators);
      OptionalDouble fraction = fraction(request);
      int[] least;
      double level;
      if (fraction.isPresent()) {
        least = Selection.bulk(indicators, fraction.getAsDouble() * sum);
        level =
            request.order()
                * Math.max(
                    Arrays.stream(least).mapToDouble(cell -> indicators[cell]).min().orElse(1),
                    sum / indicators.length);
      } else {
        // Cells so dominant that they take the most pieces cannot give more, so ask no more of
        // them.
        double wanted =
            Math.max(
                request.reduction(),
                Math.pow(ErrorLaw.MOST_PIECES / 2, -request.order() / dimension));
        List<Forecaster.Forecast> steps =
            model.forecaster().until(law, step -> step.error() <= wanted);
        least = sum > 0 ? new int[] {request.indicators().largest()} : new int[0];
        level = steps.get(steps.size() - 1).level();
      }
      double[] pieces = model.pieces(law, level);
      Arrays.stream(least).forEach(cell -> pieces[cell] = Math.max(2, pieces[cell]));
      return ErrorModel.marks(pieces);
    }
  }

  /** The cells whose indicator is at least a {@code fraction}, by default 0.25, of the largest. */
  public static final class Maximum implements MarkingStrategy {
    @Override
    public String id() {
      return "maximum";
    }

    @Override
    public Marks mark(MarkingRequest request) {
      double[] indicators = request.indicators().perCell(Indicators.Kind.ABSOLUTE);
      double threshold = fraction(request).orElse(0.25) * Vectors.largest(indicators);
      return Marks.of(
          IntStream.range(0, indicators.length)
              .filter(cell -> indicators[cell] >= threshold && indicators[cell] > 0)
              .toArray());
    }
  }

  /** A {@code fraction} of the cells, by default 0.25: those with the largest indicators. */
  public static final class FixedFraction implements MarkingStrategy {
    @Override
    public String id() {
      return "fixed-fraction";
    }

    @Override
    public Marks mark(MarkingRequest request) {
      double[] indicators = request.indicators().perCell(Indicators.Kind.ABSOLUTE);
      return Marks.of(
          Selection.count(
              indicators, Math.ceil(fraction(request).orElse(0.25) * indicators.length)));
    }
  }

  /** The cells whose indicator exceeds an equal share of what the next level should have in all. */
  public static final class Equidistribution implements MarkingStrategy {
    @Override
    public String id() {
      return "equidistribution";
    }

    @Override
    public Marks mark(MarkingRequest request) {
      refuseOthers(request, List.of());
      double[] indicators = request.indicators().perCell(Indicators.Kind.ABSOLUTE);
      double share =
          Math.min(
              request.reduction() * Vectors.sum(indicators) / indicators.length,
              Vectors.largest(indicators));
      return Marks.of(
          IntStream.range(0, indicators.length)
              .filter(cell -> indicators[cell] >= share && indicators[cell] > 0)
              .toArray());
    }
  }

  /** Every cell, into pieces of half its diameter. */
  public static final class Uniform implements MarkingStrategy {
    @Override
    public String id() {
      return "uniform";
    }

    @Override
    public Marks mark(MarkingRequest request) {
      refuseOthers(request, List.of());
      double[] pieces = new double[request.mesh().cellCount()];
      Arrays.fill(pieces, 1 << request.mesh().dimension());
      return Marks.of(IntStream.range(0, pieces.length).toArray(), pieces);
    }
  }

  private static OptionalDouble fraction(MarkingRequest request) {
    refuseOthers(request, List.of(FRACTION));
    OptionalDouble fraction = request.number(FRACTION);
    if (fraction.isPresent() && !(fraction.getAsDouble() > 0 && fraction.getAsDouble() <= 1)) {
      throw new InputException(
          Setting.OPTIONS + "." + FRACTION,
          "the fraction is " + fraction.getAsDouble() + "; it must be above 0 and at most 1");
    }
    return fraction;
  }

  private static void refuseOthers(MarkingRequest request, List<String> known) {
    for (String option : new TreeSet<>(request.options().keySet())) {
      if (!known.contains(option)) {
        throw new InputException(
            Setting.OPTIONS + "." + option, Spelling.unknown("marking option", option, known));
      }
    }
  }
}
