package org.dualcell.engine.physics;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.engine.geometry.Grid;

/** The material of each set of region tags, in the accurate and in the simplified model. */
final class Materials {
  private final Problem problem;
  private final int dimension;
  private final List<List<Integer>> regionTags = new ArrayList<>();
  private final Map<List<Integer>, Material> accurate = new HashMap<>();
  private final Map<List<Integer>, Material> simplified = new HashMap<>();

  private final Map<Zoned, Material> zoned = new HashMap<>();
  private final InputValues inputs;

  private record Zoned(Material material, int zone) {}

  Materials(Problem problem, Mesh mesh, InputValues inputs) {
    this.inputs = inputs;
    this.problem = problem;
    this.dimension = mesh.dimension();
    for (Problem.Region region : problem.regions()) {
      regionTags.add(Parts.region(mesh, region.part(), subject(region)));
    }
  }

  private static String subject(Problem.Region region) {
    return (region.simplified() ? "simplified.region." : "region.") + region.part();
  }

  /** Each cell's material; the predicate and the zones take the mesh's numbers. */
  @SuppressWarnings("ReferenceEquality") // neighbours mostly share one list, which spares a look-up
  Material[] assign(Grid grid, IntPredicate isAccurate, IntUnaryOperator zones) {
    Material[] materials = new Material[grid.cellCount];
    List<Integer> lastTags = null;
    boolean lastExact = false;
    int lastZone = 0;
    for (int cell = 0; cell < materials.length; cell++) {
      List<Integer> tags = grid.mesh.cellTags(grid.meshCell[cell]);
      boolean exact = isAccurate.test(grid.meshCell[cell]);
      int zone = zones.applyAsInt(grid.meshCell[cell]);
      materials[cell] =
          tags == lastTags && exact == lastExact && zone == lastZone
              ? materials[cell - 1]
              : of(tags, exact, zone);
      lastZone = zone;
      lastTags = tags;
      lastExact = exact;
    }
    return materials;
  }

  /** The accurate or the simplified model's material for some region tags, in a zone. */
  Material of(List<Integer> tags, boolean exact, int zone) {
    Material plain =
        (exact ? accurate : simplified).computeIfAbsent(tags, key -> create(key, exact));
    return zoned.computeIfAbsent(
        new Zoned(plain, zone),
        key ->
            plain.laws().stream().anyMatch(law -> law.reads(input -> true))
                ? new Material(term -> plain.law(term).in(inputs, zone, null), dimension)
                : plain);
  }

  private Material create(List<Integer> tags, boolean exact) {
    List<Material.Layer> layers = new ArrayList<>();
    if (!exact) {
      addRegions(layers, tags, true);
    }
    addRegions(layers, tags, false);
    if (!exact) {
      problem.simplified().ifPresent(terms -> layers.add(new Material.Layer("simplified", terms)));
    }
    layers.add(new Material.Layer("equation", problem.equation()));
    return new Material(layers, dimension);
  }

  private void addRegions(List<Material.Layer> layers, List<Integer> tags, boolean ofSimplified) {
    for (int k = 0; k < regionTags.size(); k++) {
      Problem.Region region = problem.regions().get(k);
      if (region.simplified() == ofSimplified && Parts.meet(tags, regionTags.get(k))) {
        layers.add(new Material.Layer(subject(region), region.equation()));
      }
    }
  }
}
