package org.dualcell.engine.problem;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.dualcell.Equation;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Study;
import org.dualcell.engine.law.Environment;

/**
 * A problem with its names resolved against the first mesh, ready to be posed on any refinement.
 */
public final class BoundProblem {
  /** Supplies the inputs of its functions. */
  public final Inputs inputs;

  final Problem problem;
  final Optional<Carrier> carrier;
  final BoundaryClaims claims;

  /** By region entry. */
  final List<List<Integer>> regionTags;

  private final Laws lasting;

  /**
   * Resolves a study's regions and entries on its mesh, which has been cut along these interfaces.
   *
   * @param upstream the places of the fields that its problem may name
   * @throws InputException if one is unknown, or the boundary is not covered
   */
  public BoundProblem(
      Study study,
      Mesh mesh,
      List<Parts.Inner> interfaces,
      Map<String, Integer> upstream,
      Optional<Carrier> carrier,
      Consumer<String> warnings) {
    this.carrier = carrier;
    problem = study.problem();
    inputs = new Inputs(study, upstream);
    regionTags =
        problem.regions().stream()
            .map(region -> Parts.region(mesh, region.part(), Contents.subject(region)))
            .toList();
    warnOfRepeatedRegions(warnings);
    claims = new BoundaryClaims(study, mesh, interfaces, warnings);
    lasting = new Laws(this, null);
  }

  /** Two entries for one region add up, but for the terms that both set. */
  private void warnOfRepeatedRegions(Consumer<String> warnings) {
    Set<List<Object>> seen = new HashSet<>();
    for (int k = 0; k < regionTags.size(); k++) {
      Problem.Region region = problem.regions().get(k);
      for (Equation.Term term : Equation.Term.values()) {
        if (!region.equation().get(term).isEmpty()
            && !seen.add(List.of(regionTags.get(k), region.simplified(), term))) {
          warnings.accept(
              "the region '"
                  + region.part()
                  + "' is given its "
                  + Contents.key(term)
                  + " twice, and only the first counts; remove one");
        }
      }
    }
  }

  /** Finds which facets of the first mesh face each other, for a run that begins on a later one. */
  public void settle(LevelMesh first) {
    claims.mortars.on(first);
  }

  /**
   * The problem on a level. Unless it has been settled, the first must be that of the first mesh.
   *
   * @param accurate which cells, by the mesh's numbers, use the accurate model
   */
  public Model pose(LevelMesh level, IntPredicate accurate, Environment environment) {
    return new Model(this, level, accurate, claims.mortars.on(level), environment);
  }

  /** The accurate problem on the level of another, which has the same parts. */
  public Model poseLike(Model other, Environment environment) {
    return new Model(this, other.level, cell -> true, other.mortars, environment);
  }

  Laws laws(LevelMesh level) {
    return inputs.readsMeasure() ? new Laws(this, level) : lasting;
  }

  /** Whether a facet of the first mesh is a side of an interface. */
  public boolean inner(int facet) {
    return claims.at(facet).inner();
  }

  /** The first mesh's facets, interior ones too, of a boundary entry or of a part of the mesh. */
  public IntPredicate facetsOf(String label, String subject) {
    return claims.part(label, subject);
  }
}
