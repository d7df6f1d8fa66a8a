package org.dualcell.cli.output;

import java.io.PrintWriter;
import java.util.Locale;

/**
 * Results on one stream; progress, warnings and errors on the other. Control characters in users'
 * names never reach either.
 */
public final class Console implements Terminal {
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean interactive;
  private boolean progressShown;

  /** Shows progress only if the error stream is interactive. */
  public Console(PrintWriter out, PrintWriter err, boolean interactive) {
    this.out = out;
    this.err = err;
    this.interactive = interactive;
  }

  @Override
  public synchronized void tell(Kind kind, String text) {
    switch (kind) {
      case RESULT -> print(out, text);
      case PROGRESS -> show(text);
      default -> print(err, kind.name().toLowerCase(Locale.ROOT) + ": " + text);
    }
  }

  private void show(String activity) {
    if (interactive) {
      err.print(ERASE_LINE + activity + " ...");
      err.flush();
      progressShown = true;
    }
  }

  private void print(PrintWriter stream, String text) {
    if (progressShown) {
      err.print(ERASE_LINE);
      err.flush();
      progressShown = false;
    }
    char[] plain = text.toCharArray();
    for (int k = 0; k < plain.length; k++) {
      plain[k] = Character.isISOControl(plain[k]) && plain[k] != '\n' ? ' ' : plain[k];
    }
    stream.println(plain);
    stream.flush();
  }
}
