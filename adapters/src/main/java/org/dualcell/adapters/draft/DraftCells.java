package org.dualcell.adapters.draft;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The simplices that the elements of the highest dimension become, each listed once. */
final class DraftCells {
  /** A change of volume below this share may come from coordinates of single precision. */
  private static final double WARPED = 1e-6;

  /** Positions in the list of nodes, cell by cell. */
  final int[] corners;

  /** The file's number of each cell. */
  final long[] numbers;

  final Elements elements;
  private final int[] originals;
  private final int[] firstPiece;
  private final byte[] pieceCount;

  DraftCells(MeshDraft draft, Elements elements, double[] positions) {
    this.elements = elements;
    int dimension = draft.dimension();
    originals = elements.originals(positions.length / 3);
    firstPiece = new int[elements.count()];
    pieceCount = new byte[elements.count()];
    int size = dimension + 1;
    int[] all = new int[elements.corners().length];
    int cells = 0;
    int split = 0;
    int repeated = 0;
    Map<List<Integer>, double[]> volumes = new LinkedHashMap<>();
    for (int element : elements.order()) {
      if (originals[element] != element) {
        repeated += elements.groups(element).equals(elements.groups(originals[element])) ? 1 : 0;
        continue;
      }
      ElementShape shape = elements.shape(element);
      int[] source = elements.corners();
      int from = elements.start()[element];
      int length = size;
      if (!shape.isSimplex()) {
        int[] nodes = Arrays.copyOfRange(source, from, from + shape.corners());
        source = SimplexSplit.cell(shape, nodes, positions);
        if (dimension == 3) {
          double[] volume =
              volumes.computeIfAbsent(elements.groups(element), unused -> new double[2]);
          volume[0] += SimplexSplit.volume(shape, nodes, positions);
          volume[1] += SimplexSplit.volume(source, positions);
        }
        from = 0;
        length = source.length;
        split++;
      }
      if (cells * size + length > all.length) {
        all = Arrays.copyOf(all, 2 * all.length + length);
      }
      System.arraycopy(source, from, all, cells * size, length);
      firstPiece[element] = cells;
      pieceCount[element] = (byte) (length / size);
      cells += length / size;
    }
    corners = all.length == cells * size ? all : Arrays.copyOf(all, cells * size);
    numbers = new long[cells];
    for (int element = 0; element < elements.count(); element++) {
      Arrays.fill(
          numbers,
          firstPiece[element],
          firstPiece[element] + pieceCount[element],
          elements.numbers()[element]);
    }
    if (split > 0) {
      draft.note(
          dimension == 2
              ? "quadrilaterals were split into triangles: " + split
              : "hexahedra, prisms or pyramids were split into tetrahedra: " + split);
    }
    warnOfWarping(volumes, draft);
    if (repeated > 0) {
      draft.note("elements that repeat another were left out: " + repeated);
    }
  }

  /** Takes, for each set of regions, the volume of its solids before and after the split. */
  private static void warnOfWarping(Map<List<Integer>, double[]> volumes, MeshDraft draft) {
    ToDoubleFunction<double[]> change = volume -> Math.abs(volume[1] / volume[0] - 1);
    volumes.entrySet().stream()
        .filter(entry -> change.applyAsDouble(entry.getValue()) > WARPED)
        .max(Comparator.comparingDouble(entry -> change.applyAsDouble(entry.getValue())))
        .ifPresent(
            worst ->
                draft.warn(
                    String.format(
                        Locale.ROOT,
                        "hexahedra, prisms or pyramids have warped faces, and splitting them"
                            + " changes their volume%s by %+.3g%%, from %.8g to %.8g. Unless those"
                            + " faces lie on a curved part that is followed, no estimate includes"
                            + " this; mesh with tetrahedra, or more finely there",
                        volumes.size() == 1 || worst.getKey().isEmpty()
                            ? ""
                            : " in region " + worst.getKey().get(0),
                        100 * (worst.getValue()[1] / worst.getValue()[0] - 1),
                        worst.getValue()[0],
                        worst.getValue()[1])));
  }

  /** By cell, the element that it is a piece of. */
  int[] owners() {
    int[] owners = new int[numbers.length];
    for (int element = 0; element < elements.count(); element++) {
      Arrays.fill(owners, firstPiece[element], firstPiece[element] + pieceCount[element], element);
    }
    return owners;
  }

  /** The nodes of each face of a solid that is no tetrahedron; else none. */
  Stream<int[]> faces(int element) {
    ElementShape shape = elements.shape(element);
    return shape.dimension() < 3 || shape.isSimplex()
        ? Stream.empty()
        : Arrays.stream(SimplexSplit.faces(shape))
            .map(
                face ->
                    Arrays.stream(face)
                        .map(corner -> elements.corners()[elements.start()[element] + corner])
                        .toArray());
  }

  /** The cells of some elements. A repeated element stands for the original. */
  int[] piecesOf(int[] chosen) {
    IntStream.Builder pieces = IntStream.builder();
    for (int element : chosen) {
      int original = originals[element];
      for (int piece = 0; piece < pieceCount[original]; piece++) {
        pieces.add(firstPiece[original] + piece);
      }
    }
    return pieces.build().toArray();
  }
}
