package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Balance;
import org.dualcell.engine.linalg.Dense;

/** Integrates the balances of one field over time. */
final class BalanceSum {
  private List<String> parts = List.of();

  /** The five totals, and then the two of each part. */
  private double[] sums = new double[5];

  void add(double weight, Balance balance) {
    double[] terms =
        DoubleStream.concat(
                DoubleStream.of(
                    balance.flux(),
                    balance.source(),
                    balance.reaction(),
                    balance.convection(),
                    balance.stored()),
                balance.boundaries().stream()
                    .flatMapToDouble(part -> DoubleStream.of(part.flux(), part.carried())))
            .toArray();
    parts = balance.boundaries().stream().map(Balance.Through::part).toList();
    sums = Arrays.copyOf(sums, terms.length);
    Dense.subtract(sums, -weight, terms);
  }

  Balance total() {
    return new Balance(
        IntStream.range(0, parts.size())
            .mapToObj(k -> new Balance.Through(parts.get(k), sums[5 + 2 * k], sums[6 + 2 * k]))
            .toList(),
        sums[0],
        sums[1],
        sums[2],
        sums[3],
        sums[4]);
  }
}
