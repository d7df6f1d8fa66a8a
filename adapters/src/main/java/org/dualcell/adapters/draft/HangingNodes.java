package org.dualcell.adapters.draft;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.adapters.draft.Overlaps.Touch;

/**
 * Makes a mesh conforming where outer facets lie on each other, unless they are the sides of a
 * slit.
 */
final class HangingNodes {
  private HangingNodes() {}

  /** The skin of the conforming mesh. If all is to be merged, no slit stays. */
  static Skin conform(Mesh mesh, RawMesh raw, MeshDraft draft, boolean merge) {
    Skin skin = new Skin(mesh);
    BitSet hanging = new BitSet();
    Overlaps overlaps = new Overlaps(skin, hanging);
    if (overlaps.touches.isEmpty()) {
      return skin;
    }
    IntPredicate slit = merge ? vertex -> false : slits(skin, overlaps);
    Map<Boolean, List<Touch>> joined =
        overlaps.touches.stream()
            .collect(
                Collectors.partitioningBy(
                    touch -> touch.hangs() || !slit.test(skin.vertices(touch.facet())[0])));
    joined.getOrDefault(false, List.of()).stream()
        .findFirst()
        .ifPresent(
            touch ->
                draft.warn(
                    "cells touch without being joined, as near "
                        + skin.place(touch.facet())
                        + ", so nothing flows between them; unless this is a slit, "
                        + MeshDefects.MERGE));
    List<Touch> touches = joined.getOrDefault(true, List.of());
    if (touches.isEmpty()) {
      return skin;
    }
    Overlay overlay = new Overlay(skin, raw, touches);
    raw.split(overlay::cell, overlay::facet);
    Skin mended = new Skin(raw.build());
    for (int facet : new Overlaps(mended, hanging).wedges) {
      if (Arrays.stream(mended.vertices(facet))
          .noneMatch(vertex -> vertex < mesh.vertexCount() && slit.test(vertex))) {
        throw Overlay.refusal(mended, facet);
      }
    }
    draft.note(
        "the mesh has hanging nodes, and was made conforming, which adds "
            + (mended.mesh.cellCount() - mesh.cellCount())
            + " cells and "
            + raw.added.size()
            + " vertices");
    return mended;
  }

  /** Whether any outer facets lie on each other. */
  static boolean mayHang(Skin skin) {
    return !new Overlaps(skin, new BitSet()).touches.isEmpty();
  }

  /** An overlap is a slit if it holds coincident vertices, or its sides are named apart. */
  private static IntPredicate slits(Skin skin, Overlaps overlaps) {
    int[] twins = skin.twins(Overlaps.EXACT);
    int[] parent = twins.clone();
    BitSet marked = new BitSet();
    IntStream.range(0, twins.length).filter(vertex -> twins[vertex] != vertex).forEach(marked::set);
    for (Touch touch : overlaps.touches) {
      if (!touch.hangs()) {
        int vertex = skin.vertices(touch.facet())[0];
        IntStream.concat(
                IntStream.of(skin.vertices(touch.facet())),
                IntStream.of(skin.vertices(touch.other())))
            .forEach(corner -> Coincidences.join(parent, corner, vertex));
        List<Integer> one = skin.mesh.facetTags(touch.facet());
        List<Integer> other = skin.mesh.facetTags(touch.other());
        marked.set(
            vertex,
            marked.get(vertex) || (!one.isEmpty() && !other.isEmpty() && !one.equals(other)));
      }
    }
    BitSet roots = new BitSet();
    marked.stream().forEach(vertex -> roots.set(Coincidences.root(parent, vertex)));
    return vertex -> roots.get(Coincidences.root(parent, vertex));
  }
}
