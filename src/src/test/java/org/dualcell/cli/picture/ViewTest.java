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

  /** Every pixel within the margin has the band of its height. */
  private static void risesUpwards(BufferedImage image) {
    int rows = image.getHeight() - 2;
    for (int row = 1; row <= rows; row++) {
      int expected = Palette.colour((int) (Palette.BANDS * (rows - row + 0.5) / rows));
      for (int column = 1; column < image.getWidth() - 1; column++) {
        assertThat(image.getRGB(column, row) & 0xffffff).isEqualTo(expected);
      }
    }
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
    risesUpwards(decoded(View.whole(mesh, 66).ofVertexField(along(mesh, 1))));
  }

  @Test
  void aCutThroughACubeIsAWholeSquare() throws IOException {
    Mesh mesh = read("cube.msh");
    risesUpwards(
        decoded(
            View.cut(
                    mesh, Cut.through(mesh, BoundingBox.of(mesh), new double[mesh.cellCount()]), 66)
                .ofVertexField(along(mesh, 2))));
  }

  @Test
  void theNearSideHidesTheFarOne() throws IOException {
    Mesh mesh = read("cube.msh");
    BufferedImage image = decoded(View.whole(mesh, 100).ofVertexField(along(mesh, 1)));
    // The lower left of the picture shows the face y = 0, in some shade of the first band.
    int index = image.getRaster().getSample(25, 60, 0);
    assertThat(index).isBetween((int) Palette.pixel(0, 0), (int) Palette.pixel(0, Palette.EDGE));
  }

  @Test
  void aThinStripIsStretchedAndSaysSo() {
    View view =
        View.whole(Mesh.of(2, new double[] {0, 0, 1200, 0, 1200, 1}, new int[] {0, 1, 2}), 600);
    assertThat(view.caption())
        .isEqualTo("x from 0 to 1200, y from 0 to 1; y is stretched 100-fold");
    assertThat(view.ofCellSizes(new double[] {1}, true).height()).isBetween(49, 53);
  }

  @Test
  void aNarrowPeakIsLeftOffTheScale() {
    double[] sample = IntStream.range(0, 1000).mapToDouble(k -> k / 1000.0).toArray();
    assertThat(new Scale(0, 50, false).withoutPeaks(sample).high()).isBetween(0.99, 1.0);
    assertThat(new Scale(0, 1.2, false).withoutPeaks(sample).high()).isEqualTo(1.2);
  }
}
