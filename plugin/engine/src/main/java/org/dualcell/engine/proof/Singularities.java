package org.dualcell.engine.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.engine.dwr.Lagrangian;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;

/**
 * Finds the points at which a solution or a dual has no finite energy, and cuts each {@link
 * Singularity} off before it reaches a fixed value, another material or another such point.
 */
final class Singularities {
  private final WeakForm form;
  private final Model model;
  private final Grid grid;
  private final Element element;

  /** Each with the boundary facets on which it may be other than 0. */
  private final Map<Singularity, IntPredicate> ofPrimal = new LinkedHashMap<>();

  private final Map<Singularity, IntPredicate> ofDual = new LinkedHashMap<>();

  /** The vertices at which the flux's part meets other fixed facets. */
  private final Set<Integer> junctions = new TreeSet<>();

  /** The facets of that part. */
  private final IntPredicate part;

  Singularities(Lagrangian quantity) throws Unprovable {
    form = quantity.dual().goal().form;
    model = form.model;
    grid = model.grid;
    element = form.element(grid.linear());
    part = quantity.support().fluxPart();
    Map<List<Double>, Double> wells = new LinkedHashMap<>();
    model.forEachWell(true, (well, rate) -> wells.merge(position(well), rate, Double::sum));
    for (Map.Entry<List<Double>, Double> well : wells.entrySet()) {
      requireNo(material -> material.velocity, "a well");
      addSource(false, "the well", well.getKey(), well.getValue());
    }
    List<BarycentricPoint> points = new ArrayList<>();
    List<BarycentricPoint> dipoles = new ArrayList<>();
    quantity
        .dual()
        .goal()
        .forEachMass(
            (point, opposite, share, source, dipole) ->
                (Vectors.largest(dipole) > 0
                        ? dipoles
                        : opposite < 0 ? points : new ArrayList<BarycentricPoint>())
                    .add(point));
    if (!points.isEmpty()) {
      requireNo(material -> material.drift, "a point goal");
      addSource(true, "the goal's point", position(points.get(0)), 1);
    }
    findJunctions();
    if (!dipoles.isEmpty() && junctions.isEmpty()) {
      throw new Unprovable(
          "a gradient at a point or on facets is not bounded by the energy; ask for a flux or an"
              + " integral");
    }
    if (any() && model.mean.isPresent()) {
      throw new Unprovable(
          "wells and point goals do not yet combine with equation.mean in a proof");
    }
  }

  boolean any() {
    return !ofPrimal.isEmpty() || !ofDual.isEmpty();
  }

  private List<Double> position(BarycentricPoint point) {
    element.load(point.cell());
    element.moveTo(point.lambda(), 0);
    return List.of(element.x, element.y, element.z);
  }

  private void requireNo(Function<Material, Term> term, String feature) throws Unprovable {
    for (Material material : model.materials) {
      if (!term.apply(material).vanishes()) {
        throw new Unprovable(
            feature + " does not yet combine with " + term.apply(material).subject + " in a proof");
      }
    }
  }

  private void addSource(boolean adjoint, String what, List<Double> at, double strength)
      throws Unprovable {
    double[] position = at.stream().mapToDouble(Double::doubleValue).toArray();
    String name = what + " " + Places.of(grid, position);
    Singularity source = new Singularity(form, name, adjoint, position, strength, new double[3], 0);
    IntPredicate open =
        facet ->
            model.boundary(facet).kind() == BoundaryCondition.Kind.ROBIN
                && (source.spatial() || !model.boundary(facet).onAxis());
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      if (source.liesOn(facet)
          && (!open.test(facet)
              || (source.spatial() && !model.boundary(facet).transfer().vanishes()))) {
        throw new Unprovable(
            name
                + " lies on '"
                + model.boundary(facet).name()
                + "'; it may lie only where a flux is given, or in 2D a transfer");
      }
    }
    (adjoint ? ofDual : ofPrimal).put(source, open);
  }

  private void findJunctions() throws Unprovable {
    Map<Integer, Integer> inside = new TreeMap<>();
    Map<Integer, Integer> outside = new HashMap<>();
    for (int k = 0; k < grid.mesh.boundaryFacetCount() * grid.dimension; k++) {
      int facet = k / grid.dimension;
      if (model.boundary(facet).fixed()) {
        (part.test(facet) ? inside : outside)
            .put(grid.facetVertex(facet, k % grid.dimension), facet);
      }
    }
    for (Map.Entry<Integer, Integer> meeting : inside.entrySet()) {
      Integer other = outside.get(meeting.getKey());
      if (other != null) {
        addJunction(meeting.getKey(), meeting.getValue(), other);
      }
    }
  }

  private void addJunction(int vertex, int own, int other) throws Unprovable {
    double[] position = grid.position(vertex);
    String name =
        "the point " + Places.of(grid, vertex) + ", where the flux's part meets other fixed values";
    if (grid.dimension == 3 || model.convective) {
      throw new Unprovable(
          "the dual has no finite energy at "
              + name
              + "; that is overcome only in 2D and without a flow");
    }
    double[] ray = offset(farEnd(other, vertex), position);
    double[] inward = offset(grid.cells[grid.facetSide(other)], position);
    double[] along = offset(farEnd(own, vertex), position);
    junctions.add(vertex);
    ofDual.put(
        new Singularity(
            form, name, true, position, -1, ray, ray[0] * inward[1] > ray[1] * inward[0] ? 1 : -1),
        facet ->
            model.boundary(facet).kind() == BoundaryCondition.Kind.DIRICHLET
                && IntStream.range(0, 2)
                    .allMatch(
                        end ->
                            onRay(
                                offset(grid.facetVertex(facet, end), position),
                                part.test(facet) ? along : ray)));
  }

  private int farEnd(int facet, int vertex) {
    return grid.facetVertex(facet, 0) + grid.facetVertex(facet, 1) - vertex;
  }

  private double[] offset(int vertex, double[] from) {
    double[] offset = grid.position(vertex);
    Arrays.setAll(offset, axis -> offset[axis] - from[axis]);
    return offset;
  }

  private static boolean onRay(double[] offset, double[] ray) {
    return Math.abs(offset[0] * ray[1] - offset[1] * ray[0])
        <= 1e-12 * Simplex.dot(offset, 0, ray, 0);
  }

  Subtraction primal() throws Unprovable {
    return cutOff(ofPrimal);
  }

  Subtraction dual() throws Unprovable {
    return cutOff(ofDual);
  }

  /** What the dual's finite element part is at the fixed vertices of a flux's part. */
  Map<Integer, Double> dualValues(Subtraction dual) {
    Map<Integer, Double> values = new HashMap<>();
    for (int facet = 0; !junctions.isEmpty() && facet < grid.mesh.boundaryFacetCount(); facet++) {
      for (int corner = 0;
          part.test(facet) && model.boundary(facet).fixed() && corner < 3;
          corner++) {
        if (corner != grid.mesh.facetCorner(facet)) {
          values.put(
              grid.cells[3 * grid.facetCell(facet) + corner],
              dual.cutOff(grid.facetCell(facet), corner) - 1);
        }
      }
    }
    return values;
  }

  private Subtraction cutOff(Map<Singularity, IntPredicate> singularities) throws Unprovable {
    Subtraction subtraction = new Subtraction(form);
    List<Integer> crowded = new ArrayList<>();
    for (Map.Entry<Singularity, IntPredicate> entry : singularities.entrySet()) {
      Singularity own = entry.getKey();
      BitSet barred = barred(own, entry.getValue());
      BitSet core = vertices(own);
      double radius =
          barred.stream()
              .mapToDouble(vertex -> Simplex.length(offset(vertex, own.position)))
              .min()
              .orElse(Double.POSITIVE_INFINITY);
      if (core.intersects(barred)
          || own.homes.keySet().stream()
              .anyMatch(cell -> form.quadrature.noisy(cell) || form.maps.of(cell) != null)) {
        crowded.addAll(own.homes.keySet());
      }
      subtraction.add(
          own,
          vertex ->
              core.get(vertex)
                  ? 1
                  : Math.max(
                      0,
                      Math.min(1, 2 - 2 * Simplex.length(offset(vertex, own.position)) / radius)));
    }
    if (!crowded.isEmpty()) {
      throw new Unprovable(
          "the cells at a well or a goal's point are too large",
          crowded.stream().mapToInt(Integer::intValue).toArray());
    }
    return subtraction;
  }

  private BitSet vertices(Singularity singularity) {
    BitSet vertices = new BitSet();
    singularity.homes.keySet().forEach(cell -> addCorners(cell, vertices));
    return vertices;
  }

  private void addCorners(int cell, BitSet vertices) {
    Arrays.stream(grid.cells, cell * grid.corners, (cell + 1) * grid.corners)
        .forEach(vertices::set);
  }

  /** The vertices at which a singularity's cut-off must be 0. */
  private BitSet barred(Singularity own, IntPredicate open) {
    BitSet barred = new BitSet();
    for (int k = 0; k < grid.mesh.boundaryFacetCount() * grid.dimension; k++) {
      if (!open.test(k / grid.dimension)) {
        barred.set(grid.facetVertex(k / grid.dimension, k % grid.dimension));
      }
    }
    List<Material> alike =
        model.materials.stream()
            .filter(
                material ->
                    own.homes.keySet().stream()
                        .anyMatch(
                            cell -> material.diffusion.sameAs(model.material(cell).diffusion)))
            .toList();
    for (int cell = 0; alike.size() < model.materials.size() && cell < grid.cellCount; cell++) {
      if (!alike.contains(model.material(cell))) {
        addCorners(cell, barred);
      }
    }
    Stream.concat(ofPrimal.keySet().stream(), ofDual.keySet().stream())
        .filter(other -> !other.equals(own))
        .forEach(other -> barred.or(vertices(other)));
    return barred;
  }
}
