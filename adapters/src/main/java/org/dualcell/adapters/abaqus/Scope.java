package org.dualcell.adapters.abaqus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.dualcell.InputException;
import org.dualcell.adapters.draft.MeshDraft;

/** What a part, an instance or the model itself defines, with its own numbers. */
final class Scope {
  final List<Nodes> nodes = new ArrayList<>();
  final List<Elements> elements = new ArrayList<>();
  final List<Members> sets = new ArrayList<>();
  final List<Surface> surfaces = new ArrayList<>();

  /** A keyword line, with its parameters by their names in capitals. */
  record Card(String keyword, Map<String, String> parameters, String place)
      implements MeshDraft.Place {
    String get(String name) {
      return parameters.getOrDefault(name, "");
    }

    boolean has(String name) {
      return parameters.containsKey(name);
    }

    @Override
    public InputException fault(String message) {
      return new InputException(place + ": " + message);
    }
  }

  record Nodes(Card card, long[] numbers, double[] positions) {}

  /** Each row has an element's number and then its nodes. */
  record Elements(Card card, ElementKind kind, long[] rows) {}

  /**
   * What one card adds to a set.
   *
   * @param ranges triples of a first number, a last and a step
   * @param names other sets, or numbers after an instance's name
   */
  record Members(Card card, boolean nodes, String name, long[] ranges, List<String> names) {}

  /** Each row has a set or a number, and may have a face. */
  record Surface(Card card, List<List<String>> rows) {}

  /**
   * A part's place in the assembly.
   *
   * @param scopes the part's, and the instance's own
   * @param rows a translation, and then two points of an axis and an angle in degrees
   */
  record Instance(String name, List<Scope> scopes, List<double[]> rows) {
    double[] place(double[] positions, int node) {
      double[] point = Arrays.copyOfRange(positions, 3 * node, 3 * node + 3);
      for (int axis = 0; axis < 3 && !rows.isEmpty(); axis++) {
        point[axis] += rows.get(0)[axis];
      }
      return rows.size() > 1 && rows.get(1)[6] != 0 ? turned(point, rows.get(1)) : point;
    }

    /** Rodrigues' formula. */
    private static double[] turned(double[] point, double[] row) {
      double length = Math.hypot(Math.hypot(row[3] - row[0], row[4] - row[1]), row[5] - row[2]);
      double[] axis = new double[3];
      double[] arm = new double[3];
      Arrays.setAll(axis, k -> (row[3 + k] - row[k]) / length);
      Arrays.setAll(arm, k -> point[k] - row[k]);
      double along = axis[0] * arm[0] + axis[1] * arm[1] + axis[2] * arm[2];
      double cos = Math.cos(Math.toRadians(row[6]));
      double sin = Math.sin(Math.toRadians(row[6]));
      double[] turned = new double[3];
      Arrays.setAll(
          turned,
          k ->
              row[k]
                  + axis[k] * along
                  + (arm[k] - axis[k] * along) * cos
                  + (axis[(k + 1) % 3] * arm[(k + 2) % 3] - axis[(k + 2) % 3] * arm[(k + 1) % 3])
                      * sin);
      return turned;
    }
  }
}
