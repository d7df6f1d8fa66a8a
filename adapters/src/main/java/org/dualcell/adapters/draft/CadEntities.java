package org.dualcell.adapters.draft;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The CAD entities on which a file's nodes and elements lie. */
final class CadEntities {
  private record Entity(int dimension, int tag) {}

  /** By the first node of each run. */
  private final TreeMap<Integer, Entity> nodeRuns = new TreeMap<>();

  /** By dimension, the tag by the first element of each run. */
  private final List<TreeMap<Integer, Integer>> elementRuns =
      Stream.generate(TreeMap<Integer, Integer>::new).limit(4).toList();

  private final int[] currentTags = {-1, -1, -1, -1};

  /** The tags of the entities, of one dimension more, that each one bounds. */
  private final Map<Entity, Set<Integer>> bounds = new HashMap<>();

  private int firstDimension = -1;

  /** Says that the nodes from one on lie on an entity. */
  void nodesOn(int firstNode, int dimension, int tag) {
    nodeRuns.put(firstNode, new Entity(dimension, tag));
  }

  /** Says that the elements of a dimension, from one on, belong to an entity; 0 for none. */
  void elementsOf(int dimension, int firstElement, int tag) {
    if (tag != currentTags[dimension]) {
      currentTags[dimension] = tag;
      elementRuns.get(dimension).put(firstElement, tag);
      firstDimension = firstDimension < 0 ? dimension : firstDimension;
    }
  }

  void bounded(int dimension, int tag, int by) {
    bounds.computeIfAbsent(new Entity(dimension - 1, by), unused -> new HashSet<>()).add(tag);
  }

  /** Whether the file has entities at all. */
  boolean present() {
    return firstDimension >= 0;
  }

  /** Whether nodes are listed by the curves and surfaces on which they lie, as a mesher does. */
  boolean classified(int dimension) {
    return nodeRuns.values().stream().anyMatch(entity -> entity.dimension < dimension);
  }

  /**
   * Whether the entities of listed facets are those of a CAD model. A converter makes one of each
   * group instead, and shows itself by leaving nodes unclassified or listing the cells first.
   */
  boolean genuine(int dimension) {
    return nodeRuns.isEmpty() ? firstDimension < dimension : classified(dimension);
  }

  /** The entity of an element; 0 if there is none. */
  int ofElement(int dimension, int element) {
    Map.Entry<Integer, Integer> run = elementRuns.get(dimension).floorEntry(element);
    return run == null ? 0 : Math.max(0, run.getValue());
  }

  boolean isCorner(int node) {
    return entityOf(node).dimension == 0;
  }

  /** The only entity of a dimension that holds all these nodes, on its boundary too; else 0. */
  int holding(int dimension, int[] nodes) {
    Set<Integer> common = new HashSet<>(above(entityOf(nodes[0]), dimension));
    for (int node : nodes) {
      Entity entity = entityOf(node);
      if (entity.dimension == dimension) {
        return Math.max(0, entity.tag);
      }
      common.retainAll(above(entity, dimension));
    }
    return common.size() == 1 ? Math.max(0, common.iterator().next()) : 0;
  }

  private Entity entityOf(int node) {
    Map.Entry<Integer, Entity> run = nodeRuns.floorEntry(node);
    return run == null ? new Entity(3, 0) : run.getValue();
  }

  private Set<Integer> above(Entity entity, int dimension) {
    if (entity.dimension >= dimension) {
      return entity.dimension == dimension ? Set.of(entity.tag) : Set.of();
    }
    Set<Integer> tags = new HashSet<>();
    for (int tag : bounds.getOrDefault(entity, Set.of())) {
      tags.addAll(above(new Entity(entity.dimension + 1, tag), dimension));
    }
    return tags;
  }
}
