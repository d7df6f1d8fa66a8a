package org.dualcell.engine.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/** Operations on long vectors. */
public final class Vectors {
  private Vectors() {}

  /** The inner product over the length of a. */
  public static double dot(Tasks tasks, double[] a, double[] b) {
    return Blocks.sum(tasks, a.length, (from, to) -> dot(a, b, from, to));
  }

  /** The inner product over a range, in four sums that do not wait for each other. */
  public static double dot(double[] a, double[] b, int from, int to) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = from;
    for (; k + 3 < to; k += 4) {
      first += a[k] * b[k];
      second += a[k + 1] * b[k + 1];
      third += a[k + 2] * b[k + 2];
      fourth += a[k + 3] * b[k + 3];
    }
    for (; k < to; k++) {
      first += a[k] * b[k];
    }
    return (first + second) + (third + fourth);
  }

  /** The Euclidean norm. */
  public static double norm(Tasks tasks, double[] a) {
    return Math.sqrt(dot(tasks, a, a));
  }

  /** y = keep y + factor x, over the length of x. */
  public static void combine(Tasks tasks, double keep, double[] y, double factor, double[] x) {
    Blocks.forEach(
        tasks,
        x.length,
        4 * Blocks.SIZE,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            y[i] = keep * y[i] + factor * x[i];
          }
        });
  }

  /** The sum of the entries. */
  public static double sum(double[] a) {
    double sum = 0;
    for (double value : a) {
      sum += value;
    }
    return sum;
  }

  /** The sum of the entries' sizes. */
  public static double sumOfSizes(double[] a) {
    double sum = 0;
    for (double value : a) {
      sum += Math.abs(value);
    }
    return sum;
  }

  /** The greatest size of an entry. */
  public static double largest(double[] a) {
    return largest(a, 0, a.length);
  }

  static double largest(double[] a, int from, int to) {
    double largest = 0;
    for (int k = from; k < to; k++) {
      largest = Math.abs(a[k]) <= largest || Double.isNaN(largest) ? largest : Math.abs(a[k]);
    }
    return largest;
  }

  /** The positions of keys from 0 to bound - 1, in stable ascending order. */
  public static int[] ascending(int[] keys, int bound) {
    int[] next = new int[bound + 1];
    for (int key : keys) {
      next[key + 1]++;
    }
    for (int key = 0; key < bound; key++) {
      next[key + 1] += next[key];
    }
    int[] order = new int[keys.length];
    for (int k = 0; k < keys.length; k++) {
      order[next[keys[k]]++] = k;
    }
    return order;
  }

  /** One after another. */
  public static double[] join(List<double[]> parts) {
    double[] whole = new double[parts.stream().mapToInt(part -> part.length).sum()];
    int next = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, whole, next, part.length);
      next += part.length;
    }
    return whole;
  }

  /** Copies of so many equal parts. */
  public static List<double[]> split(double[] whole, int parts) {
    int size = whole.length / parts;
    return IntStream.range(0, parts)
        .mapToObj(part -> Arrays.copyOfRange(whole, part * size, (part + 1) * size))
        .toList();
  }

  /** The inverse of a permutation. */
  public static int[] inverse(int[] order) {
    int[] rank = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      rank[order[k]] = k;
    }
    return rank;
  }

  /** The entries at the given positions. */
  public static double[] gather(double[] values, int[] positions) {
    double[] gathered = new double[positions.length];
    for (int k = 0; k < positions.length; k++) {
      gathered[k] = values[positions[k]];
    }
    return gathered;
  }

  /** The entries at the given positions. */
  public static int[] gather(int[] values, int[] positions) {
    int[] gathered = new int[positions.length];
    for (int k = 0; k < positions.length; k++) {
      gathered[k] = values[positions[k]];
    }
    return gathered;
  }

  /** Adds an amount to some values in proportion to the sizes of a pattern, or else evenly. */
  public static void spread(double amount, double[] pattern, double[] target) {
    double total = amount == 0 ? 0 : sumOfSizes(pattern);
    for (int k = 0; amount != 0 && k < target.length; k++) {
      target[k] += amount * (total > 0 ? Math.abs(pattern[k]) / total : 1.0 / target.length);
    }
  }
}
