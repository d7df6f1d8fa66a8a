/**
 * Mesh formats and Delaunay meshing, as services. Only what takes or gives JTS types is exported.
 */
@SuppressWarnings("requires-transitive-automatic") // JTS has no module descriptor.
module org.dualcell.adapters {
  requires TinfourCore;
  requires java.xml;
  requires transitive org.dualcell.api;
  requires transitive org.locationtech.jts;
  requires static org.jspecify;

  exports org.dualcell.adapters.jts;

  provides org.dualcell.spi.MeshFormat with
      org.dualcell.adapters.gmsh.GmshFormat,
      org.dualcell.adapters.triangle.TetgenFormat,
      org.dualcell.adapters.triangle.TriangleFormat,
      org.dualcell.adapters.vtu.VtuFormat;
  provides org.dualcell.spi.Mesher with
      org.dualcell.adapters.mesher.TinfourMesher;
  provides org.dualcell.spi.Refiner with
      org.dualcell.adapters.delaunay.DelaunayRefiner;
}
