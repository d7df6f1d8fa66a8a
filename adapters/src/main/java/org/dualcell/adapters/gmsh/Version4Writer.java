package org.dualcell.adapters.gmsh;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.dualcell.MeshFile;

/** Writes the entities, nodes and elements of MSH 4.1. */
final class Version4Writer extends GmshWriter {
  /** A run of items of one entity: {@code order[from]} up to {@code order[to]}. */
  private record Block(Layer layer, int[] order, int from, int to) {}

  Version4Writer(MeshFile file, OutputStream output, boolean binary, Consumer<String> notes) {
    super(file, output, binary, notes);
  }

  @Override
  int copies(Layer layer, int item) {
    return 1;
  }

  @Override
  void writeMesh() throws IOException {
    writeEntities();
    writeNodes();
    List<Block> blocks = blocks();
    out.line("$Elements");
    out.int64(blocks.size()).int64(elementCount()).int64(1).int64(elementCount()).endRow();
    for (Block block : blocks) {
      Layer layer = block.layer;
      out.int32(layer.dimension).int32(layer.entityOf[block.order[block.from]] + 1);
      out.int32(ElementType.simplexCode(layer.dimension)).int64(block.to - block.from).endRow();
      for (int k = block.from; k < block.to; k++) {
        writeElement(layer, block.order[k]);
      }
    }
    endData("Elements");
  }

  /** Each entity gets the box of the whole mesh. */
  private void writeEntities() throws IOException {
    double[] box = new double[6];
    Arrays.setAll(box, k -> file.position(0, k % 3));
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      for (int axis = 0; axis < 3; axis++) {
        double position = file.position(vertex, axis);
        if (position < box[axis]) {
          box[axis] = position;
        } else if (position > box[axis + 3]) {
          box[axis + 3] = position;
        }
      }
    }
    int[] counts = new int[4];
    layers.forEach(layer -> counts[layer.dimension] = layer.entityTags.size());
    boolean grouped = !mesh.regions().isEmpty() || !mesh.boundaries().isEmpty();
    out.line("$Entities");
    out.int64(counts[0]).int64(counts[1]).int64(counts[2]).int64(counts[3]).endRow();
    for (Layer layer : List.of(layers.get(1), layers.get(0))) {
      for (int entity = 0; entity < layer.entityTags.size(); entity++) {
        out.int32(entity + 1);
        // A point has a place and no boundary.
        for (double bound : Arrays.copyOf(box, layer.dimension == 0 ? 3 : 6)) {
          out.real(bound);
        }
        // If any entity has a tag, meshio needs one on all, and so an untagged one keeps its 0.
        int[] tags = grouped ? layer.entityTags.get(entity) : new int[0];
        out.int64(tags.length);
        for (int tag : tags) {
          out.int32(tag);
        }
        if (layer.dimension > 0) {
          out.int64(0);
        }
        out.endRow();
      }
    }
    endData("Entities");
  }

  private void writeNodes() throws IOException {
    int count = mesh.vertexCount();
    out.line("$Nodes");
    out.int64(1).int64(count).int64(1).int64(count).endRow();
    out.int32(mesh.dimension()).int32(1).int32(0).int64(count).endRow();
    for (int vertex = 0; vertex < count; vertex++) {
      out.int64(vertex + 1L).endRow();
    }
    for (int vertex = 0; vertex < count; vertex++) {
      writePosition(vertex);
    }
    endData("Nodes");
  }

  /** One block per entity, unless there are cell fields, which meshio matches by position. */
  private List<Block> blocks() {
    List<Block> blocks = new ArrayList<>();
    for (Layer layer : layers) {
      int[] order = layer.cells && !file.cellFields().isEmpty() ? layer.items : layer.byEntity();
      int from = 0;
      for (int to = 1; to <= order.length; to++) {
        if (to == order.length || layer.entityOf[order[to]] != layer.entityOf[order[from]]) {
          blocks.add(new Block(layer, order, from, to));
          from = to;
        }
      }
    }
    return blocks;
  }

  private void writeElement(Layer layer, int item) throws IOException {
    out.int64(item + 1L + (layer.cells ? 0 : mesh.cellCount()));
    for (int corner = 0; corner <= layer.dimension; corner++) {
      out.int64(layer.node(item, corner));
    }
    out.endRow();
  }
}
