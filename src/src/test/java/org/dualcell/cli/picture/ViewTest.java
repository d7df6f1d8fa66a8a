package org.dualcell.cli.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.dualcell.Mesh;
import org.dualcell.MeshFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pictures are decoded by ImageIO, and compared with the functions that they show. */
class ViewTest {
  private static Mesh read(String name) {
    return MeshFiles.read(Path.of(System.getProperty("dualcell.root"), "testdata/cases", name))
        .mesh();
  }

  private static BufferedImage decoded(Picture picture) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(picture.png()));
  }

  private static double[] along(Mesh mesh, int axis) {
    return IntStream.range(0, mesh.vertexCount())
        .mapToDouble(vertex -> mesh.coordinate(vertex, axis))
        .toArray();
  }

  private static Picture picture(View view, Mesh mesh, int axis) {
    return view.ofVertexField(along(mesh, axis), Bands.of(Scale.of(along(mesh, axis), false)));
  }

  /** Every pixel within the margin has the band of its height; only isolines are darker. */
  private static void risesUpwards(View view, Mesh mesh, int axis) throws IOException {
    BufferedImage image = decoded(picture(view, mesh, axis));
    Bands bands = Bands.of(Scale.of(along(mesh, axis), false));
    int rows = image.getHeight() - 2;
    int lines = 0;
    for (int row = 1; row <= rows; row++) {
      double share = (rows - row + 0.5) / rows;
      int band =
          (int) IntStream.range(1, bands.count()).filter(k -> bands.start(k) < share).count();
      double pixelsToLevel =
          IntStream.range(1, bands.count())
              .mapToDouble(k -> rows * Math.abs(bands.start(k) - share))
              .min()
              .orElseThrow();
      for (int column = 1; column < image.getWidth() - 1; column++) {
        int colour = image.getRGB(column, row) & 0xffffff;
        if (pixelsToLevel > 1.2) {
          assertThat(colour).isEqualTo(bands.colour(band));
        } else if (pixelsToLevel < 0.6) {
          assertThat(colour).isNotEqualTo(bands.colour(band));
          lines++;
        }
      }
    }
    assertThat(lines).isGreaterThanOrEqualTo((bands.count() - 1) * (image.getWidth() - 2));
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "1e-7, 0", "30, 5e6"})
  void aSquareIsCoveredAtAnyScaleAndPlace(double scale, double offset) throws IOException {
    Mesh square = read("square.msh");
    Mesh mesh =
        Mesh.of(
            2,
            Arrays.stream(square.coordinates()).map(x -> offset + scale * x).toArray(),
            square.cells());
    risesUpwards(View.whole(mesh, Standpoint.USUAL, 130), mesh, 1);
  }

  @Test
  void aCutThroughACubeIsAWholeSquare() throws IOException {
    Mesh mesh = read("cube.msh");
    risesUpwards(View.cut(mesh, new Cut(1, 0.5), 130), mesh, 2);
  }

  @Test
  void theNearSideHidesTheFarOne() throws IOException {
    Mesh mesh = read("cube.msh");
    View view = View.whole(mesh, Standpoint.USUAL, 100);
    // The lower left of the picture shows the face y = 0, in some shade of the first band.
    int index = decoded(picture(view, mesh, 1)).getRaster().getSample(25, 60, 0);
    assertThat(index).isBetween(1, 1 + Palette.EDGE);
    assertThat(view.hides(new double[] {0.5, 1, 0.5})).isTrue();
    assertThat(view.hides(new double[] {0.5, 0, 0.5})).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"0, .4, .5", "1, .4, .5", ".4, 0, .5", ".4, 1, .5", ".4, .5, 0", ".4, .5, 1"})
  void anyFaceCanBeTurnedToTheEye(double x, double y, double z) {
    Mesh mesh = read("cube.msh");
    double[] point = {x, y, z};
    assertThat(View.whole(mesh, Standpoint.facing(mesh, point), 100).hides(point)).isFalse();
  }

  @Test
  void aThinStripIsStretchedAndSaysSo() {
    Mesh mesh = Mesh.of(2, new double[] {0, 0, 1200, 0, 1200, 1}, new int[] {0, 1, 2});
    View view = View.whole(mesh, Standpoint.USUAL, 600);
    assertThat(view.caption())
        .isEqualTo("x from 0 to 1200, y from 0 to 1; y is stretched 100-fold");
    assertThat(picture(view, mesh, 0).height()).isBetween(49, 53);
  }

  @Test
  void aNarrowPeakIsLeftOffTheScale() {
    double[] sample = IntStream.range(0, 1000).mapToDouble(k -> k / 1000.0).toArray();
    assertThat(new Scale(0, 50, false).withoutPeaks(sample).high()).isBetween(0.99, 1.0);
    assertThat(new Scale(0, 1.2, false).withoutPeaks(sample).high()).isEqualTo(1.2);
  }
}
