/**
 * Mesh formats and Delaunay meshing, as services. Only what takes or gives JTS types is exported.
 */
// JTS has no module descriptor, and the optional module is built later.
@SuppressWarnings({"requires-transitive-automatic", "module"})
module org.dualcell.adapters {
  requires TinfourCore;
  requires java.xml;
  requires transitive org.dualcell.api;
  requires transitive org.locationtech.jts;
  requires static com.fasterxml.jackson.core; // for GeoJSON alone
  requires static org.jspecify;

  exports org.dualcell.adapters.jts;
  exports org.dualcell.adapters.bytes to
      org.dualcell.hdf;
  exports org.dualcell.adapters.draft to
      org.dualcell.hdf;

  provides org.dualcell.spi.MeshFormat with
      org.dualcell.adapters.abaqus.AbaqusFormat,
      org.dualcell.adapters.freefem.FreeFemFormat,
      org.dualcell.adapters.geojson.GeoJsonFormat,
      org.dualcell.adapters.medit.MeditFormat,
      org.dualcell.adapters.unv.UnvFormat,
      org.dualcell.adapters.vtu.LegacyFormat,
      org.dualcell.adapters.gmsh.GmshFormat,
      org.dualcell.adapters.triangle.TetgenFormat,
      org.dualcell.adapters.triangle.TriangleFormat,
      org.dualcell.adapters.vtu.VtuFormat;
  provides org.dualcell.spi.Mesher with
      org.dualcell.adapters.mesher.TinfourMesher;
  provides org.dualcell.spi.Refiner with
      org.dualcell.adapters.delaunay.DelaunayRefiner;
}
