package org.dualcell.cli;

/** One of the things that {@code dualcell} does. {@link Main} lists them. */
interface Command {
  /** Its name, arguments and help. */
  Syntax syntax();

  /** Does the work, once the arguments are parsed, and returns an {@link ExitStatus}. */
  int run();
}
