package org.dualcell;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The tags of many cells or facets. Equal sets of tags share one list. */
final class TagSets {
  private final List<List<Integer>> sets;
  private final int[] setOfItem;

  TagSets(int items) {
    this(new ArrayList<>(List.of(List.of())), new int[items]);
  }

  private TagSets(List<List<Integer>> sets, int[] setOfItem) {
    this.sets = sets;
    this.setOfItem = setOfItem;
  }

  List<Integer> of(int item) {
    return sets.get(setOfItem[item]);
  }

  /** Adds a tag to the items. Tags must come in ascending order, each once. */
  void add(int tag, int[] items) {
    int firstNew = sets.size();
    Map<Integer, Integer> extended = new HashMap<>();
    int from = -1;
    int to = -1;
    for (int item : items) {
      if (setOfItem[item] >= firstNew) {
        continue;
      }
      if (setOfItem[item] != from) {
        from = setOfItem[item];
        to = extended.computeIfAbsent(from, set -> extend(set, tag));
      }
      setOfItem[item] = to;
    }
  }

  private int extend(int set, int tag) {
    List<Integer> tags = new ArrayList<>(sets.get(set));
    tags.add(tag);
    sets.add(List.copyOf(tags));
    return sets.size() - 1;
  }

  /** The tags of new items, each of which takes those of its parent. */
  TagSets inheritedBy(int[] parents) {
    int[] inherited = new int[parents.length];
    for (int item = 0; item < parents.length; item++) {
      inherited[item] = setOfItem[parents[item]];
    }
    return new TagSets(sets, inherited);
  }
}
