package org.dualcell.engine.scheme;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.dualcell.Volumes;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.volumes.ControlVolumes;
import org.dualcell.engine.volumes.SubcontrolVolumes;
import org.jspecify.annotations.Nullable;

/**
 * The scheme's convective terms on one cell or boundary facet at a time; each thread has its own.
 */
public final class Upwinding {
  /** -(1 - r_ij) gamma_ij m_ij^T, by rows of four. */
  public final double[] couplings = new double[16];

  /**
   * The flow out of each corner's volume: that of the drift, and in the conservative form that of
   * b.
   */
  public final double[] outflow = new double[4];

  /**
   * gamma_ij m_ij^T by edge, from its lower corner; on a facet, what b takes out by each corner.
   */
  public final double[] flow = new double[6];

  private final Scheme scheme;
  private final Grid grid;
  private final Simplex simplex;
  private final SubcontrolVolumes shares;
  private final double[] along = new double[3];

  Upwinding(Scheme scheme, Simplex simplex, SubcontrolVolumes shares) {
    this.scheme = scheme;
    this.simplex = simplex;
    this.shares = shares;
    grid = simplex.grid;
  }

  void clear() {
    Arrays.fill(couplings, 0);
    Arrays.fill(outflow, 0);
    Arrays.fill(flow, 0);
  }

  /** Takes a cell, for which the facet is -1, given the terms on each face. */
  void take(Material material, int facet, IntFunction<Terms> onFace) {
    clear();
    if (!material.convective) {
      return;
    }
    SolvedField.Flows carried = material.carrier < 0 ? null : scheme.flows(material.carrier);
    for (int edge = 0; facet < 0 && edge < simplex.edges; edge++) {
      takeFace(edge, onFace.apply(edge), carried, material.drifting);
    }
    for (int corner = 0; facet >= 0 && corner < grid.corners; corner++) {
      int opposite = grid.mesh.facetCorner(facet);
      if (corner != opposite) {
        flow[corner] =
            carried != null
                ? carried.leaving()[facet * grid.corners + corner]
                : shares.onFacet(opposite, corner)
                    * Simplex.dot(onFace.apply(corner).velocity, 0, simplex.normal(opposite), 0);
        outflow[corner] = scheme.conservative ? flow[corner] : 0;
      }
    }
  }

  /** The terms that the paper evaluates at an edge's midpoint. */
  private void takeFace(
      int edge, Terms terms, SolvedField.@Nullable Flows carried, boolean drifting) {
    int a = Simplex.from(edge);
    int b = Simplex.to(edge);
    double drifted =
        drifting
            ? shares.circumference[edge] * Simplex.dot(terms.drift, 0, shares.normal, edge)
            : 0;
    flow[edge] =
        drifted
            + (carried == null
                ? shares.circumference[edge] * Simplex.dot(terms.velocity, 0, shares.normal, edge)
                : carried.inCells()[simplex.cell * simplex.edges + edge]);
    double peclet = peclet(edge, terms, carried);
    double lesser = scheme.weight.weight(-Math.abs(peclet));
    couplings[4 * a + b] = -(peclet > 0 ? lesser : 1 - lesser) * flow[edge];
    couplings[4 * b + a] = (peclet > 0 ? 1 - lesser : lesser) * flow[edge];
    // In conservative form, with the exponential weight, this is Scharfetter and Gummel's flux.
    double conserved = scheme.conservative ? flow[edge] : drifted;
    outflow[a] += conserved;
    outflow[b] -= conserved;
  }

  /** gamma_ij d_ij / mu_ij, with gamma across the whole face and mu along the edge. */
  private double peclet(int edge, Terms terms, SolvedField.@Nullable Flows carried) {
    simplex.edge(edge, along);
    double squared = Simplex.dot(along, 0, along, 0);
    double transport = terms.transport(along, 0);
    if (scheme.volumes.kind == Volumes.DONALD) {
      double[] normals = scheme.faceNormals;
      int face = ControlVolumes.position(grid.linear().pattern(), simplex, edge);
      double sign = simplex.vertex[Simplex.from(edge)] < simplex.vertex[Simplex.to(edge)] ? 1 : -1;
      transport =
          sign
              * (carried == null
                  ? terms.transport(normals, face)
                  : carried.wholeFaces()[face] / shares.circumference[edge]
                      + Simplex.dot(terms.drift, 0, normals, face))
              * Math.sqrt(squared / Simplex.dot(normals, face, normals, face));
    }
    return transport == 0
        ? 0
        : transport * squared / Math.abs(Simplex.between(along, 0, terms.diffusion, along, 0));
  }
}
