package org.dualcell.cli.picture;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dualcell.Mesh;

/** One look at a mesh, in which its fields can be pictured. */
public final class View {
  private static final double[][] CORNERS = {
    {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}
  };

  /** One pixel in so many shows how a field's values are spread. */
  private static final int SAMPLED = 101;

  private final Mesh mesh;
  private final Raster raster;
  private final String caption;

  private View(Mesh mesh, Camera camera, String caption) {
    this.mesh = mesh;
    this.caption = caption + camera.distortion();
    raster = new Raster(mesh, camera);
  }

  /** A 2D mesh from above, or a 3D mesh's surface, with so many pixels along the longer side. */
  public static View whole(Mesh mesh, int pixels) {
    BoundingBox box = BoundingBox.of(mesh);
    if (mesh.dimension() == 2) {
      View view = new View(mesh, new Camera(mesh, box, Camera.along(2), pixels), box.describe());
      for (int cell = 0; cell < mesh.cellCount(); cell++) {
        view.raster.draw(cell, CORNERS);
      }
      return view;
    }
    View view =
        new View(
            mesh,
            new Camera(mesh, box, Camera.OBLIQUE, pixels),
            "The surface, with x to the right, y to the back and z up; " + box.describe());
    double[][] points = new double[3][];
    for (int facet = 0; facet < mesh.boundaryFacetCount(); facet++) {
      for (int k = 0; k < 3; k++) {
        points[k] = CORNERS[(mesh.facetCorner(facet) + 1 + k) % 4];
      }
      view.raster.draw(mesh.facetCell(facet), points);
    }
    return view;
  }

  /** A plane through a 3D mesh. */
  public static View cut(Mesh mesh, Cut cut, int pixels) {
    BoundingBox box = BoundingBox.of(mesh);

    View view =
        new View(mesh, new Camera(mesh, box, Camera.along(cut.axis()), pixels), cut.describe(box));
    cut.draw(mesh, view.raster);
    return view;
  }

  /** Says what is seen. */
  public String caption() {
    return caption;
  }

  /** A function that is linear in each cell, from its values at the vertices. */
  public Picture ofVertexField(double[] values) {
    Scale range = Scale.of(values, false);
    Scale scale =
        range.withoutPeaks(
            IntStream.range(0, raster.cells.length / SAMPLED)
                .map(k -> k * SAMPLED)
                .filter(pixel -> raster.cells[pixel] != Raster.NONE)
                .mapToDouble(pixel -> valueAt(pixel, values))
                .sorted()
                .toArray());
    return ofVertexField(values, scale, range);
  }

  /** The same on a given scale. */
  public Picture ofVertexField(double[] values, Scale scale) {
    return ofVertexField(values, scale, scale);
  }

  private Picture ofVertexField(double[] values, Scale scale, Scale range) {
    byte[] pixels = new byte[raster.cells.length];
    for (int start = 0; start < pixels.length; start += raster.width) {
      paintRow(pixels, start, values, scale);
    }
    return picture(pixels, scale, range);
  }

  /** The background is 0, as the pixels are at first. */
  private void paintRow(byte[] pixels, int start, double[] values, Scale scale) {
    int corners = mesh.dimension() + 1;
    double[] shares = new double[corners];
    int current = Raster.NONE;
    for (int pixel = start; pixel < start + raster.width; pixel++) {
      int cell = raster.cells[pixel];
      if (cell == Raster.NONE) {
        continue;
      }
      for (int corner = 0; cell != current && corner < corners; corner++) {
        shares[corner] = scale.share(values[mesh.vertex(cell, corner)]);
      }
      current = cell;
      double share = shares[0];
      for (int corner = 1; corner < corners; corner++) {
        share += raster.weights[pixel * corners + corner] * (shares[corner] - shares[0]);
      }
      pixels[pixel] = Palette.pixel(share, raster.shades[pixel]);
    }
  }

  private double valueAt(int pixel, double[] values) {
    int cell = raster.cells[pixel];
    int corners = mesh.dimension() + 1;
    // Differences keep the precision of a field that is nearly constant.
    double base = values[mesh.vertex(cell, 0)];
    double rise = 0;
    for (int corner = 1; corner < corners; corner++) {
      rise += raster.weights[pixel * corners + corner] * (values[mesh.vertex(cell, corner)] - base);
    }
    return base + rise;
  }

  /**
   * A size per cell, on a logarithmic scale; outlined, the cells that are large enough get edges.
   */
  public Picture ofCellSizes(double[] sizes, boolean outlined) {
    Scale scale = Scale.of(sizes, true);
    int[] cells = raster.cells;
    byte[] pixels = new byte[cells.length];
    Arrays.fill(pixels, Palette.BACKGROUND);
    byte band = 0;
    // The first and last rows are margin.
    for (int pixel = raster.width; pixel < pixels.length - raster.width; pixel++) {
      int cell = cells[pixel];
      if (cell != Raster.NONE) {
        band = cell == cells[pixel - 1] ? band : Palette.pixel(scale.share(sizes[cell]), 0);
        boolean edge =
            outlined
                && raster.roomy[pixel]
                && (cell != cells[pixel - 1] || cell != cells[pixel - raster.width]);
        pixels[pixel] = (byte) (band + (edge ? Palette.EDGE : raster.shades[pixel]));
      }
    }
    return picture(pixels, scale, scale);
  }

  private Picture picture(byte[] pixels, Scale scale, Scale range) {
    return new Picture(
        Png.of(raster.width, pixels), raster.width, pixels.length / raster.width, scale, range);
  }
}
