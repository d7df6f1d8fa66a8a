package org.dualcell.cli.output;

import java.util.Locale;
import org.dualcell.Estimate;
import org.dualcell.Level;
import org.dualcell.TargetValue;
import org.dualcell.cli.report.Wording;

/** Prints a row per level and goal as a run goes on. */
public final class LevelTable {

  private LevelTable() {}

  /** Prints a level, under a header if it is the first. */
  public static void print(Level level, Terminal terminal) {
    boolean several = level.goals().size() > 1;
    boolean corrected = level.goals().get(0).target() == TargetValue.CORRECTED;
    if (level.index() == 0) {
      terminal.result(
          String.format(
              Locale.ROOT,
              "%5s %9s %9s%s %s %8s%s",
              "level",
              "vertices",
              "cells",
              level.steps() > 0 ? "   steps" : "",
              corrected
                  ? String.format(
                      Locale.ROOT,
                      "%6s %20s %11s %14s",
                      "degree",
                      "corrected",
                      "uncertainty",
                      "value")
                  : String.format(
                      Locale.ROOT, "%17s %10s %17s %9s", "value", "estimate", "corrected", "bound"),
              "seconds",
              several ? "  goal" : ""));
    }
    for (Estimate goal : level.goals()) {
      terminal.result(
          String.format(
              Locale.ROOT,
              "%5d %9d %9d%s %s %8.2f%s",
              level.index(),
              level.vertices(),
              level.cells(),
              level.steps() > 0 ? String.format(Locale.ROOT, " %7d", level.steps()) : "",
              corrected
                  ? String.format(
                      Locale.ROOT,
                      "%6d %20.13g %11.2e %14.7g",
                      level.degree(),
                      goal.corrected(),
                      Wording.widest(goal),
                      goal.value())
                  : String.format(
                      Locale.ROOT,
                      "%17.10g %+10.2e %17.10g %9.2e",
                      goal.value(),
                      goal.error(),
                      goal.corrected(),
                      Wording.widest(goal)),
              level.seconds(),
              several ? "  " + goal.name() : ""));
    }
  }
}
