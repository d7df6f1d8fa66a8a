package org.dualcell.engine.scheme;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Volumes;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.geometry.BarycentricPoint;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.physics.CoefficientValues;
import org.dualcell.engine.physics.Differences;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.physics.UpstreamField;
import org.dualcell.engine.volumes.ControlVolumes;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.UpwindWeight;

/** The paper's a_T and f_T for a model on its control volumes. */
public final class Scheme {

  /**
   * Differences within cells leave a divergence of about this share of the velocity's variation.
   */
  private static final double SOLENOIDAL = 0.01;

  public final Model model;
  public final ControlVolumes volumes;
  public final boolean conservative;
  final UpwindWeight weight;
  final double[] faceNormals;

  /**
   * A linear system for the correction of a function.
   *
   * @param matrix the operator
   * @param residual f_T - a_T(u), at fixed vertices too
   */
  public record Linearisation(SparseMatrix matrix, double[] residual) {
    double[] diagonal() {
      return IntStream.range(0, matrix.rows)
          .mapToDouble(row -> matrix.values[matrix.find(row, row)])
          .toArray();
    }

    /**
     * A free vertex whose diagonal entry is 0, or -1. If asked, those in balance are pinned
     * instead.
     */
    int isolatedVertex(boolean[] fixed, boolean pin) {
      for (int row = 0; row < matrix.rows; row++) {
        if (!fixed[row] && matrix.values[matrix.find(row, row)] == 0) {
          if (!pin || residual[row] != 0) {
            return row;
          }
          matrix.values[matrix.find(row, row)] = 1;
        }
      }
      return -1;
    }

    /** Hands the matrix over to a solver. */
    ConstrainedSystem constrained(Model model, boolean symmetric, LinearSolver solver) {
      return new ConstrainedSystem(
          matrix, model.constraints, symmetric, 1, solver, model.grid.tasks);
    }
  }

  /** Work on an assembler that has just taken its terms. */
  @FunctionalInterface
  public interface StencilVisitor {
    /** Visits a cell or a well, for which {@code facet} is -1, or a boundary facet. */
    void visit(LocalAssembler assembler, int facet);
  }

  /** The scheme in its advective form, or in the conservative one of the paper's Remark 1. */
  public Scheme(Model model, ControlVolumes volumes, UpwindWeight weight, boolean conservative) {
    this.model = model;
    this.volumes = volumes;
    this.weight = weight;
    // An upstream flux balances in each volume, but at its sources, where only the advective form
    // is the equation's.
    List<UpstreamField> carriers =
        model.materials.stream()
            .flatMap(material -> Stream.ofNullable(material.carrier))
            .distinct()
            .toList();
    carriers.forEach(UpstreamField::flows);
    this.conservative = conservative && carriers.isEmpty();
    faceNormals =
        model.convective && volumes.kind == Volumes.DONALD ? volumes.faceNormals() : new double[0];
  }

  /** Whether the operator with frozen coefficients is symmetric. */
  boolean symmetricWhenFrozen() {
    boolean skewed =
        volumes.kind == Volumes.VORONOI
            && model.grid.dimension == 3
            && model.materials.stream().anyMatch(material -> material.tensor);
    return !model.convective && !skewed;
  }

  /** Whether the Jacobian is symmetric. */
  public boolean symmetric() {
    return symmetricWhenFrozen() && model.selfAdjoint();
  }

  /** Visits every cell, boundary facet and well with its terms for u. */
  public void sweep(double[] u, Supplier<StencilVisitor> visitors) {
    sweep(u, Double.NaN, visitors);
  }

  private void sweep(double[] u, double frozen, Supplier<StencilVisitor> visitors) {
    model.sweep(
        false,
        () -> {
          LocalAssembler assembler = new LocalAssembler(this);
          assembler.freeze(frozen);
          StencilVisitor visitor = visitors.get();
          return new Model.Visitor() {
            @Override
            public void cell(int cell) {
              assembler.cell(cell, u);
              visitor.visit(assembler, -1);
            }

            @Override
            public void facet(int facet) {
              assembler.facet(facet, u);
              visitor.visit(assembler, facet);
            }

            @Override
            public void well(BarycentricPoint location, double rate) {
              assembler.well(location, rate, u);
              visitor.visit(assembler, -1);
            }
          };
        });
  }

  /** f_T - a_T(u) by vertex. At a fixed vertex it is minus what enters through the boundary. */
  public double[] residual(double[] u) {
    return residual(u, Double.NaN);
  }

  /** The same with the coefficients held at a constant state, unless that is NaN. */
  double[] residual(double[] u, double state) {
    double[] residual = new double[u.length];
    sweep(u, state, () -> (assembler, facet) -> addResidual(assembler, residual));
    new Nitsche(model, state).addResidual(u, residual);
    return residual;
  }

  /**
   * What each chosen vertex's residual loses if it alone takes its trial value; NaN if a law
   * refuses.
   */
  double[] lossOfEach(double[] u, double[] trial, boolean[] chosen) {
    Grid grid = model.grid;
    double[] losses = new double[u.length];
    IntPredicate touched =
        cell ->
            IntStream.range(cell * grid.corners, (cell + 1) * grid.corners)
                .anyMatch(k -> chosen[grid.cells[k]]);
    model.sweep(
        false,
        () ->
            new Model.Visitor() {
              private final LocalAssembler assembler = new LocalAssembler(Scheme.this);

              @Override
              public void cell(int cell) {
                if (touched.test(cell)) {
                  assembler.cell(cell, u);
                  addLosses(assembler, trial, chosen, losses);
                }
              }

              @Override
              public void facet(int facet) {
                assembler.facet(facet, u);
                addLosses(assembler, trial, chosen, losses);
              }
            });
    return losses;
  }

  private static void addLosses(
      LocalAssembler assembler, double[] trial, boolean[] chosen, double[] losses) {
    double[] before = new double[assembler.simplex.corners];
    Arrays.setAll(before, assembler::residual);
    for (int corner = 0; corner < before.length; corner++) {
      int vertex = assembler.simplex.vertex[corner];
      if (chosen[vertex]) {
        double value = assembler.values[corner];
        assembler.values[corner] = trial[vertex];
        try {
          assembler.evaluate();
          losses[vertex] += before[corner] - assembler.residual(corner);
        } catch (InputException outOfRange) {
          losses[vertex] = Double.NaN;
        }
        assembler.values[corner] = value;
      }
    }
  }

  private static void addResidual(LocalAssembler assembler, double[] residual) {
    for (int corner = 0; corner < assembler.simplex.corners; corner++) {
      residual[assembler.simplex.vertex[corner]] += assembler.residual(corner);
    }
  }

  /** Whether div b is small beside b and its variation, as the conservative form requires. */
  public boolean solenoidal(double[] u) {
    Grid grid = model.grid;
    Element element = new Element(grid, grid.linear());
    CoefficientValues sample = new CoefficientValues(grid);
    double length = Math.pow(grid.mesh.measure(), 1.0 / grid.dimension);
    double divergence = 0;
    double variation = 0;
    for (int cell = 0; cell < grid.cellCount; cell++) {
      element.load(cell, u);
      double[] derivatives = new double[3];
      for (int corner = 0; corner < grid.corners; corner++) {
        double[] near = new double[4];
        Arrays.fill(near, 0, grid.corners, 0.99 / grid.corners);
        near[corner] += 0.01;
        element.moveTo(near, 0);
        sample.takeVelocity(model.material(cell), element.x, element.y, element.z, element.value);
        for (int axis = 0; axis < 3; axis++) {
          derivatives[axis] +=
              100 * sample.velocity[axis] * element.simplex.slope[3 * corner + axis];
        }
      }
      if (grid.revolved()) {
        derivatives[2] = sample.velocity[grid.radial] / (grid.radial == 0 ? element.x : element.y);
      }
      divergence += element.simplex.measure * Math.abs(Vectors.sum(derivatives));
      variation +=
          element.simplex.measure
              * (Vectors.sumOfSizes(derivatives) + Vectors.largest(sample.velocity) / length);
    }
    return divergence <= SOLENOIDAL * variation;
  }

  /** Newton's system at u. */
  public Linearisation jacobian(double[] u) {
    return linearise(u, Double.NaN, model.nonlinear ? model.rough.step(u) : 0);
  }

  /**
   * The system of a step in pseudo-time: Picard's, but with Newton's diagonal where that is larger,
   * and with a share of the diagonal added as inertia.
   */
  Linearisation semiImplicit(double[] u, double inertia) {
    SparseMatrix jacobian = jacobian(u).matrix;
    Linearisation system = frozen(u, Double.NaN);
    SparseMatrix matrix = system.matrix;
    for (int row = 0; row < matrix.rows; row++) {
      int k = matrix.find(row, row);
      double growth =
          Math.max(
              0, -Arrays.stream(matrix.values, matrix.start[row], matrix.start[row + 1]).sum());
      matrix.values[k] = (1 + inertia) * Math.max(matrix.values[k] + growth, jacobian.values[k]);
    }
    return system;
  }

  /** Picard's system at u, with the coefficients held at u, or at a constant unless that is NaN. */
  Linearisation frozen(double[] u, double state) {
    return linearise(u, state, 0);
  }

  private Linearisation linearise(double[] u, double frozen, double step) {
    Grid grid = model.grid;
    SparseMatrix matrix = model.pattern(grid.linear()).zeros();
    double[] residual = new double[u.length];
    sweep(
        u,
        frozen,
        () -> {
          double[] block = new double[16];
          return (assembler, facet) -> {
            addResidual(assembler, residual);
            assembler.matrix(block);
            if (step > 0
                && !assembler.isWell()
                && (model.material(assembler.simplex.cell).nonlinear || facet >= 0)) {
              addCoefficientDerivatives(assembler, step, block);
            }
            matrix.add(assembler.simplex.vertex, 0, grid.corners, block);
          };
        });
    Nitsche seams = new Nitsche(model, frozen);
    seams.addResidual(u, residual);
    seams.addMatrix(u, step, false, matrix);
    return new Linearisation(matrix, residual);
  }

  /** Adds what the residual loses when only the coefficients follow a change of each corner. */
  private static void addCoefficientDerivatives(
      LocalAssembler assembler, double step, double[] block) {
    int corners = assembler.simplex.corners;
    double[] derivative = new double[corners];
    double[] scratch = new double[corners];
    for (int column = 0; column < corners; column++) {
      int changed = column;
      double value = assembler.values[changed];
      Differences.derivative(
          (shift, residual) -> {
            assembler.values[changed] = value + shift;
            assembler.evaluate();
            assembler.values[changed] = value;
            for (int row = 0; row < corners; row++) {
              residual[row] = assembler.residual(row);
            }
          },
          step,
          derivative,
          scratch);
      for (int row = 0; row < corners; row++) {
        block[row * corners + column] -= derivative[row];
      }
    }
  }
}
