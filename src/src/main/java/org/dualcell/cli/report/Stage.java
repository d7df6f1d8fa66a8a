package org.dualcell.cli.report;

import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.Mesh;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.cases.Presentation;
import org.dualcell.cli.picture.Cut;
import org.dualcell.cli.picture.Places;
import org.dualcell.cli.picture.Portrait;
import org.dualcell.cli.picture.Standpoint;

/**
 * What the sections of a report share: the last level, its goals' places, and how a solid is seen.
 */
final class Stage {

  /** So many goals, and so many fields, get pictures. */
  private static final int MOST_GOALS = 6;

  private static final int MOST_FIELDS = 4;

  final Subject subject;
  final Snapshot level;
  final Study study;
  final Presentation presentation;
  final List<Portrait> fields;
  final List<GoalPlace> places;

  /** That of the solution which the answer comes from. */
  final Mesh mesh;

  final Standpoint standpoint;

  /** Through the place that matters most, the largest first; none unless it is a solid. */
  final List<Cut> cuts;

  Stage(Subject subject, Snapshot level, List<Portrait> fields) {
    this.subject = subject;
    this.level = level;
    this.fields = fields.subList(0, Math.min(MOST_FIELDS, fields.size()));
    study = subject.study();
    presentation = subject.presentation();
    mesh = leading(fields.get(0)).mesh();
    places = GoalPlace.of(study, level);
    if (mesh.dimension() == 3) {
      double[] focus =
          places.stream()
              .filter(GoalPlace::exact)
              .findFirst()
              .map(GoalPlace::middle)
              .orElseGet(() -> outlier(leading(fields.get(0))));
      standpoint = Standpoint.facing(level.mesh(), focus);
      cuts = Cut.through(mesh, focus);
    } else {
      standpoint = Standpoint.USUAL;
      cuts = List.of();
    }
  }

  /** The middle of the cell whose value is furthest from the domain's mean, as a hot spot's is. */
  private static double[] outlier(Solution solution) {
    Mesh own = solution.mesh();
    double[] values = solution.values();
    double[] byCell = new double[own.cellCount()];
    double mean = 0;
    for (int cell = 0; cell < byCell.length; cell++) {
      for (int corner = 0; corner < 4; corner++) {
        byCell[cell] += values[own.vertex(cell, corner)] / 4;
      }
      mean += byCell[cell] * own.measure(cell);
    }
    double middle = mean / own.measure();
    return Places.ofCell(
        own,
        IntStream.range(0, byCell.length)
            .reduce((a, b) -> Math.abs(byCell[b] - middle) > Math.abs(byCell[a] - middle) ? b : a)
            .orElseThrow());
  }

  /** Whether the answers come from the improved solution. */
  boolean corrected() {
    return goal(0).target() == TargetValue.CORRECTED;
  }

  /** The solution of a field that the answers come from. */
  Solution leading(Portrait field) {
    return field.improved().filter(own -> corrected()).orElse(field.linear());
  }

  /** The number of goals that get pictures; they are the first. */
  int pictured() {
    return Math.min(MOST_GOALS, level.analyses().size());
  }

  Estimate goal(int index) {
    return level.level().goals().get(index);
  }

  String goalName(int index) {
    return Page.brief(goal(index).name());
  }

  String unit(int index) {
    return Page.brief(presentation.unit(goal(index).name()));
  }

  /** A goal's name, with its unit in brackets. */
  String labelled(int index) {
    return goalName(index) + (unit(index).isEmpty() ? "" : " (" + unit(index) + ")");
  }
}
