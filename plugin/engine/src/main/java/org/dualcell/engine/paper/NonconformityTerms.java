package org.dualcell.engine.paper;

import java.util.Arrays;
import org.dualcell.Nonconformity;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.PointForm;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Terms;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.scheme.LocalAssembler;
import org.dualcell.engine.scheme.Scheme;
import org.dualcell.engine.volumes.ControlVolumes;
import org.dualcell.engine.volumes.Wedge;

/**
 * The paper's Section 6 for one solution. Each delta_l is a sum over the vertices of z_Ti times a
 * term, and the indicators do not involve z_T, so one analysis serves all goals.
 *
 * <p>The divergence theorem on each control volume stands in for div b. Where a Voronoi measure is
 * negative, the indicators take its size. The lumping of boundary conditions counts in delta_2.
 */
public final class NonconformityTerms {
  private final WeakForm form;
  private final Scheme scheme;
  private final Grid grid;

  /** By l and vertex, the factor of z_Ti in delta_l. */
  private final double[][] factors;

  /** By l and vertex, the square of eta_li. */
  private final double[][] squares;

  /** theta_i. */
  private final double[] lumping;

  /** By edge, the sums over its cells of (mu_ij - A_T) m_ij^T / d_ij and of |m_ij^T| / d_ij. */
  private final double[] mismatch;

  private final double[] ratios;

  /** Analyses the form's solution. */
  public NonconformityTerms(Scheme scheme, WeakForm form) {
    this.scheme = scheme;
    this.form = form.on(CellMaps.NONE);
    grid = form.model.grid;
    factors = new double[4][grid.vertexCount];
    squares = new double[4][grid.vertexCount];
    lumping = new double[grid.vertexCount];
    SparseMatrix edges = grid.linear().pattern();
    mismatch = new double[edges.columns.length];
    ratios = new double[edges.columns.length];

    double[] u = form.solution.coefficients();
    double[] potentials = this.form.potentials(form.solution);
    scheme.sweep(u, () -> new Collector(potentials));
    for (int vertex = 0; vertex < u.length; vertex++) {
      factors[2][vertex] += lumping[vertex];
      squares[2][vertex] =
          form.model.fixed[vertex]
              ? 0
              : lumping[vertex] * lumping[vertex] / scheme.volumes.measure[vertex];
      for (int k = edges.start[vertex]; edges.columns[k] < vertex; k++) {
        double jump = mismatch[k] * (u[vertex] - u[edges.columns[k]]);
        double square = jump == 0 ? 0 : jump * jump / ratios[k] / 4;
        squares[0][vertex] += square;
        squares[0][edges.columns[k]] += square;
      }
    }
  }

  /**
   * The terms for one goal, in the mesh's numbering. What is not the scheme's lumps into delta_2.
   *
   * @param dual z_T
   * @param total its nonconformity, without that of the geometry
   */
  public Nonconformity of(double[] dual, double total) {
    double[] deltas = new double[4];
    Arrays.setAll(deltas, term -> Vectors.dot(grid.tasks, factors[term], dual));
    deltas[2] += total - paperTotal(dual);
    double[][] atVertices = new double[4][];
    double[][] inCells = new double[4][];
    for (int term = 0; term < 4; term++) {
      atVertices[term] = Vectors.gather(squares[term], grid.ownVertex);
      inCells[term] = Vectors.gather(grid.linear().shareAmongCells(squares[term]), grid.ownCell);
    }
    return new Figures(deltas, atVertices, inCells);
  }

  /** rho(u_T; z_T) less the scheme's residual, found without the four terms. */
  private double paperTotal(double[] dual) {
    return Vectors.sum(form.perCell(form.solution, grid.linear(dual)))
        - Vectors.dot(grid.tasks, dual, scheme.residual(form.solution.coefficients()));
  }

  private record Figures(double[] deltas, double[][] atVertices, double[][] inCells)
      implements Nonconformity {
    @Override
    public double delta(int term) {
      return deltas[term];
    }

    @Override
    public double eta(int term) {
      return Math.sqrt(Vectors.sum(atVertices[term]));
    }

    @Override
    public double[] perVertex(int term) {
      return Arrays.stream(atVertices[term]).map(Math::sqrt).toArray();
    }

    @Override
    public double[] perCell(int term) {
      return Arrays.stream(inCells[term]).map(Math::sqrt).toArray();
    }
  }

  private final class Collector implements Scheme.StencilVisitor {
    private final PointForm at = form.atPoints(grid.linear());
    private final Element element = at.element;
    private final Terms sample = at.terms;
    private final FacetForm exact;

    Collector(double[] potentials) {
      exact = form.onFacets(grid.linear(), form.solution, potentials);
    }

    @Override
    public void visit(LocalAssembler assembler, int facet) {
      if (assembler.isWell()) {
        return;
      }
      at.load(assembler.simplex.cell, form.solution);
      if (facet >= 0) {
        exact.residual(facet);
        for (int corner = 0; corner < grid.corners; corner++) {
          factors[2][assembler.simplex.vertex[corner]] +=
              exact.vector[corner] - assembler.residual(corner);
        }
      } else {
        wholeCell(assembler);
        wedges(assembler);
      }
    }

    /** Samples at a point; one that lies beyond the law's domain is replaced by the centroid. */
    private double strongResidual(Rule rule, int point) {
      element.moveTo(rule, point);
      at.state.moveTo(element);
      if (!at.material().evaluate(Law.Part.ALL, at.state, sample)) {
        element.moveTo(Rule.centroid(grid.dimension, -1), 0);
        at.evaluate(Law.Part.ALL);
      }
      return sample.source(element.gradient, element.value);
    }

    private void wholeCell(LocalAssembler assembler) {
      Simplex simplex = assembler.simplex;
      Rule rule = form.quadrature.cell(simplex.cell, false);
      double meanDiffusion = 0;
      for (int point = 0; point < rule.size(); point++) {
        double strong = strongResidual(rule, point);
        double weight = rule.weights()[point] * simplex.measure;
        meanDiffusion += rule.weights()[point] * sample.diffusion[0];
        for (int corner = 0; corner < grid.corners; corner++) {
          factors[0][simplex.vertex[corner]] -=
              weight
                  * Simplex.between(simplex.slope, corner, sample.diffusion, element.gradient, 0);
          factors[1][simplex.vertex[corner]] += weight * strong * element.lambda[corner];
        }
      }
      for (int corner = 0; corner < grid.corners; corner++) {
        double value = assembler.values[corner];
        factors[0][simplex.vertex[corner]] += assembler.loss(assembler.diffusion, corner);
        factors[2][simplex.vertex[corner]] += assembler.upwind.outflow[corner] * value;
        lumping[simplex.vertex[corner]] +=
            assembler.reaction[corner] * value - assembler.load[corner];
      }

      for (int edge = 0; assembler.twoPoint() && edge < simplex.edges; edge++) {
        int position = ControlVolumes.position(grid.linear().pattern(), simplex, edge);
        mismatch[position] +=
            assembler.diffusion[4 * Simplex.from(edge) + Simplex.to(edge)]
                - meanDiffusion * assembler.shares.ratio[edge];
        ratios[position] += Math.abs(assembler.shares.ratio[edge]);
      }
    }

    private void wedges(LocalAssembler assembler) {
      Simplex simplex = assembler.simplex;
      double diameter = 0;
      for (int edge = 0; edge < simplex.edges; edge++) {
        diameter =
            Math.max(diameter, simplex.squaredDistance(Simplex.from(edge), Simplex.to(edge)));
      }
      double[] carried = new double[16];
      double[] faceMeasure = new double[16];
      for (Wedge wedge : Wedge.of(simplex, scheme.volumes.kind)) {
        int vertex = simplex.vertex[wedge.corner()];
        Rule inside = Rule.low(grid.dimension).on(wedge.points(), wedge.measure());
        for (int point = 0; point < inside.size(); point++) {
          double strong = strongResidual(inside, point);
          factors[1][vertex] -= inside.weights()[point] * strong;
          lumping[vertex] += inside.weights()[point] * strong;
          squares[1][vertex] += diameter * Math.abs(inside.weights()[point]) * strong * strong;
        }
        Rule face = Rule.low(grid.dimension - 1).on(wedge.face(), 1);
        for (int point = 0; point < face.size(); point++) {
          strongResidual(face, point);
          carried[4 * wedge.corner() + wedge.other()] +=
              face.weights()[point]
                  * element.value
                  * Simplex.dot(sample.velocity, 0, wedge.normal(), 0);
        }
        faceMeasure[4 * wedge.corner() + wedge.other()] +=
            Math.sqrt(Simplex.dot(wedge.normal(), 0, wedge.normal(), 0));
      }
      for (int edge = 0; edge < simplex.edges; edge++) {
        face(
            assembler,
            Simplex.from(edge),
            Simplex.to(edge),
            assembler.upwind.flow[edge],
            carried,
            faceMeasure);
        face(
            assembler,
            Simplex.to(edge),
            Simplex.from(edge),
            -assembler.upwind.flow[edge],
            carried,
            faceMeasure);
      }
    }

    /** Compares the scheme's convective flux from one corner towards another with the true one. */
    private void face(
        LocalAssembler assembler,
        int from,
        int to,
        double flow,
        double[] carried,
        double[] faceMeasure) {
      int vertex = assembler.simplex.vertex[from];
      int pair = 4 * from + to;
      double beyondOwn = carried[pair] - assembler.values[from] * flow;
      double zeta =
          assembler.upwind.couplings[pair] * (assembler.values[from] - assembler.values[to])
              - beyondOwn;
      lumping[vertex] += beyondOwn;
      factors[3][vertex] += zeta;
      double length = Math.sqrt(assembler.simplex.squaredDistance(from, to));
      squares[3][vertex] +=
          faceMeasure[pair] * length > 1e-9 * assembler.simplex.measure
              ? grid.dimension / 2.0 * length / faceMeasure[pair] * zeta * zeta
              : 0;
    }
  }
}
