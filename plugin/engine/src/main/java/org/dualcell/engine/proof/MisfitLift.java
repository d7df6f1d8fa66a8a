package org.dualcell.engine.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.engine.equilibration.EnergyNorm;
import org.dualcell.engine.equilibration.Representation;
import org.dualcell.engine.equilibration.Residual;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.quadrature.Quadrature;

/**
 * Extends what a function misses of the fixed values into the cells, so that the sum has them
 * exactly.
 *
 * <p>The misfit on each edge of a Dirichlet facet, and what those leave on a triangle, is extended
 * as a cone: homogeneously in the barycentric coordinates of its corners. That is continuous from
 * cell to cell, and its derivatives by those coordinates are constant along the rays, so their
 * norms are integrals over the edge or the triangle alone.
 */
final class MisfitLift {
  /** A misfit below this share of u is rounding. */
  private static final double ROUNDING = 1e-13;

  /** Two values that differ by this share of the solution's range at one point are a jump. */
  private static final double JUMP = 1e-9;

  /** By cell, a bound on the lift's energy norm, and on that of the residual which it leaves. */
  final double[] norms;

  private final WeakForm form;
  private final Grid grid;
  private final FacetForm boundary;
  private final Quadrature finer;
  private final List<Integer> facets = new ArrayList<>();
  private final Map<List<Integer>, Cone> cones = new HashMap<>();

  /**
   * The extension from an edge or a triangle.
   *
   * @param slopes by vertex, the root mean square of the derivative by its coordinate
   * @param height its greatest size
   * @param probe its value at one point, by which two facets of an edge are compared
   */
  private record Cone(Map<Integer, Double> slopes, double height, double probe) {}

  MisfitLift(WeakForm form, FeFunction u) throws Unprovable {
    this.form = form;
    grid = form.model.grid;
    boundary = form.onFacets(form.space, u);
    finer = form.quadrature.finer();
    norms = new double[grid.cellCount];
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      if (form.model.boundary(facet).kind() == BoundaryCondition.Kind.DIRICHLET) {
        addFacet(facet);
      }
    }
    BitSet touched = new BitSet();
    cones.values().removeIf(cone -> cone.height <= ROUNDING * Vectors.largest(u.coefficients()));
    cones.keySet().forEach(vertices -> vertices.forEach(touched::set));
    double[] heights = new double[touched.isEmpty() ? 0 : grid.cellCount];
    for (int cell = 0; cell < heights.length; cell++) {
      if (Arrays.stream(grid.cells, cell * grid.corners, (cell + 1) * grid.corners)
              .filter(touched::get)
              .count()
          > 1) {
        heights[cell] = addCell(cell, u);
      }
    }
    for (int facet = 0;
        grid.dimension == 3 && heights.length > 0 && facet < grid.mesh.boundaryFacetCount();
        facet++) {
      if (heights[grid.facetCell(facet)] > 0 && !form.model.boundary(facet).fixed()) {
        norms[grid.facetCell(facet)] += heights[grid.facetCell(facet)] * onFreeFacet(facet);
      }
    }
  }

  private double gap(double[] lambda) {
    boundary.element.moveTo(lambda, 0);
    boundary.follow();
    return boundary.gap();
  }

  private void addFacet(int facet) throws Unprovable {
    Term value = form.model.boundary(facet).value();
    int opposite = grid.mesh.facetCorner(facet);
    boundary.load(facet);
    int[] corners = boundary.element.simplex.rankedWithout(opposite);
    for (int corner : corners) {
      requireSmall(gap(Rule.corner(corner)), value);
    }
    if (value.constant) {
      return;
    }
    if (value
        .enclose(form.model.corners(grid.facetCell(facet), opposite))
        .filter(known -> known.rough() > 0)
        .isPresent()) {
      throw Hypotheses.mayJump(value)
          ? jump(value)
          : new Unprovable(value.subject + " has a peak within a facet", grid.facetCell(facet));
    }
    facets.add(facet);
    List<int[]> edges =
        grid.dimension == 2
            ? List.of()
            : List.of(
                new int[] {corners[0], corners[1]},
                new int[] {corners[0], corners[2]},
                new int[] {corners[1], corners[2]});
    for (int[] edge : edges) {
      addCone(
          edge,
          Rule.onCorners(2 * form.space.degree + 3, edge),
          lambda -> fromEdge(edge, lambda),
          value);
    }
    addCone(
        corners,
        finer.facet(facet),
        lambda -> gap(lambda) - edges.stream().mapToDouble(edge -> fromEdge(edge, lambda)).sum(),
        value);
  }

  private void requireSmall(double gap, Term value) throws Unprovable {
    if (Math.abs(gap) > JUMP * form.range) {
      throw jump(value);
    }
  }

  private Unprovable jump(Term value) {
    Element at = boundary.element;
    return new Unprovable(
        value.subject
            + " may jump near "
            + Places.of(grid, at.x, at.y, at.z)
            + ", and u then has no finite energy");
  }

  private double fromEdge(int[] edge, double[] lambda) {
    double sum = lambda[edge[0]] + lambda[edge[1]];
    double[] foot = new double[4];
    foot[edge[0]] = lambda[edge[0]] / sum;
    foot[edge[1]] = lambda[edge[1]] / sum;
    return sum * gap(foot);
  }

  private void addCone(int[] corners, Rule rule, ToDoubleFunction<double[]> misfit, Term value)
      throws Unprovable {
    List<Integer> vertices =
        Arrays.stream(corners).mapToObj(corner -> boundary.element.simplex.vertex[corner]).toList();
    double probe = misfit.applyAsDouble(Arrays.copyOf(rule.points(), 4));
    Cone known = cones.get(vertices);
    if (known != null) {
      requireSmall(probe - known.probe, value);
      return;
    }
    double[] squares = new double[corners.length];
    double height = 0;
    for (int point = 0; point < rule.size(); point++) {
      double[] lambda = Arrays.copyOfRange(rule.points(), 4 * point, 4 * point + 4);
      double own = misfit.applyAsDouble(lambda);
      height = Math.max(height, Math.abs(own));
      for (int k = 0; k < corners.length; k++) {
        squares[k] +=
            rule.weights()[point] * Math.pow(own + towards(corners[k], lambda, misfit), 2);
      }
    }
    Map<Integer, Double> slopes = new HashMap<>();
    IntStream.range(0, corners.length)
        .forEach(k -> slopes.put(vertices.get(k), Math.sqrt(squares[k])));
    cones.put(vertices, new Cone(slopes, height, probe));
  }

  /** The derivative along the way to a corner. The step is long, as the misfit has few digits. */
  private static double towards(int corner, double[] lambda, ToDoubleFunction<double[]> function) {
    double step = Math.min(Math.sqrt(PointState.STEP), lambda[corner] / 2);
    double[] ahead = new double[4];
    double[] behind = new double[4];
    Arrays.setAll(ahead, k -> lambda[k] + step * ((k == corner ? 1 : 0) - lambda[k]));
    Arrays.setAll(behind, k -> 2 * lambda[k] - ahead[k]);
    return (function.applyAsDouble(ahead) - function.applyAsDouble(behind)) / (2 * step);
  }

  /** Returns the lift's greatest size there. */
  private double addCell(int cell, FeFunction u) {
    PointForm law = boundary.inside;
    law.load(cell, u);
    Simplex simplex = law.element.simplex;
    double[] slopes = new double[grid.corners];
    double height = 0;
    for (int support = 3; support < 1 << grid.corners; support++) {
      int own = support;
      int[] corners =
          IntStream.range(0, grid.corners).filter(corner -> (own >> corner & 1) != 0).toArray();
      Cone cone =
          cones.get(
              Arrays.stream(corners).mapToObj(corner -> simplex.vertex[corner]).sorted().toList());
      if (cone != null) {
        height += cone.height;
        Arrays.stream(corners)
            .forEach(
                corner -> slopes[corner] += cone.slopes.getOrDefault(simplex.vertex[corner], 0.0));
      }
    }
    Rule rule = form.quadrature.cell(cell, false);
    double[] factors = new double[grid.corners + 1];
    for (int point = 0;
        height > 0
            && point < (law.material().constantOperator && law.element.affine() ? 1 : rule.size());
        point++) {
      law.element.moveTo(rule, point);
      law.linearise();
      raiseFactors(law, factors);
    }
    norms[cell] = Vectors.dot(slopes, factors, 0, grid.corners) + height * factors[grid.corners];
    return height;
  }

  /**
   * The greatest factors of the derivative by each coordinate, and lastly of the value. By parts,
   * a(E, v) is (A grad E - (b + d) E, grad v) + ((c - div b) E, v) in the cells.
   */
  private void raiseFactors(PointForm law, double[] factors) {
    Element element = law.element;
    double[] a = law.tangent.diffusion;
    double root = Math.sqrt(element.simplex.measure * Math.abs(element.stretch));
    double weakest = leastEigenvalue(a);
    double skew = (Math.abs(a[1] - a[3]) + Math.abs(a[2] - a[6]) + Math.abs(a[5] - a[7])) / 2;
    for (int corner = 0; corner < grid.corners; corner++) {
      double energy = Simplex.between(element.slopes, corner, a, element.slopes, corner);
      double squared = Simplex.dot(element.slopes, corner, element.slopes, corner);
      factors[corner] =
          Math.max(
              factors[corner], root * (Math.sqrt(energy) + skew * Math.sqrt(squared / weakest)));
    }
    double reaction = EnergyNorm.COERCIVE.reaction(law, element.simplex.diameter());
    // c - div b is twice the norm's reaction, less c and div d.
    double rest = 2 * reaction - law.tangent.decay - law.divergence(law.material().drift);
    double ofValue =
        Simplex.length(law.tangent.transport) / Math.sqrt(weakest) + weighted(rest, reaction);
    factors[grid.corners] = Math.max(factors[grid.corners], root * ofValue);
  }

  /** The greater of a form's factor against the norm's weight, and the norm's own. */
  private static double weighted(double factor, double weight) {
    return factor == 0 ? Math.sqrt(weight) : Math.max(Math.abs(factor), weight) / Math.sqrt(weight);
  }

  /** A lower bound for that of the symmetric part: the determinant over the principal minors. */
  private double leastEigenvalue(double[] a) {
    double xy = (a[1] + a[3]) / 2;
    double xz = (a[2] + a[6]) / 2;
    double yz = (a[5] + a[7]) / 2;
    double minor = a[0] * a[4] - xy * xy;
    return grid.dimension == 2
        ? minor / (a[0] + a[4])
        : (a[8] * minor - a[0] * yz * yz - a[4] * xz * xz + 2 * xy * xz * yz)
            / (minor + (a[0] + a[4]) * a[8] - xz * xz - yz * yz);
  }

  /** The factor of the lift's size on a facet that is not fixed, which its edges may reach. */
  private double onFreeFacet(int facet) {
    boundary.load(facet);
    Rule rule = form.quadrature.facet(facet);
    BoundaryCondition condition = form.model.boundary(facet);
    double squares = 0;
    for (int point = 0; point < rule.size(); point++) {
      double measure = boundary.moveTo(rule, point);
      double transfer = EnergyNorm.COERCIVE.transfer(boundary);
      boundary.inside.lineariseOnSide();
      double carried =
          boundary.transfer()
              + Simplex.dot(boundary.inside.tangent.velocity, 0, boundary.normal(), 0);
      squares +=
          measure
              * (Math.pow(weighted(transfer == 0 ? 0 : carried, transfer), 2)
                  + (condition.mortared() ? 2 * condition.contactAt(boundary.state) : 0));
    }
    return Math.sqrt(squares);
  }

  /** By cell, the misfit times what a dual's equilibrated residual leaves on the fixed facets. */
  double[] weighted(Residual dual, Representation equilibrated) {
    double[] terms = new double[grid.cellCount];
    Residual.Densities densities = dual.at(boundary.inside);
    for (int facet : facets) {
      boundary.load(facet);
      densities.load(grid.facetCell(facet));
      ToDoubleFunction<double[]> outflow = equilibrated.outflow(facet, boundary.element.simplex);
      Rule rule = finer.facet(facet);
      for (int point = 0; point < rule.size(); point++) {
        double measure = boundary.moveTo(rule, point);
        terms[grid.facetCell(facet)] +=
            boundary.gap()
                * (measure * densities.onFacet(boundary, facet)
                    - rule.weights()[point] * outflow.applyAsDouble(boundary.element.lambda));
      }
    }
    return terms;
  }
}
