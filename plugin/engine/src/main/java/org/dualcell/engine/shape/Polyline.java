package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A chain as its straight sides, and the turns between those. */
final class Polyline {
  /** Sides with vertices inside them are known to be straight, so they must turn more gently. */
  static final double GENTLE = Math.toRadians(25);

  /** A side this many times as long as a neighbour is a line; no mesher grades so steeply. */
  private static final double LONG = 3.5;

  /** The same for a side with vertices inside it. */
  private static final double LONG_IF_DIVIDED = 1.5;

  /** A turn this many times those beside it is a kink, unless it is slight. */
  private static final double KINK = 4;

  private static final double SLIGHT = Math.toRadians(8);

  private final SampledFacets facets;
  private final Chain chain;

  /** The places in the chain at which it turns or ends. */
  private final int[] places;

  private final boolean closed;

  Polyline(SampledFacets facets, Chain chain) {
    this.facets = facets;
    this.chain = chain;
    closed = chain.closed();
    places =
        IntStream.range(0, chain.distinct().length)
            .filter(place -> !flat(place) || inflects(place))
            .toArray();
  }

  private Point point(int place) {
    return facets.point(chain.at(place));
  }

  private boolean inner(int place) {
    return closed || (place > 0 && place < chain.steps());
  }

  /** The offset of a point from the chord between its neighbours. */
  private Point bulge(int place) {
    return point(place)
        .minus(point(place - 1))
        .across(point(place + 1).minus(point(place - 1)).unit());
  }

  private boolean flat(int place) {
    return inner(place)
        && point(place).minus(point(place - 1)).dot(point(place + 1).minus(point(place))) > 0
        && bulge(place).length()
            <= facets.flatness(
                Math.min(
                    point(place).distance(point(place - 1)),
                    point(place).distance(point(place + 1))));
  }

  /** Whether a flat point lies between two bends of opposite sense, as on a sine wave. */
  private boolean inflects(int place) {
    return IntStream.of(-2, -1, 1, 2).allMatch(step -> inner(place + step) && !flat(place + step))
        && bulge(place - 1).dot(bulge(place + 1)) < 0
        && bulge(place - 1).dot(bulge(place - 2)) > 0
        && bulge(place + 1).dot(bulge(place + 2)) > 0;
  }

  int sides() {
    return closed ? places.length : places.length - 1;
  }

  /** The place at which a side starts; a closed chain is counted round and round. */
  private int place(int side) {
    return closed
        ? places[Math.floorMod(side, places.length)]
            + Math.floorDiv(side, places.length) * chain.steps()
        : places[side];
  }

  private Point side(int side) {
    return point(place(side + 1)).minus(point(place(side)));
  }

  private boolean exists(int side) {
    return closed || (side >= 0 && side < sides());
  }

  private boolean divided(int side) {
    return place(side + 1) - place(side) > 1;
  }

  /** The turn at the start of a side; 0 at an end. */
  private double turn(int side) {
    return exists(side - 1) && exists(side) ? side(side - 1).angle(side(side)) : 0;
  }

  /** Whether any side has vertices inside it. */
  boolean divided() {
    return places.length < chain.distinct().length;
  }

  double sharpestTurn() {
    return IntStream.range(0, sides()).mapToDouble(this::turn).max().orElse(0);
  }

  /** Whether a side is too long, beside its neighbours, to be a chord of their curve. */
  private boolean isLine(int side, Evidence evidence) {
    double most =
        divided(side)
            ? LONG_IF_DIVIDED
            : evidence == Evidence.CAD ? Double.POSITIVE_INFINITY : LONG;
    return IntStream.of(side - 1, side + 1)
        .anyMatch(
            other ->
                exists(other)
                    && side(side).length() > most * side(other).length()
                    && turn(Math.max(side, other)) <= evidence.onCircle);
  }

  boolean hasLine(Evidence evidence) {
    return IntStream.range(0, sides()).anyMatch(side -> isLine(side, evidence));
  }

  /** Whether a curve cannot pass through the start of a side. */
  private boolean breaks(int side, Evidence evidence) {
    if (!exists(side - 1)
        || !exists(side)
        || isLine(side - 1, evidence)
        || isLine(side, evidence)) {
      return true;
    }
    if (divided(side - 1) || divided(side)) {
      return turn(side) > GENTLE;
    }
    if (evidence == Evidence.CAD) {
      // One CAD curve seldom has corners, but often a tip that is too coarsely meshed.
      return turn(side)
          > Math.max(evidence.corner, KINK * Math.max(turn(side - 1), turn(side + 1)));
    }
    double beside = Math.max(gentleTurn(side - 1, evidence), gentleTurn(side + 1, evidence));
    return turn(side) > evidence.corner
        || (beside > 0 && turn(side) > Math.max(SLIGHT, KINK * beside));
  }

  private double gentleTurn(int side, Evidence evidence) {
    return turn(side) <= evidence.corner ? turn(side) : 0;
  }

  /** The parts of two sides or more that have no corner and no line. */
  List<Chain> smoothStretches(Evidence evidence) {
    int[] breaks =
        IntStream.range(0, places.length).filter(side -> breaks(side, evidence)).toArray();
    if (IntStream.range(0, sides())
        .allMatch(side -> turn(side) == 0 || turn(side) > evidence.corner)) {
      return List.of();
    }
    if (breaks.length == 0) {
      return List.of(chain.part(place(0), place(sides())));
    }
    List<Chain> stretches = new ArrayList<>();
    for (int k = 0; k < breaks.length - (closed ? 0 : 1); k++) {
      int end = k + 1 < breaks.length ? breaks[k + 1] : breaks[0] + sides();
      if (end - breaks[k] >= 2) {
        stretches.add(chain.part(place(breaks[k]), place(end)));
      }
    }
    return stretches;
  }

  /** The chain of the points at which this one turns or ends. It must start with one. */
  Chain turningPoints() {
    return new Chain(
        IntStream.rangeClosed(0, sides()).map(side -> chain.at(place(side))).toArray());
  }
}
