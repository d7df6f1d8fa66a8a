package org.dualcell.engine.time;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * The course of a quantity: a polynomial on each slab, after one value for the start, which is the
 * slab 0.
 */
final class Trace {
  /** A slab is searched at so many points for each of its nodes. */
  private static final int SAMPLES = 4;

  /** Steps of a search that leave nothing but rounding. */
  private static final int SEARCH = 60;

  final Radau radau;
  private final List<Piece> pieces = new ArrayList<>();

  /**
   * @param fresh whether the value may jump at its start
   */
  private record Piece(double end, boolean fresh, double[] values, double integral) {}

  /** A share of the way through a slab. */
  record Place(int slab, double share) {}

  /** The slabs from one to another, both included. */
  record Window(int first, int last) {
    IntStream slabs() {
      return IntStream.rangeClosed(first, last);
    }
  }

  Trace(Radau radau, double start, double value) {
    this.radau = radau;
    pieces.add(new Piece(start, true, new double[] {value}, 0));
  }

  /**
   * Adds a slab, by its values at the nodes. Any but the last may be NaN if they are never asked
   * for.
   */
  void add(double end, boolean fresh, double[] values, double integral) {
    pieces.add(new Piece(end, fresh, values, integral));
  }

  int size() {
    return pieces.size() - 1;
  }

  double end(int slab) {
    return pieces.get(slab).end;
  }

  /** Whether the value may jump at a slab's start. */
  boolean fresh(int slab) {
    return pieces.get(slab).fresh;
  }

  double time(Place place) {
    return place.slab == 0
        ? end(0)
        : end(place.slab) - (1 - place.share) * (end(place.slab) - end(place.slab - 1));
  }

  /** A slab's end belongs to it. */
  Place place(double time) {
    int low = -1;
    int high = size();
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (end(middle) < time) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return new Place(high, high == 0 ? 1 : (time - end(low)) / (end(high) - end(low)));
  }

  /** The same, where a periodic state has no start but its end. */
  Place place(double time, boolean periodic) {
    return place(periodic && time == end(0) ? end(size()) : time);
  }

  /** The slabs between two of their ends. */
  Window window(double from, double to) {
    return new Window(place(from).slab + 1, place(to).slab);
  }

  /**
   * The share in the value at a place of the value before its slab, and then of that at each node.
   */
  double[] shares(Place place) {
    return place.slab == 0
        ? new double[] {0, 1}
        : pieces.get(place.slab).fresh
            ? Vectors.join(List.of(new double[1], radau.shares(place.share)))
            : radau.continuedShares(place.share);
  }

  double at(Place place) {
    double[] shares = shares(place);
    double[] values = pieces.get(place.slab).values;
    double sum = shares[0] == 0 ? 0 : shares[0] * last(place.slab - 1);
    for (int node = 0; node < values.length; node++) {
      sum += shares[node + 1] == 0 ? 0 : shares[node + 1] * values[node];
    }
    return sum;
  }

  double last(int slab) {
    double[] values = pieces.get(slab).values;
    return values[values.length - 1];
  }

  /** The value of a slab's own polynomial, which does not heed the slab before. */
  double discontinuous(Place place) {
    return place.share == 1
        ? last(place.slab)
        : Vectors.dot(Tasks.SERIAL, radau.shares(place.share), pieces.get(place.slab).values);
  }

  double integral(Window window) {
    return window.slabs().mapToDouble(slab -> pieces.get(slab).integral).sum();
  }

  /** The places at which a slab is searched. */
  List<Place> samples(int slab) {
    int count = SAMPLES * radau.stages;
    return slab == 0
        ? List.of(new Place(0, 1))
        : IntStream.rangeClosed(0, count)
            .mapToObj(k -> new Place(slab, (double) k / count))
            .toList();
  }

  /** Where the value times a sign is greatest in a slab. */
  Place top(int slab, int sign) {
    Comparator<Place> height = Comparator.comparingDouble(place -> sign * at(place));
    Place best = Collections.max(samples(slab), height);
    for (double step = 0.5 / SAMPLES / radau.stages;
        radau.stages > 1 && step > Math.scalb(1.0, -SEARCH / 2);
        step /= 2) {
      best =
          Collections.max(
              List.of(
                  best,
                  new Place(slab, Math.max(0, best.share - step)),
                  new Place(slab, Math.min(1, best.share + step))),
              height);
    }
    return best;
  }

  /** The same in a window. */
  Place top(Window window, int sign) {
    return window
        .slabs()
        .mapToObj(slab -> top(slab, sign))
        .max(Comparator.comparingDouble(place -> sign * at(place)))
        .orElseThrow();
  }

  /**
   * The first place in a window at which the value has risen to a level, or for the sign -1 fallen,
   * but for each slab's margin.
   */
  Optional<Place> reaching(Window window, double level, int sign, IntToDoubleFunction margin) {
    for (int slab = window.first; slab <= window.last; slab++) {
      double allowed = margin.applyAsDouble(slab);
      Predicate<Place> reached = place -> sign * (at(place) - level) + allowed >= 0;
      Place top = top(slab, sign);
      if (reached.test(top)) {
        double high =
            samples(slab).stream()
                .filter(reached)
                .findFirst()
                .filter(first -> first.share < top.share)
                .orElse(top)
                .share;
        double low = Math.max(0, high - 1.0 / SAMPLES / radau.stages);
        for (int step = 0; step < SEARCH; step++) {
          double middle = (low + high) / 2;
          if (reached.test(new Place(slab, middle))) {
            high = middle;
          } else {
            low = middle;
          }
        }
        return Optional.of(new Place(slab, high));
      }
    }
    return Optional.empty();
  }
}
