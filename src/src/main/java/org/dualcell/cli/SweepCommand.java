package org.dualcell.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.IntPredicate;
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
import org.dualcell.cli.sweep.Runs;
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
          "Sample distributions so often (default: a Gauss rule if it proves itself, else "
              + SAMPLES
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
    int count = samples.get().orElse(SAMPLES);
    if (count < 2) {
      throw new InputException(
          "--samples is " + count + "; give at least 2, and best a power of 2");
    }
    CaseFile input = arguments.read();
    input.warnings().forEach(terminal::warning);
    input.lastEntriesOnly().forEach(terminal::note);
    Variation sampled = input.variation(table.get(), count, seed.get().orElse(0L));
    input.notes().forEach(terminal::note);
    if (samples.get().isPresent() && !sampled.random()) {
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
      Variation variation =
          samples.get().isPresent() || RunTable.holds(folder, fingerprint(bundle, sampled))
              ? sampled
              : sampled.rulesFirst();
      try (RunTable runs = new RunTable(folder, fingerprint(bundle, variation), variation, goals)) {
        Dispatcher dispatcher =
            new Dispatcher(variation, runs, terminal::progress, interruption::requested);
        interruption.guard(
            new Interruption.Stake(
                false,
                () -> {},
                () -> {
                  lock.release();
                  stopped(dispatcher);
                }));
        if (dispatcher.before() > 0) {
          terminal.note(
              dispatcher.before()
                  + (variation.rules().isEmpty() ? " of " + variation.size() : "")
                  + " runs are in "
                  + folder.resolve(RunTable.NAME)
                  + " already");
        }
        Optional<Summary> summary;
        try (Cluster.Session session = session(input, bundle)) {
          int jobs = arguments.threadLimit().orElseGet(session::slots);
          summary =
              summary(end -> dispatcher.solve(session::solve, jobs, end), runs, variation, goals);
        }
        if (summary.isEmpty()) {
          stopped(dispatcher);
          return ExitStatus.SHORT;
        }
        runs.finish();
        SweepFiles.write(folder, input, summary.get(), terminal);
        return summary.get().failed() == 0 ? ExitStatus.DONE : ExitStatus.SHORT;
      }
    } catch (IOException | UncheckedIOException fault) {
      throw new InputException(OutputFolder.cannotWrite(folder, fault.getMessage()), fault);
    }
  }

  private void stopped(Dispatcher dispatcher) {
    terminal.error(
        "the sweep was interrupted; "
            + dispatcher.finished()
            + " of "
            + dispatcher.wanted()
            + " runs are in "
            + arguments.out().resolve(RunTable.NAME));
    terminal.note(
        "to go on from here, run the same command again: " + Shell.command(syntax.words()));
  }

  /** Whatever changes the runs changes their parameters. */
  private static String fingerprint(CaseBundle bundle, Variation variation) {
    long digest = variation.names().hashCode();
    for (int run = 0; run < variation.size(); run++) {
      for (double value : variation.point(run).values()) {
        digest =
            Long.rotateLeft(digest ^ Double.doubleToLongBits(value), 29) * 0x9E3779B97F4A7C15L + 1;
      }
    }
    return bundle.fingerprint() + " " + Long.toHexString(digest);
  }

  /**
   * Takes one rule after another until one is enough, or else the samples.
   *
   * @param solver completes the first so many runs, unless it is interrupted
   */
  private Optional<Summary> summary(
      IntPredicate solver, RunTable table, Variation variation, List<String> goals)
      throws IOException {
    int all = variation.rules().size();
    for (int rules = Runs.FEWEST_RULES; rules <= all; rules++) {
      if (!solver.test(variation.runsOf(rules))) {
        return Optional.empty();
      }
      Runs runs = new Runs(table, variation.runsOf(rules), variation, goals);
      // A finer rule reaches further out, where the case may have no solution.
      Optional<Summary> summary =
          runs.whole() ? runs.byRule(rules, rules == all) : runs.byRule(rules - 1, true);
      if (summary.isPresent()) {
        return summary;
      }
    }
    if (all > 0) {
      terminal.note("no Gauss rule has proved itself, so the distributions are sampled");
    }
    return solver.test(variation.size())
        ? Optional.of(new Runs(table, variation.size(), variation, goals).bySamples())
        : Optional.empty();
  }

  private Cluster.Session session(CaseFile input, CaseBundle bundle) {
    if (master.get().isEmpty()) {
      return new Local(input);
    }
    return ServiceLoader.load(Cluster.class)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "--spark needs dualcell-spark.jar and Spark on the class path; run it"
                        + " through the dualcell script, or with spark-submit"))
        .open(master.get().get(), bundle);
  }

  /** Solves in this process. */
  private record Local(CaseFile input) implements Cluster.Session {
    @Override
    public RunFigures solve(Map<String, Double> parameters) {
      return RunFigures.of(input, parameters);
    }

    @Override
    public int slots() {
      return Runtime.getRuntime().availableProcessors();
    }

    @Override
    public void close() {}
  }
}
