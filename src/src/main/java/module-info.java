/** The command line: a host that knows the api alone, and finds all else as services. */
module org.dualcell.cli {
  requires com.fasterxml.jackson.core;
  requires info.picocli;
  requires org.dualcell.api;
  requires org.objectweb.asm;
  requires org.tomlj;
  requires tiff;
  requires static org.jspecify;
}
