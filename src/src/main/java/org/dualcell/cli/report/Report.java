package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.DerivedGoal;
import org.dualcell.Level;
import org.dualcell.Result;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.Timing;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Sensitivities;
import org.dualcell.cases.fit.FitResult;
import org.dualcell.cli.picture.Portrait;

/**
 * The page for a run, in the order in which a client reads: the answer, the model, the fields, and
 * lastly how the error was found. Each section has limits, which together keep it under 10 MB.
 */
public final class Report {

  private static final int LONGEST_CASE = 60_000;

  private final Html html = new Html();
  private final Subject subject;

  private Report(Subject subject) {
    this.subject = subject;
  }

  /**
   * The page for a case's result.
   *
   * @param fields those of its last level
   * @param status the word to show
   */
  public static String of(
      Subject subject,
      Result result,
      Sensitivities sensitivities,
      List<Portrait> fields,
      String status) {
    Report report = new Report(subject);
    report.answer(
        status,
        result.message(),
        result.last(),
        () ->
            result.last().stream()
                .flatMap(last -> Page.first(report.html, wordings(last, subject), "goals").stream())
                .forEach(report::answer));
    report.warnings(result.warnings());
    result
        .last()
        .ifPresent(
            level -> report.findings(new Stage(subject, level, fields), result, sensitivities));
    return report.page(result.last());
  }

  /**
   * The page for a fit.
   *
   * @param subject the case with the fitted parameters
   */
  public static String of(
      Subject subject, FitResult fit, List<String> warnings, List<Portrait> fields, String status) {
    Report report = new Report(subject);
    Html html = report.html;
    Optional<Snapshot> last = fit.last().flatMap(Result::last);
    report.answer(
        status,
        fit.message(),
        last,
        () -> {
          for (FitWording own :
              Page.first(html, FitWording.of(fit, subject.presentation()), "figures")) {
            html.element("p", typeset(own.headline()), "class", "value").aside(own.remark());
          }
        });
    report.warnings(warnings);
    FitSection section = new FitSection(html, fit);
    Optional<Stage> stage = last.map(level -> new Stage(subject, level, fields));
    section.observations();
    stage.ifPresent(section::map);
    section.correlations();
    stage.ifPresent(
        own -> {
          section.predictions(own);
          new ModelSection(html, own).write();
          new FieldSection(html, own).write();
          BalanceSection.write(html, own);
        });
    return report.page(last);
  }

  private String page(Optional<Snapshot> last) {
    subject.input().map(CaseFile::text).ifPresent(this::source);
    return Page.of(
        subject.presentation(),
        html,
        last.filter(level -> level.history().isPresent() || level.mesh().dimension() == 3)
            .map(level -> Page.text("report.js")));
  }

  /** The words for each goal of a level. */
  public static List<Wording> wordings(Snapshot level, Subject subject) {
    return IntStream.range(0, level.analyses().size())
        .mapToObj(
            k ->
                new Wording(
                    level.level().goals().get(k),
                    Page.brief(subject.presentation().unit(level.level().goals().get(k).name())),
                    level.analyses().get(k).place(),
                    timeOf(subject.study(), k)))
        .toList();
  }

  private static Optional<Double> timeOf(Study study, int goal) {
    Study.Target target = study.targets().get(goal);
    return study
        .get(Setting.TIME)
        .filter(period -> !(target.goal() instanceof DerivedGoal derived && derived.timed()))
        .map(period -> Timing.of(target, period))
        .filter(timing -> !timing.windowed())
        .map(timing -> timing.times().get(timing.times().size() - 1));
  }

  private void answer(String status, String message, Optional<Snapshot> last, Runnable figures) {
    html.trusted("<section id=\"answer\">");
    figures.run();
    html.trusted("<p>").element("span", status, "class", "status " + status);
    last.map(Snapshot::level).ifPresent(this::size);
    html.trusted("</p>");
    if (!message.isEmpty()) {
      html.element("p", Page.cut(message, Page.LONGEST_MESSAGE), "class", "alert");
    }
    html.trusted("</section>\n");
  }

  private void size(Level level) {
    html.text(
        String.format(
            Locale.ROOT,
            " on a mesh of %,d vertices and %,d cells%s.",
            level.vertices(),
            level.cells(),
            level.steps() > 0 ? ", in " + level.steps() + " steps" : ""));
  }

  private void answer(Wording goal) {
    html.element(
        "p",
        Page.brief(goal.goal().name()) + " " + typeset(goal.headline()),
        "class",
        goal.answered() ? "value" : "alert");
    if (goal.answered()) {
      List<String> sentences = new ArrayList<>(goal.whereabouts());
      goal.tolerance().ifPresent(sentences::add);
      sentences.add(goal.standing());
      html.element("p", String.join(" ", sentences), "class", goal.trusted() ? "aside" : "alert");
    }
  }

  static String typeset(String sentence) {
    return sentence.replace(" +/- ", " \u00b1 ");
  }

  private void warnings(List<String> all) {
    if (!all.isEmpty()) {
      html.element("h2", "Warnings");
      for (String warning : Page.first(html, all, "warnings")) {
        html.element("p", Page.cut(warning, Page.LONGEST_MESSAGE), "class", "alert");
      }
    }
  }

  private void findings(Stage stage, Result result, Sensitivities sensitivities) {
    new ModelSection(html, stage).write();
    Curves.inTime(html, stage);
    new FieldSection(html, stage).write();
    Curves.profiles(html, stage);
    BalanceSection.write(html, stage);
    sensitivities(stage, sensitivities);
    new MethodSection(html, stage, result.levels()).write();
  }

  private void sensitivities(Stage stage, Sensitivities all) {
    int goals =
        all.parameters().isEmpty() ? 0 : Math.min(stage.pictured(), all.derivatives().size());
    for (int k = 0; k < goals; k++) {
      int goal = k;
      html.element("h2", "Sensitivities of " + stage.goalName(goal));
      html.table(
          List.of("parameter", "derivative", "change per 1%"),
          Page.first(html, all.ranked(goal), "parameters").stream()
              .map(
                  name ->
                      List.of(
                          Page.brief(name),
                          typeset(
                              Digits.within(
                                  all.derivatives().get(goal).getOrDefault(name, 0.0),
                                  all.uncertainty(goal, name),
                                  "")),
                          Digits.with(
                              Digits.rounded(all.perPercent(goal, name), 3), stage.unit(goal))))
              .toList());
    }
  }

  private void source(CaseFile.Text text) {
    html.element("h3", "The case, " + Page.brief(text.name()));
    html.element("pre", Page.cut(text.content(), LONGEST_CASE));
    if (!text.assignments().isEmpty()) {
      html.aside("Changed with --set:");
      html.element("pre", Page.cut(String.join("\n", text.assignments()), LONGEST_CASE / 10));
    }
  }
}
