package org.dualcell.cli.casefile;

import java.util.Map;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Meshing;
import org.dualcell.Outline;
import org.dualcell.Services;

/** Gets a case's mesh: an outline is always meshed, and a mesh is improved if [meshing] asks. */
final class MeshingTable {
  private MeshingTable() {}

  static Source mesh(Entry root, Entry meshEntry, Path file, Services services) {
    Entry table = root.section("meshing", "size", "min-angle");
    Meshing plain = meshEntry.blame(() -> Meshing.of(services));
    Meshing sized = with(root, table.get("size"), plain, Meshing::withSize);
    Meshing meshing = with(root, table.get("min-angle"), sized, Meshing::withMinAngle);
    return meshEntry.blame(
        () -> {
          Optional<Outline> outline = meshing.outline(file);
          if (outline.isPresent()) {
            return new Source(meshing.mesh(outline.get()), false);
          }
          MeshFile content = MeshFiles.read(file, services);
          return table.table().isEmpty()
              ? new Source(content, true)
              : new Source(meshing.improve(content, file.toString()), false);
        });
  }

  /** A mesh, and whether its cells are those of its file. */
  record Source(MeshFile mesh, boolean asRead) {}

  private static Meshing with(
      Entry root,
      Optional<Entry> entry,
      Meshing meshing,
      BiFunction<Meshing, Double, Meshing> setter) {
    if (entry.isEmpty()) {
      return meshing;
    }
    double value = new Values(root.tableAt("parameters"), Map.of(), 2).number(entry.get());
    return entry.get().blame(() -> setter.apply(meshing, value));
  }
}
