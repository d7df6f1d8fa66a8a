package org.dualcell.adapters.medit;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.dualcell.MeshFile;
import org.dualcell.adapters.draft.Listing;
import org.dualcell.spi.AtomicFile;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;

/** Medit's .mesh and .meshb files, with their fields in a .sol or .solb file. */
public final class MeditFormat implements MeshFormat {
  private static final Pattern START = Pattern.compile("(?m)^[ \\t]*MeshVersionFormatted\\s");

  /** The provider, as {@link java.util.ServiceLoader} makes it. */
  public MeditFormat() {}

  /** Those of a scalar, a vector, a symmetric tensor or a full one; 0 for another type. */
  static int components(int type, int dimension) {
    return switch (type) {
      case 1 -> 1;
      case 2 -> dimension;
      case 3 -> dimension * (dimension + 1) / 2;
      case 4 -> dimension * dimension;
      default -> 0;
    };
  }

  @Override
  public String id() {
    return "medit";
  }

  @Override
  public List<String> extensions() {
    return List.of("mesh", "meshb", "sol", "solb");
  }

  @Override
  public boolean recognizes(String start) {
    return START.matcher(start).find();
  }

  @Override
  public MeshFile read(MeshReadRequest request) throws IOException {
    return MeditReader.read(request);
  }

  @Override
  public List<String> write(MeshWriteRequest request) throws IOException {
    MeshFile file = request.content();
    Listing listing = new Listing(file, true);
    boolean binary = request.extension().matches("meshb|solb");
    String ending = binary ? "b" : "";
    AtomicFile.Content mesh = output -> new MeditWriter(file, listing, output, binary).writeMesh();
    if (request.extension().matches("solb?")) {
      request.writeSibling("mesh" + ending, mesh);
    } else {
      request.write(mesh);
    }
    if (!file.vertexFields().isEmpty()
        || !file.cellFields().isEmpty()
        || request.extension().matches("solb?")) {
      request.writeSibling(
          "sol" + ending, output -> new MeditWriter(file, listing, output, binary).writeFields());
      listing.note(
          "the fields are in the .sol" + ending + " file, which MMG would take for a size field");
    }
    listing.dropNames();
    return listing.notes();
  }
}
