package org.dualcell.engine.adapt;

import org.dualcell.Result;

/**
 * Why a loop stopped.
 *
 * @param status the kind of ending
 * @param message the cause and the remedy; empty on success
 */
record Ending(Result.Status status, String message) {
  static Ending limit(String message) {
    return new Ending(Result.Status.LIMIT, message);
  }
}
