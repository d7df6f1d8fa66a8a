package org.dualcell.cases;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.cases.datafile.PointSheet;
import org.dualcell.cases.datafile.Sheet;
import org.dualcell.cases.datafile.TableFormat;

/** Reads each {@code well}, and the file of {@code wells}. */
final class WellTables {
  private WellTables() {}

  static Problem read(Entry root, Problem without, Mesh mesh, Sources sources, Values values) {
    Problem problem = without;
    for (Entry well : root.get("well").map(Entry::items).orElse(List.of())) {
      well.only("at", "rate");
      Entry rate = well.require("rate", "1");
      double[] at = values.point(well.require("at", "[0.5, 0.5]"));
      Problem before = problem;
      problem =
          values.inTime(
              rate,
              (number, course) ->
                  course.isPresent() ? before.well(course.get(), at) : before.well(number, at));
    }
    if (root.get("wells").isEmpty()) {
      return problem;
    }
    Entry table = root.section("wells", SheetTable.keysAnd("file", "rate", "scale"));
    Path file = sources.path(table.require("file", "\"wells.csv\""));
    Optional<String> rate = table.get("rate").map(Entry::text);
    double scale = table.get("scale").map(values::number).orElse(1.0);
    TableFormat format = SheetTable.format(table);
    int dimension = mesh.dimension();
    PointSheet wells =
        table.blame(
            () ->
                used(
                    PointSheet.of(
                        SheetTable.points(file, format, dimension, sources),
                        dimension,
                        rate,
                        "rate",
                        "rate"),
                    mesh,
                    sources));
    double[] rates = table.blame(() -> wells.sheet().column(wells.values()));
    double[] places = wells.coordinates();
    for (int well = 0; well < rates.length; well++) {
      problem =
          problem.well(
              scale * rates[well],
              Arrays.copyOfRange(places, dimension * well, dimension * (well + 1)));
    }
    return problem;
  }

  /** A layer often covers more than the domain, and has wells that only observe. */
  private static PointSheet used(PointSheet all, Mesh mesh, Sources sources) {
    Sheet sheet = all.sheet();
    int dimension = mesh.dimension();
    if (all.axes().size() < dimension) {
      throw new InputException(
          sheet.file()
              + " does not give each point a z and a rate, which a 3D mesh needs; add them");
    }
    PointSheet rated =
        kept(
            all,
            row -> !sheet.isEmpty(row, all.values()),
            "have no '" + sheet.name(all.values()) + "'",
            sources);
    double[] places = rated.coordinates();
    return kept(
        rated,
        row -> mesh.locate(Arrays.copyOfRange(places, dimension * row, dimension * (row + 1))) >= 0,
        "lie outside the mesh",
        sources);
  }

  private static PointSheet kept(
      PointSheet points, IntPredicate test, String otherwise, Sources sources) {
    Sheet sheet = points.sheet();
    int[] others = IntStream.range(0, sheet.size()).filter(test.negate()).toArray();
    if (others.length == sheet.size()) {
      throw new InputException(
          sheet.file()
              + ": all points "
              + otherwise
              + "; check the columns, and that the file has the mesh's coordinates");
    }
    if (others.length > 0) {
      sources.note(
          sheet.file()
              + ": points that "
              + otherwise
              + " are no wells: "
              + sheet.listed(IntStream.of(others)));
    }
    return points.only(IntStream.range(0, sheet.size()).filter(test));
  }
}
