package org.dualcell.cases;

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
    Values values = new Values(root.tableAt("parameters"), given, 1, new Formulas());
    double[][] cuts =
        AXES.stream()
            .limit(table.get("z").isPresent() ? 3 : table.get("y").isPresent() ? 2 : 1)
            .map(
                axis ->
                    table.require(axis, "[0, 1]").items().stream()
                        .mapToDouble(values::number)
                        .toArray())
            .toArray(double[][]::new);
    List<String> regions =
        table.get("regions").map(Entry::items).orElse(List.of()).stream().map(Entry::text).toList();
    try {
      return new MeshingTable.Source(MeshFile.of(Domain.of(regions, cuts)), false, 0);
    } catch (InputException fault) {
      throw root.faultAt(fault.subject(), String.valueOf(fault.getMessage()));
    }
  }
}
