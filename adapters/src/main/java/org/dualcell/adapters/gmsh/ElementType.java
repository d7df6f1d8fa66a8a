package org.dualcell.adapters.gmsh;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dualcell.adapters.draft.ElementShape;

/** What one of Gmsh's element type numbers stands for. */
record ElementType(ElementShape shape, int nodes, int order) {
  /** The types with nodes on their edges alone that have as many as a complete type. */
  private static final Set<Integer> AMBIGUOUS = Set.of(24, 40, 53, 60);

  private static final Map<Integer, ElementType> KNOWN = table();

  static Optional<ElementType> of(int code) {
    return Optional.ofNullable(KNOWN.get(code));
  }

  /** The type number of the linear simplex of a dimension from 1 to 3. */
  static int simplexCode(int dimension) {
    return dimension == 3 ? 4 : dimension == 0 ? 15 : dimension;
  }

  private static Map<Integer, ElementType> table() {
    Map<Integer, ElementType> table = new HashMap<>();
    add(table, ElementShape.POINT, "15:1");
    add(table, ElementShape.LINE, "1:2 8:3 26:4,5,6 62:7,8,9,10,11");
    add(
        table,
        ElementShape.TRIANGLE,
        "2:3 9:6 20:9,10,12,15,15,21 42:28,36,45,55,66 52:18,21,24,27,30");
    add(
        table,
        ElementShape.QUADRILATERAL,
        "3:4 10:9 16:8 36:16,25,36,12,16,20 47:49,64,81,100,121 57:24,28,32,36,40");
    add(
        table,
        ElementShape.TETRAHEDRON,
        "4:4 11:10 29:20,35,56,22,28 71:84,120,165,220,286 79:34,40,46,52,58 137:16");
    add(
        table,
        ElementShape.HEXAHEDRON,
        "5:8 12:27 17:20 92:64,125,216,343,512,729,1000,32,44,56,68,80,92,104");
    add(
        table,
        ElementShape.PRISM,
        "6:6 13:18 18:15 90:40,75 106:126,196,288,405,550,24,33,42,51,60,69,78");
    add(
        table,
        ElementShape.PYRAMID,
        "7:5 14:14 19:13 118:30,55,91,140,204,285,385,21,29,37,45,53,61,69");
    return Map.copyOf(table);
  }

  /** Each run is a type number, then the node counts of that type and of those that follow it. */
  private static void add(Map<Integer, ElementType> table, ElementShape shape, String runs) {
    for (String run : runs.split(" ", -1)) {
      String[] numbers = run.split("[:,]", -1);
      for (int k = 1; k < numbers.length; k++) {
        int code = Integer.parseInt(numbers[0]) + k - 1;
        int nodes = Integer.parseInt(numbers[k]);
        table.put(
            code, new ElementType(shape, nodes, shape.order(nodes, AMBIGUOUS.contains(code))));
      }
    }
  }
}
