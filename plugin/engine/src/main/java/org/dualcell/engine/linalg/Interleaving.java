package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.spi.Tasks;

/**
 * Lays out the vectors and matrices of some fields on one space as those of one, in which each
 * unknown has all fields side by side. So the unknowns of a lower degree still come first.
 */
public final class Interleaving {
  public final int fields;
  private final SparseMatrix pattern;

  /** For blocks whose patterns lie within one. */
  public Interleaving(int fields, SparseMatrix own) {
    this.fields = fields;
    pattern =
        fields == 1
            ? own
            : RowBuilder.pattern(
                Tasks.SERIAL,
                fields * own.rows,
                (row, builder) -> {
                  int from = own.start[row / fields];
                  int[] columns = new int[fields * (own.start[row / fields + 1] - from)];
                  Arrays.setAll(columns, k -> fields * own.columns[from + k / fields] + k % fields);
                  builder.includeAll(columns, 0, columns.length);
                });
  }

  /** One field of a vector; the vector itself if it has no other. */
  public double[] field(double[] whole, int field) {
    if (fields == 1) {
      return whole;
    }
    double[] own = new double[whole.length / fields];
    Arrays.setAll(own, k -> whole[fields * k + field]);
    return own;
  }

  /** Each field of a vector. */
  public List<double[]> split(double[] whole) {
    return IntStream.range(0, fields).mapToObj(field -> field(whole, field)).toList();
  }

  /** The vector of some fields. */
  public double[] join(List<double[]> parts) {
    if (fields == 1) {
      return parts.get(0);
    }
    double[] whole = new double[fields * parts.get(0).length];
    for (int field = 0; field < fields; field++) {
      add(whole, field, 1, parts.get(field));
    }
    return whole;
  }

  /** Adds a multiple of a function, which may be of a lower degree, to one field of a vector. */
  public void add(double[] whole, int field, double factor, double[] own) {
    for (int k = 0; k < own.length; k++) {
      whole[fields * k + field] += factor * own[k];
    }
  }

  /** The greatest size in each field of a vector. */
  public double[] largest(double[] whole) {
    return split(whole).stream().mapToDouble(Vectors::largest).toArray();
  }

  /** The matrix of some blocks. */
  public SparseMatrix matrix(List<BlockOperator.Block> blocks) {
    if (fields == 1 && blocks.size() == 1) {
      return blocks.get(0).matrix();
    }
    SparseMatrix whole = pattern.zeros();
    blocks.forEach(block -> add(whole, block, 1));
    return whole;
  }

  /** The fields' own operators, less the blocks by which they drive each other. */
  public Operator operator(List<Operator> own, List<BlockOperator.Block> driving) {
    SparseMatrix whole =
        matrix(
            IntStream.range(0, fields)
                .mapToObj(field -> new BlockOperator.Block(field, field, own.get(field).matrix()))
                .toList());
    driving.forEach(block -> add(whole, block, -1));
    return new Operator(
        whole,
        IntStream.range(0, fields)
            .boxed()
            .flatMap(
                field ->
                    own.get(field).updates().stream()
                        .map(
                            update ->
                                new Operator.RankOne(
                                    spread(field, update.column()),
                                    spread(field, update.row()),
                                    update.pivot())))
            .toList());
  }

  private double[] spread(int field, double[] own) {
    double[] whole = new double[fields * own.length];
    add(whole, field, 1, own);
    return whole;
  }

  private void add(SparseMatrix whole, BlockOperator.Block block, double factor) {
    SparseMatrix own = block.matrix();
    for (int row = 0; row < own.rows; row++) {
      int at = whole.start[fields * row + block.row()];
      for (int k = own.start[row]; k < own.start[row + 1]; k++) {
        while (whole.columns[at] != fields * own.columns[k] + block.column()) {
          at++;
        }
        whole.values[at] += factor * own.values[k];
      }
    }
  }

  /** What restricts the fields' first unknowns. Only a field that is alone may have a mean. */
  public Constraints constraints(List<Constraints> own, int size) {
    boolean[] fixed = new boolean[fields * size];
    for (int k = 0; k < fixed.length; k++) {
      fixed[k] = own.get(k % fields).fixed()[k / fields];
    }
    Constraints first = own.get(0);
    return new Constraints(
        fixed,
        IntStream.range(0, fields)
            .boxed()
            .flatMap(
                field ->
                    own.get(field).groups().stream()
                        .map(
                            group ->
                                Arrays.stream(group)
                                    .map(vertex -> fields * vertex + field)
                                    .toArray()))
            .toList(),
        Arrays.copyOf(first.masses(), Math.min(size, first.masses().length)),
        fields * first.vertices(),
        first.anchor());
  }
}
