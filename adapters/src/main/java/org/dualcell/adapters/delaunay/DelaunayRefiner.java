package org.dualcell.adapters.delaunay;

import java.util.ServiceLoader;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.spi.RefinementRequest;
import org.dualcell.spi.Refiner;

/**
 * Refines triangle meshes by inserting vertices. The result is boundary-conforming Delaunay, along
 * region interfaces and tagged interior facets too, whether or not the given mesh is. Old vertices
 * keep their places and numbers, but the meshes are not nested.
 *
 * <p>Angles are at least 25 degrees, except in corners of the domain sharper than 60 degrees and
 * where unmarked cells had smaller ones before. A marked cell gives about two pieces at the least.
 * Without marks, the mesh is only made Delaunay.
 */
public final class DelaunayRefiner implements Refiner {
  private static final double MIN_ANGLE = 25;

  /** The constructor that {@link ServiceLoader} calls. */
  public DelaunayRefiner() {}

  @Override
  public String id() {
    return "delaunay";
  }

  @Override
  public boolean supports(int dimension) {
    return dimension == 2;
  }

  @Override
  public Refinement refine(RefinementRequest request) {
    Mesh mesh = request.mesh();
    if (!supports(mesh.dimension())) {
      throw new InputException("the refiner 'delaunay' needs a 2D mesh; choose bisection");
    }
    double[] pieces = request.marks().pieces(mesh);
    double minAngle = request.marks().cells().length == 0 ? 0 : MIN_ANGLE;
    return QualityRefinement.refine(
        mesh,
        request.zones(),
        new Demand(pieces, minAngle, cell -> pieces[cell] > 1, Demand.Limits.NONE),
        request.tasks());
  }
}
