package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.CurvedPart;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Setting;
import org.dualcell.ShapeMode;
import org.dualcell.Spelling;
import org.dualcell.Study;
import org.dualcell.engine.problem.BoundProblem;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Parts;
import org.dualcell.engine.shape.TrueShape;

/** Finds the shape of a study's mesh, as its settings ask. */
final class StudyShape {
  /** A warning names so many parts. */
  private static final int MOST_NAMES = 5;

  private StudyShape() {}

  static TrueShape of(Study study, Mesh mesh, BoundProblem binding, Consumer<String> warnings) {
    if (mesh.dimension() == 1 && !study.get(Setting.EXACT_SHAPES).isEmpty()) {
      throw new InputException(
          Setting.EXACT_SHAPES.toString(), "a line has no curved part; leave this out");
    }
    List<TrueShape.Given> given = new ArrayList<>();
    new TreeMap<>(study.get(Setting.EXACT_SHAPES))
        .forEach(
            (part, projection) ->
                given.add(new TrueShape.Given(part, projection, sides(mesh, binding, part))));
    TrueShape shape = new TrueShape(mesh, study.mesh().scale(), study.get(Setting.SHAPE), given);
    Map<Boolean, List<CurvedPart>> unfollowed =
        shape.parts(mesh).stream()
            .filter(part -> !part.followed())
            .collect(Collectors.partitioningBy(TrueShape::fillet));
    List<CurvedPart> fillets = unfollowed.getOrDefault(true, List.of());
    if (!fillets.isEmpty()) {
      warnings.accept(
          facets(fillets)
              + " may be fillets that were meshed with one edge each. They are taken as flat, and"
              + " the error of that is not estimated; mesh them more finely"
              + " (Mesh.MinimumCirclePoints in Gmsh) or with second order, or set geometry.shape ="
              + " \"polygon\" if they are chamfers");
    }
    List<CurvedPart> ignored = unfollowed.getOrDefault(false, List.of());
    if (!ignored.isEmpty()) {
      warnings.accept(
          "the vertices of "
              + facets(ignored)
              + " look like samples of a curved shape, but "
              + (study.get(Setting.SHAPE) == ShapeMode.SMOOTH
                  ? "form flat faces, which geometry.shape leaves flat. The error of that is not"
                      + " estimated; give the shape under geometry.exact, or mesh it anew"
                  : "nothing says so. The mesh is solved as it is, and the error of that is not"
                      + " estimated; set geometry.shape = \"smooth\" to follow the curve, or"
                      + " \"polygon\" if the facets are meant"));
    }
    return shape;
  }

  /** How many facets some parts have, and where. */
  private static String facets(List<CurvedPart> parts) {
    List<String> names =
        parts.stream().flatMap(part -> part.parts().stream()).distinct().limit(MOST_NAMES).toList();
    return parts.stream().mapToInt(CurvedPart::facets).sum()
        + " facets"
        + (names.isEmpty()
            ? ""
            : names.stream().collect(Collectors.joining("', '", " (at '", "')")));
  }

  /** Why the cells are not known to fill the true domain, as a proof needs them to. */
  static Optional<String> inexact(EquationGraph graph, Mesh mesh, TrueShape shape) {
    return mesh.dimension() == 1
        ? Optional.of("there are no equilibrated fluxes on a line; state it as a strip")
        : shape.curved() || !shape.parts(mesh).isEmpty()
            ? Optional.of(
                "the shape is curved or may be, and cells follow it only nearly; geometry.shape ="
                    + " \"polygon\" proves the bar of the facets as they are")
            : !graph.single()
                ? Optional.of("the fields that it reads are themselves inexact")
                : graph.size() > 1
                    ? Optional.of("upstream fields are themselves inexact")
                    : Optional.empty();
  }

  /** The sides of a boundary part or entry, or else between a region and the others. */
  private static IntPredicate sides(Mesh mesh, BoundProblem binding, String part) {
    String subject = Setting.EXACT_SHAPES + "." + part;
    int corners = mesh.dimension() + 1;
    try {
      BitSet sides = new BitSet();
      IntStream.range(0, mesh.facetCount())
          .filter(binding.facetsOf(part, subject))
          .forEach(facet -> sides.set(mesh.facetCell(facet) * corners + mesh.facetCorner(facet)));
      return sides::get;
    } catch (InputException noBoundaryPart) {
      if (mesh.regions().stream()
          .noneMatch(
              region ->
                  region.name().equals(Spelling.among(part, List.of(region.name())))
                      || Integer.toString(region.tag()).equals(part))) {
        throw noBoundaryPart;
      }
      List<Integer> tags = Parts.region(mesh, part, subject);
      IntPredicate inside = cell -> Parts.meet(mesh.cellTags(cell), tags);
      BitSet cut = new BitSet();
      IntStream.range(0, mesh.boundaryFacetCount())
          .filter(binding::inner)
          .forEach(facet -> cut.set(mesh.facetCell(facet) * corners + mesh.facetCorner(facet)));
      return side -> {
        int across = mesh.neighbor(side / corners, side % corners);
        return across < 0
            ? cut.get(side) && inside.test(side / corners)
            : inside.test(across) != inside.test(side / corners);
      };
    }
  }
}
