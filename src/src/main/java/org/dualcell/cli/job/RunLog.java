package org.dualcell.cli.job;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.dualcell.Level;
import org.dualcell.Listener;
import org.dualcell.Result;
import org.dualcell.Snapshot;
import org.dualcell.cases.Sensitivities;
import org.dualcell.cli.output.LevelTable;
import org.dualcell.cli.output.Shortcut;
import org.dualcell.cli.output.Terminal;
import org.jspecify.annotations.Nullable;

/** Shows a run as it goes, and remembers enough to save it if it ends in an exception. */
final class RunLog implements Listener {
  /** The nanoseconds between two showings of the time. */
  private static final long PAUSE = 200_000_000;

  private final Terminal terminal;
  private final List<Level> levels = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private @Nullable Snapshot last;
  private boolean advised;
  private String doing = "";
  private long shown = System.nanoTime();
  private Runnable afterLevel = () -> {};

  RunLog(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Sets what to do when a level is finished and is not the last. */
  void afterEachLevel(Runnable action) {
    afterLevel = action;
  }

  @Override
  public void started(String phase, int vertices) {
    doing = "level " + levels.size() + ", " + vertices + " vertices: " + phase;
    terminal.progress(doing);
  }

  @Override
  public void reached(double time) {
    if (System.nanoTime() - shown > PAUSE) {
      shown = System.nanoTime();
      terminal.progress(doing + String.format(Locale.ROOT, ", t = %.4g", time));
    }
  }

  @Override
  public void finished(Snapshot snapshot) {
    last = snapshot;
    // A host may estimate several solutions on one mesh.
    levels.removeIf(earlier -> earlier.index() == snapshot.level().index());
    levels.add(snapshot.level());
    LevelTable.print(snapshot.level(), terminal);
    if (!snapshot.level().converged()) {
      afterLevel.run();
    }
    if (!advised) {
      Shortcut.of(levels, false)
          .ifPresent(
              advice -> {
                terminal.note(advice);
                advised = true;
              });
    }
  }

  @Override
  public void warned(String warning) {
    if (warnings.add(warning)) {
      terminal.warning(warning);
    }
  }

  List<Level> levels() {
    return levels;
  }

  /** The solver's result, with the warnings that came before the run too. */
  Result completed(Result result) {
    result.warnings().forEach(this::warned);
    String message =
        result.message()
            + Shortcut.of(result.levels(), true)
                .filter(advice -> result.status() == Result.Status.LIMIT)
                .map(advice -> ". But " + advice)
                .orElse("");
    return new Result(
        result.status(), message, result.levels(), result.last(), List.copyOf(warnings));
  }

  /**
   * A completed result, with a warning for each parameter that has no sensitivity; a limit if they
   * miss their tolerance.
   */
  Result completed(Result result, Sensitivities sensitivities) {
    sensitivities
        .omissions()
        .forEach((name, cause) -> warned("there is no sensitivity to '" + name + "': " + cause));
    Optional<String> missed =
        sensitivities
            .shortfall()
            .filter(cause -> ExitStatus.of(result.status()) == ExitStatus.DONE);
    return new Result(
        missed.isPresent() ? Result.Status.LIMIT : result.status(),
        missed.orElse(result.message()),
        result.levels(),
        result.last(),
        List.copyOf(warnings));
  }

  /** What had been finished when a fault ended the run, if anything. */
  Optional<Result> failed(String message) {
    return Optional.ofNullable(last)
        .map(
            snapshot ->
                new Result(
                    Result.Status.FAILED,
                    message,
                    levels,
                    Optional.of(snapshot),
                    List.copyOf(warnings)));
  }
}
