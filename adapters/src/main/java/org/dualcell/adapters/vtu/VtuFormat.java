package org.dualcell.adapters.vtu;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.dualcell.MeshFile;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;

/** Reads and writes VTK's XML files of unstructured grids. */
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
    request.write(output -> VtuWriter.write(request.content(), output, notes::add));
    return List.copyOf(notes);
  }
}
