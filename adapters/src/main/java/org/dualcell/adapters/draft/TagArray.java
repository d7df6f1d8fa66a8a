package org.dualcell.adapters.draft;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.dualcell.InputException;
import org.dualcell.Spelling;

/** A field on elements that the user has named as the holder of their tags. */
final class TagArray {
  private final String name;
  private final DraftField field;

  private final Map<Integer, String> names;

  private TagArray(String name, DraftField field, Map<Integer, String> names) {
    this.names = names;
    this.name = name;
    this.field = field;
  }

  /** Takes it out of a draft's fields; none for an empty name. */
  static Optional<TagArray> take(MeshDraft draft, String name) {
    if (name.isEmpty()) {
      return Optional.empty();
    }
    DraftField field =
        draft.elementFields.remove(Spelling.among(name, draft.elementFields.keySet()));
    if (field == null) {
      throw new InputException(
          Spelling.unknown("cell array", name, draft.elementFields.keySet())
              + " Name one of these for the tags, or none.");
    }

    return Optional.of(new TagArray(name, field, draft.names.get(draft.dimension())));
  }

  /**
   * Cells or facets keep their groups if it has no value for any of them. A facet's 0 is no tag.
   */
  IntFunction<List<Integer>> tagsOf(Elements elements, boolean cells) {
    Optional<double[]> known = field.valuesOf(elements.numbers());
    if (known.isEmpty()) {
      return elements::groups;
    }
    // The names belong to the file's own tags.
    if (cells) {
      names.clear();
    }
    double[] values = known.get();
    if (values.length != elements.count()
        || !Arrays.stream(values).allMatch(value -> Double.isNaN(value) || value == (int) value)) {
      throw new InputException(
          "the array '"
              + name
              + "' does not give each cell one whole number; name another for the tags");
    }
    return element ->
        Double.isNaN(values[element]) || (!cells && values[element] == 0)
            ? List.of()
            : List.of((int) values[element]);
  }
}
