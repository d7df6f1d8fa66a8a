package org.dualcell.cli.template;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.Part;

/** Finds what a mesh file has for a case to use, beside its regions and outer parts. */
final class Offers {
  /** Two parts are translates if their measures and extents agree to this share. */
  private static final double SAME = 1e-6;

  private Offers() {}

  /** The parts whose facets all lie inside the mesh. */
  static Predicate<Part> inner(Mesh mesh) {
    return part -> facets(mesh, part).min().orElse(-1) >= mesh.boundaryFacetCount();
  }

  private static IntStream facets(Mesh mesh, Part part) {
    return IntStream.range(0, mesh.facetCount())
        .filter(facet -> mesh.facetTags(facet).contains(part.tag()));
  }

  /**
   * If the file says that it is periodic, each part that is a translate of an earlier one, with
   * that.
   */
  static Map<Part, Part> periodic(MeshFile file) {
    Map<Part, Part> pairs = new LinkedHashMap<>();
    Map<Part, double[]> earlier = new LinkedHashMap<>();
    for (Part part : file.periodic() ? file.mesh().boundaries() : List.<Part>of()) {
      double[] own = signature(file.mesh(), part);
      earlier.entrySet().stream()
          .filter(other -> !pairs.containsValue(other.getKey()) && alike(own, other.getValue()))
          .findFirst()
          .ifPresentOrElse(other -> pairs.put(part, other.getKey()), () -> earlier.put(part, own));
    }
    return pairs;
  }

  /** A part's size, and then its extent along each axis. */
  private static double[] signature(Mesh mesh, Part part) {
    int[] facets = facets(mesh, part).filter(facet -> facet < mesh.boundaryFacetCount()).toArray();
    double[] signature = new double[mesh.dimension() + 1];
    signature[0] =
        Math.pow(
            Arrays.stream(facets).mapToDouble(mesh::facetMeasure).sum(),
            1.0 / (mesh.dimension() - 1));
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      int along = axis;
      DoubleSummaryStatistics range =
          IntStream.range(0, facets.length * mesh.dimension())
              .mapToDouble(
                  k ->
                      mesh.coordinate(
                          mesh.facetVertex(facets[k / mesh.dimension()], k % mesh.dimension()),
                          along))
              .summaryStatistics();
      signature[axis + 1] = range.getMax() - range.getMin();
    }
    return signature;
  }

  private static boolean alike(double[] own, double[] other) {
    return own[0] > 0
        && IntStream.range(0, own.length)
            .allMatch(k -> Math.abs(own[k] - other[k]) <= SAME * own[0]);
  }
}
