package org.dualcell.adapters.draft;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.dualcell.Part;

/** Tags for the parts of a mesh in a format that cannot hold every integer. */
public final class PartTags {
  private PartTags() {}

  /**
   * Maps each tag to itself if it is allowed, and otherwise, with a note, to a free positive one.
   */
  public static Map<Integer, Integer> assign(
      List<Part> parts, IntPredicate allowed, String kind, Consumer<String> notes) {
    Set<Integer> taken = parts.stream().map(Part::tag).collect(Collectors.toSet());
    Map<Integer, Integer> tags = new HashMap<>();
    int free = 0;
    for (Part part : parts) {
      if (allowed.test(part.tag())) {
        tags.put(part.tag(), part.tag());
        continue;
      }
      do {
        free++;
      } while (taken.contains(free));
      tags.put(part.tag(), free);
      notes.accept(
          "the format cannot hold the tag of "
              + kind
              + " "
              + part.tag()
              + ", which is now "
              + free);
    }
    return tags;
  }
}
