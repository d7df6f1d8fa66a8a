package org.dualcell.cases;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dualcell.InputException;
import org.dualcell.cases.Entry.Shape;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Reads TOML into entries. It accepts numbers such as 1.0D-3 and .5, and explains usual slips. */
final class TomlText {
  private static final int MOST_BYTES = 500_000;
  private static final int DEEPEST = 32;

  /** Texts and comments, which stay as they are, or a number in group 2 after its lead-in. */
  private static final String LOOSE_NUMBER =
      "\"\"\"[\\s\\S]*?\"\"\"|'''[\\s\\S]*?'''|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"?|'[^'\\n]*+'?|#.*"
          + "|([=\\[,]\\s*+[+-]?)((?:\\d++\\.?\\d*+|\\.\\d++)[dD][+-]?\\d++"
          + "|(?:\\d++\\.|\\.\\d++)(?:[eE][+-]?\\d++)?)(?=\\s*+(?:[,\\]}#]|$)|\\h*+\\R)";

  private TomlText() {}

  static CaseText load(Path file) {
    return CaseText.of(file, bytes(file));
  }

  static Entry read(Path file, String text) {
    TomlParseResult table = parse(text);
    if (table.hasErrors()) {
      TomlParseError error = table.errors().get(0);
      int line = error.position().line();
      throw new InputException(
          file
              + ":"
              + line
              + ": column "
              + error.position().column()
              + ": "
              + explain(error, text.lines().skip(line - 1L).findFirst().orElse("")));
    }
    Entry root = Entry.root(file.toString());
    fill(
        root, table, position -> position == null ? file.toString() : file + ":" + position.line());
    return root;
  }

  /** Puts the value that a text spells; one that is no TOML value stands for itself. */
  static void put(Entry parent, String name, String text, String origin) {
    String line = "value = " + text;
    TomlParseResult table = parse(line);
    if (table.hasErrors() && text.matches("[\\[{\"'].*")) {
      throw new InputException(origin + ": " + explain(table.errors().get(0), line));
    }
    boolean bare = table.hasErrors() || table.size() != 1;
    put(
        parent,
        name,
        bare ? text : Objects.requireNonNull(table.get("value")),
        null,
        position -> origin);
  }

  private static void put(
      Entry parent, String name, Object value, @Nullable TomlPosition position, Origins origins) {
    String origin = origins.of(position);
    if (value instanceof TomlTable table) {
      fill(parent.put(name, origin, Shape.TABLE), table, origins);
    } else if (value instanceof TomlArray array) {
      Entry list = parent.put(name, origin, Shape.LIST);
      for (int k = 0; k < array.size(); k++) {
        put(list, Integer.toString(k + 1), array.get(k), array.inputPositionOf(k), origins);
      }
    } else {
      parent.putScalar(name, origin, value);
    }
  }

  private static void fill(Entry parent, TomlTable table, Origins origins) {
    for (Map.Entry<String, Object> pair : table.entrySet()) {
      put(
          parent,
          pair.getKey(),
          pair.getValue(),
          table.inputPositionOf(List.of(pair.getKey())),
          origins);
    }
  }

  private static byte[] bytes(Path file) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + " is a folder; name a case file, such as case.toml");
    }
    try (InputStream input = Files.newInputStream(file)) {
      byte[] bytes = input.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw new InputException(
            file
                + " is past the limit of "
                + MOST_BYTES
                + " bytes for a case file; shorten it, or check that it is no mesh");
      }
      return bytes;
    } catch (IOException fault) {
      String cause =
          fault instanceof NoSuchFileException
              ? "there is no such file; check the path"
              : fault instanceof AccessDeniedException
                  ? "check its permissions"
                  : fault.getMessage();
      throw new InputException("cannot read " + file + ": " + cause, fault);
    }
  }

  private static TomlParseResult parse(String text) {
    TomlParseOptions options = TomlParseOptions.sourceless().withMaxNestingDepth(DEEPEST);
    TomlParseResult strict = Toml.parse(text, options);
    if (!strict.hasErrors()) {
      return strict;
    }
    String respelt = Pattern.compile(LOOSE_NUMBER).matcher(text).replaceAll(TomlText::respell);
    return respelt.equals(text) ? strict : Toml.parse(respelt, options);
  }

  private static String respell(MatchResult match) {
    String number = match.group(2);
    return Matcher.quoteReplacement(
        number == null
            ? match.group()
            : match.group(1)
                + number
                    .replaceFirst("[dD]", "e")
                    .replaceFirst("^\\.", "0.")
                    .replaceFirst("\\.(?!\\d)", ".0"));
  }

  private static String explain(TomlParseError error, String line) {
    String message = String.valueOf(error.getMessage());
    int column = Math.min(line.length(), error.position().column() - 1);
    String remedy;
    if (message.contains("too deep")) {
      remedy = "flatten it";
    } else if (message.contains("previously defined")) {
      remedy = "give each key and table once; several goals or wells need [[goal]] or [[well]]";
    } else if (line.startsWith("$")) {
      remedy = "this looks like a mesh; name a case file that has mesh = \"...\"";
    } else if (message.contains("escape")) {
      remedy = "a backslash in double quotes starts an escape; write paths with forward slashes";
    } else if (column > 0 && line.substring(column - 1).matches("\\d,\\d.*")) {
      remedy = "this looks like a decimal comma; write decimals with a point, as in 0.5";
    } else if (line.matches(".*[\u2018\u2019\u201c\u201d].*")) {
      remedy = "use straight quotes (\"), not typographic ones";
    } else if (message.matches(".*Unexpected '\\\\u(00a0|200.|202f|3000|feff)'.*")) {
      remedy = "this is a no-break or invisible space, as pasted text may have; type a plain one";
    } else if (line.startsWith("```")) {
      remedy = "remove the lines of backticks that were copied with the text";
    } else if (line.substring(0, column).contains("=")) {
      remedy = "put formulas, names and paths in quotes, and close all quotes and brackets";
    } else {
      remedy = "write key = value or [table], and put a name with spaces or accents in quotes";
    }
    return message + "; " + remedy;
  }

  /** Words where a value was given. */
  @FunctionalInterface
  private interface Origins {
    String of(@Nullable TomlPosition position);
  }
}
