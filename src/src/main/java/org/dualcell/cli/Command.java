package org.dualcell.cli;

import org.dualcell.cli.job.Plugins;
import org.dualcell.cli.output.Terminal;

/** One of the things that {@code dualcell} does. {@link Main} lists them. */
abstract class Command {
  /** Its name, arguments and help. */
  final Syntax syntax;

  final Terminal terminal;
  final Plugins plugins;

  Command(Terminal terminal, String name, String description, String... examples) {
    this.terminal = terminal;
    syntax = new Syntax(name, description, examples);
    plugins =
        new Plugins(
            syntax.repeated("--plugin", "JAR", "Add the providers of a jar; may be repeated."),
            terminal);
  }

  /** Does the work, once the arguments are parsed, and returns an {@link ExitStatus}. */
  abstract int run();
}
