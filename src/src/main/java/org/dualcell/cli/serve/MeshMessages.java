package org.dualcell.cli.serve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.Part;

/** Meshes with their parts and fields, and marks on them, as the protocol has them. */
final class MeshMessages {
  private MeshMessages() {}

  /**
   * The mesh of a message.
   *
   * @param name starts that of a fault
   */
  static MeshFile read(Message message, String name) {
    try {
      Block points = message.get("points", Block.class);
      Mesh.Builder builder =
          Mesh.builder(
              points.columns(),
              points.doubles(),
              message.get("cells", Block.class).as(int[].class));
      for (Message part : message.list("regions", Message.class)) {
        builder.region(tag(part), part.find("name", String.class).orElse(""), members(part));
      }
      for (Message part : message.list("boundaries", Message.class)) {
        builder.boundary(tag(part), part.find("name", String.class).orElse(""), members(part));
      }
      List<String> strays = new ArrayList<>();
      MeshFile file =
          MeshFile.of(builder.build(stray -> strays.add(stray + ", and are left out")))
              .withRemarks(List.of(), strays);
      for (Map.Entry<String, Block> field : message.map("pointData", Block.class).entrySet()) {
        file =
            file.withVertexField(
                field.getKey(), field.getValue().columns(), field.getValue().doubles());
      }
      for (Map.Entry<String, Block> field : message.map("cellData", Block.class).entrySet()) {
        file =
            file.withCellField(
                field.getKey(), field.getValue().columns(), field.getValue().doubles());
      }
      return file;
    } catch (InputException fault) {
      throw new InputException(name + " (in memory): " + fault.getMessage(), fault);
    }
  }

  private static int tag(Message part) {
    return part.get("tag", Long.class).intValue();
  }

  private static int[] members(Message part) {
    return part.get("members", Block.class).as(int[].class);
  }

  static Message of(MeshFile file) {
    return of(file.mesh())
        .with("pointData", fields(file.vertexFields()))
        .with("cellData", fields(file.cellFields()));
  }

  static Message of(Mesh mesh) {
    int dimension = mesh.dimension();
    return new Message()
        .with(Wire.KIND, "mesh")
        .with("points", Block.of(mesh.coordinates(), dimension))
        .with("cells", Block.of(mesh.cells(), dimension + 1))
        .with(
            "regions",
            parts(
                mesh.regions(),
                mesh.cellCount(),
                mesh::cellTags,
                cells -> Block.of(cells.toArray(), 0)))
        .with(
            "boundaries",
            parts(
                mesh.boundaries(),
                mesh.facetCount(),
                mesh::facetTags,
                facets ->
                    Block.of(
                        facets
                            .flatMap(
                                facet ->
                                    IntStream.range(0, dimension)
                                        .map(k -> mesh.facetVertex(facet, k)))
                            .toArray(),
                        dimension)));
  }

  private static List<Message> parts(
      List<Part> parts,
      int items,
      IntFunction<List<Integer>> tags,
      Function<IntStream, Block> members) {
    Map<Integer, IntStream.Builder> byTag = new HashMap<>();
    for (int item = 0; item < items && !parts.isEmpty(); item++) {
      for (Integer tag : tags.apply(item)) {
        byTag.computeIfAbsent(tag, first -> IntStream.builder()).add(item);
      }
    }
    return parts.stream()
        .map(
            part ->
                new Message()
                    .with("tag", part.tag())
                    .with("name", part.name())
                    .with(
                        "members",
                        members.apply(byTag.getOrDefault(part.tag(), IntStream.builder()).build())))
        .toList();
  }

  private static Message fields(Map<String, MeshField> fields) {
    Message all = new Message();
    fields.forEach(
        (name, field) ->
            all.with(
                name, Block.of(field.values(), field.components() == 1 ? 0 : field.components())));
    return all;
  }

  /** The marks of a message that has them, as cells to halve or as pieces by cell. */
  static Optional<Marks> marks(Message message, Mesh mesh) {
    return message
        .find("cells", Block.class)
        .map(cells -> Marks.of(cells.as(int[].class)))
        .or(() -> message.find("pieces", Block.class).map(pieces -> marks(pieces.doubles(), mesh)));
  }

  private static Marks marks(double[] pieces, Mesh mesh) {
    if (pieces.length != mesh.cellCount()) {
      throw new InputException(
          "the marks have "
              + pieces.length
              + " entries for "
              + mesh.cellCount()
              + " cells; give one per cell");
    }
    int[] cells =
        IntStream.range(0, pieces.length)
            .filter(cell -> pieces[cell] > 1 || Double.isNaN(pieces[cell]))
            .toArray();
    return Marks.of(cells, Arrays.stream(cells).mapToDouble(cell -> pieces[cell]).toArray());
  }
}
