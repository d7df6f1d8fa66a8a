package org.dualcell;

/**
 * A region or a boundary part of a mesh. Regions and boundary parts are tagged independently. Gmsh
 * calls it a physical group, and other codes a marker or a set.
 *
 * @param tag its number, unique among the parts of its kind
 * @param name its name, or the empty string
 */
public record Part(int tag, String name) {
  /** The name if there is one, else the tag. */
  public String label() {
    return name.isEmpty() ? Integer.toString(tag) : name;
  }
}
