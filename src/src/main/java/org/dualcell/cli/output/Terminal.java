package org.dualcell.cli.output;

import org.dualcell.MeshFile;

/** Where a command tells its user of things. Any thread may call. */
@FunctionalInterface
public interface Terminal {
  /** What a text is. */
  enum Kind {
    RESULT,
    NOTE,
    WARNING,
    ERROR,
    PROGRESS
  }

  /** Tells one text. */
  void tell(Kind kind, String text);

  /** Prints a line of results. */
  default void result(String line) {
    tell(Kind.RESULT, line);
  }

  /** Tells of something that was changed or left out. */
  default void note(String message) {
    tell(Kind.NOTE, message);
  }

  /** Tells of something that may be wrong. */
  default void warning(String message) {
    tell(Kind.WARNING, message);
  }

  /** Tells why a command did not do all that was asked. */
  default void error(String message) {
    tell(Kind.ERROR, message);
  }

  /** Says what is going on, in a line that the next output replaces. */
  default void progress(String activity) {
    tell(Kind.PROGRESS, activity);
  }

  /** Tells what reading a mesh revealed. */
  default void remarks(MeshFile file) {
    file.notes().forEach(this::note);
    file.warnings().forEach(this::warning);
  }
}
