package org.dualcell.cases;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.Field;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Meshing;
import org.dualcell.Outline;
import org.dualcell.ReadOptions;
import org.dualcell.Services;
import org.dualcell.cases.datafile.Sheet;

/** The value of an entry that holds what a file would, in place of its name. */
record Held(Object content) {
  /** What follows the key in a message. */
  static final String REMARK = " (in memory)";

  static boolean suits(Object value) {
    return value instanceof InMemory
        || value instanceof Mesh
        || value instanceof MeshFile
        || value instanceof Outline
        || value instanceof Field;
  }

  static Optional<Held> in(Entry entry) {
    return entry.shape() == Entry.Shape.SCALAR && entry.scalar() instanceof Held held
        ? Optional.of(held)
        : Optional.empty();
  }

  /** The mesh that it is, if it is one. */
  Optional<MeshFile> mesh() {
    return content instanceof Mesh mesh
        ? Optional.of(MeshFile.of(mesh))
        : Optional.of(content).filter(MeshFile.class::isInstance).map(MeshFile.class::cast);
  }

  /** The mesh that it is or spells. */
  MeshFile read(Path name, Services services, ReadOptions options) {
    if (content instanceof InMemory.Bytes bytes) {
      return MeshFiles.read(
          new ByteArrayInputStream(bytes.content()),
          name + "." + bytes.extension(),
          services,
          options);
    }
    MeshFile mesh =
        mesh().orElseThrow(() -> new InputException("this is no mesh; give one, or an outline"));
    return Meshing.of(services).imported(mesh, name.toString(), options);
  }

  /** The outline that it is or spells, if any. */
  Optional<Outline> outline(Path name, Meshing meshing, ReadOptions options) {
    return content instanceof InMemory.Bytes bytes
        ? meshing.outline(
            new ByteArrayInputStream(bytes.content()), name + "." + bytes.extension(), options)
        : Optional.of(content).filter(Outline.class::isInstance).map(Outline.class::cast);
  }

  /** The table that it is. */
  Sheet sheet(Path name) {
    if (!(content instanceof InMemory.Columns columns)) {
      throw new InputException("this is no table; give columns by their headings");
    }
    Map<String, List<String>> cells = new LinkedHashMap<>();
    columns
        .byHeading()
        .forEach(
            (heading, column) ->
                cells.put(
                    heading,
                    JavaValues.items(column).orElse(List.of(column)).stream()
                        .map(String::valueOf)
                        .map(cell -> cell.equals("NaN") || cell.equals("null") ? "" : cell)
                        .toList()));
    return Sheet.of(name, cells);
  }

  /** Whether both are the same mesh. */
  boolean sameMesh(Held other) {
    if (content instanceof InMemory.Bytes own && other.content instanceof InMemory.Bytes bytes) {
      return Arrays.equals(own.content(), bytes.content());
    }
    return content.equals(other.content);
  }

  @Override
  public String toString() {
    return REMARK.strip();
  }
}
