package org.dualcell.engine.proof;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Axis;

/**
 * A function Phi with div(A grad Phi) = 0 around a point, for the diffusion there: the fundamental
 * solution of a source, or the angle at a jump of the fixed values. Lengths and angles are those of
 * the metric in which the symmetric part of A is isotropic.
 */
final class Singularity {

  /** Diffusions that differ by less than this share are one, sampled a little apart. */
  private static final double SAME = 1e-6;

  /** By cell that holds the point, its barycentric coordinates. */
  final Map<Integer, double[]> homes = new TreeMap<>();

  final double[] position;

  private final Grid grid;
  private final double[] diffusion = new double[9];
  private final double[][] metric = new double[3][3];
  private final double rootOfDeterminant;

  /** Whether it falls like 1 / r: in 3D, or on the axis. */
  private final boolean spatial;

  /** The angle, or the solid angle, that the domain has at the point. */
  private final double opening;

  private final double strength;

  /** For an angle, the direction from which it counts, and 1 or -1 for its sense; else 0. */
  private final double[] ray;

  private final int sense;

  /**
   * That of a source, or with a sense the angle that rises from 0 along a ray to the strength.
   *
   * @param name what messages call it
   * @param adjoint whether it is the dual's, whose diffusion is the transpose
   */
  Singularity(
      WeakForm form,
      String name,
      boolean adjoint,
      double[] position,
      double strength,
      double[] ray,
      int sense)
      throws Unprovable {
    grid = form.model.grid;
    this.position = position;
    this.strength = strength;
    this.ray = ray;
    this.sense = sense;
    for (BarycentricPoint home :
        BarycentricPoint.find(
                grid,
                form.maps,
                Arrays.stream(position, 0, grid.dimension).boxed().toList(),
                "point")
            .curved()) {
      double[] lambda =
          IntStream.range(0, 4)
              .mapToDouble(corner -> home.on(corner) ? 0 : home.lambda()[corner])
              .toArray();
      double sum = Vectors.sum(lambda);
      homes.put(home.cell(), Arrays.stream(lambda).map(share -> share / sum).toArray());
    }
    boolean onAxis =
        grid.revolved() && Math.abs(position[grid.radial]) <= Axis.ROUNDING * grid.extent();
    spatial = grid.dimension == 3 || onAxis;
    double[] own = diffusion(form, name, onAxis);
    double[] a = new double[9];
    Arrays.setAll(a, k -> (own[k] + own[transposed(k)]) / 2);
    Arrays.setAll(diffusion, k -> own[adjoint ? transposed(k) : k]);
    // Else Phi has an unbounded flux through the boundary.
    if (onBoundary() && differ(own, a)) {
      throw new Unprovable(
          "the diffusion must be symmetric at " + name + ", since that lies on the boundary");
    }
    double determinant =
        a[0] * (a[4] * a[8] - a[5] * a[5])
            - a[1] * (a[1] * a[8] - a[5] * a[2])
            + a[2] * (a[1] * a[5] - a[4] * a[2]);
    if (!(determinant > 0)) {
      throw new Unprovable("the diffusion is not positive definite at " + name);
    }
    rootOfDeterminant = Math.sqrt(determinant);
    Arrays.setAll(metric, row -> Arrays.copyOfRange(a, 3 * row, 3 * row + 3));
    Dense.invert(metric);
    opening = opening(onAxis);
  }

  /** In 2D its last entry is 1, or on the axis the radial one. */
  private double[] diffusion(WeakForm form, String name, boolean onAxis) throws Unprovable {
    PointForm law = form.atPoints(grid.linear());
    double[] found = new double[0];
    for (Map.Entry<Integer, double[]> home : homes.entrySet()) {
      law.load(home.getKey(), form.solution);
      law.element.moveTo(home.getValue(), 0);
      law.lineariseOnSide();
      double[] own = law.tangent.diffusion.clone();
      found = found.length == 0 ? own : found;
      if (differ(own, found)) {
        throw new Unprovable("the diffusion must be continuous at " + name);
      }
      if (onAxis && Math.abs(own[1]) > SAME * Vectors.largest(own)) {
        throw new Unprovable(
            "the diffusion must be diagonal at " + name + ", since that lies on the axis");
      }
    }
    found[8] = grid.dimension == 3 ? found[8] : onAxis ? found[4 * grid.radial] : 1;
    return found;
  }

  private static int transposed(int entry) {
    return entry % 3 * 3 + entry / 3;
  }

  private static boolean differ(double[] a, double[] b) {
    return IntStream.range(0, a.length)
        .anyMatch(k -> Math.abs(a[k] - b[k]) > SAME * Vectors.largest(a));
  }

  private boolean onBoundary() {
    return IntStream.range(0, grid.mesh.boundaryFacetCount()).anyMatch(this::liesOn);
  }

  boolean liesOn(int facet) {
    double[] home = homes.get(grid.facetCell(facet));
    return home != null && home[grid.mesh.facetCorner(facet)] == 0;
  }

  private double dot(double[] a, double[] b) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      sum += a[axis] * Simplex.dot(metric[axis], 0, b, 0);
    }
    return sum;
  }

  private double angle(double[] from, double[] to) {
    return Math.atan2((from[0] * to[1] - from[1] * to[0]) / rootOfDeterminant, dot(from, to));
  }

  /** The sum of the angles under which the point sees the far sides of its cells. */
  private double opening(boolean onAxis) {
    Simplex simplex = new Simplex(grid);
    double sum = 0;
    for (Map.Entry<Integer, double[]> home : homes.entrySet()) {
      simplex.load(home.getKey());
      for (int opposite = 0; opposite < grid.corners; opposite++) {
        if (home.getValue()[opposite] > 0) {
          double[][] rays =
              Arrays.stream(simplex.rankedWithout(opposite))
                  .mapToObj(corner -> unit(offset(simplex, Rule.corner(corner), home.getValue())))
                  .toArray(double[][]::new);
          sum +=
              grid.dimension == 3
                  ? solidAngle(rays)
                  : onAxis ? zone(rays) : Math.abs(angle(rays[0], rays[1]));
        }
      }
    }
    return sum;
  }

  private double[] unit(double[] vector) {
    double length = Math.sqrt(dot(vector, vector));
    return Arrays.stream(vector).map(component -> component / length).toArray();
  }

  /** Van Oosterom and Strackee's formula. */
  private double solidAngle(double[][] rays) {
    double volume = 0;
    for (int k = 0; k < 3; k++) {
      volume +=
          rays[0][k]
              * (rays[1][(k + 1) % 3] * rays[2][(k + 2) % 3]
                  - rays[1][(k + 2) % 3] * rays[2][(k + 1) % 3]);
    }
    return 2
        * Math.atan2(
            Math.abs(volume) / rootOfDeterminant,
            1 + dot(rays[0], rays[1]) + dot(rays[1], rays[2]) + dot(rays[0], rays[2]));
  }

  /** That between two cones about the axis. */
  private double zone(double[][] rays) {
    int along = 1 - grid.radial;
    return 2
        * Math.PI
        * Math.abs(rays[0][along] - rays[1][along])
        * Math.sqrt(metric[along][along]);
  }

  /** The difference of two points of a cell, which keeps its digits however near they are. */
  private static double[] offset(Simplex simplex, double[] to, double[] from) {
    double[] offset = new double[3];
    for (int k = 3; k < 3 * simplex.corners; k++) {
      offset[k % 3] += (to[k / 3] - from[k / 3]) * simplex.offset[k];
    }
    return offset;
  }

  boolean spatial() {
    return spatial;
  }

  /**
   * Returns Phi at an element's point.
   *
   * @param gradient gets its gradient
   * @param flux gets A grad Phi, which has no divergence; around a ring, times the ratio of the
   *     radii
   */
  double at(Element element, double[] gradient, double[] flux) {
    double[] home = homes.get(element.simplex.cell);
    double[] offset =
        home != null
            ? offset(element.simplex, element.lambda, home)
            : new double[] {
              element.x - position[0], element.y - position[1], element.z - position[2]
            };
    double squared = dot(offset, offset);
    double ring = spatial ? 1 : grid.circumference(position[0], position[1]);
    double value;
    if (sense != 0) {
      double angle = sense * angle(ray, offset);
      value = strength * (angle < opening / 2 - Math.PI ? angle + 2 * Math.PI : angle) / opening;
      double factor = sense * strength / (opening * rootOfDeterminant * squared);
      gradient[0] = -factor * offset[1];
      gradient[1] = factor * offset[0];
      gradient[2] = 0;
    } else {
      double factor = strength / (opening * rootOfDeterminant * ring);
      // The logarithm's unit is the domain's, so that Phi is of the size of what it stands for.
      value =
          spatial
              ? factor / Math.sqrt(squared)
              : -factor / 2 * Math.log(squared / metric[0][0] / Math.pow(grid.extent(), 2));
      double slope = -(spatial ? value : factor) / squared;
      Arrays.setAll(gradient, axis -> slope * Simplex.dot(metric[axis], 0, offset, 0));
    }
    double around = grid.circumference(element.x, element.y);
    // The cut-off of a ring is 0 on the axis.
    double ratio = spatial ? 1 : around > 0 ? ring / around : 0;
    Arrays.setAll(flux, axis -> ratio * Simplex.dot(diffusion, axis, gradient, 0));
    return value;
  }
}
