package org.dualcell;

import java.util.List;

/**
 * A curve or surface that was found in a mesh.
 *
 * @param kind such as {@code circle}, {@code ellipse}, {@code cylinder} or {@code torus}; {@code
 *     smooth curve} or {@code smooth surface} if it was reconstructed from the vertices; {@code
 *     given} if the user supplied it
 * @param parts the labels of the boundary parts that lie on it, or else of the regions beside it
 * @param facets how many facets of the first mesh lie on it; for a curve in 3D, how many edges
 * @param radius of a circle, sphere or cylinder; otherwise 0
 * @param doubt how far the true shape may be from it, as a length; 0 if it is exact
 * @param followed false if nothing but the look of the vertices suggests it, so that the polygon is
 *     solved
 */
public record CurvedPart(
    String kind, List<String> parts, int facets, double radius, double doubt, boolean followed) {
  /** Copies the list. */
  public CurvedPart {
    parts = List.copyOf(parts);
  }
}
