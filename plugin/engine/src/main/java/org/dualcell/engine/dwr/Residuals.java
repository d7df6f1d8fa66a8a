package org.dualcell.engine.dwr;

import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.scheme.FluxBalance;
import org.dualcell.engine.scheme.Scheme;

/**
 * How the continuous forms and the scheme judge u_T, and where they differ. No goal is involved.
 */
public final class Residuals {
  /** rho(u_T; v) for each basis function, on the mapped cells. All else is of the straight ones. */
  public final double[] residual;

  public final FluxBalance fluxBalance;

  /**
   * The form that the scheme approximates: on straight cells, and with the fields that it reads.
   */
  public final WeakForm straight;

  /** Whether that is the mapped one too. */
  public final boolean same;

  private final Grid grid;

  /** By cell and corner, the form's residual less the scheme's: the paper's Section 5. */
  private final float[] paper;

  /**
   * The same without the terms that only pass from a cell to its neighbours: what is left is the
   * error of lumping with equal weights, and numerical diffusion.
   */
  private final float[] local;

  /**
   * Keeps both within the range of single precision, in any units. Totals do not come from them.
   */
  private final double unit;

  /** By cell, the square of the Péclet number; empty without convection. */
  private final float[] pecletSquared;

  /** Judges the solution of a form, which reads improved fields. */
  public Residuals(Scheme scheme, WeakForm mapped) {
    List<SolvedField> fields = scheme.model.environment.fields();
    same = mapped.model.maps.straight() && fields.isEmpty();
    WeakForm form =
        mapped.on(CellMaps.NONE).of(mapped.model.in(mapped.model.environment.reading(fields)));
    straight = form;
    grid = form.model.grid;
    Space space = form.space;
    double[] onStraight = new double[space.size];
    double[] whole = new double[grid.cells.length];
    pecletSquared = new float[form.model.convective ? grid.cellCount : 0];
    double[] own = new double[grid.cells.length];
    form.sweep(
        form.solution,
        false,
        (cell, vector, sources) -> {
          space.scatter(cell, vector, onStraight);
          for (int corner = 0; corner < grid.corners; corner++) {
            whole[cell * grid.corners + corner] += vector[corner];
            own[cell * grid.corners + corner] += sources[corner];
          }
        });
    new Nitsche(form, space).addResidual(form.solution, onStraight);

    fluxBalance =
        new FluxBalance(
            scheme,
            form.solution.coefficients(),
            (assembler, facet) -> {
              int first = assembler.simplex.cell * grid.corners;
              if (pecletSquared.length > 0 && facet < 0 && !assembler.isWell()) {
                double flow = Vectors.sumOfSizes(assembler.upwind.couplings);
                double peclet = flow == 0 ? 0 : 2 * flow / Vectors.sumOfSizes(assembler.diffusion);
                pecletSquared[assembler.simplex.cell] = (float) (peclet * peclet);
              }
              for (int corner = 0; corner < grid.corners; corner++) {
                whole[first + corner] -= assembler.residual(corner);
                own[first + corner] -=
                    facet >= 0 || assembler.isWell()
                        ? assembler.load[corner]
                            - assembler.reaction[corner] * assembler.values[corner]
                        : assembler.gain(corner) * lumped(assembler.simplex, corner)
                            - assembler.upwindLoss(corner);
              }
            });
    unit = Math.max(Vectors.largest(whole) + Vectors.largest(own), Double.MIN_NORMAL);
    paper = compact(whole);
    local = compact(own);
    residual = same ? onStraight : mapped.residual(form.solution, false);
  }

  /** The integral of a corner's hat function. */
  private double lumped(Simplex simplex, int corner) {
    return simplex.measure
        / grid.corners
        * (3 * grid.meanCircumference(simplex.cell) + grid.circumference(simplex.vertex[corner]))
        / 4;
  }

  private float[] compact(double[] values) {
    float[] compact = new float[values.length];
    Blocks.forEach(
        grid.tasks,
        values.length,
        (from, to) -> {
          for (int k = from; k < to; k++) {
            compact[k] = (float) (values[k] / unit);
          }
        });
    return compact;
  }

  /** Whether convection dominates in any cell. */
  public boolean upwinded() {
    return IntStream.range(0, pecletSquared.length).anyMatch(cell -> pecletSquared[cell] > 1);
  }

  /** 1 in a cell where diffusion dominates, and 0 where convection does. */
  public double diffusive(int cell) {
    return pecletSquared.length == 0 ? 1 : 1 / (1 + pecletSquared[cell]);
  }

  /** The paper's eta_nc on a cell, for a dual weight. */
  public double paper(int cell, double[] z) {
    double sum = 0;
    for (int k = cell * grid.corners; k < (cell + 1) * grid.corners; k++) {
      sum += paper[k] * z[grid.cells[k]];
    }
    return unit * sum;
  }

  /** The part of that which arises in the cell itself. */
  public double local(int cell, double[] z) {
    double sum = 0;
    for (int k = cell * grid.corners; k < (cell + 1) * grid.corners; k++) {
      sum += local[k] * z[grid.cells[k]];
    }
    return unit * sum;
  }
}
