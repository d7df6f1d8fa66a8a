package org.dualcell.hdf;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.dualcell.MeshFile;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;

/** XDMF, as FEniCS and meshio write it, with its arrays in HDF5 or in the text. */
public final class XdmfFormat implements MeshFormat {
  /** The provider, as {@link java.util.ServiceLoader} makes it. */
  public XdmfFormat() {}

  /** The file of the tagged facets. FEniCS and meshio read only one grid of a file. */
  static String facetFile(Path file) {
    return stem(file) + "_facets.xdmf";
  }

  static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?i)(\\.[^.]*)?(\\.gz)?$", "");
  }

  @Override
  public String id() {
    return "xdmf";
  }

  @Override
  public List<String> extensions() {
    return List.of("xdmf", "xmf");
  }

  @Override
  public boolean recognizes(String start) {
    return start.stripLeading().startsWith("<") && start.contains("<Xdmf");
  }

  @Override
  public MeshFile read(MeshReadRequest request) throws IOException {
    return XdmfReader.read(request);
  }

  @Override
  public List<String> write(MeshWriteRequest request) throws IOException {
    return XdmfWriter.write(request);
  }
}
