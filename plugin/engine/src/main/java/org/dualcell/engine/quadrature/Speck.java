package org.dualcell.engine.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A feature of a datum that is narrow in every direction, such as a hot spot. To its cell it is a
 * point source.
 */
final class Speck {
  /** Its spread in barycentric coordinates is below this; a whole cell's is about 0.4. */
  private static final double SPREAD = 0.1;

  private Speck() {}

  /**
   * The barycentric coordinates of the centre, if a datum is one in a cell or on a facet.
   *
   * @param pieces those of the whole, which resolve the datum
   * @param least the smallest integral that counts
   */
  static Optional<double[]> centre(List<Piece> pieces, int datum, double least) {
    double measure = pieces.stream().mapToDouble(Piece::share).sum();
    double mean = pieces.stream().mapToDouble(piece -> piece.integral()[datum]).sum() / measure;
    double[] centre = new double[4];
    double mass = 0;
    double weights = 0;
    double squares = 0;
    for (Piece piece : pieces) {
      double excess = piece.integral()[datum] - mean * piece.share();
      double weight = excess * excess / piece.share();
      double[] corners = piece.corners();
      int count = corners.length / 4;
      for (int k = 0; k < corners.length; k++) {
        centre[k % 4] += weight * corners[k] / count;
        squares += weight * corners[k] * corners[k] / count;
      }
      mass += Math.abs(excess) / 2;
      weights += weight;
    }
    double total = weights;
    Arrays.setAll(centre, corner -> centre[corner] / total);
    double variance = squares / total - Arrays.stream(centre).map(share -> share * share).sum();
    return mass > least && variance < SPREAD * SPREAD ? Optional.of(centre) : Optional.empty();
  }
}
