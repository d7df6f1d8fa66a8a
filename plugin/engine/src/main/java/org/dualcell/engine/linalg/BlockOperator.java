package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;

/**
 * The linearised equations of several fields on one space: each field's own operator, less the
 * blocks by which the fields drive each other. Vectors hold one field after another.
 *
 * @param ties adds to a vector what it changes of given values that read the fields
 */
public record BlockOperator(
    List<ConstrainedSystem> diagonal, List<Block> blocks, UnaryOperator<double[]> ties) {
  /** Each sweep about halves the logarithm of what is left of the units' ratios. */
  private static final int BALANCINGS = 10;

  /** What the field of a column adds to the load of the field of a row. */
  public record Block(int row, int column, SparseMatrix matrix) {}

  int fields() {
    return diagonal.size();
  }

  int size() {
    return diagonal.get(0).matrix.rows;
  }

  Tasks tasks() {
    return diagonal.get(0).tasks;
  }

  /** Adds what some fields drive to the load of one. */
  void drive(int row, List<double[]> fields, double[] load) {
    for (Block block : blocks) {
      if (block.row == row && fields.get(block.column).length > 0) {
        block.matrix.multiplyAdd(tasks(), load, 1, fields.get(block.column), load);
      }
    }
  }

  /** What the fields of x drive in each other. */
  double[] driven(double[] x) {
    List<double[]> parts = Vectors.split(x, fields());
    List<double[]> loads = Vectors.split(new double[x.length], fields());
    IntStream.range(0, fields()).forEach(field -> drive(field, parts, loads.get(field)));
    return Vectors.join(
        IntStream.range(0, fields())
            .mapToObj(field -> diagonal.get(field).constraints.unbalanced(loads.get(field)))
            .toList());
  }

  /** What x leaves {@linkplain Constraints#unbalanced unbalanced} of a load. */
  public double[] residual(double[] load, double[] x) {
    List<double[]> loads = Vectors.split(load, fields());
    List<double[]> parts = Vectors.split(ties.apply(x), fields());
    return Vectors.join(
        IntStream.range(0, fields())
            .mapToObj(
                field -> {
                  drive(field, parts, loads.get(field));
                  ConstrainedSystem own = diagonal.get(field);
                  return own.constraints.unbalanced(
                      own.residual(loads.get(field), parts.get(field)));
                })
            .toList());
  }

  /** By unknown of a field, one over the size of its own row. */
  double[] rowWeights(int field) {
    SparseMatrix matrix = diagonal.get(field).matrix;
    double[] weights = new double[size()];
    for (int row = 0; row < weights.length; row++) {
      double size = Vectors.largest(matrix.values, matrix.start[row], matrix.start[row + 1]);
      weights[row] = diagonal.get(field).fixed[row] || size == 0 ? 0 : 1 / size;
    }
    double greatest = Vectors.largest(weights);
    diagonal.get(field).constraints.groups().forEach(group -> weights[group[0]] = greatest);
    return weights;
  }

  /**
   * By field and field that it reads, about how far it would follow at one place a unit change of
   * that.
   */
  private double[][] gains() {
    double[][] gains = new double[fields()][fields()];
    for (Block block : blocks) {
      double[] weights = rowWeights(block.row);
      SparseMatrix matrix = block.matrix;
      for (int row = 0; row < weights.length; row++) {
        double entry = Vectors.largest(matrix.values, matrix.start[row], matrix.start[row + 1]);
        gains[block.row][block.column] =
            Math.max(gains[block.row][block.column], weights[row] * entry);
      }
    }
    return gains;
  }

  /** For each field, how far it would follow so if the others changed by their scales. */
  public double[] responses(double[] scales) {
    return Stream.of(gains()).mapToDouble(row -> Vectors.dot(row, scales, 0, row.length)).toArray();
  }

  /**
   * Units in which each field follows the others as much as they follow it: Osborne's balancing.
   */
  double[] units() {
    double[][] gains = gains();
    double[] units = new double[fields()];
    Arrays.fill(units, 1);
    for (int turn = 0; turn < BALANCINGS * units.length; turn++) {
      int field = turn % units.length;
      double follows = 0;
      double leads = 0;
      for (int other = 0; other < units.length; other++) {
        follows += other == field ? 0 : gains[field][other] * units[other];
        leads += other == field ? 0 : gains[other][field] / units[other];
      }
      units[field] =
          follows > 0 && leads > 0
              ? Math.sqrt(follows / leads)
              : follows > 0 ? follows : leads > 0 ? 1 / leads : 1;
    }
    return units;
  }

  /**
   * One matrix of the free unknowns in some units, with the fields of each place side by side, and
   * all coupled in its pattern.
   */
  LinearSystem interleaved(double[] units) {
    int count = fields();
    SparseMatrix pattern =
        RowBuilder.pattern(
            tasks(),
            size(),
            (row, builder) ->
                diagonal.forEach(
                    own ->
                        builder.includeAll(
                            own.matrix.columns, own.matrix.start[row], own.matrix.start[row + 1])));
    int[] start = new int[count * size() + 1];
    int[] columns = new int[Math.multiplyExact(count * count, pattern.columns.length)];
    for (int row = 0, next = 0; row < count * size(); row++) {
      for (int k = count * pattern.start[row / count];
          k < count * pattern.start[row / count + 1];
          k++) {
        columns[next++] = count * pattern.columns[k / count] + k % count;
      }
      start[row + 1] = next;
    }
    SparseMatrix whole =
        new SparseMatrix(count * size(), start, columns, new double[columns.length]);
    IntStream.range(0, count)
        .forEach(field -> add(new Block(field, field, diagonal.get(field).matrix), true, whole));
    blocks.forEach(block -> add(block, false, whole));
    Arrays.setAll(whole.values, k -> whole.values[k] * units[columns[k] % count]);
    ConstrainedSystem first = diagonal.get(0);
    return new LinearSystem(
        start,
        columns,
        whole.values,
        false,
        count * first.constraints.vertices(),
        Optional.empty(),
        tasks(),
        first.degree);
  }

  private void add(Block block, boolean own, SparseMatrix whole) {
    SparseMatrix matrix = block.matrix;
    boolean[] fixedRows = diagonal.get(block.row).fixed;
    boolean[] fixedColumns = diagonal.get(block.column).fixed;
    for (int row = 0; row < matrix.rows; row++) {
      int at = whole.start[fields() * row + block.row];
      for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
        while (whole.columns[at] != fields() * matrix.columns[k] + block.column) {
          at++;
        }
        whole.values[at] +=
            own
                ? matrix.values[k]
                : fixedRows[row] || fixedColumns[matrix.columns[k]] ? 0 : -matrix.values[k];
      }
    }
  }
}
