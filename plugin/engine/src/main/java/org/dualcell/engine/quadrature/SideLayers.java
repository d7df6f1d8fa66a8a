package org.dualcell.engine.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.engine.linalg.Range;

/**
 * Finds the layers that data have along the sides of a cell, as a source has under a heated skin.
 * They lie between a rule's points and the side, where halving the cell is far too slow to reach
 * them, so the cell is cut into slabs that follow them.
 */
final class SideLayers {
  /** A side is probed at 2 to the minus this of the cell's height, and at twice that. */
  private static final int PROBE = 7;

  /** The thinnest layer that is sought, likewise; it stays clear of the rounding of coordinates. */
  private static final int THINNEST = 26;

  /**
   * A layer bends the probes by over this share of the datum's spread in the cell. An exponential
   * does so if it is thinner than a tenth of the cell, which a rule can no longer follow.
   */
  private static final double BENT = 0.004;

  /** The innermost slab holds at most this share of a layer's height. */
  private static final double INNERMOST = 0.25;

  /**
   * Slabs double in thickness outwards. So many after the second are cut once more, as an
   * exponential falls too far across each before it has died away.
   */
  private static final int STEEP = 6;

  /** Slabs end where a layer has fallen to this share of its height. */
  private static final double GONE = 1e-14;

  /** A layer that adds less than this share to the integrals near it needs few digits. */
  private static final double SLIGHT = 1e-4;

  /** It gets so many cuts, each four times as deep, which reach past an exponential's tail. */
  private static final int FEW = 4;

  /** Halvings that part the layers of different faces; four corners need no more. */
  private static final int SEPARATIONS = 3;

  /** A spread below this share of a datum may be the noise of its evaluation. */
  private static final double NOISE = 1e-5;

  /**
   * A jump takes all its height in one halving of the depth; an exponential takes a quarter, and a
   * Gaussian under half.
   */
  private static final double ABRUPT = 0.75;

  /**
   * A datum that is watched.
   *
   * @param bend the least that counts as a layer
   * @param continuous whether a bend cannot be a jump's
   * @param buried whether its layer may peak at some depth, and be faint at the side
   */
  private record Signal(int datum, double bend, boolean continuous, boolean buried) {}

  private final Function<double[], double[]> data;
  private final BitSet found;
  private final List<Signal> signals = new ArrayList<>();

  /**
   * For one cell or facet.
   *
   * @param data their values at barycentric coordinates
   * @param found gets the numbers of the data that have a layer
   */
  SideLayers(Function<double[], double[]> data, BitSet found) {
    this.data = data;
    this.found = found;
  }

  /**
   * Adds a datum to the search, given the range of its samples. Jumps and the noise of measurements
   * bend the probes too, so where a datum may have those, a layer must exceed that whole range.
   */
  void watch(int datum, Range seen, boolean continuous, boolean enclosed) {
    double spread = seen.most() - seen.least() + NOISE * Math.abs(seen.most());
    signals.add(
        new Signal(datum, (continuous ? BENT : 1) * spread, continuous, continuous && enclosed));
  }

  /** The simplex itself if it has no layer, else its parts. */
  List<Subsimplex> parts(Subsimplex simplex) {
    return signals.isEmpty() ? List.of(simplex) : parts(simplex, SEPARATIONS);
  }

  private List<Subsimplex> parts(Subsimplex simplex, int separations) {
    List<Integer> faces = layered(simplex);
    if (faces.size() < 2 || separations == 0) {
      return faces.isEmpty() ? List.of(simplex) : graded(simplex, faces.get(0));
    }
    int one = Integer.numberOfTrailingZeros(faces.get(0) & ~faces.get(1));
    int other = Integer.numberOfTrailingZeros(faces.get(1) & ~faces.get(0));
    return Stream.of(simplex.half(one, other), simplex.half(other, one))
        .flatMap(half -> parts(half, separations - 1).stream())
        .toList();
  }

  /** The faces with a layer that are in no larger such face; the largest first. */
  private List<Integer> layered(Subsimplex simplex) {
    List<Integer> faces = new ArrayList<>();
    for (int size = Integer.bitCount(simplex.whole()) - 1; size > 0; size--) {
      for (int face = 1; face < simplex.whole(); face++) {
        if (Integer.bitCount(face) == size
            && !covered(face, faces)
            && heights(simplex, face).length > 0) {
          faces.add(face);
        }
      }
    }
    return faces;
  }

  private static boolean covered(int face, List<Integer> larger) {
    for (int other : larger) {
      if ((face & ~other) == 0) {
        return true;
      }
    }
    return false;
  }

  private double[] at(Subsimplex simplex, int face, int halvings) {
    double[] values = data.apply(simplex.above(face, Math.scalb(1.0, -halvings)));
    return signals.stream().mapToDouble(signal -> values[signal.datum]).toArray();
  }

  /** By signal, the height of its layer on a face, or 0; empty if none has a layer. */
  private double[] heights(Subsimplex simplex, int face) {
    double[] side = at(simplex, face, THINNEST);
    double[] near = at(simplex, face, PROBE);
    double[] heights = at(simplex, face, PROBE - 1);
    boolean any = false;
    for (int k = 0; k < heights.length; k++) {
      double bend = Math.abs(side[k] - 2 * near[k] + heights[k]);
      double height = Math.max(bend, Math.abs(side[k] - heights[k]));
      heights[k] = bend > signals.get(k).bend && gradual(simplex, face, k, height) ? height : 0;
      for (int depth = PROBE + 1; signals.get(k).buried && depth < THINNEST; depth += 2) {
        double peak = Math.abs(at(simplex, face, depth)[k] - near[k]) - Math.abs(side[k] - near[k]);
        heights[k] = peak > signals.get(k).bend ? Math.max(heights[k], peak) : heights[k];
      }
      any |= heights[k] > 0;
    }
    return any ? heights : new double[0];
  }

  /** Whether a signal gains a height towards a face without a jump. */
  private boolean gradual(Subsimplex simplex, int face, int signal, double height) {
    if (signals.get(signal).continuous) {
      return true;
    }
    double outer = at(simplex, face, PROBE - 1)[signal];
    for (int halvings = PROBE; halvings <= THINNEST; halvings++) {
      double inner = at(simplex, face, halvings)[signal];
      if (Math.abs(inner - outer) > ABRUPT * height) {
        return false;
      }
      outer = inner;
    }
    return true;
  }

  private List<Subsimplex> graded(Subsimplex simplex, int face) {
    double[] heights = heights(simplex, face);
    double[][] ladder = new double[THINNEST + 1][];
    Arrays.setAll(ladder, halvings -> at(simplex, face, Math.max(1, halvings)));
    int innermost = THINNEST;
    while (innermost > 1 && within(INNERMOST, heights, ladder[innermost - 1], ladder[THINNEST])) {
      innermost--;
    }
    double depth = Math.scalb(1 / INNERMOST, -innermost); // about an exponential's own
    double share = Math.pow(depth, Integer.bitCount(simplex.whole() & ~face));
    boolean slight = true;
    for (int k = 0; k < heights.length; k++) {
      if (heights[k] > 0) {
        found.set(signals.get(k).datum);
        slight &= heights[k] * share < SLIGHT * (heights[k] * depth + Math.abs(ladder[1][k]));
      }
    }
    return simplex.towards(
        face, slight ? fewCuts(innermost, ladder) : cuts(innermost, ladder, heights));
  }

  /** They go on while a tail still doubles a datum, as that of 1 / x does. */
  private static double[] fewCuts(int innermost, double[][] ladder) {
    DoubleStream.Builder depths = DoubleStream.builder().add(0);
    for (int k = innermost - 2; k > 0; k -= 2) {
      double[] here = ladder[k];
      depths.add(Math.scalb(1.0, -k));
      if (k <= innermost - 2 * FEW
          && IntStream.range(0, here.length)
              .allMatch(
                  signal ->
                      Math.abs(here[signal] - ladder[1][signal])
                          <= Math.abs(ladder[1][signal])
                              + GONE * Math.abs(ladder[THINNEST][signal]))) {
        break;
      }
    }
    return depths.add(1).build().toArray();
  }

  /** The depths of the cuts, given the readings at each halving of the depth. */
  private static double[] cuts(int innermost, double[][] ladder, double[] heights) {
    DoubleStream.Builder depths = DoubleStream.builder().add(0).add(Math.scalb(1.0, -innermost));
    for (int k = innermost - 1; k > 0 && !within(GONE, heights, ladder[k + 1], ladder[1]); k--) {
      depths.add(Math.scalb(1.0, -k));
      if (k >= innermost - STEEP) {
        depths.add(Math.scalb(Math.sqrt(2), -k));
      }
    }
    return depths.add(1).build().toArray();
  }

  /** Whether two readings differ by at most a share of each layer's height. */
  private static boolean within(double share, double[] heights, double[] one, double[] other) {
    return IntStream.range(0, heights.length)
        .allMatch(k -> heights[k] == 0 || Math.abs(one[k] - other[k]) <= share * heights[k]);
  }
}
