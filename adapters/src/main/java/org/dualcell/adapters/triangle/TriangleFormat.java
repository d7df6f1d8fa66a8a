package org.dualcell.adapters.triangle;

import java.util.List;

/** Triangle's .node and .ele files, with the boundary markers of an .edge or .poly file. */
public final class TriangleFormat extends FileSetFormat {
  /** The provider, as {@link java.util.ServiceLoader} makes it. */
  public TriangleFormat() {}

  @Override
  public String id() {
    return "triangle";
  }

  @Override
  public List<String> extensions() {
    return List.of("node", "ele", "edge", "poly", "neigh");
  }

  @Override
  public boolean supports(int dimension) {
    return dimension == 2;
  }
}
