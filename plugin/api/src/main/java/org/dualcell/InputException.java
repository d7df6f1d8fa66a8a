package org.dualcell;

/** The caller's mesh, problem or settings cannot be used. The message gives place and remedy. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String subject;

  /** A fault that belongs to no single setting. */
  public InputException(String message) {
    this("", message);
  }

  /** A fault in the setting that {@link #subject()} describes. */
  public InputException(String subject, String message) {
    super(message);
    this.subject = subject;
  }

  /** A fault that another exception revealed. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
    this.subject = "";
  }

  /**
   * The setting at fault as a case file's dotted key, such as {@code equation.diffusion}, {@code
   * boundary.inlet} or {@code goal.NAME}; empty if there is none.
   */
  public String subject() {
    return subject;
  }
}
