package org.dualcell.adapters.gmsh;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Part;
import org.dualcell.adapters.draft.PartTags;

/**
 * The cells, or the tagged facets, of a mesh as Gmsh sees them: items with the same tags form an
 * entity. Entities count from 0 here, and from 1 in the file.
 */
final class Layer {
  final int dimension;
  final boolean cells;

  /** The cells or facets to write. */
  final int[] items;

  /** The entity of each of the items. */
  final int[] entityOf;

  /** The tags of each entity in the file; 0 alone if it is in no group. */
  final List<int[]> entityTags = new ArrayList<>();

  /** The names by tag in the file. A part that needs a new tag is named after its old one. */
  final Map<Integer, String> names = new TreeMap<>();

  private final Mesh mesh;

  Layer(Mesh mesh, boolean cells, Consumer<String> notes) {
    this.mesh = mesh;
    this.cells = cells;
    dimension = mesh.dimension() - (cells ? 0 : 1);
    List<Part> parts = cells ? mesh.regions() : mesh.boundaries();
    Map<Integer, Integer> tags =
        PartTags.assign(parts, tag -> tag > 0, cells ? "region" : "boundary part", notes);
    for (Part part : parts) {
      if (part.tag() <= 0 || !part.name().isEmpty()) {
        names.put(tags.get(part.tag()), part.label());
      }
    }
    items =
        cells
            ? IntStream.range(0, mesh.cellCount()).toArray()
            : IntStream.range(0, mesh.facetCount())
                .filter(facet -> !mesh.facetTags(facet).isEmpty())
                .toArray();
    entityOf = new int[items.length];
    Map<List<Integer>, Integer> entities = new HashMap<>();
    List<Integer> previous = null;
    int entity = 0;
    for (int k = 0; k < items.length; k++) {
      List<Integer> own = cells ? mesh.cellTags(k) : mesh.facetTags(items[k]);
      if (!own.equals(previous)) {
        entity = entities.computeIfAbsent(own, unused -> entityTags.size());
        if (entity == entityTags.size()) {
          entityTags.add(own.isEmpty() ? new int[1] : own.stream().mapToInt(tags::get).toArray());
        }
        previous = own;
      }
      entityOf[k] = entity;
    }
  }

  /** The file's number of the node at a corner of the k-th item. */
  int node(int k, int corner) {
    return 1 + (cells ? mesh.vertex(k, corner) : mesh.facetVertex(items[k], corner));
  }

  /** The positions in {@link #items}, entity by entity. */
  int[] byEntity() {
    int[] next = new int[entityTags.size() + 1];
    for (int entity : entityOf) {
      next[entity + 1]++;
    }
    for (int entity = 1; entity < next.length; entity++) {
      next[entity] += next[entity - 1];
    }
    int[] order = new int[items.length];
    for (int k = 0; k < items.length; k++) {
      order[next[entityOf[k]]++] = k;
    }
    return order;
  }
}
