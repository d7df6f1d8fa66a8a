package org.dualcell.spi;

import java.io.IOException;
import java.util.Optional;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.Meshing;
import org.dualcell.Outline;
import org.dualcell.PointLayer;
import org.dualcell.ReadOptions;

/** Makes boundary-conforming Delaunay meshes in 2D. Hosts call it through {@link Meshing}. */
public interface Mesher extends Service {
  /** The outline in a file, or nothing if the file is of no kind that this mesher reads. */
  default Optional<Outline> read(MeshReadRequest source) throws IOException {
    return Optional.empty();
  }

  /** The points in a file of a kind that has features with properties; nothing for other kinds. */
  default Optional<PointLayer> readPoints(MeshReadRequest source) throws IOException {
    return Optional.empty();
  }

  /** A mesh that was built from arrays, mended and warned of as one that is read would be. */
  default MeshFile imported(MeshFile content, String name, ReadOptions options) {
    if (options.merge() || !options.tags().isEmpty()) {
      throw new InputException(
          name + ": the mesher " + id() + " cannot merge or tag it; give it as a file");
    }
    return content;
  }

  /** A mesh of an outline, with notes on what was changed or left out. */
  MeshFile mesh(Outline outline, MeshingRequest request);

  /** A mesh with the domain, the tags and at least the vertices of a 2D mesh. */
  MeshFile improve(Mesh mesh, MeshingRequest request);
}
