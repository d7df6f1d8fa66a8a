package org.dualcell.cases;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Radial;
import org.dualcell.Setting;
import org.dualcell.ShapeMode;
import org.dualcell.Study;
import org.dualcell.spi.Projection;

/** Reads the table {@code geometry}. */
final class GeometryTable {
  private GeometryTable() {}

  static Study read(Entry root, Values values, Study study) {
    Entry table = root.section("geometry", "shape", "exact", "axis", "radial");
    Map<String, Projection> shapes = new LinkedHashMap<>();
    table
        .tableAt("exact")
        .forEach(
            (part, formula) ->
                shapes.put(
                    part,
                    Projection.ontoZeroOf(values.field(formula), shortestFacet(study.mesh()))));
    return study
        .with(Setting.EXACT_SHAPES, shapes)
        .with(
            Setting.RADIAL,
            table
                .get("radial")
                .map(entry -> SettingTables.constant(entry, Radial.values()))
                .orElse(Radial.PLANE))
        .with(
            Setting.AXIS,
            table
                .get("axis")
                .map(entry -> OptionalInt.of(entry.choice("x", "y").equals("x") ? 0 : 1))
                .orElse(OptionalInt.empty()))
        .with(
            Setting.SHAPE,
            table
                .get("shape")
                .map(entry -> SettingTables.constant(entry, ShapeMode.values()))
                .orElse(ShapeMode.AUTO));
  }

  /** The size of the smallest facet, as a length. */
  private static double shortestFacet(Mesh mesh) {
    double least =
        IntStream.range(0, mesh.facetCount()).mapToDouble(mesh::facetMeasure).min().orElseThrow();
    return mesh.dimension() == 2 ? least : Math.sqrt(least);
  }
}
