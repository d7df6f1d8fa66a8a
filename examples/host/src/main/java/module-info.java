/** A host needs the api alone; the engine and any plug-ins are found as services. */
module org.dualcell.examples.host {
  requires org.dualcell.api;
}
