package org.dualcell.examples.marking;

import java.util.stream.IntStream;
import org.dualcell.Indicators;
import org.dualcell.InputException;
import org.dualcell.Marks;
import org.dualcell.spi.MarkingRequest;
import org.dualcell.spi.MarkingStrategy;

/** Marks the worst cell, and all whose indicator exceeds {@code factor} times the mean. */
public final class AboveMean implements MarkingStrategy {
  @Override
  public String id() {
    return "above-mean";
  }

  @Override
  public Marks mark(MarkingRequest request) {
    double factor = request.number("factor").orElse(1);
    if (!(factor > 0)) {
      throw new InputException("adapt.options.factor", "the factor must be above 0");
    }
    Indicators indicators = request.indicators();
    double[] errors = indicators.perCell(Indicators.Kind.ABSOLUTE);
    double threshold = factor * indicators.sum(Indicators.Kind.ABSOLUTE) / errors.length;
    int worst = indicators.largest();
    return Marks.of(
        IntStream.range(0, errors.length)
            .filter(cell -> cell == worst || errors[cell] > threshold)
            .toArray());
  }
}
