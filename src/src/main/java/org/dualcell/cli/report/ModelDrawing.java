package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.cli.picture.BoundingBox;
import org.dualcell.cli.picture.Cut;
import org.dualcell.cli.picture.Palette;
import org.dualcell.cli.picture.Places;
import org.dualcell.cli.picture.Standpoint;
import org.dualcell.cli.picture.View;

/** The pictures of a field's materials and conditions, with its wells and its goals' places. */
final class ModelDrawing {

  /** A flat picture is so high, unless it would be too wide. */
  private static final int FLAT_PIXELS = 420;

  private static final int SOLID_PIXELS = 520;

  /** That of the widest picture, and of a line's. */
  private static final int WIDTH = 900;

  private static final int MARGIN = 60;

  private final Html html;
  private final Stage stage;
  private final Mesh mesh;

  ModelDrawing(Html html, Stage stage) {
    this.html = html;
    this.stage = stage;
    mesh = stage.mesh;
  }

  /** Takes the colours of the cells and of the boundary facets. */
  void write(String field, IntUnaryOperator cells, IntUnaryOperator facets, List<double[]> wells) {
    List<GoalPlace> goals = stage.places.stream().filter(own -> own.field().equals(field)).toList();
    if (mesh.dimension() == 1) {
      line(cells, facets, goals);
    } else if (mesh.dimension() == 2) {
      View view = View.within(mesh, WIDTH, FLAT_PIXELS);
      Figure figure =
          new Figure("Materials and conditions", view.ofCells(cells, Palette.MATERIALS));
      Overlay overlay = new Overlay(figure.remark(view.caption()), view);
      overlay.conditions(mesh, facets);
      overlay.wells(wells);
      overlay.goals(stage, goals, place -> false);
      figure.write(html, "class", "drawing");
    } else {
      solid(cells, facets, goals, wells);
    }
  }

  private void solid(
      IntUnaryOperator cells,
      IntUnaryOperator facets,
      List<GoalPlace> goals,
      List<double[]> wells) {
    List<Figure> figures = new ArrayList<>();
    boolean several =
        IntStream.range(0, mesh.cellCount()).anyMatch(cell -> cells.applyAsInt(cell) > 0);
    for (Standpoint standpoint : List.of(stage.standpoint, stage.standpoint.opposite())) {
      boolean front = figures.isEmpty();
      View view = View.whole(mesh, standpoint, SOLID_PIXELS);
      if (front && several) {
        Figure materials = new Figure("Materials", view.ofCells(cells, Palette.MATERIALS));
        new Overlay(materials, view).axes();
        Cut cut = stage.cuts.get(0);
        View inside = View.cut(mesh, cut, SOLID_PIXELS);
        figures.add(materials);
        figures.add(
            new Figure("Materials inside", inside.ofCells(cells, Palette.MATERIALS))
                .remark(inside.caption()));
      }
      Figure figure =
          new Figure(
              front ? "Conditions" : "Conditions, from the other side",
              view.ofFacets(facets, Palette.CONDITIONS));
      Overlay overlay = new Overlay(front ? figure.remark(view.caption()) : figure, view);
      overlay.axes();
      overlay.wells(wells);
      overlay.goals(stage, goals, view::hides);
      figures.add(figure);
    }
    html.element("div", () -> figures.forEach(own -> own.write(html)), "class", "figures");
  }

  /** A strip with a band for each material, and a stroke for each condition. */
  private void line(IntUnaryOperator cells, IntUnaryOperator facets, List<GoalPlace> goals) {
    BoundingBox box = BoundingBox.of(mesh);
    int[] columns = new int[WIDTH - 2 * MARGIN + 1];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int from = column(box, mesh.coordinate(mesh.vertex(cell, 0), 0)) - MARGIN;
      int to = column(box, mesh.coordinate(mesh.vertex(cell, 1), 0)) - MARGIN;
      Arrays.fill(columns, from, to, 1 + cells.applyAsInt(cell));
    }
    html.trusted("<figure>").element("figcaption", "Materials and conditions");
    html.element(
        "svg",
        () -> {
          for (int from = 0, to = 1; to < columns.length; to++) {
            if (columns[to] != columns[from]) {
              if (columns[from] > 0) {
                rectangle(MARGIN + from, to - from, Palette.MATERIALS.colour(columns[from] - 1));
              }
              from = to;
            }
          }
          for (int facet = 0; facet < mesh.boundaryFacetCount(); facet++) {
            double x = Places.ofFacet(mesh, facet)[0];
            rectangle(column(box, x) - 3, 6, Palette.CONDITIONS.colour(facets.applyAsInt(facet)));
            text(column(box, x), 106, "x = " + Digits.rounded(x, 6));
          }
          for (int k = 0; k < goals.size(); k++) {
            int x = column(box, goals.get(k).middle()[0]);
            List<double[]> ends = goals.get(k).points();
            ends.forEach(
                end -> html.element("circle", "", "cx", column(box, end[0]), "cy", 66, "r", 4));
            html.element(
                "polyline",
                "",
                "points",
                ends.stream()
                    .map(end -> column(box, end[0]) + ",66")
                    .collect(Collectors.joining(" ")));
            text(x, 38 - 13 * (k % 3), stage.goalName(goals.get(k).goal()));
          }
        },
        "class",
        "chart",
        "viewBox",
        "0 0 " + WIDTH + " 112");
    html.trusted("</figure>\n");
  }

  private static int column(BoundingBox box, double x) {
    return MARGIN + (int) Math.round((WIDTH - 2 * MARGIN) * box.share(0, x));
  }

  private void rectangle(int left, int width, int colour) {
    html.element(
        "rect",
        "",
        "x",
        left,
        "y",
        44,
        "width",
        width,
        "height",
        44,
        "fill",
        Figure.colour(colour));
  }

  private void text(int x, int y, String text) {
    html.element("text", text, "x", x, "y", y, "text-anchor", "middle");
  }
}
