package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds the flat faces that may be fillets. A mesher gives a short arc a single edge, whose chord
 * shows no curvature. It does meet both neighbours at the same angle, as the arc is tangent to
 * them.
 */
final class Fillets {
  /** The kind of such a {@link Finding}. */
  static final String KIND = "possible fillet";

  /** Gmsh gives a circle seven edges, so the chord of one turns by at most half of a seventh. */
  private static final double SHARPEST = Math.toRadians(27);

  /** A chord that turns less is as good as its arc. */
  private static final double GENTLEST = Math.toRadians(1);

  /**
   * The two turns may differ by this share; beside a curved neighbour, whose chord turns too, by
   * half.
   */
  private static final double ALIKE = 0.02;

  private final Atlas atlas;
  private final SampledFacets facets;

  /** By facet, the measure of its flat face; infinite if it is curved. */
  private final double[] measures;

  private Fillets(Atlas atlas) {
    this.atlas = atlas;
    facets = atlas.facets;
    measures = new double[facets.count];
    Arrays.fill(measures, Double.POSITIVE_INFINITY);
  }

  /** Notes them among the facets that are flat, and not yet suspected of being curved. */
  static void note(Atlas atlas) {
    Fillets search = new Fillets(atlas);
    BitSet suspected = new BitSet();
    atlas.findings.stream()
        .filter(found -> !found.followed())
        .flatMapToInt(found -> Arrays.stream(found.facets()))
        .forEach(suspected::set);
    List<int[]> faces =
        atlas.facets.components(
            atlas.flat(), (facet, k, other) -> search.turn(facet, other) < GENTLEST / 100);
    for (int[] face : faces) {
      double measure =
          Arrays.stream(face).mapToDouble(facet -> atlas.facets.normal(facet).length()).sum();
      Arrays.stream(face).forEach(facet -> search.measures[facet] = measure);
    }
    int[] found =
        faces.stream()
            .filter(face -> !suspected.get(face[0]) && search.bridges(face))
            .flatMapToInt(Arrays::stream)
            .toArray();
    if (found.length > 0) {
      atlas.findings.add(new Finding(KIND, found, 0, 0, false));
    }
  }

  /** The angle between two facets' planes. */
  private double turn(int facet, int other) {
    double angle = facets.normal(facet).angle(facets.normal(other));
    return Math.min(angle, Math.PI - angle);
  }

  /**
   * Whether a face has no points but those that it shares with two larger ones, halfway between.
   */
  private boolean bridges(int[] face) {
    List<Integer> neighbours = new ArrayList<>();
    Set<Integer> shared = new HashSet<>();
    for (int facet : face) {
      for (int k = 0; k < facets.dimension; k++) {
        int other = facets.across(facet, k);
        if (other >= 0
            && measures[other] > (1 + ALIKE) * measures[facet]
            && turn(facet, other) > GENTLEST
            && turn(facet, other) < SHARPEST) {
          neighbours.add(other);
          shared.addAll(List.of(facets.ridge(facet, k).low(), facets.ridge(facet, k).high()));
        }
      }
    }
    return shared.size() == facets.pointsOf(face).length
        && neighbours.stream().anyMatch(other -> halfway(face[0], neighbours.get(0), other));
  }

  private boolean halfway(int facet, int one, int other) {
    double sum = turn(facet, one) + turn(facet, other);
    double slack = atlas.onFacet[one] == null && atlas.onFacet[other] == null ? ALIKE : 0.5;
    return Math.abs(turn(facet, one) - turn(facet, other)) < slack * sum / 2
        && turn(one, other) > (1 - slack) * sum;
  }
}
