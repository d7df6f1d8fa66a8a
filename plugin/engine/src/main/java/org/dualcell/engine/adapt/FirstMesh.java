package org.dualcell.engine.adapt;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Spelling;
import org.dualcell.Study;
import org.dualcell.engine.problem.Contents;
import org.dualcell.engine.problem.Parts;
import org.dualcell.engine.refine.LineFitter;
import org.dualcell.engine.refine.MeshCut;

/** Makes the mesh on which a run starts: the study's, cut open along its interfaces. */
final class FirstMesh {
  private FirstMesh() {}

  static MeshCut of(Study study, List<Parts.Inner> interfaces, Consumer<String> warnings) {
    Mesh mesh = study.mesh();
    Set<Integer> tags = new HashSet<>();
    for (Parts.Inner inner : interfaces) {
      Problem.Interface entry = inner.entry();
      if (!entry.between().isEmpty()) {
        mesh = withPart(mesh, entry, inner.subject());
      }
      tags.addAll(Parts.inner(mesh, entry.part(), inner.subject()));
    }
    MeshCut cut = MeshCut.along(mesh, tags);
    if (cut.roundRim()) {
      warnings.accept(
          "an interface ends inside the domain along a rim that looks curved. That rim is taken as"
              + " the polygon that the mesh has, and the error of that is not estimated; to have it"
              + " followed, let the surface go on beyond it as another part, or mesh it finely");
    }
    return mesh.dimension() == 1 ? LineFitter.fit(cut, switches(study)) : cut;
  }

  private static List<Field> switches(Study study) {
    return Contents.all(study.problem())
        .flatMap(Contents::equations)
        .flatMap(
            equation ->
                Stream.of(Equation.Term.values()).flatMap(term -> equation.get(term).stream()))
        .flatMap(function -> Stream.concat(function.switches().stream(), function.kinks().stream()))
        .toList();
  }

  private static Mesh withPart(Mesh mesh, Problem.Interface entry, String subject) {
    List<IntPredicate> regions =
        entry.between().stream()
            .map(region -> Parts.region(mesh, region, subject + ".between"))
            .<IntPredicate>map(own -> cell -> Parts.meet(mesh.cellTags(cell), own))
            .toList();
    Mesh tagged = MeshCut.withPart(mesh, entry.part(), regions.get(0), regions.get(1));
    int tag = tagged.boundaries().get(tagged.boundaries().size() - 1).tag();
    boolean found =
        IntStream.range(0, tagged.facetCount())
            .anyMatch(facet -> tagged.facetTags(facet).contains(tag));
    // A mesh that an earlier run has written has the part, and is cut there.
    boolean known =
        mesh.boundaries().stream()
            .anyMatch(
                part -> part.name().equals(Spelling.among(entry.part(), List.of(part.name()))));
    if (found == known) {
      throw new InputException(
          subject + ".between",
          known
              ? "the mesh has a part '"
                  + entry.part()
                  + "' already; remove between, or choose another name"
              : "the two regions share no facet. If they are meshed apart, put the touching facets"
                  + " of both into one part of the mesh, and name that");
    }
    return known ? mesh : tagged;
  }
}
