package org.dualcell.engine.shape;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The angles at which the triangles of a 3D mesh's samples meet, and the planes that they form. */
final class Creases {
  /** With nodes of higher order the tangent planes are known, and agree to a few degrees. */
  private static final double WITH_NODES = Math.toRadians(10);

  /** Triangles are coarser than edges, and a chamfer's 45 degrees must stay a crease. */
  private static final double WITHOUT_CAD = Math.toRadians(40);

  /** A flat piece this many times as large as all beside it is a plane, not a chord. */
  private static final double LARGE = 4;

  private final SampledFacets facets;

  /** By facet, the flat piece that it belongs to. */
  private final int[] pieceOf;

  /** The pieces that are known to be planes. */
  private final BitSet planes = new BitSet();

  Creases(SampledFacets facets) {
    this.facets = facets;
    pieceOf = new int[facets.count];
    List<int[]> pieces =
        facets.components(IntStream.range(0, facets.count).toArray(), this::coplanar);
    double[] areas = new double[pieces.size()];
    for (int piece = 0; piece < areas.length; piece++) {
      for (int facet : pieces.get(piece)) {
        pieceOf[facet] = piece;
        areas[piece] += facets.normal(facet).length();
      }
    }
    for (int piece = 0; piece < areas.length; piece++) {
      int[] members = pieces.get(piece);
      double beside = 0;
      for (int facet : members) {
        for (int k = 0; k < 3; k++) {
          int other = facets.across(facet, k);
          if (other >= 0 && pieceOf[other] != piece && angle(facet, k, other) <= WITHOUT_CAD) {
            beside = Math.max(beside, areas[pieceOf[other]]);
          }
        }
      }
      planes.set(
          piece,
          flat(members[0])
              && (hasNodes(members[0])
                  || (members.length > 2 && hasInnerVertex(members))
                  || areas[piece] > LARGE * beside));
    }
  }

  /** Whether some facets surround one of their vertices. */
  boolean hasInnerVertex(int[] members) {
    Set<Integer> inside = Arrays.stream(members).boxed().collect(Collectors.toSet());
    Set<Integer> border = new HashSet<>();
    for (int facet : members) {
      for (int k = 0; k < 3; k++) {
        if (!inside.contains(facets.across(facet, k))) {
          border.add(facets.vertex(facet, k));
          border.add(facets.vertex(facet, k + 1));
        }
      }
    }
    return Arrays.stream(members)
        .anyMatch(
            facet ->
                IntStream.range(0, 3).anyMatch(k -> !border.contains(facets.vertex(facet, k))));
  }

  private boolean hasNodes(int facet) {
    return !facets.samples.edges().isEmpty()
        && IntStream.range(0, 3)
            .allMatch(
                k -> facets.along(facets.vertex(facet, k), facets.vertex(facet, k + 1)).length > 2);
  }

  /** Whether a facet's nodes of higher order, if any, lie in its plane. */
  private boolean flat(int facet) {
    return facets.samples.edges().isEmpty()
        || Arrays.stream(facets.pointsOf(facet)).allMatch(point -> inPlane(facet, point));
  }

  private boolean inPlane(int facet, int point) {
    Point offset = facets.point(point).minus(facets.point(facets.vertex(facet, 0)));
    double size = facets.size(facet);
    // Rounding tilts the plane, which counts for more at a distance.
    return Math.abs(offset.dot(facets.normal(facet).unit()))
        <= facets.flatness(size) * (1 + offset.length() / size);
  }

  private boolean coplanar(int facet, int k, int other) {
    return inPlane(facet, apex(other, facets.ridge(facet, k))) && flat(facet) && flat(other);
  }

  private int apex(int facet, Edge edge) {
    return facets.vertex(facet, 0)
        + facets.vertex(facet, 1)
        + facets.vertex(facet, 2)
        - edge.low()
        - edge.high();
  }

  /** The turn from a facet to the one across its k-th edge. */
  double angle(int facet, int k, int other) {
    Edge edge = facets.ridge(facet, k);
    return inwards(facet, edge).angle(inwards(other, edge).times(-1));
  }

  /** The direction in which a facet leaves the middle of an edge, at right angles to it. */
  private Point inwards(int facet, Edge edge) {
    int apex = apex(facet, edge);
    Point from = facets.point(edge.low());
    Point to = facets.point(edge.high());
    Point direction = facets.point(apex).minus(from.towards(to, 0.5));
    if (hasNodes(facet)) {
      direction =
          direction.plus(
              2,
              bulge(edge.low(), apex)
                  .plus(bulge(edge.high(), apex))
                  .minus(bulge(edge.low(), edge.high())));
    }
    return direction.across(to.minus(from).unit());
  }

  /** How far the middle of an edge lies from that of its chord, judged by its first inner node. */
  private Point bulge(int from, int to) {
    int[] nodes = facets.along(from, to);
    double share = 1.0 / (nodes.length - 1);
    return facets
        .point(nodes[1])
        .minus(facets.point(from).towards(facets.point(to), share))
        .times(0.25 / share / (1 - share));
  }

  /** Whether a surface may pass smoothly over a facet's k-th edge. */
  boolean gentle(int facet, int k, int other, Evidence evidence) {
    if (pieceOf[facet] == pieceOf[other]) {
      return true;
    }
    double most =
        evidence == Evidence.CAD
            ? evidence.corner
            : hasNodes(facet) && hasNodes(other)
                ? WITH_NODES
                : inPlane(facet) || inPlane(other) ? Polyline.GENTLE : WITHOUT_CAD;
    return angle(facet, k, other) <= most;
  }

  /** Whether a facet lies in what is known to be a plane. */
  boolean inPlane(int facet) {
    return planes.get(pieceOf[facet]);
  }

  boolean samePiece(int facet, int other) {
    return pieceOf[facet] == pieceOf[other];
  }

  /** The number of flat pieces among some facets; a facet that is not flat counts as several. */
  int pieces(int[] members) {
    return (int) Arrays.stream(members).map(facet -> pieceOf[facet]).distinct().count()
        + (Arrays.stream(members).allMatch(this::flat) ? 0 : Curve.CIRCLE_POINTS);
  }
}
