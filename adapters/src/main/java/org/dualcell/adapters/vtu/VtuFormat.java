package org.dualcell.adapters.vtu;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.Volumes;
import org.dualcell.adapters.dual.DualMesh;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;

/** Reads and writes VTK's XML files of unstructured grids, and writes a mesh's dual as one. */
public final class VtuFormat implements MeshFormat {
  /** The provider, as {@link java.util.ServiceLoader} makes it. */
  public VtuFormat() {}

  @Override
  public String id() {
    return "vtu";
  }

  @Override
  public List<String> extensions() {
    return List.of("vtu");
  }

  @Override
  public List<String> variants() {
    return List.of("voronoi", "donald");
  }

  @Override
  public boolean writesDual(String variant) {
    return !variant.isEmpty();
  }

  @Override
  public boolean recognizes(String start) {
    return start.stripLeading().startsWith("<") && start.contains("<VTKFile");
  }

  @Override
  public MeshFile read(MeshReadRequest request) throws IOException {
    return VtuReader.read(request);
  }

  @Override
  public List<String> write(MeshWriteRequest request) throws IOException {
    Set<String> notes = new LinkedHashSet<>();
    MeshFile file = request.content();
    if (request.variant().isEmpty()) {
      request.write(output -> VtuWriter.write(file, new VtuOutput(output, notes::add)));
    } else {
      DualMesh dual = dual(request);
      request.write(
          output -> DualWriter.write(file, dual, new VtuOutput(output, notes::add), notes::add));
    }
    return List.copyOf(notes);
  }

  private static DualMesh dual(MeshWriteRequest request) {
    try {
      return DualMesh.of(
          request.content(), Volumes.valueOf(request.variant().toUpperCase(Locale.ROOT)));
    } catch (InputException fault) {
      throw new InputException(request.file() + ": " + fault.getMessage(), fault);
    }
  }

  @Override
  public boolean supports(int dimension) {
    return true;
  }
}
