package org.dualcell;

/**
 * The kind of control volume around each vertex. Together they form the dual mesh; Donald's is the
 * median dual.
 */
public enum Volumes {
  /** Voronoi on boundary-conforming Delaunay triangles, else Donald. */
  AUTO,
  /** Bounded by perpendicular bisectors, with signed measures. */
  VORONOI,
  /** Bounded by edge midpoints and centroids; fit for any mesh. */
  DONALD
}
