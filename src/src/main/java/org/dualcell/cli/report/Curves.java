package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.Course;
import org.dualcell.Estimate;
import org.dualcell.History;
import org.dualcell.Mesh;
import org.dualcell.Profile;
import org.dualcell.Solution;
import org.dualcell.TimedGoal;
import org.dualcell.Timing;

/** The plots of a level: its goals in time and along lines, and functions on a line. */
public final class Curves {

  static final String STRONG = "#1f5fb0";
  static final String DOTS = "#c4281c";
  static final String FAINT = "#8b94a5";

  private static final int MOST_PROFILES = 24;

  private Curves() {}

  /** Adds the course of each of the first goals, if the level is one in time. */
  static void inTime(Html html, Stage stage) {
    section(
        html,
        "The goals in time",
        stage.level.history().stream()
            .flatMap(
                history ->
                    IntStream.range(0, stage.pictured())
                        .filter(goal -> !history.curves().get(goal).isEmpty())
                        .filter(goal -> stage.goal(goal).profile().isEmpty())
                        .mapToObj(goal -> course(stage, goal, history)))
            .toList());
  }

  private static List<Plot.Point> points(List<History.Sample> curve) {
    return curve.stream().map(own -> new Plot.Point(own.time(), own.value(), 0)).toList();
  }

  private static Plot course(Stage stage, int goal, History history) {
    Estimate estimate = stage.goal(goal);
    Timing.Kind kind =
        stage.study.targets().get(goal).goal() instanceof TimedGoal timed
            ? timed.timing().kind()
            : Timing.Kind.AT;
    boolean taken = kind == Timing.Kind.REACHES || kind == Timing.Kind.INTEGRAL;
    List<Course.Entry> series = estimate.course().map(Course::series).orElse(List.of());
    boolean improved = stage.corrected() && !history.improved().get(goal).isEmpty();
    Plot plot =
        new Plot(taken ? "The quantity of " + stage.goalName(goal) : stage.labelled(goal), "t")
            .add("finite volumes", improved ? FAINT : STRONG, points(history.curves().get(goal)));
    if (improved) {
      plot.add("improved solution", STRONG, points(history.improved().get(goal)));
    }
    estimate.course().stream()
        .flatMapToDouble(course -> course.time().stream())
        .forEach(time -> plot.mark(time, stage.goalName(goal)));
    if (kind == Timing.Kind.REACHES && estimate.course().flatMap(Course::nearest).isEmpty()) {
      plot.mark(estimate.answer(), stage.goalName(goal));
    }
    return series.isEmpty()
        ? plot
        : plot.dots(
            "corrected, with bars",
            DOTS,
            series.stream()
                .map(entry -> new Plot.Point(entry.time(), entry.corrected(), entry.uncertainty()))
                .toList());
  }

  /** Adds the first profiles, each with the band of its error. */
  static void profiles(Html html, Stage stage) {
    section(
        html,
        "Profiles",
        IntStream.range(0, stage.level.analyses().size())
            .filter(goal -> !stage.goal(goal).profile().isEmpty())
            .limit(MOST_PROFILES)
            .mapToObj(goal -> profile(stage, goal))
            .toList());
  }

  private static Plot profile(Stage stage, int index) {
    Estimate goal = stage.goal(index);
    List<Profile.Entry> entries = goal.profile();
    double[] distances = distances(entries);
    List<Plot.Point> points = new ArrayList<>();
    for (Profile.Entry entry : entries) {
      points.add(
          new Plot.Point(
              distances[points.size()], Wording.answer(goal, entry), Wording.bound(goal, entry)));
    }
    return new Plot(
            stage.labelled(index),
            "distance from "
                + Digits.place(entries.get(0).place())
                + " towards "
                + Digits.place(entries.get(entries.size() - 1).place()))
        .add(
            "with its error band, up to \u00b1 " + Digits.error(Wording.widest(goal)),
            STRONG,
            points);
  }

  /** How far each entry of a profile is from the first, along its path. */
  public static double[] distances(List<Profile.Entry> entries) {
    double[] distances = new double[entries.size()];
    for (int k = 1; k < distances.length; k++) {
      double step = 0;
      for (int axis = 0; axis < entries.get(k).place().size(); axis++) {
        step =
            Math.hypot(
                step, entries.get(k).place().get(axis) - entries.get(k - 1).place().get(axis));
      }
      distances[k] = distances[k - 1] + step;
    }
    return distances;
  }

  static void section(Html html, String title, List<Plot> plots) {
    if (!plots.isEmpty()) {
      html.element("h2", title);
      html.element("div", () -> plots.forEach(plot -> plot.write(html)), "class", "figures");
    }
  }

  private static IntStream fromLeft(Mesh mesh) {
    return IntStream.range(0, mesh.cellCount())
        .boxed()
        .sorted(Comparator.comparingDouble(cell -> mesh.coordinate(mesh.vertex(cell, 0), 0)))
        .mapToInt(cell -> cell);
  }

  /** A function on a line; cell by cell, so that a jump at an interface shows. */
  static List<Plot.Point> along(Solution solution) {
    Mesh mesh = solution.mesh();
    double[] values = solution.values();
    return fromLeft(mesh)
        .flatMap(cell -> IntStream.of(mesh.vertex(cell, 0), mesh.vertex(cell, 1)))
        .distinct()
        .mapToObj(vertex -> new Plot.Point(mesh.coordinate(vertex, 0), values[vertex], 0))
        .toList();
  }

  /** A value for each cell of a line. */
  static List<Plot.Point> byCell(Mesh mesh, IntToDoubleFunction values) {
    return fromLeft(mesh)
        .mapToObj(
            cell ->
                new Plot.Point(
                    mesh.coordinate(mesh.vertex(cell, 0), 0) + mesh.measure(cell) / 2,
                    values.applyAsDouble(cell),
                    0))
        .toList();
  }
}
