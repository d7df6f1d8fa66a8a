package org.dualcell.adapters.gmsh;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.dualcell.MeshFile;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;

/** Reads MSH 1, 2, 4.0 and 4.1, and writes 2.2 and 4.1 (the default), as text or binary. */
public final class GmshFormat implements MeshFormat {
  private static final Pattern HEADER = Pattern.compile("(?m)^[ \\t]*\\$(MeshFormat|NOD)\\s");

  /** The provider, as {@link java.util.ServiceLoader} makes it. */
  public GmshFormat() {}

  @Override
  public String id() {
    return "gmsh";
  }

  @Override
  public List<String> extensions() {
    return List.of("msh", "msh2", "msh4", "gmsh");
  }

  @Override
  public List<String> variants() {
    return List.of("2.2", "2.2-binary", "4.1", "4.1-binary");
  }

  @Override
  public boolean recognizes(String start) {
    return HEADER.matcher(start).find();
  }

  @Override
  public MeshFile read(MeshReadRequest request) throws IOException {
    return GmshReader.read(request);
  }

  @Override
  public List<String> write(MeshWriteRequest request) throws IOException {
    String variant = request.variant();
    boolean legacy =
        variant.isEmpty() ? request.extension().equals("msh2") : variant.startsWith("2");
    Set<String> notes = new LinkedHashSet<>();
    request.write(
        output ->
            GmshWriter.write(
                request.content(), output, legacy, variant.endsWith("binary"), notes::add));
    return List.copyOf(notes);
  }

  @Override
  public boolean supports(int dimension) {
    return true;
  }
}
