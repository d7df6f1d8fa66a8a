package org.dualcell.engine.time;

/** Some fields at one time, {@linkplain Interleaving interleaved}. */
record State(double time, double[] u) {}
