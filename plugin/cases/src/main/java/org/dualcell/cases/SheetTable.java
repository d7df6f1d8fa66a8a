package org.dualcell.cases;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Meshing;
import org.dualcell.PointLayer;
import org.dualcell.cases.datafile.NumberStyle;
import org.dualcell.cases.datafile.PointSheet;
import org.dualcell.cases.datafile.Separator;
import org.dualcell.cases.datafile.Sheet;
import org.dualcell.cases.datafile.TableFormat;

/** Reads the keys with which a case says how a file of rows and columns is written. */
final class SheetTable {
  private static final List<String> KEYS = List.of("separator", "decimal", "header", "comments");

  private SheetTable() {}

  static String[] keysAnd(String... others) {
    return Stream.concat(Stream.of(others), KEYS.stream()).toArray(String[]::new);
  }

  /** Refuses these keys for a file that is no table. */
  static void requireNone(Entry table) {
    for (String key : KEYS) {
      if (table.get(key).isPresent()) {
        throw table.faultAt(key, "it is for files of rows and columns; remove it");
      }
    }
  }

  static TableFormat format(Entry table) {
    return new TableFormat(
        table.get("separator").map(SheetTable::separator),
        table
            .get("decimal")
            .map(
                entry ->
                    entry.choice(".", ",").equals(".") ? NumberStyle.POINT : NumberStyle.COMMA),
        table.get("header").map(SheetTable::line),
        table.get("comments").map(Entry::flag),
        table.key());
  }

  private static Separator separator(Entry entry) {
    String key =
        entry.text().equals("\t")
            ? Separator.TAB.key()
            : entry.text().equals(" ")
                ? Separator.BLANKS.key()
                : entry.choice(
                    Stream.of(Separator.values()).map(Separator::key).toArray(String[]::new));
    return Stream.of(Separator.values())
        .filter(own -> own.key().equals(key))
        .findFirst()
        .orElseThrow();
  }

  private static int line(Entry entry) {
    if (!entry.scalar().toString().matches("\\d{1,9}")) {
      throw entry.fault("give the line of the headings, from 1, or 0 if there are none");
    }
    return Integer.parseInt(entry.scalar().toString());
  }

  /** The table in a file, which needs so many columns of numbers. */
  static Sheet read(Path file, TableFormat format, int columns, Sources sources) {
    return sources.kept(
        List.of(file, format, columns),
        () ->
            sources
                .held(file)
                .map(own -> own.sheet(file))
                .orElseGet(() -> Sheet.read(file, format, columns, sources::note)));
  }

  /** The points in a table or a GeoJSON. */
  static Sheet points(Path file, TableFormat format, int dimension, Sources sources) {
    return rows(file, format, 3, dimension, sources);
  }

  /** The same for a table that needs so many columns of numbers. */
  static Sheet rows(Path file, TableFormat format, int columns, int dimension, Sources sources) {
    if (!Sources.ending(file).matches("(geo)?json")) {
      return read(file, format, columns, sources);
    }
    return sources.kept(
        Sources.pointsOf(file),
        () -> {
          Optional<PointLayer> layer = Meshing.of(sources.services()).points(file);
          layer.ifPresent(own -> own.warnings().forEach(sources::warn));
          return PointSheet.sheetOf(
              file,
              layer.orElseThrow(
                  () -> new InputException(file + " cannot be read here; save its points as CSV")),
              dimension);
        });
  }
}
