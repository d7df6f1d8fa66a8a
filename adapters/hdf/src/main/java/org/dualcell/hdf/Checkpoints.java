package org.dualcell.hdf;

import java.util.Arrays;
import java.util.List;
import org.dualcell.adapters.draft.EdgeFields;
import org.dualcell.hdf.HdfSource.Numbers;
import org.w3c.dom.Element;

/**
 * Reads the functions of DOLFIN's write_checkpoint. It lists each cell's degrees of freedom, those
 * at its corners first and those on its edges next, and then the values.
 */
final class Checkpoints {

  /** By dimension, the ends of the edges in its order. */
  private static final int[][] EDGES = {
    {}, {0, 1}, {1, 2, 0, 2, 0, 1}, {2, 3, 1, 3, 1, 2, 0, 3, 0, 2, 0, 1}
  };

  private Checkpoints() {}

  /**
   * Those at the vertices.
   *
   * @param vertices -1 for one value per cell
   */
  static double[] values(Element attribute, List<Numbers> arrays, XdmfCells list, int vertices) {
    double[] freedoms = arrays.get(0).values();
    double[] vector = arrays.get(1).values();
    double[] values = new double[vertices < 0 ? list.count() : vertices];
    Arrays.fill(values, Double.NaN);
    int size = freedoms.length / Math.max(1, list.count());
    for (int cell = 0; cell < list.count(); cell++) {
      for (int k = 0; k < (vertices < 0 ? 1 : list.shape(cell).corners()); k++) {
        int freedom = k < size ? (int) freedoms[cell * size + k] : -1;
        int item = vertices < 0 ? cell : (int) list.node(cell, k);
        if (freedom < 0
            || freedom >= vector.length
            || item < 0
            || item >= values.length
            || !(Double.isNaN(values[item]) || values[item] == vector[freedom])) {
          throw XdmfDocument.fault(
              attribute,
              "its degrees of freedom do not fit the cells; save the function with write in place"
                  + " of write_checkpoint");
        }
        values[item] = vector[freedom];
      }
    }
    return values;
  }

  /** Tells the degree of a function whose {@link #values} have been read, and any middles. */
  static void addEdges(
      Element attribute, List<Numbers> arrays, XdmfCells list, long firstPoint, EdgeFields fields) {
    String stated = attribute.getAttribute("ElementDegree");
    int degree = stated.matches("\\d{1,2}") ? Integer.parseInt(stated) : 1;
    if (degree < 2) {
      return;
    }
    EdgeFields.Listed field = fields.list(attribute.getAttribute("Name"), degree);
    double[] freedoms = arrays.get(0).values();
    double[] vector = arrays.get(1).values();
    int size = freedoms.length / list.count();
    for (int cell = 0; degree == 2 && cell < list.count(); cell++) {
      int corners = list.shape(cell).corners();
      int[] ends = EDGES[list.shape(cell).dimension()];
      for (int edge = 0; size == corners + ends.length / 2 && 2 * edge < ends.length; edge++) {
        int freedom = (int) freedoms[cell * size + corners + edge];
        field.middle(
            firstPoint + list.node(cell, ends[2 * edge]),
            firstPoint + list.node(cell, ends[2 * edge + 1]),
            freedom >= 0 && freedom < vector.length ? vector[freedom] : Double.NaN);
      }
    }
  }
}
