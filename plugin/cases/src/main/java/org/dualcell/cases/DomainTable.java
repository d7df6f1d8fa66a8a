package org.dualcell.cases;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.dualcell.Domain;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.cases.formula.Formulas;

/** Reads the table {@code domain}, which stands in place of a mesh file. */
final class DomainTable {
  private static final List<String> AXES = List.of("x", "y", "z");

  private DomainTable() {}

  static MeshingTable.Source read(Entry root, Map<String, Double> given) {
    for (String other : List.of("mesh", "import", "meshing")) {
      if (root.get(other).isPresent()) {
        throw root.faultAt(other, "[domain] makes the mesh itself; remove one of the two");
      }
    }
    Entry table = root.section("domain", "x", "y", "z", "regions");
    double[][] cuts = cuts(root, given);
    List<String> regions =
        table.get("regions").map(Entry::items).orElse(List.of()).stream().map(Entry::text).toList();
    try {
      return new MeshingTable.Source(MeshFile.of(Domain.of(regions, cuts)), false, 0);
    } catch (InputException fault) {
      throw root.faultAt(fault.subject(), String.valueOf(fault.getMessage()));
    }
  }

  private static double[][] cuts(Entry root, Map<String, Double> given) {
    Entry table = root.require("domain", "");
    Values values = new Values(root.tableAt("parameters"), given, 1, new Formulas());
    return AXES.stream()
        .limit(table.get("z").isPresent() ? 3 : table.get("y").isPresent() ? 2 : 1)
        .map(
            axis ->
                table.require(axis, "[0, 1]").items().stream()
                    .mapToDouble(values::number)
                    .toArray())
        .toArray(double[][]::new);
  }

  /** The mesh for the case's own parameters, with its blocks stretched to fit some others. */
  static MeshingTable.Source moved(Entry root, MeshingTable.Source own, Map<String, Double> given) {
    double[][] from = cuts(root, Map.of());
    double[][] to = cuts(root, given);
    if (Arrays.deepEquals(from, to)) {
      return own;
    }
    double[] places = own.mesh().mesh().coordinates();
    for (int k = 0; k < places.length; k++) {
      double[] old = from[k % from.length];
      double[] ends = to[k % from.length];
      int found = Arrays.binarySearch(old, places[k]);
      int block = -found - 2;
      places[k] =
          found >= 0
              ? ends[found]
              : ends[block]
                  + (places[k] - old[block])
                      / (old[block + 1] - old[block])
                      * (ends[block + 1] - ends[block]);
    }
    return new MeshingTable.Source(
        MeshFile.of(root.require("domain", "").blame(() -> own.mesh().mesh().movedTo(places))),
        false,
        0);
  }
}
