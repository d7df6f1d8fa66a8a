package org.dualcell.adapters.triangle;

import java.util.List;

/** TetGen's .node and .ele files, with the boundary markers of a .face file. */
public final class TetgenFormat extends FileSetFormat {
  /** The provider, as {@link java.util.ServiceLoader} makes it. */
  public TetgenFormat() {}

  @Override
  public String id() {
    return "tetgen";
  }

  @Override
  public List<String> extensions() {
    return List.of("node", "ele", "face", "neigh");
  }

  @Override
  public boolean supports(int dimension) {
    return dimension == 3;
  }
}
