package org.dualcell.spi;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.dualcell.MeshFile;
import org.dualcell.PointValues;

/** Reads and writes one kind of mesh file. Hosts call it through {@link org.dualcell.MeshFiles}. */
public interface MeshFormat extends Service {
  /** The endings of its files, in lower case and without the dot. */
  List<String> extensions();

  /** The forms that it writes on request, such as {@code 4.1-binary}. */
  default List<String> variants() {
    return List.of();
  }

  /** Whether a file that starts with this text, of a few thousand characters, is surely its own. */
  default boolean recognizes(String start) {
    return false;
  }

  /**
   * Whether its endings are another format's too. It is then chosen by its name, or by ending and
   * content together.
   */
  default boolean borrowsExtensions() {
    return false;
  }

  /**
   * Whether a variant, or for an empty one the default, holds the control volumes in place of the
   * mesh.
   */
  default boolean writesDual(String variant) {
    return false;
  }

  /** The values in a file of its own that holds points and no cells; nothing for any other file. */
  default Optional<PointValues> points(MeshReadRequest request) throws IOException {
    return Optional.empty();
  }

  /** Whether it writes meshes of this dimension. */
  default boolean supports(int dimension) {
    return dimension > 1;
  }

  /**
   * Reads a mesh, and leaves the request open.
   *
   * @throws org.dualcell.InputException if the content is faulty; the message names file and place
   */
  MeshFile read(MeshReadRequest request) throws IOException;

  /** Writes a mesh, and returns a note on each thing that the format could not hold. */
  List<String> write(MeshWriteRequest request) throws IOException;
}
