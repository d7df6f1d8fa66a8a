/** Contract tests that the author of a provider extends and runs with JUnit Jupiter. */
module org.dualcell.testkit {
  requires transitive org.dualcell.api;
  requires transitive org.junit.jupiter.api;
  requires static org.jspecify;

  exports org.dualcell.testkit;

  opens org.dualcell.testkit to
      org.junit.platform.commons;
}
