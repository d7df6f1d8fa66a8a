package org.dualcell.engine.physics;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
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

  Materials(Problem problem, Mesh mesh) {
    this.problem = problem;
    this.dimension = mesh.dimension();
    for (Problem.Region region : problem.regions()) {
      regionTags.add(Parts.region(mesh, region.part(), subject(region)));
    }
  }

  private static String subject(Problem.Region region) {
    return (region.simplified() ? "simplified.region." : "region.") + region.part();
  }

  /** Each cell's material; the predicate takes the mesh's numbers. */
  @SuppressWarnings("ReferenceEquality") // neighbours mostly share one list, which spares a look-up
  Material[] assign(Grid grid, IntPredicate isAccurate) {
    Material[] materials = new Material[grid.cellCount];
    List<Integer> lastTags = null;
    boolean lastExact = false;
    for (int cell = 0; cell < materials.length; cell++) {
      List<Integer> tags = grid.mesh.cellTags(grid.meshCell[cell]);
      boolean exact = isAccurate.test(grid.meshCell[cell]);
      materials[cell] =
          tags == lastTags && exact == lastExact
              ? materials[cell - 1]
              : (exact ? accurate : simplified).computeIfAbsent(tags, key -> create(key, exact));
      lastTags = tags;
      lastExact = exact;
    }
    return materials;
  }

  /** The accurate model's material for some region tags. */
  Material accurate(List<Integer> tags) {
    return accurate.computeIfAbsent(tags, key -> create(key, true));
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
