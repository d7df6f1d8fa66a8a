package org.dualcell.cli.output;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleSupplier;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Run;
import org.dualcell.Services;

/** Saves a run into its output folder as it goes, and takes it up from there. */
public final class Checkpoints {
  /** The file's name. */
  public static final String NAME = "checkpoint.vtu";

  /**
   * The share of a run's time that saving may take. It stays under 5% if a write is slower than
   * foreseen.
   */
  private static final double SHARE = 0.04;

  /** What a write costs on a slow machine before any was timed: at least, and per cell. */
  private static final double LEAST_SECONDS = 0.1;

  private static final double FIRST_SECONDS_PER_CELL = 1.5e-6;

  private final Path folder;
  private final Services services;
  private final DoubleSupplier clock;
  private final double began;
  private double spent;
  private double secondsPerCell = FIRST_SECONDS_PER_CELL;

  /** Takes a clock in seconds. */
  public Checkpoints(Path folder, Services services, DoubleSupplier clock) {
    this.folder = folder;
    this.services = services;
    this.clock = clock;
    began = clock.getAsDouble();
  }

  /** Moves a new run to where the saved one was. */
  public void resume(Run run) {
    Path file = folder.resolve(NAME);
    if (!Files.exists(file)) {
      throw new InputException(
          "there is no "
              + file
              + " to go on from; name the earlier run's folder with --out, or leave out --resume");
    }
    MeshFile saved = MeshFiles.read(file, services);
    try {
      run.resume(saved);
    } catch (InputException fault) {
      throw new InputException(file + ": " + fault.getMessage() + " without --resume", fault);
    }
  }

  /** Saves a finished level with the figures so far, if the time that has passed pays for it. */
  public void offer(Run run, Runnable figures) {
    double start = clock.getAsDouble();
    int cells = run.mesh().cellCount();
    if (spent + LEAST_SECONDS + secondsPerCell * cells <= SHARE * (start - began)) {
      figures.run();
      save(run);
      double cost = clock.getAsDouble() - start;
      spent += cost;
      secondsPerCell = Math.min(FIRST_SECONDS_PER_CELL, cost / cells);
    }
  }

  /** Saves the run's current mesh. */
  public void save(Run run) {
    MeshFiles.write(run.checkpoint(), folder.resolve(NAME), "vtu", services);
  }
}
