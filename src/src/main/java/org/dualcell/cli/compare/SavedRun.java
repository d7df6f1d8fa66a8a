package org.dualcell.cli.compare;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.dualcell.InputException;
import org.dualcell.cli.output.Json;
import org.dualcell.cli.report.Digits;

/**
 * What a result.json of any release says of its last level.
 *
 * @param name as the user has given it
 * @param goals by name
 */
public record SavedRun(String name, String status, Map<String, Answer> goals) {

  /** A number with its bar. */
  record Bar(double value, double error) {

    /** Its distance from another over the sum of their errors; above 1, they exclude each other. */
    double apart(Bar other) {
      return value == other.value ? 0 : Math.abs(value - other.value) / (error + other.error);
    }
  }

  /**
   * One goal.
   *
   * @param own empty if it has no answer
   * @param series its entries, by their time or place in words
   */
  record Answer(Optional<Bar> own, boolean trusted, String unit, Map<String, Bar> series) {}

  /**
   * Reads a folder's result.json, or that file itself.
   *
   * @throws InputException if it is none, or has no level
   */
  public static SavedRun read(Path given) {
    Path file = Files.isDirectory(given) ? given.resolve("result.json") : given;
    if (!Files.isRegularFile(file)) {
      throw new InputException(
          file + ": there is no such file; give folders that solve or estimate has written");
    }
    try {
      Json result = Json.read(file);
      List<Json> levels = result.objects("levels");
      if (result.number("format").orElse(0.0) != 1 || levels.isEmpty()) {
        throw new InputException(
            file + ": it has no level of format 1; give the result of a run that has finished one");
      }
      Map<String, Answer> goals = new LinkedHashMap<>();
      for (Json goal : levels.get(levels.size() - 1).objects("goals")) {
        goals.put(goal.text("name").orElseThrow(), answer(goal));
      }
      return new SavedRun(given.toString(), result.text("status").orElseThrow(), goals);
    } catch (JsonProcessingException damaged) {
      throw new InputException(
          file
              + (damaged.getLocation() == null ? "" : ":" + damaged.getLocation().getLineNr())
              + ": it is no valid JSON; solve the case again",
          damaged);
    } catch (NoSuchElementException incomplete) {
      throw new InputException(
          file + ": a goal's figures or the status are missing; solve the case again", incomplete);
    } catch (IOException fault) {
      throw new InputException("cannot read " + file + ": " + fault.getMessage(), fault);
    }
  }

  private static Answer answer(Json goal) {
    boolean corrected = goal.text("target").equals(Optional.of("corrected"));
    Map<String, Bar> series = new LinkedHashMap<>();
    for (Json entry : goal.objects("series")) {
      series.put(
          entry
              .number("time")
              .map(time -> "t = " + Digits.rounded(time, 10))
              .orElseGet(() -> Digits.place(entry.numbers("place"), 12)),
          bar(entry, corrected));
    }
    return new Answer(
        goal.flag("reached").orElse(true) ? Optional.of(bar(goal, corrected)) : Optional.empty(),
        goal.flag("reliable").orElse(false) || goal.flag("proved").orElse(false),
        goal.text("unit").orElse(""),
        series);
  }

  /** The number that the run's tolerance was for, as its report shows it. */
  private static Bar bar(Json figures, boolean corrected) {
    double better = figures.number("corrected").orElseThrow();
    double value = corrected ? better : figures.number("value").orElseThrow();
    return new Bar(value, Math.abs(better - value) + figures.number("uncertainty").orElseThrow());
  }
}
