package org.dualcell.engine.physics;

import java.util.List;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Part;
import org.dualcell.Spelling;

/** Finds a mesh's parts by the name or tag that a user gives. */
public final class Parts {
  private Parts() {}

  /** The tags of the regions with this name, or else with this tag. */
  public static List<Integer> region(Mesh mesh, String label, String subject) {
    return find(mesh.regions(), "region", label, List.of(), subject);
  }

  /** Likewise for a kind of part; {@code others} are further names that a message may suggest. */
  static List<Integer> find(
      List<Part> parts, String kind, String label, List<String> others, String subject) {
    List<Integer> named =
        parts.stream().filter(part -> part.name().equals(label)).map(Part::tag).toList();
    List<Integer> found =
        named.isEmpty()
            ? parts.stream().map(Part::tag).filter(tag -> tag.toString().equals(label)).toList()
            : named;
    if (found.isEmpty()) {
      throw new InputException(
          subject,
          Spelling.unknown(
              kind,
              label,
              Stream.concat(parts.stream().map(Part::label), others.stream()).distinct().toList()));
    }
    return found;
  }

  /** Whether two short lists of tags have one in common. */
  public static boolean meet(List<Integer> tags, List<Integer> others) {
    for (int k = 0; k < tags.size(); k++) {
      if (others.contains(tags.get(k))) {
        return true;
      }
    }
    return false;
  }
}
