/** Case files and formulas: turns a case into a study, without the command line. */
module org.dualcell.cases {
  requires commons.math3;
  requires jdk.unsupported; // for aircompressor, which has no module descriptor
  requires org.objectweb.asm;
  requires org.tomlj;
  requires aircompressor;
  requires transitive org.dualcell.api;
  requires static org.jspecify;

  exports org.dualcell.cases;
  exports org.dualcell.cases.fit;
  exports org.dualcell.cases.formula;
}
