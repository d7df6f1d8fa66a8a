package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dualcell.Analysis;
import org.dualcell.Estimate;
import org.dualcell.Indicators;
import org.dualcell.Mesh;
import org.dualcell.Solution;
import org.dualcell.cli.picture.Bands;
import org.dualcell.cli.picture.Scale;
import org.dualcell.cli.picture.View;

/** The pictures behind an estimate: the mesh, and each goal's dual weight and indicators. */
final class Gallery {

  /** All have at most so many pixels, each a byte before compression and 4/3 as text. */
  private static final double MOST_PIXELS = 1.6e6;

  private static final int WIDEST = 520;

  /** The style sheet shows none taller. */
  private static final int TALLEST = 420;

  /** Something to picture: a value for each vertex, or a size for each cell. */
  private record Subject(String title, double[] values, boolean byCell, boolean outlined) {}

  private Gallery() {}

  static void write(Html html, Stage stage) {
    Mesh mesh = stage.level.mesh();
    List<Subject> subjects = subjects(stage);
    if (mesh.dimension() == 1) {
      html.element(
          "div", () -> subjects.forEach(own -> plot(mesh, own).write(html)), "class", "figures");
      return;
    }
    int pixels = (int) Math.min(WIDEST, Math.sqrt(MOST_PIXELS / subjects.size()));
    View whole =
        mesh.dimension() == 2
            ? View.within(mesh, pixels, TALLEST)
            : View.whole(mesh, stage.standpoint, pixels);
    View inside = stage.cuts.isEmpty() ? whole : View.cut(mesh, stage.cuts.get(0), pixels);
    html.element(
        "div",
        () -> subjects.forEach(own -> figure(own.outlined ? whole : inside, own).write(html)),
        "class",
        "figures");
  }

  private static List<Subject> subjects(Stage stage) {
    List<Subject> subjects = new ArrayList<>();
    subjects.add(new Subject("Mesh, by cell size", sizes(stage.level.mesh()), true, true));
    for (int goal = 0; goal < stage.pictured(); goal++) {
      Estimate estimate = stage.goal(goal);
      Analysis analysis = stage.level.analyses().get(goal);
      String of = stage.level.analyses().size() == 1 ? "" : " of " + stage.goalName(goal);
      subjects.add(
          new Subject(
              "Dual weight"
                  + of
                  + (estimate.profile().isEmpty() ? "" : ", for the last point")
                  + ": how much a source at each place matters",
              analysis.weight().values(),
              false,
              false));
      subjects.add(indicators("Error indicators" + of, analysis, Indicators.Kind.ABSOLUTE));
      if (estimate.model() != 0) {
        subjects.add(
            indicators(
                (estimate.shares().isEmpty() ? "Model error" : "Upstream and model error") + of,
                analysis,
                Indicators.Kind.MODEL));
      }
    }
    return subjects;
  }

  private static Subject indicators(String title, Analysis analysis, Indicators.Kind kind) {
    double[] sizes = analysis.indicators().perCell(kind);
    Arrays.setAll(sizes, cell -> Math.abs(sizes[cell]));
    return new Subject(title + ", per cell", sizes, true, false);
  }

  /** For each cell, the edge of a regular simplex of its measure. */
  private static double[] sizes(Mesh mesh) {
    double[] sizes = new double[mesh.cellCount()];
    Arrays.setAll(
        sizes,
        cell ->
            switch (mesh.dimension()) {
              case 1 -> mesh.measure(cell);
              case 2 -> Math.sqrt(mesh.measure(cell) * 4 / Math.sqrt(3));
              default -> Math.cbrt(mesh.measure(cell) * 6 * Math.sqrt(2));
            });
    return sizes;
  }

  private static Plot plot(Mesh mesh, Subject subject) {
    return new Plot(subject.title, "x")
        .add(
            "",
            Curves.STRONG,
            subject.byCell
                ? Curves.byCell(mesh, cell -> subject.values[cell])
                : Curves.along(Solution.of(mesh, subject.values)));
  }

  private static Figure figure(View view, Subject subject) {
    Scale range = Scale.of(subject.values, subject.byCell);
    Bands bands = Bands.of(subject.byCell ? range : view.withoutPeaks(subject.values));
    return new Figure(
            subject.title,
            subject.byCell
                ? view.ofCellField(subject.values, bands, subject.outlined)
                : view.ofVertexField(subject.values, bands))
        .bar(bands, range)
        .remark(view.caption());
  }
}
