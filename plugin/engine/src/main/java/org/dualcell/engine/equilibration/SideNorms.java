package org.dualcell.engine.equilibration;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.problem.Model;

/** Measures the part of each {@link Representation} that lies on facets and mortars. */
final class SideNorms {
  private final Model model;
  private final Grid grid;
  private final SideLoads loads;
  private final Links links;
  private final double[] squaredDiameters;
  private final Simplex simplex;

  /** The transfer of each side that has one. */
  private final Map<Integer, Double> transfers = new HashMap<>();

  /** Takes each cell's {@link CellSamples#squaredDiameter}. */
  SideNorms(Model model, SideLoads loads, Links links, double[] squaredDiameters) {
    this.model = model;
    this.loads = loads;
    this.links = links;
    this.squaredDiameters = squaredDiameters;
    grid = model.grid;
    simplex = new Simplex(grid);
    for (int facet = 0; facet < loads.transfers.length; facet++) {
      if (loads.transfers[facet] > 0 && !model.boundary(facet).floats()) {
        transfers.put(grid.facetSide(facet), loads.transfers[facet]);
      }
    }
  }

  /** Adds to the results, given each residual's flows by mode and link. */
  void measure(List<double[][]> flows, List<Representation> results) {
    for (int residual = 0; residual < results.size(); residual++) {
      Representation result = results.get(residual);
      loads.misfits.get(residual).forEach(misfit -> addOscillation(misfit, 1, result));
      for (int facet = 0; facet < links.ofFacet.length; facet++) {
        if (links.ofFacet[facet] >= 0) {
          addFacet(facet, flows.get(residual), flows.get(0), result);
        }
      }
      for (int segment = 0; segment < links.ofSegment.length; segment++) {
        int link = links.ofSegment[segment];
        if (link >= 0) {
          addSegment(
              loads.segments.get(segment),
              residual,
              flows.get(residual)[0][link],
              flows.get(0)[0][link],
              result);
        }
      }
    }
  }

  private void addFacet(int facet, double[][] flows, double[][] first, Representation result) {
    int link = links.ofFacet[facet];
    int cell = grid.facetCell(facet);
    for (int mode = 0; mode < flows.length; mode++) {
      result.squares[cell] += links.resistances[link] * flows[mode][link] * flows[mode][link];
      result.products[cell] += links.resistances[link] * flows[mode][link] * first[mode][link];
    }
    if (model.boundary(facet).fixed()) {
      result.reactions[facet] = Arrays.stream(flows).mapToDouble(mode -> mode[link]).toArray();
    }
  }

  /** On a contact, r is sqrt(transfer) times the defect that is left with the further flow. */
  private void addSegment(
      SideLoads.Segment segment, int residual, double flow, double first, Representation result) {
    for (SideLoads.Misfit misfit : segment.misfits()) {
      addOscillation(misfit, Math.abs(flow), result);
    }
    int cell = grid.facetCell(segment.place().facet());
    double whole = segment.transfer();
    for (SideLoads.MortarPoint point :
        segment.glued() ? List.<SideLoads.MortarPoint>of() : segment.points()) {
      double defect = point.defects()[residual] + flow / whole;
      result.contacts[cell] += point.transfer() * defect * defect;
      result.products[cell] += point.transfer() * defect * (point.defects()[0] + first / whole);
      result.nitsche -=
          point.measure() * point.defects()[residual] * point.defects()[0] / point.compliance();
    }
  }

  /**
   * A load without a mean sees only how v varies in the cell. By the divergence theorem, the mean
   * of v^2 on a side is at most that in the cell plus 2 / d times that of |v| |h grad v|.
   */
  private void addOscillation(SideLoads.Misfit misfit, double amount, Representation result) {
    int cell = misfit.side() / grid.corners;
    simplex.load(cell);
    double trace =
        AxisCells.touches(simplex, -1)
            ? misfit.greatest() * AxisCells.trace(simplex, misfit.side() % grid.corners)
            : misfit.mean()
                * Math.sqrt(
                    (1 / Math.PI + 2.0 / grid.dimension)
                        / Math.PI
                        / AxisCells.leastCircumference(simplex));
    double bound = trace * Math.sqrt(squaredDiameters[cell]);
    Double transfer = transfers.get(misfit.side());
    result.oscillation[cell] +=
        amount * (transfer == null ? bound : Math.min(bound, misfit.mean() / Math.sqrt(transfer)));
  }
}
