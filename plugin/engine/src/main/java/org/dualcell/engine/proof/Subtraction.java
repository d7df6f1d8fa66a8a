package org.dualcell.engine.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.dualcell.engine.equilibration.Residual;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.quadrature.GradedRule;
import org.dualcell.engine.quadrature.Quadrature;

/**
 * The singular part S of a solution or a dual: a sum of terms chi Phi, where the cut-off chi is
 * linear on each cell and 1 around the point. By Green's formula the point's load is
 *
 * <pre>(chi A grad Phi, grad v) + (A grad Phi . grad chi, v) - &lt;chi A grad Phi . n, v&gt;,</pre>
 *
 * <p>whose pole cancels that of a(S, v). So the rest of the function has a residual of finite
 * energy.
 */
final class Subtraction {
  private record Piece(Singularity singularity, double[] cutOff) {}

  /** S and the point loads at one point at a time; each thread has its own. */
  final class Jet {
    double value;
    final double[] gradient = new double[3];

    /** The loads' F and H. */
    double source;

    final double[] flux = new double[3];

    private final double[] slope = new double[3];
    private final double[] flow = new double[3];

    void moveTo(Element element) {
      value = 0;
      source = 0;
      Arrays.fill(gradient, 0);
      Arrays.fill(flux, 0);
      for (Piece piece : pieces.getOrDefault(element.simplex.cell, List.of())) {
        double phi = piece.singularity.at(element, slope, flow);
        double chi = Vectors.dot(piece.cutOff, element.lambda, 0, piece.cutOff.length);
        value += chi * phi;
        for (int axis = 0; axis < 3; axis++) {
          double fall = 0;
          for (int corner = 1; corner < piece.cutOff.length; corner++) {
            fall += (piece.cutOff[corner] - piece.cutOff[0]) * element.slopes[3 * corner + axis];
          }
          gradient[axis] += chi * slope[axis] + phi * fall;
          flux[axis] += chi * flow[axis];
          source += flow[axis] * fall;
        }
      }
    }
  }

  private final Map<Integer, List<Piece>> pieces = new TreeMap<>();
  private final WeakForm form;
  private final Grid grid;

  /** Nothing yet. */
  Subtraction(WeakForm form) {
    this.form = form;
    grid = form.model.grid;
  }

  /** Adds a term, given its cut-off by vertex. */
  void add(Singularity singularity, IntToDoubleFunction cutOff) {
    double[] values = new double[grid.vertexCount];
    Arrays.setAll(values, cutOff);
    for (int cell = 0; cell < grid.cellCount; cell++) {
      double[] own = grid.atCorners(values, cell);
      if (Vectors.largest(own) > 0) {
        pieces.computeIfAbsent(cell, key -> new ArrayList<>()).add(new Piece(singularity, own));
      }
    }
  }

  boolean isEmpty() {
    return pieces.isEmpty();
  }

  boolean covers(int cell) {
    return pieces.containsKey(cell);
  }

  /** The sum of the cut-offs at a corner of a cell. */
  double cutOff(int cell, int corner) {
    return pieces.getOrDefault(cell, List.of()).stream()
        .mapToDouble(piece -> piece.cutOff[corner])
        .sum();
  }

  /**
   * A rule of a degree for a cell, or for its side opposite a corner, if a pole is too near for
   * one.
   */
  Optional<Rule> rule(int cell, int opposite, int degree) {
    if (!covers(cell)) {
      return Optional.empty();
    }
    Simplex simplex = new Simplex(grid);
    simplex.load(cell);
    List<double[]> poles = new ArrayList<>();
    for (Piece piece : pieces.getOrDefault(cell, List.of())) {
      double[] at = piece.singularity.position;
      double[] lambda = new double[4];
      simplex.barycentric(at[0], at[1], at[2], lambda);
      poles.add(piece.singularity.homes.getOrDefault(cell, lambda));
    }
    return GradedRule.about(simplex, opposite, poles, degree);
  }

  /** Hears of the densities of a residual, times the weight of their point. */
  @FunctionalInterface
  interface Listener {
    void accept(Element element, double weight, double source, double[] flux);
  }

  /** Visits a residual wherever S is other than 0, with rules of a degree. */
  void sweep(Residual residual, FeFunction u, int degree, Listener listener) {
    FacetForm boundary = form.onFacets(form.space, u);
    PointForm law = boundary.inside;
    Residual.Densities densities = residual.at(law);
    double[] flux = new double[3];
    for (int cell : pieces.keySet()) {
      law.load(cell, u);
      densities.load(cell);
      Rule plain =
          form.quadrature.rough(cell)
              ? form.quadrature.cell(cell, false)
              : Rule.of(grid.dimension, degree);
      Rule rule = rule(cell, -1, degree).orElse(plain);
      for (int point = 0; point < rule.size(); point++) {
        law.element.moveTo(rule, point);
        law.linearise();
        double source = densities.inCell(rule, point, flux);
        listener.accept(
            law.element,
            rule.weights()[point] * law.element.simplex.measure * law.element.stretch,
            source,
            flux);
      }
    }
    Quadrature quadrature =
        degree > 2 * form.space.degree + 1 ? form.quadrature.finer() : form.quadrature;
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      int cell = grid.facetCell(facet);
      if (covers(cell) && form.model.boundary(facet).kind() == BoundaryCondition.Kind.ROBIN) {
        boundary.load(facet);
        densities.load(cell);
        Rule rule =
            rule(cell, grid.mesh.facetCorner(facet), degree).orElse(quadrature.facet(facet));
        for (int point = 0; point < rule.size(); point++) {
          double weight = boundary.moveTo(rule, point);
          listener.accept(law.element, weight, densities.onFacet(boundary, facet), new double[3]);
        }
      }
    }
  }

  /** A residual, without its point masses, at S. */
  double test(Residual residual, FeFunction u, int degree) {
    Jet jet = new Jet();
    double[] sum = new double[1];
    sweep(
        residual,
        u,
        degree,
        (element, weight, source, flux) -> {
          jet.moveTo(element);
          sum[0] += weight * (source * jet.value + Simplex.dot(flux, 0, jet.gradient, 0));
        });
    return sum[0];
  }
}
