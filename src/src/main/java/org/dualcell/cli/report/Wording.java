package org.dualcell.cli.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.dualcell.Course;
import org.dualcell.Estimate;
import org.dualcell.Profile;
import org.dualcell.TargetValue;
import org.dualcell.cases.CaseFile;

/**
 * What the terminal and the report say of a goal.
 *
 * @param place that of an extreme value; else empty
 * @param time the one at which it was asked for, if any
 */
public record Wording(Estimate goal, String unit, List<Double> place, Optional<Double> time) {

  /** What follows its name: the answer with its error, or why it has none. */
  public String headline() {
    Optional<Course.Entry> nearest = goal.course().flatMap(Course::nearest);
    if (nearest.isPresent()) {
      return "is not reached. The nearest approach is "
          + Digits.within(nearest.get().corrected(), nearest.get().uncertainty(), "")
          + ", at t = "
          + Digits.rounded(nearest.get().time(), 6)
          + ".";
    }
    if (goal.profile().isEmpty()) {
      return "= " + Digits.within(goal.answer(), goal.answerBound(), unit);
    }
    double bound = widest(goal);
    return "= "
        + Digits.downTo(answer(goal, Collections.min(goal.profile(), byAnswer())), bound)
        + " to "
        + Digits.within(answer(goal, Collections.max(goal.profile(), byAnswer())), bound, unit);
  }

  /** Whether it has an answer. */
  public boolean answered() {
    return goal.course().flatMap(Course::nearest).isEmpty();
  }

  private Comparator<Profile.Entry> byAnswer() {
    return Comparator.comparingDouble(entry -> answer(goal, entry));
  }

  /** The number of a profile's entry that the tolerance is for. */
  static double answer(Estimate goal, Profile.Entry entry) {
    return goal.target() == TargetValue.VALUE ? entry.value() : entry.corrected();
  }

  /** How wrong that may be. */
  static double bound(Estimate goal, Profile.Entry entry) {
    return entry.uncertainty() + Math.abs(answer(goal, entry) - entry.corrected());
  }

  /** How wrong a goal's answer may be, at the worst place of a profile. */
  public static double widest(Estimate goal) {
    return goal.profile().stream()
        .mapToDouble(entry -> bound(goal, entry))
        .reduce(goal.answerBound(), Math::max);
  }

  /** Where and when it is taken, in sentences. */
  public List<String> whereabouts() {
    List<String> lines = new ArrayList<>();
    time.ifPresent(own -> lines.add("It is taken at t = " + Digits.rounded(own, 7) + "."));
    if (!place.isEmpty()) {
      lines.add("It lies at " + Digits.place(place) + ".");
    }
    List<Profile.Entry> profile = goal.profile();
    if (!profile.isEmpty()) {
      lines.add(
          "It has "
              + profile.size()
              + " points, with the least at "
              + Digits.place(Collections.min(profile, byAnswer()).place())
              + " and the greatest at "
              + Digits.place(Collections.max(profile, byAnswer()).place())
              + ".");
    }
    goal.course().stream()
        .flatMapToDouble(course -> course.time().stream())
        .forEach(own -> lines.add("It occurs at about t = " + Digits.rounded(own, 5) + "."));
    List<Course.Entry> series = goal.course().map(Course::series).orElse(List.of());
    if (!series.isEmpty()) {
      lines.add(
          "It is the last of "
              + series.size()
              + " entries, whose greatest uncertainty is "
              + Digits.error(series.stream().mapToDouble(Course.Entry::uncertainty).max().orElse(0))
              + ".");
    }
    return lines;
  }

  /** The other value, and what its error comes from, in sentences; none for a profile. */
  public List<String> causes() {
    List<String> lines = new ArrayList<>();
    if (!goal.profile().isEmpty()) {
      return lines;
    }
    lines.add(
        goal.target() == TargetValue.VALUE
            ? "Corrected by the estimated error of "
                + signed(goal.error())
                + ", it is "
                + Digits.within(goal.corrected(), goal.uncertainty(), unit)
                + "."
            : "That is the finite volume value, "
                + Digits.within(goal.value(), goal.bound(), unit)
                + ", corrected by its estimated error of "
                + signed(goal.error())
                + ".");
    goal.course()
        .ifPresent(
            course ->
                lines.add(
                    "The steps in time add "
                        + signed(course.temporal())
                        + " to that error, and the mesh the rest."));
    if (goal.geometry() != 0 || goal.shapeUncertainty() > 0) {
      lines.add(share(goal.geometry(), "is geometry: straight cells on curved parts"));
    }
    goal.fieldShares()
        .forEach((name, own) -> lines.add(share(own, "comes from the field " + name)));
    goal.shares()
        .forEach((name, own) -> lines.add(share(own, "comes from the upstream equation " + name)));
    if (goal.shapeUncertainty() > 0) {
      lines.add(
          "Of the uncertainty, "
              + Digits.error(goal.shapeUncertainty())
              + " is what the mesh file leaves unknown of the shape.");
    }
    return lines;
  }

  private static String share(double amount, String cause) {
    return "Of that error, " + signed(amount) + " " + cause + ".";
  }

  private static String signed(double error) {
    return (error > 0 ? "+" : "") + Digits.rounded(error, 2);
  }

  /** Whether its error bar is proved or can be relied on. */
  public boolean trusted() {
    return goal.reliable() || goal.proved();
  }

  /** That, in a sentence or two. */
  public String standing() {
    if (goal.proved()) {
      return "The error bar is proved: the true value lies between "
          + Digits.with(Digits.between(goal.lower(), goal.upper()), unit)
          + ".";
    }
    return "The error bar is estimated. The estimate is "
        + (goal.reliable() ? "reliable." : "not yet reliable: it needs a finer mesh.");
  }

  /** Whether its tolerance is met, if it has one. */
  public Optional<String> tolerance() {
    return Optional.of(
            String.format(
                Locale.ROOT,
                "The tolerance of %s is %s.",
                Digits.with(Digits.rounded(goal.tolerance(), 3), unit),
                goal.converged() ? "met" : "not met"))
        .filter(sentence -> goal.tolerance() > CaseFile.UNREACHABLE);
  }
}
