package org.dualcell.cases;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.dualcell.Estimator;
import org.dualcell.Proof;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Volumes;

/** Reads the tables {@code scheme}, {@code solver}, {@code estimator} and {@code adapt}. */
final class SettingTables {
  private final Entry root;
  private Study study;

  private SettingTables(Entry root, Study study) {
    this.root = root;
    this.study = study;
  }

  static Study read(Entry root, Values values, Study study) {
    root.section("scheme", "volumes", "upwind", "upwind-width", "form");
    root.section("solver", "linear", "guess");
    root.section("estimator", "method", "details", "degree", "proof");
    root.section(
        "adapt",
        "tolerance",
        "relative-tolerance",
        "target",
        "marking",
        "refiner",
        "model",
        "max-levels",
        "max-vertices",
        "options");
    return new SettingTables(root, study)
        .set(Setting.VOLUMES, entry -> constant(entry, Volumes.values()))
        .set(Setting.UPWIND, Entry::text)
        .set(Setting.UPWIND_WIDTH, entry -> OptionalDouble.of(values.number(entry)))
        .set(
            Setting.CONSERVATIVE,
            entry -> entry.choice("advective", "conservative").equals("conservative"))
        .set(Setting.LINEAR_SOLVER, Entry::text)
        .set(Setting.GUESS, entry -> Optional.of(values.field(entry)))
        .set(Setting.ESTIMATOR, entry -> constant(entry, Estimator.values()))
        .set(Setting.PROOF, entry -> constant(entry, Proof.values()))
        .set(Setting.DETAILS, Entry::flag)
        .set(Setting.DEGREE, values::count)
        .set(Setting.TARGET, entry -> constant(entry, TargetValue.values()))
        .set(Setting.MARKING, Entry::text)
        .set(Setting.OPTIONS, SettingTables::options)
        .set(Setting.REFINER, Entry::text)
        .set(Setting.SWITCH_MODEL, Entry::flag)
        .set(Setting.MAX_LEVELS, values::count)
        .set(Setting.MAX_VERTICES, values::count)
        .study;
  }

  /** Changes a setting if the case has its dotted key. */
  private <T> SettingTables set(Setting<T> setting, Function<Entry, T> reader) {
    String[] key = setting.toString().split("\\.", 2);
    root.get(key[0])
        .flatMap(table -> table.get(key[1]))
        .ifPresent(entry -> study = study.with(setting, reader.apply(entry)));
    return this;
  }

  static <E extends Enum<E>> E constant(Entry entry, E[] constants) {
    String[] words = new String[constants.length];
    Arrays.setAll(words, k -> constants[k].name().toLowerCase(Locale.ROOT).replace('_', '-'));
    return constants[List.of(words).indexOf(entry.choice(words))];
  }

  private static Map<String, Object> options(Entry table) {
    Map<String, Object> options = new LinkedHashMap<>();
    table.table().forEach((name, entry) -> options.put(name, entry.scalar()));
    return Collections.unmodifiableMap(options);
  }
}
