package org.dualcell.cli.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.Mesh;

/** One look at a mesh, in which its fields can be pictured. */
public final class View {

  private static final double[][] CORNERS = {
    {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}
  };

  /** One pixel in so many shows how a field's values are spread. */
  private static final int SAMPLED = 101;

  /** Half the width of an isoline, in pixels. */
  private static final double LINE = 1.1;

  /** Isolines that are closer than so many pixels would hide the colours, and are left out. */
  private static final double CROWDED = 3;

  /** Between two isolines, a field is taken to steepen by at most this factor. */
  private static final double STEEPENING = 4;

  /** A place is hidden if it lies more than so many pixels behind what is seen. */
  private static final double DEPTH = 4;

  private final Mesh mesh;
  private final Camera camera;
  private final Raster raster;
  private final String caption;

  /** A vector at a pixel, with its length in space and its direction in the picture. */
  public record Arrow(int x, int y, double length, double right, double down) {}

  private View(Mesh mesh, Camera camera, String caption) {
    this.mesh = mesh;
    this.camera = camera;
    this.caption = caption + camera.distortion();
    raster = new Raster(mesh, camera);
  }

  /** A 2D mesh from above, or a 3D mesh's surface, with so many pixels along the longer side. */
  public static View whole(Mesh mesh, Standpoint standpoint, int pixels) {
    BoundingBox box = BoundingBox.of(mesh);
    boolean flat = mesh.dimension() == 2;
    View view =
        new View(
            mesh,
            new Camera(mesh, box, flat ? Camera.along(2) : standpoint.directions(), pixels),
            box.describe());
    for (int cell = 0; flat && cell < mesh.cellCount(); cell++) {
      view.raster.draw(cell, cell, CORNERS);
    }
    double[][] points = new double[3][];
    for (int facet = 0; !flat && facet < mesh.boundaryFacetCount(); facet++) {
      for (int k = 0; k < 3; k++) {
        points[k] = CORNERS[(mesh.facetCorner(facet) + 1 + k) % 4];
      }
      view.raster.draw(mesh.facetCell(facet), facet, points);
    }
    return view;
  }

  /** A 2D mesh from above, in a picture that is at most so wide and so tall. */
  public static View within(Mesh mesh, int width, int height) {
    BoundingBox box = BoundingBox.of(mesh);
    return whole(
        mesh,
        Standpoint.USUAL,
        (int) Math.min(width, height * Math.max(1, box.extent(0) / box.extent(1))));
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

  /** A point's column, its row from the top, and its nearness, all in pixels. */
  public double[] project(double[] point) {
    return camera.project(point);
  }

  /** The same for a direction. */
  public double[] turn(double[] vector) {
    return camera.turn(vector);
  }

  /** Whether the surface lies between a point and the eye. */
  public boolean hides(double[] point) {
    double[] place = project(point);
    int column = (int) Math.max(0, Math.min(camera.width - 1, place[0]));
    int row = (int) Math.max(0, Math.min(camera.height - 1, place[1]));
    return raster.nearness[row * raster.width + column] > place[2] + DEPTH;
  }

  /** The scale of a function's values, without a tall and narrow peak. */
  public Scale withoutPeaks(double[] values) {
    return Scale.of(values, false)
        .withoutPeaks(
            IntStream.range(0, raster.cells.length / SAMPLED)
                .map(k -> k * SAMPLED)
                .filter(pixel -> raster.cells[pixel] != Raster.NONE)
                .mapToDouble(pixel -> valueAt(pixel, values))
                .sorted()
                .toArray());
  }

  /** A function that is linear in each cell, from its values at the vertices; with isolines. */
  public Picture ofVertexField(double[] values, Bands bands) {
    int width = raster.width;
    Palette palette = bands.palette();
    byte[] pixels = new byte[raster.cells.length];
    // The values of the row that is painted, between those above and below it.
    double[] seen = new double[3 * width];
    for (int start = 0; start < pixels.length; start += width) {
      System.arraycopy(seen, width, seen, 0, 2 * width);
      sampleRow(seen, start, values);
      // The first and last rows are margin.
      if (start > width) {
        paintRow(pixels, start - width, seen, bands, palette);
      }
    }
    return picture(pixels, palette);
  }

  /**
   * A method for each row is compiled sooner. Short runs feel that, and each call for a pixel too,
   * so the rows are taken in runs of one cell or band.
   */
  private void sampleRow(double[] seen, int start, double[] values) {
    int[] cells = raster.cells;
    float[] weights = raster.weights;
    boolean solid = mesh.dimension() == 3;
    int below = 2 * raster.width - start;
    for (int pixel = start, end = start + raster.width; pixel < end; ) {
      int cell = cells[pixel];
      int stop = pixel + 1;
      while (stop < end && cells[stop] == cell) {
        stop++;
      }
      if (cell == Raster.NONE) {
        Arrays.fill(seen, below + pixel, below + stop, Double.NaN);
        pixel = stop;
        continue;
      }
      // Differences keep the precision of a field that is nearly constant.
      double base = values[mesh.vertex(cell, 0)];
      double first = values[mesh.vertex(cell, 1)] - base;
      double second = values[mesh.vertex(cell, 2)] - base;
      double third = solid ? values[mesh.vertex(cell, 3)] - base : 0;
      for (int at = Raster.WEIGHTS * pixel; pixel < stop; pixel++, at += Raster.WEIGHTS) {
        seen[below + pixel] =
            base + (weights[at] * first + weights[at + 1] * second + weights[at + 2] * third);
      }
    }
  }

  private void paintRow(byte[] pixels, int start, double[] seen, Bands bands, Palette palette) {
    double steepest = (bands.scale().high() - bands.scale().low()) / bands.count() / CROWDED;
    int[] cells = raster.cells;
    byte[] shades = raster.shades;
    // Values that are nearer than this to the last one that was looked at get its colour.
    double last = 0;
    double plain = 0;
    for (int pixel = start, at = raster.width, end = start + at; pixel < end; pixel++, at++) {
      if (cells[pixel] == Raster.NONE) {
        plain = 0;
      } else if (Math.abs(seen[at] - last) < plain && shades[pixel] == shades[pixel - 1]) {
        pixels[pixel] = pixels[pixel - 1];
      } else {
        last = seen[at];
        int band = bands.at(last);
        double across = slope(seen, at, 1);
        double down = slope(seen, at, raster.width);
        double slope = Math.sqrt(across * across + down * down);
        double clearance = bands.clearance(last, band);
        double distance = clearance / slope;
        int line =
            slope < steepest && distance < LINE
                ? (int) ((Palette.EDGE + 1) * (1 - distance / LINE))
                : 0;
        pixels[pixel] = palette.pixel(band, Math.min(Palette.EDGE, shades[pixel] + line));
        plain = clearance - STEEPENING * LINE * slope - bands.noise();
      }
    }
  }

  /** The lesser difference to a neighbour, so that an outline counts for nothing. */
  private static double slope(double[] seen, int pixel, int step) {
    double before = Math.abs(seen[pixel] - seen[pixel - step]);
    double after = Math.abs(seen[pixel + step] - seen[pixel]);
    return before < after || Double.isNaN(after) ? before : after;
  }

  private double valueAt(int pixel, double[] values) {
    int cell = raster.cells[pixel];
    int corners = mesh.dimension() + 1;
    double base = values[mesh.vertex(cell, 0)];
    double rise = 0;
    for (int corner = 1; corner < corners; corner++) {
      rise +=
          raster.weights[Raster.WEIGHTS * pixel + corner - 1]
              * (values[mesh.vertex(cell, corner)] - base);
    }
    return base + rise;
  }

  /** A value per cell; outlined, the cells that are large enough get edges. */
  public Picture ofCellField(double[] values, Bands bands, boolean outlined) {
    int[] cells = raster.cells;
    Palette palette = bands.palette();
    byte[] pixels = new byte[cells.length];
    int band = 0;
    for (int pixel = raster.width; pixel < pixels.length - raster.width; pixel++) {
      int cell = cells[pixel];
      if (cell != Raster.NONE) {
        band = cell == cells[pixel - 1] ? band : bands.at(values[cell]);
        boolean edge =
            outlined
                && raster.roomy[pixel]
                && (cell != cells[pixel - 1] || cell != cells[pixel - raster.width]);
        pixels[pixel] = palette.pixel(band, edge ? Palette.EDGE : raster.shades[pixel]);
      }
    }
    return picture(pixels, palette);
  }

  /** Each cell in a colour of a palette, with lines between colours. */
  public Picture ofCells(IntUnaryOperator colours, Palette palette) {
    return ofClasses(raster.cells, colours, palette);
  }

  /** The same for the boundary facets of a solid's surface. */
  public Picture ofFacets(IntUnaryOperator colours, Palette palette) {
    return ofClasses(raster.items, colours, palette);
  }

  private Picture ofClasses(int[] items, IntUnaryOperator colours, Palette palette) {
    int[] classes = new int[items.length];
    Arrays.fill(classes, 0, raster.width, Raster.NONE);
    byte[] pixels = new byte[items.length];
    for (int start = raster.width; start < pixels.length; start += raster.width) {
      classifyRow(pixels, start, items, classes, colours, palette);
    }
    return picture(pixels, palette);
  }

  private void classifyRow(
      byte[] pixels,
      int start,
      int[] items,
      int[] classes,
      IntUnaryOperator colours,
      Palette palette) {
    int[] cells = raster.cells;
    int width = raster.width;
    // Whether the last pixel was on no edge.
    boolean inside = false;
    for (int pixel = start; pixel < start + width; pixel++) {
      if (cells[pixel] == Raster.NONE) {
        classes[pixel] = Raster.NONE;
        inside = false;
      } else if (inside
          && items[pixel] == items[pixel - 1]
          && items[pixel] == items[pixel - width]
          && cells[pixel - width] != Raster.NONE
          && raster.shades[pixel] == raster.shades[pixel - 1]) {
        classes[pixel] = classes[pixel - 1];
        pixels[pixel] = pixels[pixel - 1];
      } else {
        classes[pixel] = colours.applyAsInt(items[pixel]);
        inside = !parted(classes, pixel, pixel - 1) && !parted(classes, pixel, pixel - width);
        pixels[pixel] =
            palette.pixel(classes[pixel], inside ? raster.shades[pixel] : Palette.EDGE - 1);
      }
    }
  }

  private boolean parted(int[] classes, int pixel, int other) {
    return classes[other] != Raster.NONE
        && (classes[pixel] != classes[other]
            || Math.abs(raster.nearness[pixel] - raster.nearness[other]) > 2 * DEPTH);
  }

  /** Some of a field of vectors, with three components per cell, at a distance in pixels. */
  public List<Arrow> arrows(double[] vectors, int distance) {
    List<Arrow> arrows = new ArrayList<>();
    int rows = Math.max(1, camera.height / distance);
    int columns = Math.max(1, camera.width / distance);
    for (int k = 0; k < rows * columns; k++) {
      int x = (2 * (k % columns) + 1) * camera.width / (2 * columns);
      int y = (2 * (k / columns) + 1) * camera.height / (2 * rows);
      int cell = raster.cells[y * raster.width + x];
      if (cell != Raster.NONE) {
        double[] vector = Arrays.copyOfRange(vectors, 3 * cell, 3 * cell + 3);
        double[] seen = turn(vector);
        double span = Math.hypot(seen[0], seen[1]);
        if (span > 0 && Double.isFinite(span)) {
          arrows.add(new Arrow(x, y, camera.inPlane(vector), seen[0] / span, seen[1] / span));
        }
      }
    }
    return arrows;
  }

  private Picture picture(byte[] pixels, Palette palette) {
    return new Picture(Png.of(raster.width, pixels, palette), camera.width, camera.height);
  }
}
