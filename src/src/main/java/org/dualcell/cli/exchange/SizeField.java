package org.dualcell.cli.exchange;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.Analysis;
import org.dualcell.Estimate;
import org.dualcell.Indicators;
import org.dualcell.Mesh;
import org.dualcell.Metric;
import org.dualcell.Snapshot;
import org.dualcell.TargetValue;

/**
 * The edge lengths of a new mesh whose cells all have the same indicator. A cell's indicator goes
 * as h^(d+q), so scaling its size by r makes r^-d cells of it, with r^q times its error in all. The
 * order q of the value is twice the degree of its solution.
 */
final class SizeField {
  /** The share of the tolerance to aim at. */
  private static final double AIM = 0.7;

  private static final double MOST_GROWTH = 4;
  private static final double LEAST_SCALE = 0.2;
  private static final double MOST_SCALE = 2;

  /** A smaller reduction is out of one step's reach anyway. */
  private static final double LEAST_REDUCTION = 1e-4;

  private static final int BISECTIONS = 50;

  private final Mesh mesh;
  private final double[] scales;
  private final List<Indicators> indicators;

  /** By cell, the goal that asks most of it. */
  private final int[] leading;

  SizeField(Snapshot snapshot, int degree) {
    mesh = snapshot.mesh();
    indicators = snapshot.analyses().stream().map(Analysis::indicators).toList();
    leading = new int[mesh.cellCount()];
    double[] shares = shares(snapshot);
    int order =
        snapshot.level().goals().get(0).target() == TargetValue.VALUE
            ? 2 * degree
            : snapshot.level().degree() + 1;
    scales = new double[shares.length];
    double[] roots =
        Arrays.stream(shares)
            .map(share -> Math.pow(share, 1.0 / (mesh.dimension() + order)))
            .toArray();
    double high = MOST_SCALE * Arrays.stream(roots).max().orElse(0);
    if (high == 0) {
      Arrays.fill(scales, 1);
      return;
    }
    double low = 0;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      scale(roots, middle);
      double error = 0;
      double cells = 0;
      for (int cell = 0; cell < scales.length; cell++) {
        error +=
            shares[cell]
                * (order == 2 ? scales[cell] * scales[cell] : Math.pow(scales[cell], order));
        cells += pieces(cell);
      }
      if (error < 1 || cells > MOST_GROWTH * scales.length) {
        low = middle;
      } else {
        high = middle;
      }
    }
    scale(roots, high);
  }

  /** How many cells of the new mesh cover a cell; less than 1 where it coarsens. */
  double pieces(int cell) {
    double scale = scales[cell];
    return 1 / (scale * scale * (mesh.dimension() == 3 ? scale : 1));
  }

  /** The wanted edge length at each vertex: the geometric mean over the cells around it. */
  double[] atVertices() {
    int dimension = mesh.dimension();
    double regular = dimension == 2 ? Math.sqrt(3) / 4 : Math.sqrt(2) / 12;
    double[] sizes = new double[mesh.vertexCount()];
    int[] counts = new int[sizes.length];
    for (int cell = 0; cell < scales.length; cell++) {
      double logarithm = Math.log(mesh.measure(cell) / pieces(cell) / regular) / dimension;
      for (int corner = 0; corner <= dimension; corner++) {
        sizes[mesh.vertex(cell, corner)] += logarithm;
        counts[mesh.vertex(cell, corner)]++;
      }
    }
    Arrays.setAll(sizes, vertex -> Math.exp(sizes[vertex] / counts[vertex]));
    return sizes;
  }

  /** The same cells, stretched as their errors ask; see {@link MetricField#atVertices}. */
  double[][] tensors(double unit) {
    Map<Integer, Metric> metrics = new HashMap<>();
    return MetricField.atVertices(
        mesh,
        cell ->
            metrics.computeIfAbsent(
                leading[cell], goal -> indicators.get(goal).metric(this::pieces)),
        unit);
  }

  private void scale(double[] roots, double level) {
    Arrays.setAll(scales, cell -> Math.max(LEAST_SCALE, Math.min(MOST_SCALE, level / roots[cell])));
  }

  /**
   * Each cell's indicator as a share of the sum to aim at, for the goal that asks most of it. With
   * no tolerance at all, the aim is half the present sum.
   */
  private double[] shares(Snapshot snapshot) {
    List<Estimate> goals = snapshot.level().goals();
    boolean asked = goals.stream().anyMatch(goal -> goal.tolerance() > 0);
    double[] shares = new double[snapshot.mesh().cellCount()];
    for (int k = 0; k < goals.size(); k++) {
      Estimate goal = goals.get(k);
      double sum = indicators.get(k).sum(Indicators.Kind.ABSOLUTE);
      if (sum > 0 && (goal.tolerance() > 0 || !asked)) {
        double bound =
            goal.target() == TargetValue.VALUE
                ? Math.abs(goal.discretization() + goal.nonconformity())
                    + Math.min(goal.uncertainty(), sum)
                : goal.uncertainty();
        double reduction = asked ? Math.max(LEAST_REDUCTION, AIM * goal.tolerance() / bound) : 0.5;
        for (int cell = 0; cell < shares.length; cell++) {
          double share = indicators.get(k).get(Indicators.Kind.ABSOLUTE, cell) / sum / reduction;
          leading[cell] = share > shares[cell] ? k : leading[cell];
          shares[cell] = Math.max(shares[cell], share);
        }
      }
    }
    return shares;
  }
}
