package org.dualcell.cli.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.cli.compare.SavedRun.Answer;
import org.dualcell.cli.compare.SavedRun.Bar;
import org.dualcell.cli.output.Terminal;
import org.dualcell.cli.report.Digits;

/** Prints each goal of some runs, and for each two of them whether they can be told apart. */
public record Comparison(List<SavedRun> runs, Terminal terminal) {

  /** Beyond so many runs, each is compared only with the first. */
  private static final int MOST_PAIRED = 6;

  /** Prints it. */
  public void print() {
    List<String> goals =
        runs.stream().flatMap(run -> run.goals().keySet().stream()).distinct().toList();
    if (goals.stream().noneMatch(goal -> having(goal).size() > 1)) {
      terminal.warning("no two runs have a goal of the same name; give their goals the same names");
    }
    for (String goal : goals) {
      terminal.result((goal.equals(goals.get(0)) ? "" : "\n") + goal);
      table(runs.stream().map(run -> row(run, goal)).toList());
      List<SavedRun> own = having(goal);
      List<List<String>> rows = new ArrayList<>();
      for (int first = 0; first < (own.size() > MOST_PAIRED ? 1 : own.size()); first++) {
        for (int second = first + 1; second < own.size(); second++) {
          rows.add(difference(own.get(first), own.get(second), goal));
        }
      }
      table(rows);
    }
  }

  private List<SavedRun> having(String goal) {
    return runs.stream().filter(run -> answer(run, goal).flatMap(Answer::own).isPresent()).toList();
  }

  private static Optional<Answer> answer(SavedRun run, String goal) {
    return Optional.ofNullable(run.goals().get(goal));
  }

  private static List<String> row(SavedRun run, String goal) {
    Optional<Answer> answer = answer(run, goal);
    if (answer.flatMap(Answer::own).isEmpty()) {
      return List.of(run.name(), answer.isEmpty() ? "no such goal" : "not reached", "");
    }
    Answer own = answer.orElseThrow();
    Bar bar = own.own().orElseThrow();
    return List.of(
        run.name(),
        Digits.within(bar.value(), bar.error(), own.unit()),
        run.status()
            + (own.trusted() ? "" : "; its bar is not reliable")
            + (own.series().isEmpty() ? "" : "; the last of " + own.series().size() + " entries"));
  }

  private static List<String> difference(SavedRun first, SavedRun second, String goal) {
    Answer one = answer(first, goal).orElseThrow();
    Answer other = answer(second, goal).orElseThrow();
    String pair = second.name() + " - " + first.name();
    if (!one.unit().equals(other.unit()) && !one.unit().isEmpty() && !other.unit().isEmpty()) {
      return List.of(pair, "", "not compared: the units differ");
    }
    String unit = one.unit().isEmpty() ? other.unit() : one.unit();
    String doubt = one.trusted() && other.trusted() ? "" : ", but a bar is not reliable";
    if (one.series().isEmpty() && other.series().isEmpty()) {
      Bar from = one.own().orElseThrow();
      Bar to = other.own().orElseThrow();
      return List.of(
          pair,
          gap(from, to, unit),
          (from.apart(to) > 1 ? "exceeds the bars" + share(from, to) : "within the bars") + doubt);
    }
    Map<String, Double> apart =
        one.series().keySet().stream()
            .filter(other.series()::containsKey)
            .collect(Collectors.toMap(key -> key, key -> entry(one, key).apart(entry(other, key))));
    Optional<String> worst =
        one.series().keySet().stream()
            .filter(apart::containsKey)
            .max(Comparator.comparing(key -> Objects.requireNonNull(apart.get(key))));
    if (worst.isEmpty()) {
      return List.of(pair, "", "not compared: no entry has the same time or place");
    }
    long beyond = apart.values().stream().filter(ratio -> ratio > 1).count();
    return List.of(
        pair,
        gap(entry(one, worst.get()), entry(other, worst.get()), unit),
        (beyond > 0 ? "exceeds the bars at " + beyond + " of " : "within the bars at all ")
            + apart.size()
            + " common entries"
            + doubt
            + "; this is at "
            + worst.get());
  }

  private static Bar entry(Answer answer, String key) {
    return Objects.requireNonNull(answer.series().get(key));
  }

  private static String gap(Bar from, Bar to, String unit) {
    String gap = Digits.within(to.value() - from.value(), from.error() + to.error(), unit);
    return gap.startsWith("-") || gap.startsWith("0 ") ? gap : "+" + gap;
  }

  /** The change in percent, if the first can be told from 0. */
  private static String share(Bar from, Bar to) {
    double share = 100 * (to.value() - from.value()) / Math.abs(from.value());
    return Math.abs(from.value()) > from.error()
        ? " (" + (share > 0 ? "+" : "") + Digits.rounded(share, 2) + "%)"
        : "";
  }

  private void table(List<List<String>> rows) {
    int[] widths =
        IntStream.range(0, 2)
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
            .toArray();
    for (List<String> row : rows) {
      terminal.result(
          ("  " + padded(row.get(0), widths[0]) + padded(row.get(1), widths[1]) + row.get(2))
              .stripTrailing());
    }
  }

  private static String padded(String text, int width) {
    return text + " ".repeat(width + 3 - text.length());
  }
}
