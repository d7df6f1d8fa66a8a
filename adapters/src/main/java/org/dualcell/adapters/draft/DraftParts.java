package org.dualcell.adapters.draft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dualcell.Mesh;
import org.dualcell.Part;

/** Turns a draft's groups, sets and array of tags into regions and boundary parts. */
final class DraftParts {
  private static final int MOST_LISTED = 10;

  private final MeshDraft draft;
  private final RawMesh raw;
  private final DraftCells cells;
  private final Elements facets;

  /** The vertex of a node by its place in the draft, or -1. */
  private final IntUnaryOperator vertexOf;

  private final Set<String> lost = new LinkedHashSet<>();
  private final List<Waiting> waiting = new ArrayList<>();

  /** A set whose facets are known only once the mesh's boundary is. */
  private record Waiting(DraftSet set, BitSet vertices, BitSet cells, int[] listed, boolean used) {}

  DraftParts(
      MeshDraft draft, RawMesh raw, DraftCells cells, Elements facets, IntUnaryOperator vertexOf) {
    this.draft = draft;
    this.raw = raw;
    this.cells = cells;
    this.facets = facets;
    this.vertexOf = vertexOf;
  }

  /** Gives the raw mesh its parts, and builds it. */
  Mesh build(String tagArray) {
    Optional<TagArray> array = TagArray.take(draft, tagArray);
    members(cells.elements, array, true)
        .forEach((tag, own) -> raw.regions.put(part(raw.dimension, tag), cells.piecesOf(own)));
    members(facets, array, false)
        .forEach((tag, own) -> raw.boundaries.put(part(raw.dimension - 1, tag), vertices(own)));
    if (!draft.sets.isEmpty()) {
      NumberIndex cellIndex = NumberIndex.of(cells.elements.numbers());
      NumberIndex facetIndex = NumberIndex.of(facets.numbers());
      draft.sets.values().forEach(set -> addSet(set, cellIndex, facetIndex, tagArray.isEmpty()));
    }
    Mesh mesh = raw.build();
    if (draft.facetsStandTogether && !raw.strays.isEmpty()) {
      draft.warn(MeshDraft.STALE_FACETS);
      raw.boundaries.clear();
      mesh = raw.build();
    }
    int before = raw.boundaries.size();
    int[] owners = waiting.isEmpty() ? new int[0] : cells.owners();
    for (Waiting set : waiting) {
      addOuterFacets(set, mesh, owners);
    }
    noteLostGroups();
    return raw.boundaries.size() == before ? mesh : raw.build();
  }

  /** The elements of each tag. */
  private static Map<Integer, int[]> members(
      Elements elements, Optional<TagArray> array, boolean cells) {
    IntFunction<List<Integer>> tags =
        array.map(own -> own.tagsOf(elements, cells)).orElse(elements::groups);
    return Members.of(elements.count(), tags);
  }

  private int[] vertices(int[] listed) {
    return Arrays.stream(listed)
        .flatMap(facet -> Arrays.stream(facets.simplices(facet)))
        .map(vertexOf)
        .toArray();
  }

  private Part part(int dimension, int tag) {
    return new Part(tag, Objects.requireNonNullElse(draft.names.get(dimension).remove(tag), ""));
  }

  private void addSet(
      DraftSet set, NumberIndex cellIndex, NumberIndex facetIndex, boolean regions) {
    long[] elements = set.elements.build().toArray();
    long[] skins = set.skins.build().toArray();
    int[] own = cells.piecesOf(cellIndex.findAll(elements));
    int[] listed =
        vertices(
            facetIndex.findAll(
                LongStream.concat(LongStream.of(elements), LongStream.of(skins)).toArray()));
    if (own.length > 0 && regions) {
      add(raw.regions, set, own);
    }
    BitSet vertices = new BitSet();
    Arrays.stream(draft.nodes.findAll(set.nodes.build().toArray()))
        .map(vertexOf)
        .filter(vertex -> vertex >= 0)
        .forEach(vertices::set);
    int size = raw.dimension + 1;
    // Nodes that fill the set's cells, or the whole mesh, stand for no side.
    if (listed.length > 0
        || vertices.cardinality() == raw.coordinates.length / raw.dimension
        || (own.length > 0
            && Arrays.stream(own)
                .allMatch(
                    cell ->
                        Arrays.stream(raw.cells, size * cell, size * cell + size)
                            .allMatch(vertices::get)))) {
      vertices.clear();
    }
    BitSet skinned = new BitSet();
    Arrays.stream(cells.piecesOf(cellIndex.findAll(skins))).forEach(skinned::set);
    if (!vertices.isEmpty() || !skinned.isEmpty()) {
      waiting.add(new Waiting(set, vertices, skinned, listed, own.length > 0));
    } else if (listed.length > 0) {
      add(raw.boundaries, set, listed);
    } else if (own.length == 0) {
      lost.add(set.name);
    }
  }

  private void addOuterFacets(Waiting set, Mesh mesh, int[] owners) {
    IntFunction<IntStream> corners =
        facet -> IntStream.range(0, raw.dimension).map(k -> mesh.facetVertex(facet, k));
    int[] found =
        IntStream.concat(
                IntStream.of(set.listed),
                IntStream.range(0, mesh.boundaryFacetCount())
                    .filter(
                        facet ->
                            set.cells.get(mesh.facetCell(facet))
                                || (set.vertices.get(mesh.facetVertex(facet, 0))
                                    && wholeFace(
                                            corners.apply(facet).boxed().toList(),
                                            owners[mesh.facetCell(facet)])
                                        .stream()
                                        .allMatch(set.vertices::get)))
                    .flatMap(corners))
            .toArray();
    if (found.length > 0) {
      add(raw.boundaries, set.set, found);
    } else if (!set.used) {
      lost.add(set.set.name);
    }
  }

  /** The vertices of the face of an element that a facet is, or is half of. */
  private List<Integer> wholeFace(List<Integer> facet, int element) {
    return cells
        .faces(element)
        .map(nodes -> Arrays.stream(nodes).map(vertexOf).boxed().toList())
        .filter(face -> face.containsAll(facet))
        .findFirst()
        .orElse(facet);
  }

  private static void add(Map<Part, int[]> parts, DraftSet set, int[] members) {
    Set<Integer> taken = parts.keySet().stream().map(Part::tag).collect(Collectors.toSet());
    int tag = set.tag;
    for (int free = 1; tag == 0 || taken.contains(tag); free++) {
      tag = free;
    }
    parts.put(new Part(tag, set.name.equals(Integer.toString(tag)) ? "" : set.name), members);
  }

  private void noteLostGroups() {
    for (int low = 0; low < raw.dimension - 1; low++) {
      for (Elements.Kind kind : draft.elements.get(low).build().kinds()) {
        for (int tag : kind.groups()) {
          draft.names.get(low).putIfAbsent(tag, Integer.toString(tag));
        }
      }
    }
    draft.names.forEach(names -> lost.addAll(names.values()));
    lost.remove("");
    if (!lost.isEmpty()) {
      draft.note(
          "groups that hold neither cells nor facets were left out: "
              + lost.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
              + (lost.size() > MOST_LISTED ? ", ..." : ""));
    }
  }
}
