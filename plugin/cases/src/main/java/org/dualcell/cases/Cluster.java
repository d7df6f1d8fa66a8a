package org.dualcell.cases;

import java.util.Map;

/** Solves the runs of a sweep on other machines. It is found by {@link java.util.ServiceLoader}. */
public interface Cluster {
  /** Connects to a master, and sends it a case. */
  Session open(String master, CaseBundle bundle);

  /** A connection. */
  interface Session extends AutoCloseable {
    /** How many runs to have under way at once. */
    int slots();

    /** Solves one run, and waits for it; several threads call this. */
    RunFigures solve(Map<String, Double> parameters);

    @Override
    void close();
  }
}
