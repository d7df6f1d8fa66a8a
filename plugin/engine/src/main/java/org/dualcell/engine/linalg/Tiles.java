package org.dualcell.engine.linalg;

import java.util.Arrays;

/**
 * Some rows of a matrix in single precision, four to a tile. A tile lists each column that any of
 * its rows has, with the four entries. So a product keeps four sums in registers, and reads little.
 */
final class Tiles {
  static final int HEIGHT = 4;

  private int[] start = {0};
  private int[] columns = new int[0];
  private float[] values = new float[0];

  /** Collects tiles, and may then be used again; each thread has its own. */
  static final class Builder {
    /** By column, one more than its place; those up to the tile's start are of earlier ones. */
    private final int[] places;

    private int[] start = new int[16];
    private int[] columns = new int[256];
    private float[] values = new float[HEIGHT * 256];
    private int tiles;
    private int size;

    Builder(int width) {
      places = new int[width];
    }

    /** Sets an entry of the tile that is open. */
    void set(int row, int column, float value) {
      if (places[column] <= start[tiles]) {
        if (size == columns.length) {
          columns = Arrays.copyOf(columns, 2 * size);
          values = Arrays.copyOf(values, 2 * HEIGHT * size);
        }
        columns[size++] = column;
        places[column] = size;
      }
      values[HEIGHT * (places[column] - 1) + row] = value;
    }

    /** Opens the next tile. */
    void close() {
      start = tiles + 2 > start.length ? Arrays.copyOf(start, 2 * start.length) : start;
      start[++tiles] = size;
    }

    Tiles build() {
      Tiles built = new Tiles();
      built.start = Arrays.copyOf(start, tiles + 1);
      built.columns = Arrays.copyOf(columns, size);
      built.values = Arrays.copyOf(values, HEIGHT * size);
      for (int k = 0; k < size; k++) {
        places[columns[k]] = 0;
      }
      Arrays.fill(values, 0, HEIGHT * size, 0);
      tiles = 0;
      size = 0;
      return built;
    }
  }

  /** Takes the product with x from y, which has room for whole tiles. */
  void subtract(float[] x, float[] y) {
    float[] entries = values;
    int[] indices = columns;
    for (int tile = 0; tile + 1 < start.length; tile++) {
      float first = 0;
      float second = 0;
      float third = 0;
      float fourth = 0;
      for (int k = start[tile], end = start[tile + 1]; k < end; k++) {
        float entry = x[indices[k]];
        first += entries[HEIGHT * k] * entry;
        second += entries[HEIGHT * k + 1] * entry;
        third += entries[HEIGHT * k + 2] * entry;
        fourth += entries[HEIGHT * k + 3] * entry;
      }
      y[HEIGHT * tile] -= first;
      y[HEIGHT * tile + 1] -= second;
      y[HEIGHT * tile + 2] -= third;
      y[HEIGHT * tile + 3] -= fourth;
    }
  }
}
