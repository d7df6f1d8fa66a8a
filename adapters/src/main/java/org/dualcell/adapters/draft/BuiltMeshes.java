package org.dualcell.adapters.draft;

import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshField;
import org.dualcell.MeshFile;
import org.dualcell.Part;
import org.dualcell.ReadOptions;

/** Treats a mesh that was built from arrays as an import treats one in a file. */
public final class BuiltMeshes {
  private BuiltMeshes() {}

  /** The mesh with an import's warnings. It goes through a draft only if that may change it. */
  public static MeshFile imported(MeshFile file, String name, ReadOptions options) {
    Mesh mesh = file.mesh();
    boolean loose =
        mesh.cellCount() > 1 && mesh.vertexCount() == (mesh.dimension() + 1L) * mesh.cellCount();
    if (loose || options.merge() || !options.tags().isEmpty()) {
      return draft(file).finish(name, options);
    }
    if (mesh.dimension() == 1) {
      return file;
    }
    Skin skin = new Skin(mesh);
    if (HangingNodes.mayHang(skin)) {
      MeshFile mended = draft(file).finish(name, options);
      // A slit stays as it is, and so keeps what is known of the shape.
      return mended.mesh().cellCount() == mesh.cellCount()
              && mended.mesh().vertexCount() == mesh.vertexCount()
          ? file.withRemarks(mended.notes(), mended.warnings())
          : mended;
    }
    return file.withRemarks(
        file.notes(),
        Stream.concat(file.warnings().stream(), MeshDefects.find(file, skin).stream())
            .distinct()
            .toList());
  }

  private static MeshDraft draft(MeshFile file) {
    Mesh mesh = file.mesh();
    int dimension = mesh.dimension();
    MeshDraft draft = new MeshDraft();
    file.notes().forEach(draft::note);
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      draft.node(
          vertex + 1L,
          file.position(vertex, 0),
          file.position(vertex, 1),
          file.position(vertex, 2),
          InputException::new);
    }
    long[] nodes = new long[dimension + 1];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner <= dimension; corner++) {
        nodes[corner] = mesh.vertex(cell, corner) + 1L;
      }
      draft.element(
          ElementShape.simplex(dimension),
          cell + 1L,
          mesh.cellTags(cell),
          nodes,
          InputException::new);
    }
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      for (int corner = 0; corner < dimension; corner++) {
        nodes[corner] = mesh.facetVertex(facet, corner) + 1L;
      }
      if (!mesh.facetTags(facet).isEmpty()) {
        draft.element(
            ElementShape.simplex(dimension - 1),
            mesh.cellCount() + 1L + facet,
            mesh.facetTags(facet),
            nodes,
            InputException::new);
      }
    }
    for (int own = dimension - 1; own <= dimension; own++) {
      for (Part part : own == dimension ? mesh.regions() : mesh.boundaries()) {
        if (!part.name().isEmpty()) {
          draft.name(own, part.tag(), part.name());
        }
      }
    }
    file.vertexFields().forEach((key, field) -> draft.nodeFields().put(key, listed(field)));
    file.cellFields().forEach((key, field) -> draft.elementFields().put(key, listed(field)));
    return draft;
  }

  private static DraftField listed(MeshField field) {
    DraftField listed = new DraftField(field.components());
    listed.entries(1, field.values());
    return listed;
  }
}
