package org.dualcell.engine.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Condition;
import org.dualcell.Field;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Part;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.law.Term;

/** Which entry claims each boundary facet of the first mesh. */
final class BoundaryClaims {

  private final Mesh mesh;
  private final List<Problem.Boundary> entries;
  private final BoundaryEntry[] claims;
  final Mortars mortars = new Mortars();

  BoundaryClaims(Study study, Mesh mesh, List<Parts.Inner> interfaces, Consumer<String> warnings) {
    Problem problem = study.problem();
    this.mesh = mesh;
    entries =
        problem.boundaries().isEmpty()
            ? List.of(
                new Problem.Boundary(
                    Problem.DEFAULT,
                    null,
                    study.get(Setting.TIME).isPresent() && Contents.immobile(problem)
                        ? Condition.flux(0)
                        : Condition.value(0)))
            : problem.boundaries().stream()
                .sorted(Comparator.comparing(BoundaryClaims::isDefault))
                .toList();
    claims = new BoundaryEntry[mesh.boundaryFacetCount()];
    take(Axis.facets(mesh, Axis.revolution(study).radial()), BoundaryEntry.AXIS);

    for (int k = 0; k < interfaces.size(); k++) {
      claim(interfaces.get(k), k - interfaces.size(), problem, warnings);
    }
    int[][] claimed = new int[entries.size()][];
    for (int rank = 0; rank < entries.size(); rank++) {
      claimed[rank] = claim(rank, warnings);
    }
    for (int rank = 0; rank < entries.size(); rank++) {
      if (entries.get(rank).condition() instanceof Condition.Periodic period) {
        pair(rank, period, claimed);
      }
    }
    requireCovered();
  }

  private static boolean isDefault(Problem.Boundary entry) {
    return entry.where() == null && entry.part().equals(Problem.DEFAULT);
  }

  /** Gives an entry those of some facets that have none yet, and returns them. */
  private int[] take(int[] facets, BoundaryEntry entry) {
    int[] free = Arrays.stream(facets).filter(facet -> claims[facet] == null).toArray();
    Arrays.stream(free).forEach(facet -> claims[facet] = entry);
    return free;
  }

  private int[] facets(IntPredicate chosen) {
    return IntStream.range(0, claims.length).filter(chosen).toArray();
  }

  private void claim(Parts.Inner inner, int rank, Problem problem, Consumer<String> warnings) {
    Problem.Interface entry = inner.entry();
    boolean mortared =
        entry.condition() instanceof Condition.Contact
            || entry.condition() instanceof Condition.Sheet;
    if (!mortared && !(entry.condition() instanceof Condition.Value)) {
      throw new InputException(
          inner.subject(), "an interface takes a contact, a sheet or a value; give one of those");
    }
    int[] facets = facets(tagged(entry.part(), inner.subject(), List.of()));
    if (facets.length == 0) {
      throw new InputException(
          inner.subject(), "'" + entry.part() + "' holds no facet; choose another part");
    }
    List<Integer> side =
        problem
            .side(entry.part())
            .or(() -> entry.between().stream().findFirst())
            .map(region -> Parts.region(mesh, region, inner.subject() + ".side"))
            .orElse(List.of());
    int[] free = take(facets, new BoundaryEntry(rank, entry.part(), true, entry.condition(), side));
    if (free.length == 0 && problem.interfaces().contains(entry)) {
      warnings.accept(
          "the interface entry '"
              + entry.part()
              + "' has no effect: earlier ones claim all its facets");
    }
    if (mortared) {
      mortars.addInterface(inner.subject(), free);
    }
  }

  /** The entry of a periodic entry's other part, if that has one; else -1. */
  private int partner(Condition.Periodic period) {
    return entries.stream().map(Problem.Boundary::part).toList().indexOf(period.other());
  }

  private void pair(int rank, Condition.Periodic period, int[][] claimed) {
    String name = entries.get(rank).part();
    String subject = "boundary." + name + ".periodic";
    int partner = partner(period);
    if (partner >= 0
        && (partner == rank
            || !(entries.get(partner).condition() instanceof Condition.Periodic back)
            || !back.other().equals(name)
            || Stream.of(period, back).noneMatch(own -> Term.of(subject, own.jump()).vanishes()))) {
      throw new InputException(
          subject,
          "this entry covers '"
              + period.other()
              + "' too, which has a condition or a jump of its own; remove that");
    }
    if (partner < rank) {
      int[] others =
          partner >= 0
              ? claimed[partner]
              : facets(
                  facet ->
                      claims[facet] != null
                          && claims[facet].rank() == rank
                          && !claims[facet].name().equals(name));
      mortars.addPeriod(subject, mesh, claimed[rank], others);
    }
  }

  private int[] claim(int rank, Consumer<String> warnings) {
    Problem.Boundary entry = entries.get(rank);
    String subject = "boundary." + entry.part();
    if (entry.condition() instanceof Condition.Contact
        || entry.condition() instanceof Condition.Sheet) {
      throw new InputException(
          subject, "a contact or a sheet lies between two sides; give it as an interface");
    }
    Problem.Where where = entry.where();
    IntPredicate chosen =
        where != null
            ? new FacetChoice(mesh, where)
            : isDefault(entry)
                ? facet -> true
                : tagged(entry.part(), subject, List.of(Problem.DEFAULT));
    int[] facets = facets(chosen);
    if (facets.length == 0) {
      throw new InputException(
          subject,
          "'"
              + entry.part()
              + "' holds no facet of the boundary; "
              + (where == null
                  ? "conditions apply only to the boundary, not inside the mesh; there, give an"
                      + " interface"
                  : "its test must hold at the midpoints of facets, so allow for rounding, as in x"
                      + " > 0.999"));
    }
    int[] free = Arrays.stream(facets).filter(facet -> claims[facet] == null).toArray();
    boolean repeated =
        entries.subList(0, rank).stream().anyMatch(earlier -> earlier.part().equals(entry.part()));
    if (free.length == 0 && repeated) {
      warnings.accept(
          "the boundary entry '"
              + entry.part()
              + "' is given twice, and only the first counts; remove one");
    } else if (free.length == 0 && !isDefault(entry)) {
      warnings.accept(
          "the boundary entry '"
              + entry.part()
              + "' has no effect: "
              + (claims[facets[0]].equals(BoundaryEntry.AXIS)
                  ? "the axis needs no condition"
                  : "earlier ones claim all its facets"));
    }
    if (where != null
        && new FacetChoice(mesh, where).cutsAny(facets(facet -> claims[facet] == null))) {
      warnings.accept(
          "the test of the boundary entry '"
              + entry.part()
              + "' changes within a facet; facets of the first mesh are taken whole, so put a"
              + " vertex where the part ends");
    }
    take(free, new BoundaryEntry(rank, entry.part(), entry.condition()));
    if (entry.condition() instanceof Condition.Periodic period && partner(period) < 0) {
      take(
          facets(tagged(period.other(), subject + ".periodic", List.of())),
          new BoundaryEntry(
              rank, period.other(), new Condition.Periodic(entry.part(), Field.constant(0))));
    }
    return free;
  }

  private IntPredicate tagged(String label, String subject, List<String> others) {
    List<Integer> tags = Parts.find(mesh.boundaries(), "boundary part", label, others, subject);
    return facet -> Parts.meet(mesh.facetTags(facet), tags);
  }

  private void requireCovered() {
    int[] bare = IntStream.range(0, claims.length).filter(facet -> claims[facet] == null).toArray();
    if (bare.length == 0) {
      return;
    }
    List<String> names = new ArrayList<>();
    for (Part part : mesh.boundaries()) {
      if (Arrays.stream(bare).anyMatch(facet -> mesh.facetTags(facet).contains(part.tag()))) {
        names.add("'" + part.label() + "'");
      }
    }
    Arrays.stream(bare)
        .filter(facet -> mesh.facetTags(facet).isEmpty())
        .findFirst()
        .ifPresent(
            facet ->
                names.add(
                    "untagged facets, such as the one at "
                        + Arrays.stream(FacetChoice.point(mesh, facet, 0, 0))
                            .limit(mesh.dimension())
                            .mapToObj(Places::brief)
                            .collect(Collectors.joining(", ", "(", ")"))));
    throw new InputException(
        "boundary",
        "no boundary condition covers "
            + String.join(", ", names)
            + "; add one for each, or boundary.default for all the rest");
  }

  BoundaryEntry at(int facet) {
    return claims[facet];
  }

  /** The names of the entries that define a part of their own, by a test or as the rest. */
  List<String> ownNames() {
    return entries.stream()
        .filter(entry -> entry.where() != null || isDefault(entry))
        .map(Problem.Boundary::part)
        .toList();
  }

  /** The first mesh's facets, interior ones too, of such an entry or else of a part of the mesh. */
  IntPredicate part(String label, String subject) {
    return ownNames().contains(label)
        ? facet -> facet < claims.length && claims[facet].name().equals(label)
        : tagged(label, subject, ownNames());
  }
}
