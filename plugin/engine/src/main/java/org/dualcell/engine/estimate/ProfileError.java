package org.dualcell.engine.estimate;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.goal.Comb;
import org.dualcell.engine.goal.Stations;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * The errors of a steady profile. The corrected value at each place but the last is that of u+, and
 * its uncertainty is the greatest of the {@link Comb}s'.
 */
final class ProfileError {

  private ProfileError() {}

  /**
   * The entries before the last, with totals alone.
   *
   * @param combs the numbers of its combs among the quantities
   * @param errors by quantity
   * @param judged the function whose values these are
   */
  static List<LocalisedError> entries(
      Quantities quantities,
      List<Integer> combs,
      List<LocalisedError> errors,
      Duals duals,
      FeFunction judged) {
    Quantities.Measured first = quantities.all.get(combs.get(0));
    ReferenceSolution reference = duals.accurate().get(first.place());
    Stations stations =
        new Stations(
            ((Comb) first.target().goal()).profile(),
            first.target().name(),
            reference.form().model);
    double[] improved = stations.of(reference.improved(), true);
    double[] values = stations.of(judged, judged.space().degree > 1);
    Uncertainty uncertainty =
        Uncertainty.greatest(
            combs.stream()
                .map(
                    comb -> {
                      // No dual corrects these values, so what it adds to the comb's counts too.
                      int[] teeth = stations.teeth((Comb) quantities.all.get(comb).target().goal());
                      double correction =
                          duals.corrected(comb) - Vectors.sum(Vectors.gather(improved, teeth));
                      return errors
                          .get(comb)
                          .uncertainty()
                          .plus(
                              List.of(
                                  Contribution.of(
                                      UncertaintyPart.ITERATION, Math.abs(correction))));
                    }));
    LocalisedError like = errors.get(combs.get(0));
    return IntStream.range(0, values.length)
        .mapToObj(
            k ->
                new LocalisedError(
                    values[k],
                    new double[] {Math.abs(improved[k] - values[k])},
                    new double[] {improved[k] - values[k]},
                    new double[1],
                    new double[0],
                    new double[1],
                    new double[like.shares().length],
                    new double[0],
                    uncertainty,
                    like.size(),
                    like.magnitude(),
                    Optional.empty(),
                    like.shape()))
        .toList();
  }

  /** The last place's error, with the indicators of any combs too. */
  static LocalisedError marking(LocalisedError last, List<LocalisedError> combs) {
    if (combs.isEmpty()) {
      return last;
    }
    List<LocalisedError> all = Stream.concat(Stream.of(last), combs.stream()).toList();
    double[] absolute = new double[last.absolute().length];
    all.forEach(own -> Vectors.combine(Tasks.SERIAL, 1, absolute, 1, own.absolute()));
    List<Supplier<ErrorShape>> shapes = all.stream().map(LocalisedError::shape).toList();
    return last.marking(
        absolute,
        all.stream().mapToDouble(LocalisedError::size).max().orElseThrow(),
        () -> ErrorShape.sum(shapes, Collections.nCopies(shapes.size(), 1.0)));
  }
}
