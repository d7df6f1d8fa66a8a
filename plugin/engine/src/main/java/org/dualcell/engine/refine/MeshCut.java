package org.dualcell.engine.refine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Part;
import org.dualcell.Refinement;
import org.dualcell.ShapeSamples;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.shape.Edge;
import org.dualcell.engine.shape.Point;

/**
 * A mesh that has been cut open along inner facets, so that each side has its own vertices.
 *
 * @param mesh the cut mesh; the old vertices keep their numbers, and both sides the facets' tags
 * @param cellOrigins for each cell, that of the uncut mesh which holds it
 * @param roundRim whether a cut surface ends inside the domain along what looks like a curve
 */
public record MeshCut(Mesh mesh, int[] cellOrigins, boolean roundRim) {
  /** A rim with edges in more directions than a hexagon has looks curved. */
  private static final int POLYGON = 3;

  /** The second round parts a lone triangle whose rim the first has cut. */
  private static final int MOST_ROUNDS = 4;

  /** The sine of an angle that rounded coordinates can make. */
  private static final double PARALLEL = 1e-4;

  /** The mesh with a new part of the facets between the cells that pass two tests. */
  public static Mesh withPart(Mesh mesh, String name, IntPredicate inside, IntPredicate outside) {
    int corners = mesh.dimension() + 1;
    int[] cells = mesh.cells();
    IntStream.Builder facets = IntStream.builder();
    for (int side = 0; side < cells.length; side++) {
      int across = mesh.neighbor(side / corners, side % corners);
      if (across >= 0
          && inside.test(side / corners)
          && outside.test(across)
          && !(inside.test(across) && outside.test(side / corners))) {
        addSide(facets, cells, side, corners);
      }
    }
    int tag = mesh.boundaries().stream().mapToInt(Part::tag).max().orElse(0) + 1;
    return rebuilt(
        mesh,
        mesh.coordinates(),
        cells,
        builder -> builder.boundary(tag, name, facets.build().toArray()));
  }

  /** Cuts along the inner facets that have any of these tags. */
  public static MeshCut along(Mesh whole, Set<Integer> tags) {
    Mesh mesh = whole;
    int[] origins = IntStream.range(0, whole.cellCount()).toArray();
    for (int round = 1; ; round++) {
      Mesh uncut = mesh;
      int[] facets =
          IntStream.range(mesh.boundaryFacetCount(), mesh.facetCount())
              .filter(facet -> uncut.facetTags(facet).stream().anyMatch(tags::contains))
              .toArray();
      if (facets.length == 0) {
        return new MeshCut(mesh, origins, false);
      }
      List<Integer> copied = new ArrayList<>();
      int[] cells = parted(mesh, facets, copied);
      Map<Edge, Double> welds = welds(mesh, facets, new HashSet<>(copied));
      if (welds.isEmpty() || round == MOST_ROUNDS) {
        double[] coordinates =
            IntStream.concat(
                    IntStream.range(0, mesh.vertexCount()), copied.stream().mapToInt(k -> k))
                .mapToObj(vertex -> Point.of(uncut, vertex).toArray(uncut.dimension()))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        return new MeshCut(
            rebuilt(mesh, coordinates, cells, builder -> {}),
            origins,
            rimDirections(mesh, facets, new HashSet<>(copied)) > POLYGON);
      }
      Refinement finer = Bisection.cut(mesh, welds);
      int[] before = origins;
      origins =
          IntStream.range(0, finer.mesh().cellCount())
              .map(cell -> before[finer.cellParent(cell)])
              .toArray();
      mesh = finer.mesh().withShape(ShapeSamples.inherited(mesh, finer.mesh()));
    }
  }

  /**
   * The cells, with a vertex for each fan of them that the cut leaves around one; lists what is
   * copied.
   */
  private static int[] parted(Mesh mesh, int[] facets, List<Integer> copied) {
    int corners = mesh.dimension() + 1;
    BitSet cut = new BitSet();
    BitSet onCut = new BitSet();
    for (int facet : facets) {
      sides(mesh, facet).forEach(cut::set);
      IntStream.range(0, mesh.dimension()).forEach(k -> onCut.set(mesh.facetVertex(facet, k)));
    }
    int[] cells = mesh.cells();
    BitSet reached = new BitSet();
    BitSet taken = new BitSet();
    for (int start = 0; start < cells.length; start++) {
      int vertex = cells[start];
      if (reached.get(start) || !onCut.get(vertex)) {
        continue;
      }
      int number = taken.get(vertex) ? mesh.vertexCount() + copied.size() : vertex;
      if (number != vertex) {
        copied.add(vertex);
      }
      taken.set(vertex);
      for (Deque<Integer> fan = new ArrayDeque<>(List.of(start / corners)); !fan.isEmpty(); ) {
        int first = corners * fan.pop();
        for (int k = first; k < first + corners; k++) {
          if (cells[k] == vertex && !reached.get(k)) {
            reached.set(k);
            cells[k] = number;
            int own = k;
            IntStream.range(first, first + corners)
                .filter(side -> side != own && !cut.get(side))
                .map(side -> mesh.neighbor(side / corners, side % corners))
                .filter(across -> across >= 0)
                .forEach(fan::push);
          }
        }
      }
    }
    return cells;
  }

  /**
   * The edges that would hold the two sides together, since both their ends lie on the cut's rim.
   */
  private static Map<Edge, Double> welds(Mesh mesh, int[] facets, Set<Integer> copied) {
    Map<Edge, Double> welds = new HashMap<>();
    Set<Edge> seen = new HashSet<>();
    for (int facet : facets) {
      int[] rim =
          IntStream.range(0, mesh.dimension())
              .map(k -> mesh.facetVertex(facet, k))
              .filter(vertex -> !copied.contains(vertex))
              .toArray();
      for (int edge = 0; edge < rim.length * (rim.length - 1) / 2; edge++) {
        Edge own = Edge.of(rim[Simplex.from(edge)], rim[Simplex.to(edge)]);
        if (!seen.add(own) || (edge == 0 && rim.length == mesh.dimension())) {
          welds.put(own, 0.5);
        }
      }
    }
    return welds;
  }

  private static long rimDirections(Mesh mesh, int[] facets, Set<Integer> copied) {
    List<Point> directions = new ArrayList<>();
    for (int k = 0;
        mesh.dimension() == 3 && k < 3 * facets.length && directions.size() <= POLYGON;
        k++) {
      int from = mesh.facetVertex(facets[k / 3], k % 3);
      int to = mesh.facetVertex(facets[k / 3], (k + 1) % 3);
      Point along = Point.of(mesh, to).minus(Point.of(mesh, from)).unit();
      if (!copied.contains(from)
          && !copied.contains(to)
          && directions.stream().allMatch(known -> known.cross(along).length() > PARALLEL)) {
        directions.add(along);
      }
    }
    return directions.size();
  }

  /** The one or two sides that are a facet. */
  private static IntStream sides(Mesh mesh, int facet) {
    int corners = mesh.dimension() + 1;
    int cell = mesh.facetCell(facet);
    int across = mesh.neighbor(cell, mesh.facetCorner(facet));
    int own = cell * corners + mesh.facetCorner(facet);
    return across < 0
        ? IntStream.of(own)
        : IntStream.of(own, across * corners + Grid.cornerFacing(mesh, across, cell));
  }

  private static void addSide(IntStream.Builder facets, int[] cells, int side, int corners) {
    for (int k = 1; k < corners; k++) {
      facets.add(cells[side - side % corners + (side + k) % corners]);
    }
  }

  /** A mesh with the same cells, parts and shape on other vertices. */
  private static Mesh rebuilt(
      Mesh mesh, double[] coordinates, int[] cells, Consumer<Mesh.Builder> more) {
    Mesh.Builder builder = Mesh.builder(mesh.dimension(), coordinates, cells);
    for (Part region : mesh.regions()) {
      builder.region(
          region.tag(),
          region.name(),
          IntStream.range(0, mesh.cellCount())
              .filter(cell -> mesh.cellTags(cell).contains(region.tag()))
              .toArray());
    }
    for (Part part : mesh.boundaries()) {
      IntStream.Builder facets = IntStream.builder();
      IntStream.range(0, mesh.facetCount())
          .filter(facet -> mesh.facetTags(facet).contains(part.tag()))
          .flatMap(facet -> sides(mesh, facet))
          .forEach(side -> addSide(facets, cells, side, mesh.dimension() + 1));
      builder.boundary(part.tag(), part.name(), facets.build().toArray());
    }
    more.accept(builder);
    Mesh built = builder.build();
    return built.withShape(ShapeSamples.inherited(mesh, built));
  }
}
