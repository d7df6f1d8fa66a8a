package org.dualcell.hdf;

import java.io.IOException;
import java.util.List;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;

/** Reads the MED files of Salome and code_aster. */
public final class MedFormat implements MeshFormat {
  /** The provider, as {@link java.util.ServiceLoader} makes it. */
  public MedFormat() {}

  @Override
  public String id() {
    return "med";
  }

  @Override
  public List<String> extensions() {
    return List.of("med", "rmed");
  }

  @Override
  public MeshFile read(MeshReadRequest request) throws IOException {
    return HdfSource.read(request, MedReader::read).finish(request.name(), request.options());
  }

  @Override
  public List<String> write(MeshWriteRequest request) {
    throw new InputException(
        request.file() + ": MED is read but not written; Salome imports .unv files");
  }
}
