/** MED and XDMF, as services. */
module org.dualcell.hdf {
  requires io.jhdf;
  requires java.xml;
  requires org.dualcell.adapters;
  requires static org.jspecify;

  provides org.dualcell.spi.MeshFormat with
      org.dualcell.hdf.MedFormat,
      org.dualcell.hdf.XdmfFormat;
}
