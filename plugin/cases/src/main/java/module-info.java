/** Case files and formulas: turns a case into a study, without the command line. */
module org.dualcell.cases {
  requires commons.math3;
  requires org.objectweb.asm;
  requires org.tomlj;
  requires tiff;
  requires transitive org.dualcell.api;
  requires static org.jspecify;

  exports org.dualcell.cases;
  exports org.dualcell.cases.formula;
}
