package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.Solution;
import org.dualcell.cli.picture.Bands;
import org.dualcell.cli.picture.BoundingBox;
import org.dualcell.cli.picture.Cut;
import org.dualcell.cli.picture.Scale;
import org.dualcell.cli.picture.View;

/** The fields that the answers come from, with isolines, flux arrows and the goals' places. */
final class FieldSection {

  /**
   * The pixels along the longer side of a picture: alone in its row, a frame, or beside another.
   */
  private static final int WIDE = 1000;

  private static final int FRAME = 600;
  private static final int HALF = 600;
  private static final int SMALL = 300;

  /** The style sheet shows no picture taller. */
  private static final int TALL = 600;

  private static final int MOST_UPSTREAM = 3;

  /** A goal within this share of the extent from a cut counts as lying on it. */
  private static final double ON_CUT = 0.01;

  private final Html html;
  private final Stage stage;

  FieldSection(Html html, Stage stage) {
    this.html = html;
    this.stage = stage;
  }

  void write() {
    html.element(
        "h2", stage.fields.size() + stage.level.upstream().size() > 1 ? "Fields" : "The field");
    html.aside(
        (stage.corrected()
                ? "This is the improved solution, which the answers come from."
                : "This is the solution that the answers come from.")
            + " Only the goals have error bars.");
    List<Reel> reels = new ArrayList<>(Reel.of(stage));
    int own = reels.size();
    stage.level.upstream().entrySet().stream()
        .limit(MOST_UPSTREAM)
        .forEach(
            field ->
                reels.add(
                    new Reel(
                        field.getKey() + ", upstream",
                        List.of(),
                        List.of(field.getValue()),
                        0,
                        List.of())));
    int dimension = stage.mesh.dimension();
    if (dimension == 3) {
      Scene.write(html, stage, reels.subList(0, own));
    }
    for (Reel reel : reels) {
      switch (dimension) {
        case 1 -> line(reel);
        case 2 -> flat(reel);
        default -> solid(reel);
      }
    }
  }

  /** One frame as it is; several in a grid, through which the script steps. */
  private void frames(Reel reel, IntConsumer figure) {
    if (reel.frames().size() == 1) {
      figure.accept(0);
    } else {
      html.element(
          "div",
          () -> IntStream.range(0, reel.frames().size()).forEach(figure),
          "class",
          "figures frames",
          "data-first",
          reel.first());
    }
  }

  private void line(Reel reel) {
    Scale range = reel.range();
    frames(
        reel,
        frame -> {
          Plot plot =
              new Plot(reel.title(stage, frame), "x")
                  .add("", Curves.STRONG, Curves.along(reel.frames().get(frame)))
                  .spanning(range);
          reel.goals().stream()
              .filter(goal -> goal.exact() && goal.points().size() == 1)
              .forEach(goal -> plot.mark(goal.middle()[0], stage.goalName(goal.goal())));
          plot.write(html);
        });
  }

  private void flat(Reel reel) {
    View view = View.within(reel.mesh(), reel.frames().size() > 1 ? FRAME : WIDE, TALL);
    Scale range = reel.range();
    Bands bands =
        Bands.of(
            reel.frames().stream()
                .map(frame -> view.withoutPeaks(frame.values()))
                .reduce((a, b) -> a.holding(DoubleStream.of(b.low(), b.high())))
                .orElseThrow()
                .holding(reel.answers()));
    List<Overlay> overlays = new ArrayList<>();
    List<List<View.Arrow>> arrows = new ArrayList<>();
    for (Solution frame : reel.frames()) {
      Figure figure =
          new Figure(reel.title(stage, overlays.size()), view.ofVertexField(frame.values(), bands));
      overlays.add(new Overlay(figure.bar(bands, range).remark(view.caption()), view));
      arrows.add(arrows(overlays.get(overlays.size() - 1), frame));
    }
    double full = arrows.stream().mapToDouble(Overlay::fullLength).max().orElseThrow();
    frames(
        reel,
        frame -> {
          Overlay overlay = overlays.get(frame);
          overlay.draw(arrows.get(frame), full);
          overlay.goals(stage, reel.goals(), place -> false);
          overlay.figure().write(html);
        });
  }

  private static List<View.Arrow> arrows(Overlay overlay, Solution solution) {
    Scale range = Scale.of(solution.values(), false);
    return solution
        .fluxes()
        .filter(fluxes -> range.low() < range.high())
        .map(fluxes -> overlay.arrows(fluxes.flux()))
        .orElse(List.of());
  }

  private void solid(Reel reel) {
    Scale range = reel.range();
    Bands bands = Bands.of(range);
    Solution shown = reel.frames().get(reel.first());
    double[] values = shown.values();
    String title = reel.title(stage, reel.first());
    View surface = View.whole(reel.mesh(), stage.standpoint, HALF);
    Figure outside = new Figure(title + ", on the surface", surface.ofVertexField(values, bands));
    Overlay marks = new Overlay(outside.bar(bands, range).remark(surface.caption()), surface);
    marks.axes();
    marks.goals(stage, reel.goals(), surface::hides);
    List<Figure> figures = new ArrayList<>(List.of(outside));
    BoundingBox box = BoundingBox.of(reel.mesh());
    for (Cut cut : stage.cuts.subList(0, stage.fields.size() > 1 ? 1 : 3)) {
      View view = View.cut(reel.mesh(), cut, HALF);
      Figure figure = new Figure(title + ", inside", view.ofVertexField(values, bands));
      Overlay overlay = new Overlay(figure.bar(bands, range).remark(view.caption()), view);
      List<View.Arrow> arrows = arrows(overlay, shown);
      overlay.draw(arrows, Overlay.fullLength(arrows));
      overlay.goals(
          stage,
          reel.goals(),
          place -> Math.abs(place[cut.axis()] - cut.place()) > ON_CUT * box.extent(cut.axis()));
      figures.add(figure);
    }
    html.element("div", () -> figures.forEach(own -> own.write(html)), "class", "figures");
    if (reel.frames().size() > 1) {
      View view = View.cut(reel.mesh(), stage.cuts.get(0), SMALL);
      html.element(
          "div",
          () -> {
            for (int frame = 0; frame < reel.frames().size(); frame++) {
              new Figure(
                      reel.title(stage, frame),
                      view.ofVertexField(reel.frames().get(frame).values(), bands))
                  .write(html);
            }
          },
          "class",
          "figures frames");
      html.aside(view.caption() + ", in the colours above.");
    }
  }
}
