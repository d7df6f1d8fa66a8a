package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Analysis;
import org.dualcell.Estimate;
import org.dualcell.History;
import org.dualcell.Indicators;
import org.dualcell.Mesh;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.cli.picture.BoundingBox;
import org.dualcell.cli.picture.Cut;
import org.dualcell.cli.picture.Palette;
import org.dualcell.cli.picture.Picture;
import org.dualcell.cli.picture.Sampling;
import org.dualcell.cli.picture.Scale;
import org.dualcell.cli.picture.View;

/** The pictures of a level, each with its colour bar. */
final class Gallery {
  /** All pictures have at most so many pixels, each a byte before compression and 4/3 as text. */
  private static final double MOST_PIXELS = 2.8e6;

  private static final int WIDEST = 720;
  private static final int TICKS = 5;

  /**
   * The frames that are shown of each of so many fields, their width, and the cells on which an
   * improved one is sampled.
   */
  private static final int MOST_FRAMES = 8;

  private static final int MOST_FRAMED_FIELDS = 3;
  private static final int FRAME_PIXELS = 260;
  private static final double MOST_FRAME_CELLS = 30_000;

  private record Subject(String title, Function<View, Picture> painter) {}

  private Gallery() {}

  /** Adds the pictures of the solution, of the mesh, and of the first goals. */
  static void write(Html html, Snapshot snapshot, Optional<Solution> improved, int goals) {
    Mesh mesh = snapshot.mesh();
    if (mesh.dimension() == 1) {
      Curves.onLine(html, snapshot, improved, goals);
      return;
    }
    snapshot.history().ifPresent(history -> frames(html, mesh, history));
    List<Subject> subjects = subjects(snapshot, goals);
    int count = (subjects.size() + (improved.isPresent() ? 1 : 0)) * (mesh.dimension() - 1);
    int pixels = (int) Math.min(WIDEST, Math.sqrt(MOST_PIXELS / count));
    write(
        html,
        View.whole(mesh, pixels),
        subjects,
        improved.map(fine -> View.whole(fine.mesh(), pixels).ofVertexField(fine.values())));
    if (mesh.dimension() == 3) {
      double[] errors = snapshot.analyses().get(0).indicators().perCell(Indicators.Kind.ABSOLUTE);
      Cut cut = Cut.through(mesh, BoundingBox.of(mesh), errors);
      write(
          html,
          View.cut(mesh, cut, pixels),
          subjects,
          improved.map(fine -> View.cut(fine.mesh(), cut, pixels).ofVertexField(fine.values())));
    }
  }

  /** Adds some frames of each field, on one scale. */
  private static void frames(Html html, Mesh mesh, History history) {
    List<History.Frame> frames = Curves.some(history, MOST_FRAMES);
    List<String> names =
        frames.stream()
            .limit(1)
            .flatMap(frame -> frame.fields().keySet().stream())
            .limit(MOST_FRAMED_FIELDS)
            .toList();
    int parts =
        (int)
            Math.max(
                1,
                Math.min(3, Math.pow(MOST_FRAME_CELLS / mesh.cellCount(), 1.0 / mesh.dimension())));
    for (String name : names) {
      List<Solution> shown =
          frames.stream()
              .map(
                  frame ->
                      Optional.ofNullable(frame.improved().get(name))
                          .map(better -> Sampling.of(better, parts))
                          .orElse(Objects.requireNonNull(frame.fields().get(name))))
              .toList();
      Scale scale =
          Scale.of(
              shown.stream().flatMapToDouble(field -> Arrays.stream(field.values())).toArray(),
              false);
      View view = View.whole(shown.get(0).mesh(), FRAME_PIXELS);
      html.element(
          "div",
          () ->
              IntStream.range(0, frames.size())
                  .forEach(
                      k ->
                          figure(
                              html,
                              Report.brief(name)
                                  + " at t = "
                                  + Digits.rounded(frames.get(k).time(), 4),
                              view.ofVertexField(shown.get(k).values(), scale))),
          "class",
          "figures frames");
    }
  }

  private static List<Subject> subjects(Snapshot snapshot, int goals) {
    List<Subject> subjects = new ArrayList<>();
    if (snapshot.fields().isEmpty()) {
      subjects.add(
          new Subject("Solution u", view -> view.ofVertexField(snapshot.solution().values())));
    }
    snapshot
        .fields()
        .forEach(
            (name, field) ->
                subjects.add(
                    new Subject(
                        "Field " + Report.brief(name),
                        view -> view.ofVertexField(field.solution().values()))));
    snapshot
        .upstream()
        .forEach(
            (name, field) ->
                subjects.add(
                    new Subject(
                        "Upstream field " + Report.brief(name),
                        view -> view.ofVertexField(field.values()))));
    subjects.add(
        new Subject(
            "Mesh, coloured by cell size", view -> view.ofCellSizes(sizes(snapshot.mesh()), true)));
    for (int goal = 0; goal < goals; goal++) {
      Estimate estimate = snapshot.level().goals().get(goal);
      Analysis analysis = snapshot.analyses().get(goal);
      String of = snapshot.analyses().size() == 1 ? "" : " of " + Report.brief(estimate.name());
      subjects.add(
          new Subject(
              "Dual weight" + of + ": how much a source at each place matters",
              view -> view.ofVertexField(analysis.weight().values())));
      subjects.add(
          indicators("Error indicators" + of + ", per cell", analysis, Indicators.Kind.ABSOLUTE));
      if (estimate.model() != 0) {
        subjects.add(
            indicators(
                (estimate.shares().isEmpty() ? "Model error" : "Upstream and model error")
                    + of
                    + ", per cell",
                analysis,
                Indicators.Kind.MODEL));
      }
    }
    return subjects;
  }

  private static Subject indicators(String title, Analysis analysis, Indicators.Kind kind) {
    return new Subject(
        title,
        view -> {
          double[] sizes = analysis.indicators().perCell(kind);
          Arrays.setAll(sizes, cell -> Math.abs(sizes[cell]));
          return view.ofCellSizes(sizes, false);
        });
  }

  /** For each cell, the edge of a regular simplex of its measure. */
  private static double[] sizes(Mesh mesh) {
    double[] sizes = new double[mesh.cellCount()];
    Arrays.setAll(
        sizes,
        cell ->
            mesh.dimension() == 2
                ? Math.sqrt(mesh.measure(cell) * 4 / Math.sqrt(3))
                : Math.cbrt(mesh.measure(cell) * 6 * Math.sqrt(2)));
    return sizes;
  }

  private static void write(
      Html html, View view, List<Subject> subjects, Optional<Picture> improved) {
    html.element("p", view.caption() + ".", "class", "aside");
    html.element(
        "div",
        () -> {
          improved.ifPresent(picture -> figure(html, "Improved solution", picture));
          subjects.forEach(subject -> figure(html, subject.title, subject.painter.apply(view)));
        },
        "class",
        "figures");
  }

  private static void figure(Html html, String title, Picture picture) {
    html.trusted("<figure>").element("figcaption", title);
    html.trusted(
        "<img src=\"data:image/png;base64," + Base64.getEncoder().encodeToString(picture.png()));
    html.trusted("\" width=\"" + picture.width() + "\" height=\"" + picture.height() + "\" alt=\"")
        .text(title)
        .trusted("\">");
    html.trusted("<div class=\"bar\"></div>");
    html.element(
        "div",
        () -> ticks(picture.scale()).forEach(tick -> html.element("span", tick)),
        "class",
        "ticks");
    if (!picture.scale().equals(picture.range())) {
      html.element(
          "div",
          "A narrow peak is off the scale: all values lie between "
              + Digits.rounded(picture.range().low(), 3)
              + " and "
              + Digits.rounded(picture.range().high(), 3)
              + ".",
          "class",
          "aside peak");
    }
    html.trusted("</figure>\n");
  }

  /** Labels at equal steps, with as many digits as it takes to tell them apart. */
  private static List<String> ticks(Scale scale) {
    double spread = scale.high() - scale.low();
    if (spread == 0) {
      return List.of("", Digits.rounded(scale.high(), 6) + " everywhere", "");
    }
    double size = Math.max(Math.abs(scale.low()), Math.abs(scale.high()));
    int digits = scale.logarithmic() ? 2 : 3;
    return IntStream.range(0, TICKS)
        .mapToDouble(tick -> scale.at(tick / (TICKS - 1.0)))
        .mapToObj(
            value ->
                Digits.rounded(
                    scale.logarithmic() || Math.abs(value) > Math.ulp(spread) ? value : 0,
                    digits + (int) Math.max(0, Math.log10(size / spread))))
        .toList();
  }

  /** The style that gives colour bars the palette's bands. */
  static String barStyle() {
    return IntStream.range(0, Palette.BANDS)
        .mapToObj(
            band ->
                "#"
                    + HexFormat.of().toHexDigits(Palette.colour(band), 6)
                    + " 0 "
                    + 100.0 * (band + 1) / Palette.BANDS
                    + "%")
        .collect(Collectors.joining(",", ".bar{background:linear-gradient(90deg,", ")}"));
  }
}
