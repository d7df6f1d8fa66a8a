package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dualcell.History;
import org.dualcell.Mesh;
import org.dualcell.Setting;
import org.dualcell.Solution;
import org.dualcell.TimedGoal;
import org.dualcell.Timing;
import org.dualcell.cli.picture.Portrait;
import org.dualcell.cli.picture.Scale;

/**
 * The solution of one field that the answers come from: its one state, or some in time.
 *
 * @param times none if it is steady
 * @param frames on meshes that are alike
 * @param first the frame to show first
 * @param goals those of this field
 */
record Reel(
    String name, List<Double> times, List<Solution> frames, int first, List<GoalPlace> goals) {

  /** All fields together get so many frames, which have at most about so many cells each. */
  private static final int MOST_FRAMES = 24;

  private static final double MOST_PIECES = 20_000;

  /**
   * And all frames together so many vertices; in a solid, each takes about two bytes of the page.
   */
  private static final int MOST_VERTICES = 1_000_000;

  /** Those of the pictured fields. */
  static List<Reel> of(Stage stage) {
    return stage.fields.stream().map(field -> of(stage, field)).toList();
  }

  private static Reel of(Stage stage, Portrait field) {
    List<GoalPlace> goals =
        stage.places.stream().filter(place -> place.field().equals(field.name())).toList();
    List<History.Frame> all = stage.level.history().map(History::frames).orElse(List.of());
    if (all.isEmpty()) {
      return new Reel(field.name(), List.of(), List.of(stage.leading(field)), 0, goals);
    }
    int most = Math.min(MOST_FRAMES, MOST_VERTICES / stage.level.mesh().vertexCount());
    int count = Math.min(all.size(), Math.max(2, most / stage.fields.size()));
    List<Double> times = new ArrayList<>();
    List<Solution> frames = new ArrayList<>();
    for (int k = 1; k <= count; k++) {
      History.Frame frame = all.get(k * all.size() / count - 1);
      times.add(frame.time());
      frames.add(
          stage.leading(
              Portrait.of(
                  field.name(),
                  Objects.requireNonNull(frame.fields().get(field.name())),
                  Optional.ofNullable(frame.improved().get(field.name())),
                  MOST_PIECES)));
    }
    double wanted = timeOfAnswer(stage);
    int first =
        IntStream.range(0, count)
            .reduce(
                (a, b) -> Math.abs(times.get(b) - wanted) < Math.abs(times.get(a) - wanted) ? b : a)
            .orElseThrow();
    return new Reel(field.name(), times, frames, first, goals);
  }

  /** When the first goal is taken, or else the end. */
  private static double timeOfAnswer(Stage stage) {
    double end = stage.study.get(Setting.TIME).orElseThrow().end();
    if (!(stage.study.targets().get(0).goal() instanceof TimedGoal timed)) {
      return end;
    }
    return timed.timing().kind() == Timing.Kind.AT
        ? timed.timing().times().get(0)
        : timed.timing().kind() == Timing.Kind.REACHES
            ? stage.goal(0).answer()
            : stage.goal(0).course().orElseThrow().time().orElse(end);
  }

  Mesh mesh() {
    return frames.get(0).mesh();
  }

  /** The answers that are values of this field. */
  DoubleStream answers() {
    return goals.stream().flatMapToDouble(goal -> Arrays.stream(goal.values()));
  }

  /** The range of all its values, and of those answers. */
  Scale range() {
    Scale range = Scale.of(frames.get(0).values(), false).holding(answers());
    for (Solution frame : frames.subList(1, frames.size())) {
      range = range.holding(Arrays.stream(frame.values()));
    }
    return range;
  }

  /** Its name, with the unit of any such answer, and with a frame's time. */
  String title(Stage stage, int frame) {
    return Page.brief(name)
        + goals.stream()
            .filter(goal -> goal.values().length > 0 && !stage.unit(goal.goal()).isEmpty())
            .findFirst()
            .map(goal -> " (" + stage.unit(goal.goal()) + ")")
            .orElse("")
        + (frame < 0 || times.isEmpty() ? "" : " at t = " + Digits.rounded(times.get(frame), 5));
  }
}
