package org.dualcell.adapters.triangle;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.dualcell.MeshFile;
import org.dualcell.PointValues;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;

/** What Triangle and TetGen share. Either reads both, since their files have the same endings. */
abstract sealed class FileSetFormat implements MeshFormat permits TetgenFormat, TriangleFormat {
  @Override
  public MeshFile read(MeshReadRequest request) throws IOException {
    return FileSetReader.read(request);
  }

  @Override
  public List<String> write(MeshWriteRequest request) throws IOException {
    return FileSetWriter.write(request);
  }

  @Override
  public Optional<PointValues> points(MeshReadRequest request) throws IOException {
    return request.extension().equals("node")
        ? Optional.of(FileSetReader.points(request))
        : Optional.empty();
  }
}
