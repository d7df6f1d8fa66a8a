package org.dualcell.cli.output;

import java.io.File;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Words commands so that they run as printed. */
public final class Shell {
  private static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");

  private Shell() {}

  /**
   * Dualcell with some arguments, called as it was this time. The launcher says its name in a
   * property.
   */
  public static String command(List<String> arguments) {
    String launcher = System.getProperty("dualcell.command", "");
    String path = System.getProperty("java.class.path", "");
    List<String> program =
        !launcher.isEmpty()
            ? List.of(launcher)
            : path.endsWith(".jar") && !path.contains(File.pathSeparator)
                ? List.of("java", "-jar", path)
                : List.of("dualcell");
    return Stream.concat(program.stream(), arguments.stream())
        .map(Shell::quoted)
        .collect(Collectors.joining(" "));
  }

  private static String quoted(String word) {
    if (word.matches("[\\w@+=:./-]+")) {
      return word;
    }
    return WINDOWS
        ? '"' + word.replace("\"", "\\\"") + '"'
        : "'" + word.replace("'", "'\\''") + "'";
  }
}
