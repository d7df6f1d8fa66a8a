package org.dualcell.adapters.gmsh;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** The entities, nodes and elements of MSH 4.0 and 4.1, where entities carry the groups. */
final class Version4Layout implements GmshReader.Layout {
  private final GmshInput input;

  /** Version 4.1, rather than 4.0. */
  private final boolean current;

  private final Map<Entity, List<Integer>> groups = new HashMap<>();

  /** The CAD entity of which each entity of a partition is a piece. */
  private final Map<Entity, Entity> parents = new HashMap<>();

  private record Entity(int dimension, int tag) {}

  /** Reads a block, given its entity, its kind (parametric or not, or a type) and its length. */
  private interface BlockReader {
    void read(Entity entity, int kind, int count) throws IOException;
  }

  Version4Layout(GmshInput input, boolean current) {
    this.input = input;
    this.current = current;
  }

  @Override
  public boolean read(String section) throws IOException {
    switch (section) {
      case "Entities" -> readEntities(false);
      case "PartitionedEntities" -> readEntities(true);
      case "Nodes" -> readBlocks("nodes", this::readNodes);
      case "Elements" -> readBlocks("elements", this::readElements);
      default -> {
        return false;
      }
    }
    return true;
  }

  private void readEntities(boolean partitioned) throws IOException {
    input.startData();
    if (partitioned) {
      input.number(current);
      for (int ghosts = input.checked(input.number(current)); ghosts > 0; ghosts--) {
        input.skipIntegers(2);
      }
    }
    int[] counts = {input.count(), input.count(), input.count(), input.count()};
    for (int dimension = 0; dimension <= 3; dimension++) {
      for (int entity = 0; entity < counts[dimension]; entity++) {
        readEntity(dimension, partitioned);
      }
    }
  }

  private void readEntity(int dimension, boolean partitioned) throws IOException {
    Entity entity = new Entity(dimension, input.integer());
    List<Integer> tags = groupsOf(entity);
    int parentDimension = dimension;
    if (partitioned) {
      parentDimension = input.integer();
      parents.put(entity, new Entity(parentDimension, input.integer()));
      input.skipIntegers(input.checked(input.number(current)));
    }
    input.skipReals(dimension == 0 && current ? 3 : 6);
    for (int left = input.count(); left > 0; left--) {
      int tag = Math.abs(input.integer());
      // The seam between partitions repeats the tags of its parent, which mean other groups here.
      if (tag != 0 && parentDimension == dimension) {
        tags.add(tag);
      }
    }
    for (int left = dimension > 0 ? input.count() : 0; left > 0; left--) {
      int bound = Math.abs(input.integer());
      if (!partitioned) {
        input.draft.bounded(dimension, entity.tag, bound);
      }
    }
  }

  private void readBlocks(String what, BlockReader reader) throws IOException {
    input.startData();
    int blocks = input.count();
    int claimed = input.count();
    if (current) {
      input.number(true);
      input.number(true);
    }
    long found = 0;
    for (int block = 0; block < blocks; block++) {
      int first = input.integer();
      int second = input.integer();
      int kind = input.integer();
      int count = input.count();
      reader.read(
          new Entity(input.dimension(current ? first : second), current ? second : first),
          kind,
          count);
      found += count;
    }
    if (found != claimed) {
      throw input.fault(
          "the section claims "
              + claimed
              + " "
              + what
              + " but holds "
              + found
              + "; correct the count or export the mesh again");
    }
  }

  private void readNodes(Entity entity, int parametric, int count) throws IOException {
    Entity whole = parents.getOrDefault(entity, entity);
    input.draft.nodesOn(whole.dimension, whole.tag);
    LongStream.Builder listed = LongStream.builder();
    for (int node = 0; current && node < count; node++) {
      listed.add(input.number(true));
    }
    long[] numbers = listed.build().toArray();
    for (int node = 0; node < count; node++) {
      input.node(current ? numbers[node] : input.number(false));
      input.skipReals(parametric == 0 ? 0 : entity.dimension);
    }
  }

  private void readElements(Entity entity, int code, int count) throws IOException {
    ElementType type = input.type(code);
    Entity whole = parents.getOrDefault(entity, entity);
    input.draft.elementsOf(
        type.shape().dimension(), whole.dimension == entity.dimension ? whole.tag : 0);
    List<Integer> tags = groupsOf(entity);
    for (int element = 0; element < count; element++) {
      input.element(type, input.number(current), tags, current);
    }
  }

  private List<Integer> groupsOf(Entity entity) {
    return groups.computeIfAbsent(entity, unused -> new ArrayList<>());
  }
}
