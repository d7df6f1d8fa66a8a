package org.dualcell.cli.output;

import java.io.PrintWriter;
import org.dualcell.MeshFile;

/**
 * Results on one stream; progress, warnings and errors on the other. Control characters in users'
 * names never reach either.
 */
public final class Terminal {
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean interactive;
  private boolean progressShown;

  /** Shows progress only if the error stream is interactive. */
  public Terminal(PrintWriter out, PrintWriter err, boolean interactive) {
    this.out = out;
    this.err = err;
    this.interactive = interactive;
  }

  /** Prints a line of results. */
  public void result(String line) {
    print(out, line);
  }

  /** Tells of something that was changed or left out. */
  public void note(String message) {
    print(err, "note: " + message);
  }

  /** Tells of something that may be wrong. */
  public void warning(String message) {
    print(err, "warning: " + message);
  }

  /** Tells why a command did not do all that was asked. */
  public void error(String message) {
    print(err, "error: " + message);
  }

  /** Tells what reading a mesh revealed. */
  public void remarks(MeshFile file) {
    file.notes().forEach(this::note);
    file.warnings().forEach(this::warning);
  }

  /** Says what is going on, in a line that the next output replaces. */
  public synchronized void progress(String activity) {
    if (interactive) {
      err.print(ERASE_LINE + activity + " ...");
      err.flush();
      progressShown = true;
    }
  }

  private synchronized void print(PrintWriter stream, String text) {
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
