package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import org.dualcell.Data;
import org.dualcell.InputException;
import org.dualcell.cases.datafile.AsciiGrid;
import org.dualcell.cases.datafile.GeoTiff;
import org.dualcell.cases.datafile.PixelGrid;
import org.dualcell.cases.datafile.PixelWindow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One raster, whose values have a closed form, as GDAL saves it in many ways. */
class RasterFilesTest {
  private static final Path RASTERS = Outcome.ROOT.resolve("testdata/rasters");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "big-endian-predictor.tif,,",
    "doubles-predictor.tif,,",
    "second-interleaved.tif, 2,",
    "second-planar.tif, 2,",
    "twelve-bits.tif,,",
    "cloud-optimised.tif,,",
    "world-file.tif,, world-file.tfw",
    "big-zstd.tif,,",
    "zstd-wide-window.tif,,",
    "half.tif,,",
    "mirrored.tif,,",
    "gap-side-file.tif,, gap-side-file.tif.aux.xml",
    "gap-side-file.asc,, gap-side-file.asc.aux.xml",
    "gap-sparse.tif,,",
    "gap-infinite.tif,,",
    "gap-alpha.tif,,",
    "gap-inner-mask.tif,,",
    "gap-outer-mask.tif,, gap-outer-mask.tif.msk"
  })
  void eachFormGivesTheSameValues(String name, String band, String companion) {
    List<Path> companions = new ArrayList<>();
    Path file = RASTERS.resolve(name);
    PixelGrid grid =
        name.endsWith(".asc")
            ? AsciiGrid.read(file, PixelWindow.Choice.WHOLE, companions::add)
            : GeoTiff.read(
                file, Optional.ofNullable(band), PixelWindow.Choice.WHOLE, companions::add);
    double[] expected = new double[18 * 19];
    for (int pixel = 0; pixel < expected.length; pixel++) {
      int row = pixel / 19;
      int column = pixel % 19;
      boolean missing = name.startsWith("gap-") && row < 16 && column < 16;
      expected[pixel] = missing ? Double.NaN : (37 * column + 11 * row * row) % 251 + 1;
    }
    assertThat(grid.pixels()).isEqualTo(new Data.Pixels(500_000, 4_100_180, 10, 10, 19));
    assertThat(grid.values()).containsExactly(expected);
    assertThat(companions.stream().distinct())
        .isEqualTo(Optional.ofNullable(companion).map(RASTERS::resolve).stream().toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"big-zstd.tif", "mirrored.tif", "gap-inner-mask.tif"})
  void aWindowMayReachBeyondTheRaster(String name) {
    Path file = RASTERS.resolve(name);
    double[] whole =
        GeoTiff.read(file, Optional.empty(), PixelWindow.Choice.WHOLE, companion -> {}).values();
    PixelGrid part =
        GeoTiff.read(
            file,
            Optional.empty(),
            (pixels, rows) -> new PixelWindow(17, 16, 20, 18),
            companion -> {});
    assertThat(part.pixels()).isEqualTo(new Data.Pixels(500_170, 4_100_020, 10, 10, 3));
    assertThat(part.values())
        .containsExactly(whole[321], whole[322], Double.NaN, whole[340], whole[341], Double.NaN);
  }

  @Test
  void oneOfSeveralBandsMustBeChosen() {
    assertThatThrownBy(
            () ->
                GeoTiff.read(
                    RASTERS.resolve("second-planar.tif"),
                    Optional.empty(),
                    PixelWindow.Choice.WHOLE,
                    companion -> {}))
        .hasMessageContaining("bands 1, 2");
  }

  @Test
  void anAsciiGridMayGiveCentresAndCommas() throws IOException {
    Path file =
        Files.write(
            folder.resolve("g.asc"),
            "NCOLS 2\r\nNROWS 1\r\nXLLCENTER 1\r\nYLLCENTER 5\r\nCELLSIZE 2\r\nNODATA_VALUE -1\r\n1,5 -1"
                .getBytes(StandardCharsets.UTF_16));
    Files.writeString(folder.resolve("g.prj"), "GEOGCS[\"GCS_Tokyo\"]");
    PixelGrid grid = AsciiGrid.read(file, PixelWindow.Choice.WHOLE, companion -> {});
    assertThat(grid.pixels()).isEqualTo(new Data.Pixels(0, 6, 2, 2, 2));
    assertThat(grid.values()).containsExactly(1.5, Double.NaN);
    assertThat(grid.degrees()).isTrue();
  }

  /** A strip of noise and long runs is large enough to fill LZW's table many times. */
  @ParameterizedTest
  @ValueSource(strings = {"LZW", "PackBits", "Deflate", "ZLib"})
  void whatTheJdkCompressesComesBack(String scheme) throws IOException {
    Random random = new Random(1);
    double[] values = new double[4000 * 8];
    Arrays.setAll(values, k -> k / 1000 % 3 == 0 ? 0 : random.nextInt(k % 4000 < 500 ? 3 : 65_536));
    BufferedImage image = new BufferedImage(4000, 8, BufferedImage.TYPE_USHORT_GRAY);
    image.getRaster().setPixels(0, 0, 4000, 8, values);
    ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
    ImageWriteParam options = writer.getDefaultWriteParam();
    options.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    options.setCompressionType(scheme);
    Path file = folder.resolve("g.tif");
    try (ImageOutputStream output = ImageIO.createImageOutputStream(file.toFile())) {
      writer.setOutput(output);
      writer.write(null, new IIOImage(image, null, null), options);
    }
    Files.copy(RASTERS.resolve("world-file.tfw"), folder.resolve("g.tfw"));
    assertThat(
            GeoTiff.read(file, Optional.empty(), PixelWindow.Choice.WHOLE, companion -> {})
                .values())
        .isEqualTo(values);
  }

  @ParameterizedTest
  @CsvSource({"10 1 1 -10 5 5, g.tif is rotated", "10 0 0 -10 5, g.tfw has a bad number"})
  void aWorldFileThatCannotBeUsedIsRefused(String numbers, String message) throws IOException {
    Path file = Files.copy(RASTERS.resolve("world-file.tif"), folder.resolve("g.tif"));
    Files.writeString(folder.resolve("g.tfw"), numbers.replace(" ", "\r\n"));
    assertThatThrownBy(
            () -> GeoTiff.read(file, Optional.empty(), PixelWindow.Choice.WHOLE, companion -> {}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aFileThatIsCutShortIsRefused() throws IOException {
    byte[] whole = Files.readAllBytes(RASTERS.resolve("gap-alpha.tif"));
    Path file = Files.write(folder.resolve("g.tif"), Arrays.copyOf(whole, whole.length - 1));
    assertThatThrownBy(
            () -> GeoTiff.read(file, Optional.empty(), PixelWindow.Choice.WHOLE, companion -> {}))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("g.tif", "cut short");
  }
}
