package org.dualcell.cli.job;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.dualcell.InputException;
import org.dualcell.Study;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Cluster;
import org.dualcell.cases.RunFigures;
import org.dualcell.cases.Variation;
import org.dualcell.cli.output.SweepFiles;
import org.dualcell.cli.output.Terminal;
import org.dualcell.cli.sweep.Dispatcher;
import org.dualcell.cli.sweep.RunTable;
import org.dualcell.cli.sweep.Runs;
import org.dualcell.cli.sweep.Summary;

/** The runs of a sweep. They are kept in a folder, from which the same sweep goes on. */
public final class SweepJob {
  /** The number of samples, unless another is asked for. */
  public static final int SAMPLES = 256;

  private final CaseFile input;
  private final Terminal terminal;
  private final BooleanSupplier cancelled;
  private final Variation sampled;
  private final boolean samplesAsked;
  private volatile Optional<Dispatcher> dispatcher = Optional.empty();

  /**
   * Plans the runs.
   *
   * @param plan gives the case's variation for a number of samples
   */
  public SweepJob(
      CaseFile input, Optional<Integer> samples, IntFunction<Variation> plan, Workplace place) {
    this.input = input;
    terminal = place.terminal();
    cancelled = place.cancelled();
    int count = samples.orElse(SAMPLES);
    if (count < 2) {
      throw new InputException(
          "--samples is " + count + "; give at least 2, and best a power of 2");
    }
    input.warnings().forEach(terminal::warning);
    input.lastEntriesOnly().forEach(terminal::note);
    sampled = plan.apply(count);
    samplesAsked = samples.isPresent();
    input.notes().forEach(terminal::note);
    if (samplesAsked && !sampled.random()) {
      terminal.warning("--samples has no effect, since no parameter of [vary] has a distribution");
    }
  }

  /**
   * Solves the runs that a locked folder lacks, and writes its files.
   *
   * @param identity differs between cases that differ
   * @param jobs the most runs at once; by default, the session's slots
   * @return nothing if it was cancelled
   */
  public Optional<Summary> solve(
      Path folder, String identity, Supplier<Cluster.Session> cluster, Optional<Integer> jobs)
      throws IOException {
    List<String> goals = input.study().targets().stream().map(Study.Target::name).toList();
    Variation variation =
        samplesAsked || RunTable.holds(folder, fingerprint(identity, sampled))
            ? sampled
            : sampled.rulesFirst();
    try (RunTable runs = new RunTable(folder, fingerprint(identity, variation), variation, goals)) {
      Dispatcher own = new Dispatcher(variation, runs, terminal::progress, cancelled);
      dispatcher = Optional.of(own);
      if (own.before() > 0) {
        terminal.note(
            own.before()
                + (variation.rules().isEmpty() ? " of " + variation.size() : "")
                + " runs are in "
                + folder.resolve(RunTable.NAME)
                + " already");
      }
      Optional<Summary> summary;
      try (Cluster.Session session = cluster.get()) {
        int most = jobs.orElseGet(session::slots);
        summary = summary(end -> own.solve(session::solve, most, end), runs, variation, goals);
      }
      if (summary.isPresent()) {
        runs.finish();
        SweepFiles.write(folder, input, summary.get(), terminal);
      }
      return summary;
    }
  }

  /** How far it has come, as "3 of 8 runs". Any thread may ask. */
  public String extent() {
    return dispatcher
        .map(own -> own.finished() + " of " + own.wanted() + " runs")
        .orElse("no new runs");
  }

  /** Whatever changes the runs changes their parameters. */
  private static String fingerprint(String identity, Variation variation) {
    long digest = variation.names().hashCode();
    for (int run = 0; run < variation.size(); run++) {
      for (double value : variation.point(run).values()) {
        digest =
            Long.rotateLeft(digest ^ Double.doubleToLongBits(value), 29) * 0x9E3779B97F4A7C15L + 1;
      }
    }
    return identity + " " + Long.toHexString(digest);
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

  /** Solves in this process. */
  public Cluster.Session local() {
    return new Cluster.Session() {
      @Override
      public RunFigures solve(Map<String, Double> parameters) {
        return RunFigures.of(input, parameters, cancelled);
      }

      @Override
      public int slots() {
        return Runtime.getRuntime().availableProcessors();
      }

      @Override
      public void close() {}
    };
  }
}
