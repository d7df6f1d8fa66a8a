package org.dualcell.engine.physics;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dualcell.Equation;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Study;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.shape.Jumps;

/**
 * A problem with its names resolved against the first mesh, ready to be posed on any refinement.
 */
public final class BoundProblem {
  final Problem problem;
  final Materials materials;
  final BoundaryConditions walls;
  final RoughLaws rough = new RoughLaws();

  /** Supplies the inputs of its coefficients. */
  public final InputValues inputs;

  private final Map<List<Object>, BoundaryCondition> supplied = new HashMap<>();

  /**
   * Resolves a study's regions and entries on its mesh, which has been cut along these interfaces.
   *
   * @param upstream the fields that its problem names
   * @throws InputException if one is unknown, or the boundary is not covered
   */
  public BoundProblem(
      Study study,
      Mesh mesh,
      List<Parts.Inner> interfaces,
      Map<String, UpstreamField> upstream,
      Consumer<String> warnings) {
    problem = study.problem();
    inputs = new InputValues(study, upstream);
    materials = new Materials(problem, mesh, inputs);
    walls = new BoundaryConditions(study, mesh, interfaces, warnings);
  }

  /**
   * The problem on a grid; the first must be that of the first mesh.
   *
   * @param facetOrigins for each of its facets, the facet of the first mesh that holds it
   * @param accurate which cells, by the mesh's numbers, use the accurate model
   * @param zones by the same numbers, as {@link InputValues} defines them
   */
  public Model pose(
      Grid grid,
      CurvedCells maps,
      int[] facetOrigins,
      IntPredicate accurate,
      IntUnaryOperator zones) {
    return new Model(
        this, grid, maps, facetOrigins, accurate, zones, walls.seams.on(grid, maps, facetOrigins));
  }

  /** The accurate problem on the grid of another, which has the same parts. */
  public Model poseLike(Model other) {
    return other.rebound(this);
  }

  /** The wall of a facet of the first mesh, with the inputs of a zone and of a straight facet. */
  BoundaryCondition wall(int origin, int zone, Supplier<double[]> normal) {
    BoundaryCondition wall = walls.at(origin);
    if (wall.laws().stream().noneMatch(law -> law.reads(input -> true))) {
      return wall;
    }
    for (CoefficientTerm law :
        wall.seam() ? List.of(wall.contact(), wall.value()) : List.<CoefficientTerm>of()) {
      if (law.reads(
          input -> input instanceof Input.Upstream || input instanceof Input.UpstreamFlux)) {
        throw new InputException(
            law.subject(),
            "a contact's transfer and a period's jump cannot read upstream fields; use u, data or"
                + " parameters");
      }
    }
    double[] own =
        wall.laws().stream().anyMatch(law -> law.reads(Input.Normal.class::isInstance))
            ? normal.get()
            : new double[3];
    return supplied.computeIfAbsent(
        List.of(wall, zone, own[0], own[1], own[2]),
        key -> wall.map(law -> law.in(inputs, zone, wall.seam() ? null : () -> own)));
  }

  /** Whether a facet of the first mesh is a side of an interface. */
  public boolean inner(int facet) {
    return walls.at(facet).inner();
  }

  /** The first mesh's facets, interior ones too, of a boundary entry or of a part of the mesh. */
  public IntPredicate facetsOf(String label, String subject) {
    return walls.part(label, subject);
  }

  /**
   * The {@linkplain Jumps#fitted fitted} entries of the accurate model in each cell of a mesh, as
   * one law.
   */
  public IntFunction<CoefficientTerm> laws(Mesh mesh, IntUnaryOperator zones, boolean all) {
    Map<Material, CoefficientTerm> joined = new HashMap<>();
    return cell ->
        joined.computeIfAbsent(
            materials.of(mesh.cellTags(cell), true, zones.applyAsInt(cell)),
            material ->
                CoefficientTerm.of(
                    "equation",
                    Stream.of(Equation.Term.values())
                        .flatMap(
                            term ->
                                Arrays.stream(material.law(term).entries())
                                    .filter(entry -> Jumps.fitted(term, entry, all)))
                        .toList()));
  }
}
