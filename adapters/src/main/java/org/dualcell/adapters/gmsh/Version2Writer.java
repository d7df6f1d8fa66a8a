package org.dualcell.adapters.gmsh;

import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.dualcell.MeshFile;

/** Writes the nodes and elements of MSH 2.2. An element comes once for each of its groups. */
final class Version2Writer extends GmshWriter {
  /** The group and the entity. */
  private static final int TAGS = 2;

  Version2Writer(MeshFile file, OutputStream output, boolean binary, Consumer<String> notes) {
    super(file, output, binary, notes);
  }

  @Override
  int copies(Layer layer, int item) {
    return layer.entityTags.get(layer.entityOf[item]).length;
  }

  @Override
  void writeMesh() throws IOException {
    out.line("$Nodes\n" + mesh.vertexCount());
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      out.int32(vertex + 1);
      writePosition(vertex);
    }
    endData("Nodes");
    out.line("$Elements\n" + elementCount());
    int number = 0;
    for (Layer layer : layers) {
      if (binary && layer.items.length > 0) {
        out.int32(ElementType.simplexCode(layer.dimension)).int32(elementCount(layer)).int32(TAGS);
      }
      for (int item = 0; item < layer.items.length; item++) {
        for (int tag : layer.entityTags.get(layer.entityOf[item])) {
          writeElement(++number, layer, item, tag);
        }
      }
    }
    endData("Elements");
  }

  private void writeElement(int number, Layer layer, int item, int tag) throws IOException {
    out.int32(number);
    if (!binary) {
      out.int32(ElementType.simplexCode(layer.dimension)).int32(TAGS);
    }
    out.int32(tag).int32(layer.entityOf[item] + 1);
    for (int corner = 0; corner <= layer.dimension; corner++) {
      out.int32(layer.node(item, corner));
    }
    out.endRow();
  }
}
