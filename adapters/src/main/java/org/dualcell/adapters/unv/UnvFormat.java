package org.dualcell.adapters.unv;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.dualcell.MeshFile;
import org.dualcell.adapters.draft.Listing;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.MeshReadRequest;
import org.dualcell.spi.MeshWriteRequest;

/** I-DEAS universal files, with their groups and results. */
public final class UnvFormat implements MeshFormat {
  private static final Pattern START = Pattern.compile("\\s*-1[ \\t]*\\R\\s*\\d+[ \\t]*\\R");

  /** The provider, as {@link java.util.ServiceLoader} makes it. */
  public UnvFormat() {}

  @Override
  public String id() {
    return "unv";
  }

  @Override
  public List<String> extensions() {
    return List.of("unv");
  }

  @Override
  public boolean recognizes(String start) {
    return START.matcher(start).lookingAt();
  }

  @Override
  public MeshFile read(MeshReadRequest request) throws IOException {
    return UnvReader.read(request);
  }

  @Override
  public List<String> write(MeshWriteRequest request) throws IOException {
    Listing listing = new Listing(request.content(), true);
    request.write(output -> new UnvWriter(request.content(), listing, output).write());
    return listing.notes();
  }
}
