/** MED and XDMF, as services. */
module org.dualcell.hdf {
  requires io.jhdf;
  requires java.xml;
  // jHDF has no module descriptor, so nothing else would bring in what it needs.
  requires com.ning.compress.lzf;
  requires org.apache.commons.lang3;
  requires org.slf4j;
  requires org.dualcell.adapters;
  requires static org.jspecify;

  provides org.dualcell.spi.MeshFormat with
      org.dualcell.hdf.MedFormat,
      org.dualcell.hdf.XdmfFormat;
}
