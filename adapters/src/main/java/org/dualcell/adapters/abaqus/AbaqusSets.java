package org.dualcell.adapters.abaqus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.adapters.draft.MeshDraft;
import org.dualcell.adapters.draft.NumberIndex;

/** The sets of either the nodes or the elements of an assembly, as positions in the list of all. */
final class AbaqusSets {
  private static final int DEEPEST = 100;

  private final long[] numbers;
  private final NumberIndex index = new NumberIndex();

  /** By the key of an instance's name and a dot, what is added to its numbers. */
  private final Map<String, Long> offsets;

  private final Map<String, List<Entry>> entries = new LinkedHashMap<>();
  private final Map<String, BitSet> resolved = new HashMap<>();

  /** A card's members, and the prefix of the instance that they are in. */
  record Entry(Scope.Members members, String prefix) {}

  AbaqusSets(long[] numbers, Map<String, Long> offsets) {
    this.numbers = numbers;
    this.offsets = offsets;
    Arrays.stream(numbers).forEach(index::add);
  }

  void add(Scope.Members members, String prefix) {
    entries
        .computeIfAbsent(AbaqusLines.key(prefix + members.name()), unused -> new ArrayList<>())
        .add(new Entry(members, prefix));
  }

  /** The first card of each set. */
  List<Entry> all() {
    return entries.values().stream().map(own -> own.get(0)).toList();
  }

  boolean has(String name) {
    return entries.containsKey(AbaqusLines.key(name));
  }

  long number(int position) {
    return numbers[position];
  }

  /** What a name or a number stands for within an instance, or for an empty prefix in the model. */
  BitSet find(String name, String prefix, MeshDraft.Place place) {
    return find(AbaqusLines.key(prefix + name), place, 0);
  }

  private BitSet find(String key, MeshDraft.Place place, int depth) {
    BitSet found = resolved.get(key);
    if (found != null) {
      return found;
    }
    found = new BitSet();
    List<Entry> own = entries.get(key);
    int dot = key.lastIndexOf('.') + 1;
    Long offset = offsets.get(key.substring(0, dot));
    if (own == null && offset != null && key.substring(dot).matches("\\d{1,9}")) {
      long number = offset + Long.parseLong(key.substring(dot));
      addRange(found, number, number, 1);
      return found;
    }
    if (own == null || depth > DEEPEST) {
      throw place.fault(
          "the set '"
              + key
              + "' is not defined, or nests too deeply; define it, or include its file");
    }
    // A set that names itself adds nothing by that.
    resolved.put(key, found);
    for (Entry entry : own) {
      Scope.Card card = entry.members.card();
      String prefix =
          AbaqusLines.key(card.has("INSTANCE") ? card.get("INSTANCE") + "." : entry.prefix);
      Long shift = offsets.get(prefix);
      if (shift == null) {
        throw card.fault(
            "the instance '" + card.get("INSTANCE") + "' is not defined; correct its name");
      }
      long[] ranges = entry.members.ranges();
      for (int k = 0; k < ranges.length; k += 3) {
        addRange(found, shift + ranges[k], shift + ranges[k + 1], ranges[k + 2]);
      }
      for (String name : entry.members.names()) {
        found.or(find(prefix + AbaqusLines.key(name), card, depth + 1));
      }
    }
    return found;
  }

  /**
   * Numbers that nothing has are skipped, as Abaqus does. A wide range costs no more than the list.
   */
  private void addRange(BitSet found, long first, long last, long step) {
    if ((last - first) / step > numbers.length) {
      IntStream.range(0, numbers.length)
          .filter(
              k -> numbers[k] >= first && numbers[k] <= last && (numbers[k] - first) % step == 0)
          .forEach(found::set);
      return;
    }
    for (long number = first; number <= last; number += step) {
      int position = index.find(number);
      if (position >= 0) {
        found.set(position);
      }
    }
  }
}
