package org.dualcell.engine.equilibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dualcell.engine.fem.DubinerBasis;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.MortarSegment;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.galerkin.FacetForm;
import org.dualcell.engine.galerkin.Nitsche;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;

/** The part G of some residuals, projected onto the modes of the sides on which it lies. */
final class SideLoads {
  /**
   * A point of a mortar segment.
   *
   * @param transfer the contact's, times the point's measure; just that measure if it is glued
   * @param compliance 1 / (transfer + penalty) of Nitsche's method
   * @param defects by residual, as {@link Residual.Coupling#defect}
   */
  record MortarPoint(double transfer, double compliance, double measure, double[] defects) {}

  /**
   * A mortar segment, across which a further flow may pass in proportion to the transfer.
   *
   * @param misfits by side, what projection misses of a unit of that flow
   */
  record Segment(MortarSegment place, boolean glued, List<MortarPoint> points, Misfit[] misfits) {
    double transfer() {
      return points.stream().mapToDouble(MortarPoint::transfer).sum();
    }
  }

  /** The root mean square and the greatest size of a load less its projection. */
  record Misfit(int side, double mean, double greatest) {}

  /** A load on a share of a side. */
  private record Sample(double[] lambda, double share, double amount) {}

  /** By residual. */
  final List<List<Misfit>> misfits = new ArrayList<>();

  /** By boundary facet, the least a of the norm; not negative. */
  final double[] transfers;

  final List<Segment> segments = new ArrayList<>();

  private final WeakForm form;
  private final Grid grid;
  private final List<Residual> residuals;
  private final DubinerBasis polynomials;
  private final Simplex simplex;
  private final double[][] modes;

  /** Adds the modes to an array for each residual, by cell, side and mode. */
  SideLoads(
      WeakForm form,
      FeFunction u,
      List<Residual> residuals,
      BdmBasis basis,
      EnergyNorm norm,
      double[][] modes) {
    this.form = form;
    this.residuals = residuals;
    this.modes = modes;
    grid = form.model.grid;
    polynomials = new DubinerBasis(grid.dimension - 1, basis.degree);
    simplex = new Simplex(grid);
    transfers = new double[grid.mesh.boundaryFacetCount()];
    residuals.forEach(residual -> misfits.add(new ArrayList<>()));
    FacetForm condition = form.onFacets(form.space, u);
    List<Residual.Densities> densities =
        residuals.stream().map(own -> own.at(condition.inside)).toList();
    for (int facet = 0; facet < transfers.length; facet++) {
      BoundaryCondition law = form.model.boundary(facet);
      if (law.kind() != BoundaryCondition.Kind.DIRICHLET && !law.mortared() && !law.onAxis()) {
        addFacet(facet, condition, densities, norm);
      }
    }
    List<Map<Integer, List<Sample>>> inner =
        residuals.stream().<Map<Integer, List<Sample>>>map(residual -> new TreeMap<>()).toList();
    addMortars(u, inner);
    for (int residual = 0; residual < residuals.size(); residual++) {
      addInnerFacets(residual, inner.get(residual));
    }
  }

  private void addFacet(
      int facet, FacetForm condition, List<Residual.Densities> densities, EnergyNorm norm) {
    Rule rule =
        Residual.rule(residuals, grid.facetCell(facet), grid.mesh.facetCorner(facet))
            .orElse(form.quadrature.facet(facet));
    condition.load(facet);
    densities.forEach(own -> own.load(grid.facetCell(facet)));
    List<List<Sample>> samples =
        densities.stream().<List<Sample>>map(own -> new ArrayList<>()).toList();
    boolean free = !form.model.boundary(facet).fixed();
    double least = Double.POSITIVE_INFINITY;
    for (int point = 0; point < rule.size(); point++) {
      double measure = condition.moveTo(rule, point);
      double share = rule.weights()[point];
      double[] lambda = condition.element.lambda.clone();
      least = Math.min(least, free ? norm.transfer(condition) * measure / share : 0);
      for (int k = 0; k < densities.size(); k++) {
        samples
            .get(k)
            .add(new Sample(lambda, share, measure * densities.get(k).onFacet(condition, facet)));
      }
    }
    boolean atAxis = AxisCells.touches(condition.element.simplex, grid.mesh.facetCorner(facet));
    transfers[facet] = atAxis ? 0 : Math.max(0, least);
    for (int residual = 0; residual < samples.size(); residual++) {
      add(residual, grid.facetSide(facet), samples.get(residual));
    }
  }

  private void addMortars(FeFunction u, List<Map<Integer, List<Sample>>> samples) {
    if (form.model.mortars.isEmpty()) {
      return;
    }
    Nitsche mortar = new Nitsche(form, form.space);
    List<Residual.Coupling> couplings = residuals.stream().map(own -> own.at(mortar)).toList();
    for (MortarSegment place : form.model.mortars) {
      boolean glued = form.model.boundary(place.facet()).kind() == BoundaryCondition.Kind.GLUED;
      Segment segment = new Segment(place, glued, new ArrayList<>(), new Misfit[2]);
      List<List<Sample>> passing = List.of(new ArrayList<>(), new ArrayList<>());
      mortar.visit(
          place,
          u,
          () -> {
            mortar.linearise(true);
            double transfer = mortar.weight * (glued ? 1 : mortar.transfer());
            segment.points.add(
                new MortarPoint(
                    transfer,
                    1 / (mortar.transfer() + mortar.penalty()),
                    mortar.weight,
                    couplings.stream().mapToDouble(Residual.Coupling::defect).toArray()));
            for (int side = 0; side < 2; side++) {
              passing.get(side).add(sample(mortar, side, transfer));
              for (int k = 0; k < couplings.size(); k++) {
                samples
                    .get(k)
                    .computeIfAbsent(grid.facetSide(mortar.facets[side]), key -> new ArrayList<>())
                    .add(sample(mortar, side, mortar.weight * couplings.get(k).onSide(side)));
              }
            }
          });
      segment.misfits[0] = unitMisfit(place.facet(), passing.get(0), segment.transfer());
      segment.misfits[1] = unitMisfit(place.other(), passing.get(1), segment.transfer());
      segments.add(segment);
    }
  }

  private Sample sample(Nitsche mortar, int side, double amount) {
    int facet = mortar.facets[side];
    Element element = mortar.element(side);
    double whole =
        grid.mesh.facetMeasure(facet) * element.facetStretch(grid.mesh.facetCorner(facet));
    return new Sample(element.lambda.clone(), mortar.weight / whole, amount);
  }

  /** What the mean misses of a unit flow over a part of a facet. */
  private Misfit unitMisfit(int facet, List<Sample> samples, double total) {
    double outside = 1;
    double squares = 0;
    double greatest = 1;
    for (Sample sample : samples) {
      double gap = sample.amount / sample.share / total - 1;
      outside -= sample.share;
      squares += sample.share * gap * gap;
      greatest = Math.max(greatest, Math.abs(gap));
    }
    return new Misfit(grid.facetSide(facet), Math.sqrt(squares + Math.max(0, outside)), greatest);
  }

  private void addInnerFacets(int residual, Map<Integer, List<Sample>> samples) {
    residuals
        .get(residual)
        .forEachMass(
            (point, opposite, share, source, dipole) -> {
              int side = point.cell() * grid.corners + opposite;
              if (opposite >= 0 && grid.twin(side) >= 0) {
                samples
                    .computeIfAbsent(side, key -> new ArrayList<>())
                    .add(new Sample(point.lambda(), share, source));
              }
            });
    samples.forEach((side, own) -> add(residual, side, own));
  }

  private void add(int residual, int side, List<Sample> samples) {
    simplex.load(side / grid.corners);
    int[] corners = simplex.rankedWithout(side % grid.corners);
    double[] moments = new double[polynomials.size];
    double[][] values = new double[samples.size()][];
    for (int k = 0; k < values.length; k++) {
      values[k] = polynomials.at(samples.get(k).lambda, 0, corners);
      Dense.subtract(moments, -samples.get(k).amount, values[k]);
    }
    double squares = 0;
    double greatest = 0;
    for (int k = 0; k < values.length; k++) {
      Sample sample = samples.get(k);
      double gap =
          sample.amount / sample.share - Vectors.dot(moments, values[k], 0, moments.length);
      squares += sample.share * gap * gap;
      greatest = Math.max(greatest, Math.abs(gap));
    }
    for (int mode = 0; mode < moments.length; mode++) {
      modes[residual][side * moments.length + mode] += moments[mode];
    }
    misfits.get(residual).add(new Misfit(side, Math.sqrt(squares), greatest));
  }
}
