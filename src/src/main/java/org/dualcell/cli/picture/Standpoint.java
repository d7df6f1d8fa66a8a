package org.dualcell.cli.picture;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Mesh;

/**
 * From where a solid is seen.
 *
 * @param quarter by how many right angles the eye has gone round the z axis from the front
 */
public record Standpoint(int quarter, boolean above) {

  /** The front, from above. */
  public static final Standpoint USUAL = new Standpoint(0, true);

  private static final double TURN = Math.toRadians(32);
  private static final double TILT = Math.toRadians(27);

  /** A view of so many pixels shows whether a place is hidden. */
  private static final int GLIMPSE = 96;

  /** The first from which the surface nearest to a point is in sight, and faces the eye. */
  public static Standpoint facing(Mesh mesh, double[] point) {
    int facet = Places.nearest(mesh.boundaryFacetCount(), own -> Places.ofFacet(mesh, own), point);
    double[] middle = Places.ofFacet(mesh, facet);
    double[] normal = Places.normal(mesh, facet);
    List<Standpoint> facing =
        IntStream.range(0, 8)
            .mapToObj(k -> new Standpoint(k % 4, k < 4))
            .filter(own -> own.slant(normal) > 0)
            .sorted(
                Comparator.comparing((Standpoint own) -> own.slant(normal) < Math.sin(TILT) / 2))
            .toList();
    return facing.stream()
        .filter(own -> !View.whole(mesh, own, GLIMPSE).hides(middle))
        .findFirst()
        .orElse(facing.isEmpty() ? USUAL : facing.get(0));
  }

  private double slant(double[] normal) {
    return Places.dot(directions()[2], normal);
  }

  /** The one that sees the other side. */
  public Standpoint opposite() {
    return new Standpoint((quarter + 2) % 4, !above);
  }

  /** The directions right, up and towards the eye. */
  public double[][] directions() {
    double turn = TURN + quarter * Math.PI / 2;
    double tilt = above ? TILT : -TILT;
    return new double[][] {
      {Math.cos(turn), Math.sin(turn), 0},
      {-Math.sin(turn) * Math.sin(tilt), Math.cos(turn) * Math.sin(tilt), Math.cos(tilt)},
      {Math.sin(turn) * Math.cos(tilt), -Math.cos(turn) * Math.cos(tilt), Math.sin(tilt)}
    };
  }
}
