package org.dualcell.engine.quadrature;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A simplex within a cell or a facet, and how well a rule integrates the data on it. The arrays
 * have an entry per datum.
 *
 * @param corners four barycentric coordinates each
 * @param share its measure
 * @param variation the integral of the distance from the linear interpolant
 * @param error that of the rule, as the samples suggest it
 * @param hidden a bound on the integral of what the samples miss
 * @param featured whether an enclosure allows a jump or a peak, be it seen or not
 * @param blind whether a datum has no enclosure
 * @param cut whether it descends from a cut along a jump
 * @param sampled by datum, the values near its corners
 */
record Piece(
    double[] corners,
    double share,
    double[] integral,
    double[] variation,
    double[] error,
    double[] hidden,
    boolean featured,
    boolean blind,
    boolean cut,
    double[][] sampled) {
  /** A rule that misses this share of a datum's variation sees a jump, not a smooth function. */
  private static final double JUMP = 0.1;

  /** Smooth data seldom need a piece that is smaller than its item by this factor. */
  private static final double SMALL = 50;

  /** A smooth datum varies less on a piece than on the whole; a peak so many times more. */
  private static final double PEAK = 10;

  /** Integrals that agree to this share differ only by the inset of the samples. */
  private static final double SAME = 1e-11;

  private boolean jumps() {
    return IntStream.range(0, error.length)
        .anyMatch(datum -> error[datum] > JUMP * variation[datum]);
  }

  /** Whether halving has closed in on a jump here. */
  private boolean onJump(Piece whole) {
    return share < whole.share / SMALL && jumps();
  }

  /** Whether it may hold what two rules both miss. */
  boolean atFeature(Piece whole) {
    return featured || onJump(whole) || (cut && jumps());
  }

  /** Whether something hides in it, and its pieces show that to be a peak or a jump. */
  boolean missesPeakOf(List<Piece> pieces) {
    return IntStream.range(0, hidden.length)
        .filter(datum -> hidden[datum] > 0)
        .anyMatch(
            datum ->
                pieces.stream()
                    .anyMatch(
                        piece ->
                            piece.variation[datum] / piece.share
                                > PEAK * variation[datum] / share));
  }

  /** Its pieces, for rules; none if they have found nothing that its own points miss. */
  Composite composite(List<Piece> pieces) {
    boolean needless =
        !jumps()
            && IntStream.range(0, error.length)
                .allMatch(
                    datum ->
                        Math.abs(
                                    pieces.stream()
                                            .mapToDouble(piece -> piece.integral[datum])
                                            .sum()
                                        - integral[datum])
                                + pieces.stream().mapToDouble(piece -> piece.error[datum]).sum()
                            <= SAME * Math.abs(integral[datum]));
    return new Composite(
        corners.length / 4 - 1,
        needless
            ? List.of()
            : pieces.stream()
                .map(
                    piece ->
                        new Composite.Part(piece.corners, piece.share / share, piece.onJump(this)))
                .toList());
  }
}
