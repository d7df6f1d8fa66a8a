package org.dualcell.engine.physics;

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
import org.dualcell.Study;
import org.dualcell.engine.geometry.Places;

/** Which entry claims each boundary facet of the first mesh. */
final class BoundaryConditions {

  private final Mesh mesh;
  private final List<Problem.Boundary> entries;
  private final BoundaryCondition[] walls;
  final Seams seams = new Seams();

  BoundaryConditions(
      Study study, Mesh mesh, List<Parts.Inner> interfaces, Consumer<String> warnings) {
    Problem problem = study.problem();
    this.mesh = mesh;
    entries =
        problem.boundaries().isEmpty()
            ? List.of(new Problem.Boundary(Problem.DEFAULT, null, Condition.value(0)))
            : problem.boundaries().stream()
                .sorted(Comparator.comparing(BoundaryConditions::isDefault))
                .toList();
    walls = new BoundaryCondition[mesh.boundaryFacetCount()];
    take(Axis.facets(mesh, Axis.radial(study)), BoundaryCondition.AXIS);

    for (int k = 0; k < interfaces.size(); k++) {
      claim(interfaces.get(k), k - interfaces.size());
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

  /** Gives a wall to those of some facets that have none yet, and returns them. */
  private int[] take(int[] facets, BoundaryCondition wall) {
    int[] free = Arrays.stream(facets).filter(facet -> walls[facet] == null).toArray();
    Arrays.stream(free).forEach(facet -> walls[facet] = wall);
    return free;
  }

  private int[] facets(IntPredicate chosen) {
    return IntStream.range(0, walls.length).filter(chosen).toArray();
  }

  private void claim(Parts.Inner inner, int rank) {
    Problem.Interface entry = inner.entry();
    BoundaryCondition wall = BoundaryCondition.of(rank, entry.part(), true, entry.condition());
    if (entry.condition() instanceof Condition.Periodic
        || !(wall.seam() || wall.kind() == BoundaryCondition.Kind.VALUE)) {
      throw new InputException(
          inner.subject(), "an interface takes a contact, a sheet or a value; give one of those");
    }
    int[] facets = facets(tagged(entry.part(), inner.subject(), List.of()));
    if (facets.length == 0) {
      throw new InputException(
          inner.subject(), "'" + entry.part() + "' holds no facet; choose another part");
    }
    int[] free = take(facets, wall);
    if (wall.seam()) {
      seams.addInterface(inner.subject(), free);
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
            || Stream.of(period, back)
                .noneMatch(own -> CoefficientTerm.of(subject, List.of(own.jump())).vanishes()))) {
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
                      walls[facet] != null
                          && walls[facet].rank() == rank
                          && !walls[facet].name().equals(name));
      seams.addPeriod(subject, mesh, claimed[rank], others);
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
    int[] free = Arrays.stream(facets).filter(facet -> walls[facet] == null).toArray();
    if (free.length == 0 && !isDefault(entry)) {
      warnings.accept(
          "the boundary entry '"
              + entry.part()
              + "' has no effect: "
              + (walls[facets[0]].onAxis()
                  ? "the axis needs no condition"
                  : "earlier ones claim all its facets"));
    }
    if (where != null
        && new FacetChoice(mesh, where).cutsAny(facets(facet -> walls[facet] == null))) {
      warnings.accept(
          "the test of the boundary entry '"
              + entry.part()
              + "' changes within a facet; facets of the first mesh are taken whole, so put a"
              + " vertex where the part ends");
    }
    take(free, BoundaryCondition.of(rank, entry.part(), false, entry.condition()));
    if (entry.condition() instanceof Condition.Periodic period && partner(period) < 0) {
      take(
          facets(tagged(period.other(), subject + ".periodic", List.of())),
          BoundaryCondition.of(
              rank,
              period.other(),
              false,
              new Condition.Periodic(entry.part(), Field.constant(0))));
    }
    return free;
  }

  private IntPredicate tagged(String label, String subject, List<String> others) {
    List<Integer> tags = Parts.find(mesh.boundaries(), "boundary part", label, others, subject);
    return facet -> Parts.meet(mesh.facetTags(facet), tags);
  }

  private void requireCovered() {
    int[] bare = IntStream.range(0, walls.length).filter(facet -> walls[facet] == null).toArray();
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

  BoundaryCondition at(int facet) {
    return walls[facet];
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
        ? facet -> facet < walls.length && walls[facet].name().equals(label)
        : tagged(label, subject, ownNames());
  }
}
