package org.dualcell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes the first mesh of a line, a rectangle or a box that is cut into blocks. Its boundary parts
 * are xmin, xmax, ymin, ymax, zmin and zmax.
 */
public final class Domain {
  /** By dimension, about the fewest boxes: just enough unknowns for a first estimate. */
  private static final int[] FEWEST = {24, 36, 27};

  /** And the most that are spent on keeping the cells of thin blocks in shape. */
  private static final int[] MOST = {24, 1000, 500};

  /** The simplices of a box, as paths along the axes from its lowest corner. */
  private static final int[][][] PATHS = {
    {{0}}, {{0, 1}, {1, 0}}, {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}
  };

  private final int dimension;
  private final double[][] cuts;
  private final double[][] planes;
  private final Map<List<Integer>, Integer> vertices = new LinkedHashMap<>();
  private final List<List<Integer>> corners = new ArrayList<>();
  private final Map<String, IntStream.Builder> regions = new LinkedHashMap<>();

  private Domain(double[][] cuts) {
    this.cuts = cuts;
    dimension = cuts.length;
    double measure = 1;
    double thinnest = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < dimension; axis++) {
      thinnest = Math.min(thinnest, thinnest(axis));
      measure *= cuts[axis][cuts[axis].length - 1] - cuts[axis][0];
    }
    double size =
        Math.min(
            Math.pow(measure / FEWEST[dimension - 1], 1.0 / dimension),
            Math.max(2 * thinnest, Math.pow(measure / MOST[dimension - 1], 1.0 / dimension)));
    planes = Arrays.stream(cuts).map(own -> divided(own, size)).toArray(double[][]::new);
  }

  /**
   * The mesh.
   *
   * @param regions the blocks' names, with x running fastest; an empty name leaves its block out.
   *     With none, there are no regions.
   * @param cuts for each of one to three axes, the rising coordinates at which blocks begin and end
   */
  public static Mesh of(List<String> regions, double[]... cuts) {
    if (cuts.length < 1 || cuts.length > 3) {
      throw new InputException("domain", "give the coordinates along one, two or three axes");
    }
    Domain domain = new Domain(cuts);
    int blocks = Arrays.stream(cuts).mapToInt(own -> own.length - 1).reduce(1, Math::multiplyExact);
    if (!regions.isEmpty()
        && (regions.size() != blocks || regions.stream().allMatch(String::isEmpty))) {
      throw new InputException(
          "domain.regions",
          "the domain has "
              + blocks
              + (blocks == 1 ? " block" : " blocks")
              + "; give a name for each, with x running fastest, and \"\" for one that is left"
              + " out");
    }
    domain.fill(List.of(), regions);
    return domain.mesh();
  }

  private double thinnest(int axis) {
    double[] own = cuts[axis];
    double least =
        IntStream.range(1, own.length).mapToDouble(k -> own[k] - own[k - 1]).min().orElse(0);
    if (!(least > 0 && Double.isFinite(own[own.length - 1] - own[0]))) {
      throw new InputException(
          "domain." + "xyz".charAt(axis),
          "give two or more finite numbers that rise, such as [0, 0.2]");
    }
    return least;
  }

  private double[] divided(double[] ends, double size) {
    DoubleStream.Builder all = DoubleStream.builder().add(ends[0]);
    for (int block = 1; block < ends.length; block++) {
      double width = ends[block] - ends[block - 1];
      long parts = Math.max(1, Math.min(MOST[dimension - 1], Math.round(width / size)));
      for (int part = 1; part < parts; part++) {
        all.add(ends[block - 1] + width * part / parts);
      }
      all.add(ends[block]);
    }
    return all.build().toArray();
  }

  /** Adds the boxes that have these places along the first axes. */
  private void fill(List<Integer> place, List<String> names) {
    if (place.size() < dimension) {
      for (int next = 0; next < planes[place.size()].length - 1; next++) {
        fill(Stream.concat(place.stream(), Stream.of(next)).toList(), names);
      }
    } else if (names.isEmpty() || !names.get(block(place)).isEmpty()) {
      for (int[] path : PATHS[dimension - 1]) {
        if (!names.isEmpty()) {
          regions
              .computeIfAbsent(names.get(block(place)), name -> IntStream.builder())
              .add(corners.size() / (dimension + 1));
        }
        List<Integer> corner = new ArrayList<>(place);
        corners.add(place);
        for (int axis : path) {
          corner.set(axis, corner.get(axis) + 1);
          corners.add(List.copyOf(corner));
        }
      }
    }
  }

  private int block(List<Integer> place) {
    int block = 0;
    for (int axis = dimension - 1; axis >= 0; axis--) {
      int found = Arrays.binarySearch(cuts[axis], planes[axis][place.get(axis)]);
      block = block * (cuts[axis].length - 1) + (found >= 0 ? found : -found - 2);
    }
    return block;
  }

  private Mesh mesh() {
    int[] cells =
        corners.stream()
            .mapToInt(corner -> vertices.computeIfAbsent(corner, unused -> vertices.size()))
            .toArray();
    Mesh.Builder builder =
        Mesh.builder(
            dimension,
            vertices.keySet().stream()
                .flatMapToDouble(
                    place ->
                        IntStream.range(0, dimension)
                            .mapToDouble(axis -> planes[axis][place.get(axis)]))
                .toArray(),
            cells);
    int tag = 0;
    for (Map.Entry<String, IntStream.Builder> region : regions.entrySet()) {
      builder.region(++tag, region.getKey(), region.getValue().build().toArray());
    }
    for (int side = 0; side < 2 * dimension; side++) {
      int[] facets = facetsOn(cells, side / 2, side % 2 * (planes[side / 2].length - 1));
      if (facets.length > 0) {
        builder.boundary(
            side + 1, "xyz".charAt(side / 2) + (side % 2 == 0 ? "min" : "max"), facets);
      }
    }
    return builder.build();
  }

  private int[] facetsOn(int[] cells, int axis, int plane) {
    return IntStream.range(0, cells.length / (dimension + 1))
        .mapToObj(
            cell ->
                IntStream.range(cell * (dimension + 1), (cell + 1) * (dimension + 1))
                    .filter(k -> corners.get(k).get(axis) == plane)
                    .map(k -> cells[k])
                    .toArray())
        .filter(facet -> facet.length == dimension)
        .flatMapToInt(Arrays::stream)
        .toArray();
  }
}
