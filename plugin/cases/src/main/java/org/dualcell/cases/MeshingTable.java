package org.dualcell.cases;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dualcell.MeshFile;
import org.dualcell.Meshing;
import org.dualcell.Outline;
import org.dualcell.ReadOptions;
import org.dualcell.cases.formula.Formulas;

/** Gets a case's mesh: an outline is always meshed, and a mesh is improved if [meshing] asks. */
final class MeshingTable {
  private MeshingTable() {}

  /** The entry that names a case's mesh; none if it has a [domain]. */
  static Optional<Entry> entry(Entry root) {
    return root.get("domain").isPresent()
        ? Optional.empty()
        : Optional.of(
            root.require("mesh", "\"domain.msh\" before the first table, or a table [domain]"));
  }

  static Source source(Entry root, Sources sources, Map<String, Double> given) {
    return entry(root)
        .map(own -> mesh(root, own, sources, given))
        .orElseGet(() -> DomainTable.read(root, given));
  }

  private static Source mesh(
      Entry root, Entry meshEntry, Sources sources, Map<String, Double> given) {
    Path file = sources.path(meshEntry);
    Entry table = root.section("meshing", "size", "min-angle");
    Values values = new Values(root.tableAt("parameters"), given, 2, new Formulas());
    Entry choices = root.section("import", "merge", "tags", "scale");
    // Only the mesh of the case's own parameters is kept, lest a sweep over sizes keep them all.
    Values stated = new Values(root.tableAt("parameters"), Map.of(), 2, new Formulas());
    boolean own =
        Stream.concat(Stream.of(table), choices.get("scale").stream())
            .allMatch(entry -> values.named(entry).equals(stated.named(entry)));
    ReadOptions options =
        sources.reading(
            choices.get("merge").map(Entry::flag).orElse(false),
            choices.get("tags").map(Entry::text).orElse(""));
    double scale = choices.get("scale").map(values::positive).orElse(1.0);
    Supplier<Source> reader =
        () -> {
          Source read = read(table, meshEntry, file, sources, values, options, scale);
          return scale == 1
              ? read
              : new Source(choices.blame(() -> read.mesh.scaled(scale)), read.asRead, read.points);
        };
    return own ? sources.kept(List.of(file, "mesh"), reader) : reader.get();
  }

  /** The mesh in its file's unit of length, which is the case's times the scale. */
  private static Source read(
      Entry table,
      Entry meshEntry,
      Path file,
      Sources sources,
      Values values,
      ReadOptions options,
      double scale) {
    Meshing plain = meshEntry.blame(() -> Meshing.of(sources.services()));
    Meshing sized =
        with(values, table.get("size"), plain, (own, size) -> own.withSize(size / scale));
    Meshing meshing = with(values, table.get("min-angle"), sized, Meshing::withMinAngle);
    return meshEntry.blame(
        () -> {
          Optional<Outline> outline =
              sources
                  .held(file)
                  .map(held -> held.outline(file, meshing, options))
                  .orElseGet(() -> meshing.outline(file, options));
          if (outline.isPresent()) {
            return new Source(
                meshing.mesh(outline.get()),
                false,
                outline.get().regionsOnly() ? outline.get().points().size() : 0);
          }
          MeshFile content = sources.mesh(file, options);
          return table.table().isEmpty()
              ? new Source(content, true, 0)
              : new Source(meshing.improve(content, file.toString()), false, 0);
        });
  }

  /**
   * A mesh.
   *
   * @param asRead whether its cells are those of its file
   * @param points how many lone points its outline has beside polygons
   */
  record Source(MeshFile mesh, boolean asRead, int points) {}

  private static Meshing with(
      Values values,
      Optional<Entry> entry,
      Meshing meshing,
      BiFunction<Meshing, Double, Meshing> setter) {
    if (entry.isEmpty()) {
      return meshing;
    }
    double value = values.number(entry.get());
    return entry.get().blame(() -> setter.apply(meshing, value));
  }
}
