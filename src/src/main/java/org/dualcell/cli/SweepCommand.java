package org.dualcell.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Study;
import org.dualcell.cases.CaseBundle;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Cluster;
import org.dualcell.cases.RunFigures;
import org.dualcell.cases.Variation;
import org.dualcell.cli.output.FolderLock;
import org.dualcell.cli.output.Inputs;
import org.dualcell.cli.output.OutputFolder;
import org.dualcell.cli.output.Shell;
import org.dualcell.cli.output.SweepFiles;
import org.dualcell.cli.output.Terminal;
import org.dualcell.cli.sweep.Dispatcher;
import org.dualcell.cli.sweep.RunTable;
import org.dualcell.cli.sweep.Summary;

/** Runs a case for many values of its parameters, here or on a cluster. */
final class SweepCommand extends Command {
  private static final int SAMPLES = 256;

  private final CaseArguments arguments =
      new CaseArguments(this, "--jobs", "The most runs at once (default: one per processor).");
  private final Supplier<Optional<Integer>> samples =
      syntax.option(
          "--samples",
          "N",
          Integer.class,
          "How often distributions are sampled (default: " + SAMPLES + ").");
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
    int count = samples.get().orElse(SAMPLES);
    if (count < 2) {
      throw new InputException(
          "--samples is " + count + "; give at least 2, and best a power of 2");
    }
    CaseFile input = arguments.read();
    input.warnings().forEach(terminal::warning);
    input.lastEntriesOnly().forEach(terminal::note);
    Variation variation = input.variation(table.get(), count, seed.get().orElse(0L));
    input.notes().forEach(terminal::note);
    if (samples.get().isPresent() && !variation.random()) {
      terminal.warning("--samples has no effect, since no parameter of [vary] has a distribution");
    }
    Path folder = arguments.out();
    Inputs inputs =
        new Inputs(
            Stream.concat(input.files().stream(), table.get().stream()).toArray(Path[]::new));
    inputs.protectFrom(folder.resolve(RunTable.NAME));
    List<String> goals = input.study().targets().stream().map(Study.Target::name).toList();
    try (FolderLock lock = new FolderLock(folder)) {
      CaseBundle bundle = new CaseBundle(input, plugins.jars());
      try (RunTable runs =
          new RunTable(
              folder, bundle.fingerprint() + " " + fingerprint(variation), variation, goals)) {
        Dispatcher dispatcher =
            new Dispatcher(variation, runs, terminal::progress, interruption::requested);
        interruption.guard(
            new Interruption.Stake(
                false,
                () -> {},
                () -> {
                  lock.release();
                  stopped(dispatcher, variation);
                }));
        if (dispatcher.before() > 0) {
          terminal.note(
              dispatcher.before()
                  + " of "
                  + variation.size()
                  + " runs are in "
                  + folder.resolve(RunTable.NAME)
                  + " already");
        }
        solve(dispatcher, input, bundle);
        if (dispatcher.finished() < variation.size()) {
          stopped(dispatcher, variation);
          return ExitStatus.SHORT;
        }
        Summary summary = Summary.of(runs, variation, goals);
        SweepFiles.write(folder, input, summary, terminal);
        return summary.failed() == 0 ? ExitStatus.DONE : ExitStatus.SHORT;
      }
    } catch (IOException | UncheckedIOException fault) {
      throw new InputException(OutputFolder.cannotWrite(folder, fault.getMessage()), fault);
    }
  }

  private void stopped(Dispatcher dispatcher, Variation variation) {
    terminal.error(
        "the sweep was interrupted; "
            + dispatcher.finished()
            + " of "
            + variation.size()
            + " runs are in "
            + arguments.out().resolve(RunTable.NAME));
    terminal.note(
        "to go on from here, run the same command again: " + Shell.command(syntax.words()));
  }

  /** Whatever changes the runs changes their parameters. */
  private static String fingerprint(Variation variation) {
    long digest = variation.names().hashCode();
    for (int run = 0; run < variation.size(); run++) {
      for (double value : variation.point(run).values()) {
        digest =
            Long.rotateLeft(digest ^ Double.doubleToLongBits(value), 29) * 0x9E3779B97F4A7C15L + 1;
      }
    }
    return Long.toHexString(digest);
  }

  private void solve(Dispatcher dispatcher, CaseFile input, CaseBundle bundle) {
    if (master.get().isEmpty()) {
      dispatcher.solve(point -> RunFigures.of(input, point), arguments.threads());
      return;
    }
    Cluster cluster =
        ServiceLoader.load(Cluster.class)
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "--spark needs dualcell-spark.jar and Spark on the class path; run it"
                            + " through the dualcell script, or with spark-submit"));
    try (Cluster.Session session = cluster.open(master.get().get(), bundle)) {
      dispatcher.solve(session::solve, arguments.threadLimit().orElseGet(session::slots));
    }
  }
}
