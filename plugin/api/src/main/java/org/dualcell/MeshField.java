package org.dualcell;

/** Named numbers on the vertices or the cells of a mesh. Immutable; NaN marks a missing value. */
public final class MeshField {
  private final String name;
  private final int components;
  private final double[] values;

  MeshField(String name, int components, double[] values, int items) {
    if (components < 1 || values.length != (long) components * items) {
      throw new InputException(
          "field '"
              + name
              + "' needs "
              + items
              + " times "
              + components
              + " values, with at least one component; got "
              + values.length);
    }
    this.name = name;
    this.components = components;
    this.values = values.clone();
  }

  /** The name. */
  public String name() {
    return name;
  }

  /** The number of values per vertex or cell. */
  public int components() {
    return components;
  }

  /** One value of a vertex or cell. */
  public double value(int item, int component) {
    return values[item * components + component];
  }

  /** A copy of all values, vertex by vertex or cell by cell. */
  public double[] values() {
    return values.clone();
  }
}
