package org.dualcell.cli.serve;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.InputException;

/**
 * An array that crosses as bytes.
 *
 * @param items a {@code double[]}, an {@code int[]} or a {@code byte[]}, by rows
 */
record Block(Object items, List<Integer> shape) {
  /** With so many items in a row, and one axis if that is 0. */
  static Block of(Object items, int columns) {
    int length = Array.getLength(items);
    return new Block(items, columns == 0 ? List.of(length) : List.of(length / columns, columns));
  }

  /** As numpy names it. */
  String type() {
    return items instanceof double[] ? "f8" : items instanceof int[] ? "i4" : "u1";
  }

  int columns() {
    return shape.size() < 2 ? 1 : shape.get(1);
  }

  double[] doubles() {
    if (items instanceof int[] whole) {
      return Arrays.stream(whole).asDoubleStream().toArray();
    }
    return as(double[].class);
  }

  <T> T as(Class<T> type) {
    if (!type.isInstance(items)) {
      throw new InputException(
          "an array of the request has the type "
              + type()
              + "; give one of "
              + type.getSimpleName());
    }
    return type.cast(items);
  }

  /** As lists within lists. */
  List<?> nested() {
    List<?> flat =
        IntStream.range(0, Array.getLength(items)).mapToObj(k -> Array.get(items, k)).toList();
    for (int axis = shape.size() - 1; axis > 0 && !flat.isEmpty(); axis--) {
      List<?> all = flat;
      int width = shape.get(axis);
      flat =
          IntStream.range(0, all.size() / width)
              .mapToObj(row -> all.subList(row * width, (row + 1) * width))
              .toList();
    }
    return flat;
  }
}
