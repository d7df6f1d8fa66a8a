package org.dualcell.spi;

/** What all services share. A provider needs a public constructor without arguments. */
public interface Service {
  /** The name by which users choose it, unique among the providers of its service. */
  default String id() {
    return getClass().getName();
  }
}
