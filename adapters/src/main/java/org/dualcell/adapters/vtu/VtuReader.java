package org.dualcell.adapters.vtu;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.dualcell.MeshFile;
import org.dualcell.spi.MeshReadRequest;

/** Reads the pieces of an unstructured grid in XML. */
final class VtuReader {
  private final VtuDocument document;
  private final VtkGrid grid;

  private VtuReader(MeshReadRequest request) throws IOException {
    document = new VtuDocument(request);
    grid = new VtkGrid(request);
  }

  static MeshFile read(MeshReadRequest request) throws IOException {
    return new VtuReader(request).read();
  }

  private MeshFile read() throws IOException {
    XmlElement whole =
        document.root.children("UnstructuredGrid").stream()
            .findFirst()
            .orElseThrow(
                () ->
                    document.root.fault(
                        "the file holds no UnstructuredGrid; save the mesh as a single .vtu file"));
    for (XmlElement array : whole.arrays("FieldData")) {
      if (VtkGrid.knows(array.attribute("Name", ""))) {
        grid.add(array(array, array.count("NumberOfTuples", "")), array);
      }
    }
    for (XmlElement piece : whole.children("Piece")) {
      readPiece(piece);
    }
    return grid.finish();
  }

  private void readPiece(XmlElement piece) throws IOException {
    int points = piece.count("NumberOfPoints", "");
    int cells = piece.count("NumberOfCells", "");
    if (cells == 0) {
      return;
    }
    double[] positions = document.values(required(piece, "Points", ""), 3L * points);
    double[] ends = document.values(required(piece, "Cells", "offsets"), cells);
    grid.piece(
        positions,
        new VtkGrid.Cells(
            document.values(required(piece, "Cells", "connectivity"), (long) ends[cells - 1]),
            ends,
            document.values(required(piece, "Cells", "types"), cells)),
        arrays(piece.arrays("PointData"), points),
        arrays(piece.arrays("CellData"), cells),
        piece);
  }

  private List<VtkGrid.Array> arrays(List<XmlElement> elements, int tuples) throws IOException {
    List<VtkGrid.Array> arrays = new ArrayList<>();
    for (XmlElement element : elements) {
      if (element.attribute("type", "").matches("(Float|U?Int)\\d+")) {
        arrays.add(array(element, tuples));
      }
    }
    return arrays;
  }

  private VtkGrid.Array array(XmlElement element, int tuples) throws IOException {
    int components = Math.max(1, element.count("NumberOfComponents", "1"));
    return new VtkGrid.Array(
        element.attribute("Name", ""),
        components,
        element.attribute("type", "").contains("Int"),
        document.values(element, (long) components * tuples));
  }

  /** The array of a name in a section; for an empty name, the first. */
  private static XmlElement required(XmlElement piece, String section, String name) {
    return piece.arrays(section).stream()
        .filter(array -> name.isEmpty() || array.attribute("Name", "").equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                piece.fault(
                    "the piece lacks its "
                        + (name.isEmpty() ? section : name)
                        + "; export the file again"));
  }
}
