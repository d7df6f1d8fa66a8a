package org.dualcell.engine.galerkin;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.geometry.Space;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.physics.Wall;

/**
 * The boundary values in the quadratic space.
 *
 * <p>An edge's coefficient interpolates the data at its midpoint, shifted so that each facet's mean
 * is right as well. So a jump or a narrow peak in the data carries its true weight.
 */
public final class Lift {
  /** Whether each quadratic unknown is set by a boundary condition. */
  public final boolean[] fixed;

  /** Those unknowns, and their values. */
  private final int[] unknowns;

  private final double[] values;

  /** Projects the data of a form's model. */
  public Lift(WeakForm form) {
    Model model = form.model;
    Grid grid = model.grid;
    Space space = grid.quadratic();
    fixed = Arrays.copyOf(model.fixed, space.size);

    double[] atVertices = new double[grid.vertexCount];
    model.prescribeOnShape(atVertices);
    Map<Integer, double[]> sums = new TreeMap<>();
    Element element = form.element(space);
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      if (model.wall(facet).fixed()) {
        element.load(grid.facetCell(facet), atVertices);
        project(form, facet, element, sums);
      }
    }
    for (int vertex = 0; vertex < grid.vertexCount; vertex++) {
      if (fixed[vertex]) {
        sums.put(vertex, new double[] {atVertices[vertex], 1});
      }
    }
    unknowns = sums.keySet().stream().mapToInt(Integer::intValue).toArray();
    values = sums.values().stream().mapToDouble(sum -> sum[0] / sum[1]).toArray();
  }

  /** Adds a facet's coefficients, and their weights, to the sums of its edges. */
  private void project(WeakForm form, int facet, Element element, Map<Integer, double[]> sums) {
    Grid grid = form.model.grid;
    Wall wall = form.model.wall(facet);
    int opposite = grid.mesh.facetCorner(facet);
    Rule rule = form.quadrature.facet(facet);
    double mean = 0;
    for (int point = 0; point < rule.size(); point++) {
      element.moveTo(rule, point);
      mean +=
          rule.weights()[point]
              * (wall.valueAt(grid, element.x, element.y, element.z) - element.value);
    }
    // An edge function's mean is 2/3 on a segment and 1/3 on a triangle.
    int edges = grid.dimension == 2 ? 1 : 3;
    double shift = grid.dimension == 2 ? 1.5 * mean : mean;
    double[] bulges = new double[6];
    for (int edge = 0; edge < element.simplex.edges; edge++) {
      if (lies(edge, opposite)) {
        double[] middle = new double[4];
        middle[Simplex.from(edge)] = 0.5;
        middle[Simplex.to(edge)] = 0.5;
        element.moveTo(middle, 0);
        bulges[edge] = wall.valueAt(grid, element.x, element.y, element.z) - element.value;
        shift -= bulges[edge] / edges;
      }
    }
    double measure = element.simplex.facetMeasure(opposite);
    for (int edge = 0; edge < element.simplex.edges; edge++) {
      if (lies(edge, opposite)) {
        int unknown =
            element.space.unknowns[element.simplex.cell * element.size + grid.corners + edge];
        fixed[unknown] = true;
        double[] sum = sums.computeIfAbsent(unknown, unused -> new double[2]);
        sum[0] += measure * (bulges[edge] + shift);
        sum[1] += measure;
      }
    }
  }

  private static boolean lies(int edge, int opposite) {
    return Simplex.from(edge) != opposite && Simplex.to(edge) != opposite;
  }

  /** A linear or quadratic function, as a quadratic one with these boundary values. */
  public double[] applyTo(double[] function) {
    double[] lifted = Arrays.copyOf(function, fixed.length);
    for (int k = 0; k < unknowns.length; k++) {
      lifted[unknowns[k]] = values[k];
    }
    return lifted;
  }
}
