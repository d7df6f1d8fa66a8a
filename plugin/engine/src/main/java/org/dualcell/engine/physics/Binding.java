package org.dualcell.engine.physics;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.dualcell.Equation;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.shape.CurvedCells;

/**
 * A problem with its names resolved against the first mesh, ready to be posed on any refinement.
 */
public final class Binding {
  final Problem problem;
  final Materials materials;
  final Walls walls;
  final RoughLaws rough = new RoughLaws();

  /**
   * Resolves the problem's regions and boundary entries.
   *
   * @throws InputException if one is unknown, or the boundary is not covered
   */
  public Binding(Problem problem, Mesh mesh, Consumer<String> warnings) {
    this.problem = problem;
    materials = new Materials(problem, mesh);
    walls = new Walls(problem, mesh, warnings);
  }

  /**
   * The problem on a grid.
   *
   * @param facetOrigins for each of its facets, the facet of the first mesh that holds it
   * @param accurate which cells, by the mesh's numbers, use the accurate model
   */
  public Model pose(Grid grid, CurvedCells maps, int[] facetOrigins, IntPredicate accurate) {
    return new Model(this, grid, maps, facetOrigins, accurate);
  }

  /** The first mesh's facets, interior ones too, of a boundary entry or of a part of the mesh. */
  public IntPredicate facetsOf(String label, String subject) {
    return walls.part(label, subject);
  }

  /** Some terms of the accurate model in each cell of a mesh, as one law. */
  public IntFunction<Law> laws(Mesh mesh, List<Equation.Term> terms) {
    Map<Material, Law> joined = new HashMap<>();
    return cell ->
        joined.computeIfAbsent(
            materials.accurate(mesh.cellTags(cell)),
            material ->
                Law.of(
                    "equation",
                    terms.stream()
                        .flatMap(term -> Arrays.stream(material.law(term).entries()))
                        .toList()));
  }
}
