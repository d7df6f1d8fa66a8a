package org.dualcell;

/** Where the boundary and the interfaces between regions are taken to be curved. */
public enum ShapeMode {
  /** Where the mesh file shows it, by CAD entities or nodes of higher order. */
  AUTO,
  /** Also wherever the vertices look like samples of a smooth curve or surface. */
  SMOOTH,
  /** Nowhere: the domain is the mesh's polygon or polyhedron. */
  POLYGON
}
