package org.dualcell;

/** What the x of a line stands for. Integrals, fluxes and wells count the whole body. */
public enum Radial {
  /** The depth in a slab of unit area. */
  PLANE,
  /** The radius of a cylinder of unit length. */
  CYLINDER,
  /** The radius of a sphere. */
  SPHERE
}
