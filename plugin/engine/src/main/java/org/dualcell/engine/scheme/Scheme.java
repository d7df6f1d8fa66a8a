package org.dualcell.engine.scheme;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Volumes;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.Operator;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.volumes.ControlVolumes;
import org.dualcell.spi.UpwindWeight;

/** The paper's a_T and f_T for a model on its control volumes. */
public final class Scheme {
  public final Model model;
  public final ControlVolumes volumes;
  public final boolean conservative;

  final UpwindWeight weight;
  final double[] faceNormals;

  /** The fields whose flux is a velocity. */
  private final int[] carriers;

  /**
   * An operator with the residual at which it was taken.
   *
   * @param residual f_T - a_T(u), at fixed vertices too
   */
  public record Assembly(Operator operator, double[] residual) {
    double[] diagonal() {
      SparseMatrix matrix = operator.matrix();
      return IntStream.range(0, matrix.rows)
          .mapToDouble(row -> matrix.values[matrix.find(row, row)])
          .toArray();
    }

    /**
     * A free vertex whose diagonal entry is 0, or -1. If asked, those in balance are pinned
     * instead.
     */
    int isolatedVertex(boolean[] fixed, boolean pin) {
      SparseMatrix matrix = operator.matrix();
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
  }

  /** Work on an assembler that has just taken its terms. */
  @FunctionalInterface
  public interface StencilVisitor {
    /** Visits a cell or a well, for which {@code facet} is -1, or a boundary facet. */
    void visit(LocalAssembler assembler, int facet);
  }

  /** The scheme in its advective form, or in the conservative one of the paper's Remark 1. */
  public Scheme(Model model, ControlVolumes volumes, UpwindWeight weight, boolean conservative) {
    this(
        model,
        volumes,
        weight,
        conservative,
        model.convective && volumes.kind == Volumes.DONALD ? volumes.faceNormals() : new double[0]);
  }

  private Scheme(
      Model model,
      ControlVolumes volumes,
      UpwindWeight weight,
      boolean conservative,
      double[] faceNormals) {
    this.model = model;
    this.volumes = volumes;
    this.weight = weight;
    // An upstream flux balances in each volume, but at its sources, where only the advective form
    // is the equation's.
    carriers =
        model.materials.stream()
            .mapToInt(material -> material.carrier)
            .filter(field -> field >= 0)
            .distinct()
            .toArray();

    this.conservative = conservative && carriers.length == 0;
    this.faceNormals = faceNormals;
  }

  /** This scheme for its model in another environment. */
  public Scheme of(Model other) {
    return new Scheme(other, volumes, weight, conservative, faceNormals);
  }

  SolvedField.Flows flows(int field) {
    return model.environment.fields().get(field).flows().get();
  }

  /** Whether Picard's operator is symmetric. */
  boolean symmetricWhenFrozen() {
    boolean skewed = volumes.kind == Volumes.VORONOI && model.grid.dimension == 3;
    return !model.convective
        && model.materials.stream()
            .allMatch(material -> !material.tensor || (!skewed && material.symmetricMatrix()));
  }

  /** Whether the Jacobian is symmetric. */
  boolean symmetric() {
    return symmetricWhenFrozen() && model.selfAdjoint();
  }

  /** The potential of each electrode for a function. */
  private double[] potentials(double[] u) {
    LocalAssembler assembler =
        new LocalAssembler(this, new double[model.electrodes().count()], false);
    return model
        .electrodes()
        .potentials(
            (facet, mean) -> {
              assembler.facet(facet, u);
              for (int corner = 0; corner < model.grid.corners; corner++) {
                mean.add(assembler.reaction[corner], assembler.values[corner]);
              }
            });
  }

  /**
   * Visits every cell, boundary facet and well with its terms for u; a visitor may add to the
   * cell's vertices.
   */
  public void sweep(double[] u, Supplier<StencilVisitor> visitors) {
    sweep(u, false, cell -> true, visitors);
  }

  private void sweep(
      double[] u, boolean differentiating, IntPredicate cells, Supplier<StencilVisitor> visitors) {
    // They are made on this thread, before its helpers read them.
    Arrays.stream(carriers).forEach(this::flows);
    double[] potentials = potentials(u);
    model.grid.assemble(
        (from, to) -> {
          LocalAssembler assembler = new LocalAssembler(this, potentials, differentiating);
          StencilVisitor visitor = visitors.get();
          for (int cell = from; cell < to; cell++) {
            if (cells.test(cell)) {
              assembler.cell(cell, u);
              visitor.visit(assembler, -1);
            }
          }
        });
    LocalAssembler assembler = new LocalAssembler(this, potentials, differentiating);
    StencilVisitor visitor = visitors.get();
    for (int facet = 0; facet < model.grid.mesh.boundaryFacetCount(); facet++) {
      assembler.facet(facet, u);
      visitor.visit(assembler, facet);
    }
    model.forEachWell(
        false,
        (location, rate) -> {
          assembler.well(location, rate, u);
          visitor.visit(assembler, -1);
        });
    model.forEachInjection(
        false,
        (location, well) -> {
          assembler.injection(location, well, u);
          visitor.visit(assembler, -1);
        });
  }

  /** f_T - a_T(u) by vertex. At a fixed vertex it is minus what enters through the boundary. */
  public double[] residual(double[] u) {
    return residual(u, cell -> true);
  }

  /** The part of that which comes from facets, wells and mortars. */
  public double[] residualOutsideCells(double[] u) {
    return residual(u, cell -> false);
  }

  private double[] residual(double[] u, IntPredicate cells) {
    double[] residual = new double[u.length];
    sweep(u, false, cells, () -> (assembler, facet) -> addResidual(assembler, residual));
    new Nitsche(model).addResidual(model.grid.linear(u), residual);
    return residual;
  }

  private static void addResidual(LocalAssembler assembler, double[] residual) {
    for (int corner = 0; corner < assembler.simplex.corners; corner++) {
      residual[assembler.simplex.vertex[corner]] += assembler.residual(corner);
    }
  }

  /**
   * What each chosen vertex's residual loses if it alone takes its trial value; NaN if a law
   * refuses.
   */
  double[] lossOfEach(double[] u, double[] trial, boolean[] chosen) {
    Grid grid = model.grid;
    double[] losses = new double[u.length];
    sweep(
        u,
        false,
        cell ->
            IntStream.range(cell * grid.corners, (cell + 1) * grid.corners)
                .anyMatch(k -> chosen[grid.cells[k]]),
        () -> (assembler, facet) -> addLosses(assembler, trial, chosen, losses));
    return losses;
  }

  private static void addLosses(
      LocalAssembler assembler, double[] trial, boolean[] chosen, double[] losses) {
    double[] before = new double[assembler.isWell() ? 0 : assembler.simplex.corners];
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

  /** Newton's operator at u, or else Picard's, which holds the coefficients there. */
  public Assembly assemble(double[] u, boolean newton) {
    Grid grid = model.grid;
    SparseMatrix matrix = model.pattern(grid.linear()).zeros();
    double[] residual = new double[u.length];
    double[][] columns = new double[model.electrodes().count()][u.length];
    double[][] rows = new double[columns.length][u.length];
    sweep(
        u,
        newton && model.nonlinear,
        cell -> true,
        () -> {
          double[] block = new double[16];
          return (assembler, facet) -> {
            addResidual(assembler, residual);
            int electrode = model.electrodes().of(facet);
            for (int corner = 0; electrode >= 0 && corner < grid.corners; corner++) {
              int vertex = assembler.simplex.vertex[corner];
              columns[electrode][vertex] += assembler.reaction[corner];
              rows[electrode][vertex] +=
                  assembler.reaction[corner] - assembler.gainRate(corner, corner);
            }
            assembler.matrix(block);
            matrix.add(assembler.simplex.vertex, 0, grid.corners, block);
          };
        });
    Nitsche mortars = new Nitsche(model);
    mortars.addResidual(grid.linear(u), residual);
    mortars.addMatrix(grid.linear(u), newton, false, matrix);
    return new Assembly(
        new Operator(
            matrix,
            IntStream.range(0, columns.length)
                .mapToObj(k -> new Operator.RankOne(columns[k], rows[k], Vectors.sum(columns[k])))
                .toList()),
        residual);
  }
}
