package org.dualcell.adapters.draft;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Sorts numbers into the groups that their tags name. Runs of equal tags cost no look-up. */
public final class Members {
  private final Map<Integer, IntStream.Builder> groups = new TreeMap<>();
  private List<Integer> currentTags = List.of();
  private IntStream.Builder[] current = new IntStream.Builder[0];

  /** Has no groups yet. */
  public Members() {}

  /** For the items from 0 to a count, those of each tag. */
  public static Map<Integer, int[]> of(int items, IntFunction<List<Integer>> tagsOf) {
    Members members = new Members();
    for (int item = 0; item < items; item++) {
      members.add(tagsOf.apply(item), item);
    }
    return members.byTag();
  }

  /** Appends a number to the group of each tag. */
  public void add(List<Integer> tags, int member) {
    if (!tags.equals(currentTags)) {
      currentTags = tags;
      current = new IntStream.Builder[tags.size()];
      Arrays.setAll(current, k -> groups.computeIfAbsent(tags.get(k), tag -> IntStream.builder()));
    }
    for (IntStream.Builder group : current) {
      group.add(member);
    }
  }

  /** The numbers in each group, by ascending tag. Call it once. */
  public Map<Integer, int[]> byTag() {
    Map<Integer, int[]> members = new TreeMap<>();
    groups.forEach((tag, group) -> members.put(tag, group.build().toArray()));
    return members;
  }
}
