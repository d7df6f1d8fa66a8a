package org.dualcell.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import org.dualcell.InputException;
import org.dualcell.cases.CaseBundle;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Cluster;
import org.dualcell.cli.job.ExitStatus;
import org.dualcell.cli.job.SweepJob;
import org.dualcell.cli.output.FolderLock;
import org.dualcell.cli.output.Inputs;
import org.dualcell.cli.output.OutputFolder;
import org.dualcell.cli.output.Shell;
import org.dualcell.cli.output.Terminal;
import org.dualcell.cli.sweep.RunTable;
import org.dualcell.cli.sweep.Summary;

/** Runs a case for many values of its parameters, here or on a cluster. */
final class SweepCommand extends Command {

  private final CaseArguments arguments =
      new CaseArguments(this, "--jobs", "The most runs at once (default: one per processor).");
  private final Supplier<Optional<Integer>> samples =
      syntax.option(
          "--samples",
          "N",
          Integer.class,
          "Sample distributions so often (default: a Gauss rule if it proves itself, else "
              + SweepJob.SAMPLES
              + ").");
  private final Supplier<Optional<Path>> table =
      syntax.option("--table", "FILE.csv", Path.class, "Runs, with a column per parameter.");
  private final Supplier<Optional<Long>> seed =
      syntax.option("--seed", "S", Long.class, "Chooses the samples (default: 0).");
  private final Supplier<Optional<String>> master =
      syntax.option(
          "--spark",
          "MASTER",
          String.class,
          "Solve on Apache Spark, as local[2] or spark://HOST:7077.");

  private final Interruption interruption;

  SweepCommand(Terminal terminal, Interruption interruption) {
    super(
        terminal,
        "sweep",
        "Solve a case for lists, ranges or distributions of its parameters.",
        "dualcell sweep case.toml",
        "dualcell sweep case.toml --samples 1024 --seed 7",
        "dualcell sweep case.toml --table runs.csv --spark 'local[4]'");
    this.interruption = interruption;
  }

  @Override
  int run() {
    CaseFile input = arguments.read();
    SweepJob job =
        new SweepJob(
            input,
            samples.get(),
            count -> input.variation(table.get(), count, seed.get().orElse(0L)),
            arguments.workplace(interruption::requested));
    Path folder = arguments.out();
    Inputs.of(Optional.of(input), table.get().stream().toArray(Path[]::new))
        .protectFrom(folder.resolve(RunTable.NAME));
    try (FolderLock lock = new FolderLock(folder)) {
      CaseBundle bundle = new CaseBundle(input, plugins.jars());
      interruption.guard(
          new Interruption.Stake(
              false,
              () -> {},
              () -> {
                lock.release();
                stopped(job);
              }));
      Optional<Summary> summary =
          job.solve(
              folder,
              bundle.fingerprint(),
              () -> master.get().map(own -> cluster(own, bundle)).orElseGet(job::local),
              arguments.threadLimit());
      if (summary.isEmpty()) {
        stopped(job);
      }
      return summary.filter(own -> own.failed() == 0).isPresent()
          ? ExitStatus.DONE
          : ExitStatus.SHORT;
    } catch (IOException | UncheckedIOException fault) {
      throw new InputException(OutputFolder.cannotWrite(folder, fault.getMessage()), fault);
    }
  }

  private void stopped(SweepJob job) {
    terminal.error(
        "the sweep was interrupted; "
            + job.extent()
            + " are in "
            + arguments.out().resolve(RunTable.NAME));
    terminal.note(
        "to go on from here, run the same command again: " + Shell.command(syntax.words()));
  }

  private static Cluster.Session cluster(String master, CaseBundle bundle) {
    return ServiceLoader.load(Cluster.class)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "--spark needs dualcell-spark.jar and Spark on the class path; run it"
                        + " through the dualcell script, or with spark-submit"))
        .open(master, bundle);
  }
}
