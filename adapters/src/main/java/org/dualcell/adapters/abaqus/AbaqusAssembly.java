package org.dualcell.adapters.abaqus;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dualcell.adapters.draft.DraftSet;
import org.dualcell.adapters.draft.ElementShape;
import org.dualcell.adapters.draft.MeshDraft;

/** Places the instances of a model in a draft, with their sets and surfaces. */
final class AbaqusAssembly {
  /** Abaqus numbers below this. Each further instance adds it to its numbers. */
  static final long LABELS = 1_000_000_000;

  private final MeshDraft draft;
  private final List<Scope.Instance> instances;
  private final Map<String, Long> offsets = new HashMap<>();

  /** The blocks of elements, by the position of their first one. */
  private final TreeMap<Integer, Block> blocks = new TreeMap<>();

  private final LongStream.Builder nodeNumbers = LongStream.builder();
  private final LongStream.Builder elementNumbers = LongStream.builder();
  private final Set<String> modelNames = new HashSet<>();
  private int elementCount;
  private long lastFacet;

  private record Block(Scope.Elements elements, long offset) {}

  /** The model's own nodes come last, so that those of a single instance keep their numbers. */
  AbaqusAssembly(MeshDraft draft, Scope model, List<Scope.Instance> instances) {
    this.draft = draft;
    model.sets.forEach(set -> modelNames.add(AbaqusLines.key(set.name())));
    model.surfaces.forEach(surface -> modelNames.add(AbaqusLines.key(surface.card().get("NAME"))));
    this.instances =
        Stream.concat(
                instances.stream(), Stream.of(new Scope.Instance("", List.of(model), List.of())))
            .toList();
  }

  private static String prefix(Scope.Instance instance) {
    return instance.name().isEmpty() ? "" : instance.name() + ".";
  }

  void fill() {
    for (int k = 0; k < instances.size(); k++) {
      Scope.Instance instance = instances.get(k);
      long offset = k * LABELS;
      offsets.put(AbaqusLines.key(prefix(instance)), offset);
      instance
          .scopes()
          .forEach(scope -> scope.nodes.forEach(block -> addNodes(block, instance, offset)));
      instance
          .scopes()
          .forEach(scope -> scope.elements.forEach(block -> addElements(block, instance, offset)));
    }
    AbaqusSets nodes = new AbaqusSets(nodeNumbers.build().toArray(), offsets);
    AbaqusSets elements = new AbaqusSets(elementNumbers.build().toArray(), offsets);
    forScopes(
        (scope, prefix) ->
            scope.sets.forEach(set -> (set.nodes() ? nodes : elements).add(set, prefix)));
    forScopes(
        (scope, prefix) ->
            scope.surfaces.forEach(surface -> addSurface(surface, prefix, nodes, elements)));
    for (AbaqusSets sets : List.of(elements, nodes)) {
      for (AbaqusSets.Entry entry : sets.all()) {
        Scope.Members members = entry.members();
        if (!members.card().has("INTERNAL")
            && !(members.card().has("MATERIAL")
                && sets.has(entry.prefix() + members.card().get("MATERIAL")))) {
          // A material is one region in whatever instances, unless a set has its name.
          DraftSet set =
              members.card().has("MATERIAL")
                  ? draft.set(members.card().get("MATERIAL"), 0)
                  : set(entry.prefix(), members.name());
          sets.find(members.name(), entry.prefix(), members.card()).stream()
              .mapToLong(sets::number)
              .forEach(members.nodes() ? set::node : set::element);
        }
      }
    }
  }

  private void forScopes(BiConsumer<Scope, String> action) {
    instances.forEach(
        instance -> instance.scopes().forEach(scope -> action.accept(scope, prefix(instance))));
  }

  /** The sets of an only instance need no prefix, unless the model has one of that name too. */
  private DraftSet set(String prefix, String name) {
    return draft.set(
        instances.size() > 2 || modelNames.contains(AbaqusLines.key(name)) ? prefix + name : name,
        0);
  }

  private void addNodes(Scope.Nodes block, Scope.Instance instance, long offset) {
    for (int node = 0; node < block.numbers().length; node++) {
      double[] point = instance.place(block.positions(), node);
      draft.node(offset + block.numbers()[node], point[0], point[1], point[2], block.card());
      nodeNumbers.add(offset + block.numbers()[node]);
    }
  }

  private void addElements(Scope.Elements block, Scope.Instance instance, long offset) {
    ElementKind kind = block.kind();
    blocks.put(elementCount, new Block(block, offset));
    long[] nodes = new long[kind.nodes()];
    for (int row = 0; row < block.rows().length; row += nodes.length + 1) {
      for (int k = 0; k < nodes.length; k++) {
        // A line of three nodes lists its middle second.
        nodes[k] =
            offset
                + block
                    .rows()[
                    row
                        + 1
                        + (kind.shape() == ElementShape.LINE && nodes.length == 3
                            ? (3 - k) % 3
                            : k)];
      }
      long number = offset + block.rows()[row];
      draft.element(kind.shape(), nodes.length, number, List.of(), nodes, block.card());
      elementNumbers.add(number);
      elementCount++;
      if (instances.size() > 2 && !instance.name().isEmpty()) {
        draft.set(instance.name(), 0).element(number);
      }
    }
  }

  private void addSurface(
      Scope.Surface surface, String prefix, AbaqusSets nodes, AbaqusSets elements) {
    Scope.Card card = surface.card();
    DraftSet set = set(prefix, card.get("NAME"));
    for (List<String> row : surface.rows()) {
      String face = row.size() > 1 ? AbaqusLines.key(row.get(1)) : "";
      if (AbaqusLines.key(card.get("TYPE")).equals("NODE")) {
        nodes.find(row.get(0), prefix, card).stream().mapToLong(nodes::number).forEach(set::node);
      } else {
        for (int element : elements.find(row.get(0), prefix, card).stream().toArray()) {
          int side = blocks.floorEntry(element).getValue().elements.kind().side(face);
          if (side > 0) {
            set.element(addFace(element, side, card));
          } else {
            set.skinOf(elements.number(element));
          }
        }
      }
    }
  }

  /** Adds a face of an element as a facet, and returns the negative number that it gets. */
  private long addFace(int element, int face, Scope.Card card) {
    Map.Entry<Integer, Block> found = blocks.floorEntry(element);
    Block block = found.getValue();
    ElementKind kind = block.elements.kind();
    int row = (element - found.getKey()) * (kind.nodes() + 1);
    long[] nodes =
        Arrays.stream(kind.face(face))
            .mapToLong(corner -> block.offset + block.elements.rows()[row + 1 + corner])
            .toArray();
    if (nodes.length == 0) {
      throw card.fault(
          "element "
              + block.elements.rows()[row]
              + " lacks the face that is named for it; correct the surface");
    }
    draft.element(
        nodes.length == 4 ? ElementShape.QUADRILATERAL : ElementShape.simplex(nodes.length - 1),
        --lastFacet,
        List.of(),
        nodes,
        card);
    return lastFacet;
  }
}
