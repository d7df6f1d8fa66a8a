package org.dualcell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Values on the cells or the vertices of a mesh that need not be the one that is solved on. */
final class MeshData implements Field {
  /** Two meshes of a curved part differ by the sag of a chord, at most this share of a cell. */
  private static final double SAG = 0.1;

  /** Beyond this share of a cell's size from the data there is no value. */
  private static final double FARTHEST = 0.5;

  /** Barycentric coordinates below this in size count as 0. */
  private static final double ROUNDING = 1e-10;

  /** A simplex that meets more cells gets the bounds of all the data. */
  private static final int MOST_CELLS = 200;

  /** Up to so many cells with kinks between them hide nothing from samples. */
  private static final int FEW_CELLS = 4;

  private final String name;
  private final String remedy;
  private final Mesh mesh;
  private final CellTree tree;
  private final double[] values;
  private final boolean onCells;
  private final double reach;
  private final Enclosure overall;
  private final List<Field> lines;

  /**
   * The cell that was last found. It decides only for points well inside it, so threads may race.
   */
  private int hint;

  /** The domain may reach beyond the data by a share of the size of a cell. */
  MeshData(String name, Mesh mesh, double[] values, boolean onCells, double reach, String remedy) {
    this.name = name;
    this.mesh = mesh;
    this.values = values;
    this.onCells = onCells;
    this.reach = reach;
    this.remedy = remedy;
    tree = new CellTree(mesh);
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    overall = Enclosure.rough(range.getMin(), range.getMax());
    lines = mesh.dimension() == 2 ? lines() : List.of();
  }

  static MeshData onCells(String name, Mesh mesh, double[] values) {
    return new MeshData(name, mesh, values, true, SAG, "give data that cover the mesh");
  }

  static MeshData onVertices(String name, Mesh mesh, double[] values) {
    return new MeshData(name, mesh, values, false, SAG, "give data that cover the mesh");
  }

  /** The lines of the edges across which the data are not one linear function, if they are few. */
  private List<Field> lines() {
    List<Line> found = new ArrayList<>();
    for (int side = 0; side < 3 * mesh.cellCount(); side++) {
      int cell = side / 3;
      int across = mesh.neighbor(cell, side % 3);
      double[][] corners = corners(cell);
      if (across > cell && differ(cell, across, corners[side % 3])) {
        double[] a = corners[(side + 1) % 3];
        double[] b = corners[(side + 2) % 3];
        Line line = Line.normalTo(a[0], a[1], b[1] - a[1], a[0] - b[0]);
        if (found.stream().noneMatch(known -> known.coincides(line, size(cell)))) {
          found.add(line);
        }
        if (found.size() > Line.MOST_FITTED) {
          return List.of();
        }
      }
    }
    return List.copyOf(found);
  }

  private boolean differ(int cell, int other, double[] point) {
    return Math.abs(
            value(cell, mesh.barycentric(cell, point))
                - value(other, mesh.barycentric(other, point)))
        > (onCells ? 0 : ROUNDING * overall.rough());
  }

  private double[][] corners(int cell) {
    double[][] corners = new double[mesh.dimension() + 1][mesh.dimension()];
    for (int corner = 0; corner < corners.length; corner++) {
      for (int axis = 0; axis < mesh.dimension(); axis++) {
        corners[corner][axis] = mesh.coordinate(mesh.vertex(cell, corner), axis);
      }
    }
    return corners;
  }

  private double size(int cell) {
    return Box.around(corners(cell), mesh.dimension()).diagonal();
  }

  private double value(int cell, double[] lambda) {
    double value = values[onCells ? cell : mesh.vertex(cell, 0)];
    for (int corner = 1; !onCells && corner < lambda.length; corner++) {
      value += lambda[corner] * (values[mesh.vertex(cell, corner)] - values[mesh.vertex(cell, 0)]);
    }
    return value;
  }

  @Override
  public double at(double x, double y, double z) {
    double[] point = {x, y, z};
    int cell = hint;
    double[] lambda = mesh.barycentric(cell, point);
    if (CellTree.least(lambda) > ROUNDING) {
      return value(cell, lambda);
    }
    cell = tree.locate(point);
    if (cell >= 0) {
      hint = cell;
      return value(cell, mesh.barycentric(cell, point));
    }
    cell = beside(point, FARTHEST);
    return cell < 0 ? Double.NaN : value(cell, clamped(cell, point));
  }

  /** The coordinates of a point of the cell that is near a point outside it. */
  private double[] clamped(int cell, double[] point) {
    double[] lambda =
        Arrays.stream(mesh.barycentric(cell, point)).map(share -> Math.max(0, share)).toArray();
    double sum = Arrays.stream(lambda).sum();
    return Arrays.stream(lambda).map(share -> share / sum).toArray();
  }

  /** The nearest cell to a point outside, if it lies within a share of its size; else -1. */
  private int beside(double[] point, double share) {
    double[] best = {Double.POSITIVE_INFINITY, -1};
    tree.visit(
        Box.around(new double[][] {point}, mesh.dimension()),
        share,
        cell -> {
          double distance = distance(cell, point);
          if (distance < best[0] && distance <= share * size(cell)) {
            best[0] = distance;
            best[1] = cell;
          }
          return true;
        });
    return (int) best[1];
  }

  /** How far a point lies beyond the farthest of a cell's facets. */
  private double distance(int cell, double[] point) {
    double[] lambda = mesh.barycentric(cell, point);
    double[] gradient = new double[lambda.length];
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      double sum = 0;
      for (int corner = 1; corner < lambda.length; corner++) {
        double slope = CellTree.slope(mesh.simplices, cell, corner, axis);
        gradient[corner] += slope * slope;
        sum += slope;
      }
      gradient[0] += sum * sum;
    }
    return IntStream.range(0, lambda.length)
        .mapToDouble(corner -> -lambda[corner] / Math.sqrt(gradient[corner]))
        .max()
        .orElseThrow();
  }

  @Override
  public Optional<Enclosure> enclose(double[][] corners) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    List<Integer> met = new ArrayList<>();
    boolean whole =
        tree.visit(
            Box.around(corners, mesh.dimension()),
            0,
            cell -> {
              if (addRange(cell, corners, range)) {
                met.add(cell);
              }
              return met.size() <= MOST_CELLS;
            });
    if (!whole) {
      return Optional.of(overall);
    }
    if (met.isEmpty()) {
      Arrays.stream(corners).forEach(corner -> range.accept(at(corner[0], corner[1], corner[2])));
    }
    boolean smooth =
        met.stream()
            .noneMatch(
                cell ->
                    Arrays.stream(corners).anyMatch(corner -> differ(met.get(0), cell, corner)));
    boolean seen = smooth || (!onCells && met.size() <= FEW_CELLS);
    double spread = range.getMax() - range.getMin();
    return Optional.of(
        Double.isNaN(spread)
            ? overall
            : new Enclosure(range.getMin(), range.getMax(), seen ? 0 : spread, smooth));
  }

  /** Adds the bounds on a cell's part of a simplex; false if one of its facets parts them. */
  private boolean addRange(int cell, double[][] corners, DoubleSummaryStatistics range) {
    double[] deepest = new double[mesh.dimension() + 1];
    DoubleSummaryStatistics extended = new DoubleSummaryStatistics();
    for (double[] corner : corners) {
      double[] lambda = mesh.barycentric(cell, corner);
      Arrays.setAll(deepest, k -> Math.max(deepest[k], lambda[k]));
      extended.accept(value(cell, lambda));
    }
    if (CellTree.least(deepest) <= ROUNDING) {
      return false;
    }
    DoubleSummaryStatistics own = new DoubleSummaryStatistics();
    for (int corner = 0; corner < deepest.length; corner++) {
      own.accept(values[onCells ? cell : mesh.vertex(cell, corner)]);
    }
    range.accept(Math.min(own.getMax(), Math.max(own.getMin(), extended.getMin())));
    range.accept(Math.min(own.getMax(), Math.max(own.getMin(), extended.getMax())));
    return true;
  }

  @Override
  public boolean measured() {
    return true;
  }

  @Override
  public List<Field> switches() {
    return onCells ? lines : List.of();
  }

  @Override
  public List<Field> kinks() {
    return onCells ? List.of() : lines;
  }

  @Override
  public Optional<String> objection(double[][] corners) {
    for (double[] corner : corners) {
      double[] point = Arrays.copyOf(corner, mesh.dimension());
      if (tree.locate(point) < 0 && beside(point, reach) < 0) {
        return Optional.of(name + " does not reach " + Box.words(point) + "; " + remedy);
      }
    }
    return Optional.empty();
  }
}
