/** Mesh formats and Delaunay refinement, as services. Hosts reach them through the API alone. */
module org.dualcell.adapters {
  requires java.xml;
  requires org.dualcell.api;
  requires static org.jspecify;

  provides org.dualcell.spi.MeshFormat with
      org.dualcell.adapters.gmsh.GmshFormat,
      org.dualcell.adapters.triangle.TetgenFormat,
      org.dualcell.adapters.triangle.TriangleFormat,
      org.dualcell.adapters.vtu.VtuFormat;
  provides org.dualcell.spi.Refiner with
      org.dualcell.adapters.delaunay.DelaunayRefiner;
}
