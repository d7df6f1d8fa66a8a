package org.dualcell.cli.output;

import java.util.Locale;
import org.dualcell.Estimate;
import org.dualcell.Level;

/** Prints a row per level and goal as a run goes on. */
public final class LevelTable {

  private LevelTable() {}

  /** Prints a level, under a header if it is the first. */
  public static void print(Level level, Terminal terminal) {
    boolean several = level.goals().size() > 1;
    if (level.index() == 0) {
      terminal.result(
          String.format(
              Locale.ROOT,
              "%5s %9s %9s %17s %10s %17s %9s %8s%s",
              "level",
              "vertices",
              "cells",
              "value",
              "estimate",
              "corrected",
              "bound",
              "seconds",
              several ? "  goal" : ""));
    }
    for (Estimate goal : level.goals()) {
      terminal.result(
          String.format(
              Locale.ROOT,
              "%5d %9d %9d %17.10g %+10.2e %17.10g %9.2e %8.2f%s",
              level.index(),
              level.vertices(),
              level.cells(),
              goal.value(),
              goal.error(),
              goal.corrected(),
              goal.bound(),
              level.seconds(),
              several ? "  " + goal.name() : ""));
    }
  }
}
