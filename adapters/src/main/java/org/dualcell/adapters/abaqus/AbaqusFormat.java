package org.dualcell.adapters.abaqus;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.dualcell.MeshFile;
import org.dualcell.adapters.draft.Listing;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;

/** The nodes, elements, sets and surfaces of an Abaqus input file. */
public final class AbaqusFormat implements MeshFormat {
  private static final Pattern START = Pattern.compile("(?i)\\s*\\*(\\*|heading|node|part)");

  /** The provider, as {@link java.util.ServiceLoader} makes it. */
  public AbaqusFormat() {}

  @Override
  public String id() {
    return "abaqus";
  }

  @Override
  public List<String> extensions() {
    return List.of("inp");
  }

  @Override
  public boolean recognizes(String start) {
    return START.matcher(start).lookingAt();
  }

  @Override
  public MeshFile read(MeshReadRequest request) throws IOException {
    return AbaqusReader.read(request);
  }

  @Override
  public List<String> write(MeshWriteRequest request) throws IOException {
    Listing listing = new Listing(request.content(), true);
    request.write(output -> new AbaqusWriter(request.content(), listing, output).write());
    return listing.notes();
  }
}
