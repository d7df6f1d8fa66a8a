package org.dualcell.engine.shape;

/** How strongly the samples say that some facets lie on one smooth shape. */
enum Evidence {
  /** They are in one group of a mesher's file, as a converter leaves all sides of a polygon. */
  GROUP(29, 29, 29),

  /** The user says so, or the facets are only tried, to see whether they look smooth. */
  SMOOTH(46, 52, 46),

  /** They are in one entity of a file that may come from a converter, or have nodes between. */
  ENTITY(46, 52, 180),

  /** They are in one entity of a CAD model. */
  CAD(70, 100, 180);

  /** Facets that turn by more meet in a corner. An octagon's 45 degrees still pass for a curve. */
  final double corner;

  /**
   * The same, if all lie on one circle or cylinder. Gmsh gives a circle seven edges at the least.
   */
  final double onCircle;

  /** The same, if all lie on one conic or quadric, whose tips may be coarsely meshed. */
  final double onConic;

  Evidence(int corner, int onCircle, int onConic) {
    this.corner = Math.toRadians(corner);
    this.onCircle = Math.toRadians(onCircle);
    this.onConic = Math.toRadians(onConic);
  }

  /** Whether the file itself says that the facets belong together. */
  boolean stated() {
    return this == ENTITY || this == CAD;
  }
}
