/** The command line: a host that knows the api and case files, and finds all else as services. */
module org.dualcell.cli {
  requires com.fasterxml.jackson.core;
  requires commons.math3;
  requires info.picocli;
  requires transitive org.dualcell.api;
  requires transitive org.dualcell.cases;
  requires static org.jspecify;

  exports org.dualcell.results;

  uses org.dualcell.cases.Cluster;
}
