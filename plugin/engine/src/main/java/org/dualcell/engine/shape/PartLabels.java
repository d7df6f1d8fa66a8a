package org.dualcell.engine.shape;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dualcell.Mesh;
import org.dualcell.Part;
import org.dualcell.ShapeSamples;

/** Names sampled facets by the parts of a mesh that lie on them. */
final class PartLabels {
  private final Mesh mesh;
  private final Map<Integer, Set<Integer>> boundaries = new HashMap<>();
  private final Map<Integer, Set<Integer>> regions = new HashMap<>();

  PartLabels(Mesh mesh, ShapeSamples samples) {
    this.mesh = mesh;
    int corners = mesh.dimension() + 1;
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      int side =
          Arrays.binarySearch(
              samples.sides(), mesh.facetCell(facet) * corners + mesh.facetCorner(facet));
      boundaries
          .computeIfAbsent(samples.origins()[side], unused -> new HashSet<>())
          .addAll(mesh.facetTags(facet));
    }
    for (int k = 0; k < samples.sides().length; k++) {
      int cell = samples.sides()[k] / corners;
      int across = mesh.neighbor(cell, samples.sides()[k] % corners);
      Set<Integer> tags = regions.computeIfAbsent(samples.origins()[k], unused -> new HashSet<>());
      tags.addAll(mesh.cellTags(cell));
      tags.addAll(mesh.cellTags(across < 0 ? cell : across));
    }
  }

  /** The boundary parts on some sampled facets, or else the regions beside them. */
  List<String> of(int[] facets) {
    List<String> parts = labels(mesh.boundaries(), boundaries, facets);
    return parts.isEmpty() ? labels(mesh.regions(), regions, facets) : parts;
  }

  private static List<String> labels(
      List<Part> parts, Map<Integer, Set<Integer>> tagsOf, int[] facets) {
    Set<Integer> tags = new HashSet<>();
    Arrays.stream(facets).forEach(facet -> tags.addAll(tagsOf.getOrDefault(facet, Set.of())));
    return parts.stream().filter(part -> tags.contains(part.tag())).map(Part::label).toList();
  }
}
