package org.dualcell.engine.time;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.dualcell.engine.linalg.Dense;

/** A weighted sum of a goal's values at the nodes in time. It is the load of one dual. */
final class Reading {
  /** What it takes at each node; one goal, unless that changes with the time. */
  interface Gauges {
    /** That of a stage of a slab. */
    Gauge at(int slab, int stage);

    /** One that stands for all of a slab's. */
    Gauge of(int slab);

    static Gauges only(Gauge gauge) {
      return new Gauges() {
        @Override
        public Gauge at(int slab, int stage) {
          return gauge;
        }

        @Override
        public Gauge of(int slab) {
          return gauge;
        }
      };
    }
  }

  final Gauges gauges;

  /** By slab, the weight of each node. */
  final NavigableMap<Integer, double[]> weights = new TreeMap<>();

  /** By slab, what the twin's value gains if it is taken from the improved solution's nodes. */
  final Map<Integer, Double> interpolation = new TreeMap<>();

  /** By slab, how much of that cancels between its terms. */
  final Map<Integer, Double> cancelled = new TreeMap<>();

  /** The improved solution's value, and its excess over the twin's. */
  double value;

  double gap;

  private final Trace improved;
  private final Trace twin;

  Reading(Gauges gauges, Trace improved, Trace twin) {
    this.gauges = gauges;
    this.improved = improved;
    this.twin = twin;
  }

  /** Adds a multiple of the value at a place, and returns this. */
  Reading add(double factor, Trace.Place place) {
    double[] shares = improved.shares(place);
    double embedded = 0;
    if (shares[0] != 0) {
      weights(place.slab() - 1)[improved.radau.stages - 1] += factor * shares[0];
      embedded = shares[0] * twin.last(place.slab() - 1);
    }
    for (int node = 1; node < shares.length; node++) {
      weights(place.slab())[node - 1] += factor * shares[node];
      embedded +=
          shares[node] == 0
              ? 0
              : shares[node]
                  * twin.discontinuous(
                      new Trace.Place(
                          place.slab(), place.slab() == 0 ? 1 : improved.radau.nodes[node - 1]));
    }
    interpolation.merge(place.slab(), factor * (embedded - twin.at(place)), Double::sum);
    value += factor * improved.at(place);
    gap += factor * (improved.at(place) - twin.at(place));
    return this;
  }

  /** Adds a multiple of the integral over a window, and returns this. */
  Reading add(double factor, Trace.Window window) {
    window
        .slabs()
        .forEach(
            slab ->
                Dense.subtract(
                    weights(slab),
                    -factor * (improved.end(slab) - improved.end(slab - 1)),
                    improved.radau.weights));
    value += factor * improved.integral(window);
    gap += factor * (improved.integral(window) - twin.integral(window));
    return this;
  }

  private double[] weights(int slab) {
    return weights.computeIfAbsent(slab, own -> new double[own == 0 ? 1 : improved.radau.stages]);
  }
}
