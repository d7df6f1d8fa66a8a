package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import mil.nga.tiff.FieldTagType;
import mil.nga.tiff.FieldType;
import mil.nga.tiff.FileDirectory;
import mil.nga.tiff.Rasters;
import mil.nga.tiff.TIFFImage;
import mil.nga.tiff.TiffWriter;
import mil.nga.tiff.util.TiffConstants;
import org.dualcell.Data;
import org.dualcell.InputException;
import org.dualcell.cases.datafile.AsciiGrid;
import org.dualcell.cases.datafile.GeoTiff;
import org.dualcell.cases.datafile.PixelGrid;
import org.dualcell.cases.datafile.Sheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables and rasters as people save them. */
class DataFilesTest {
  @TempDir Path folder;

  private Sheet sheet(String text) throws IOException {
    return Sheet.read(Files.writeString(folder.resolve("t.csv"), text.replace('/', '\n')));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "T,k/0,54.5/200,47",
        "\ufeffT;K\r/0;54,5\r/;\r/200;47\r/",
        "Steel, grade 1045, of 2024;;/;;/Temperature;k [W per m K];/0;54,5;/200;47;",
        "sep=;/T;k/0;54,5/2,0E+02;47",
        "T\tk/K\tW/0\t54,5/200\t47",
        "\"T\",\"k\"/\"0\",\"54,5\"/\"200\",\"47\"",
        "# T k/  0   54.5/200   47/# end",
        "T, k, note/0, 54.5, \"cold, \"\"dry\"\"\"/200, 47,"
      })
  void aTableIsReadInEachForm(String text) throws IOException {
    Sheet sheet = sheet(text);
    assertThat(sheet.column(0)).containsExactly(0, 200);
    assertThat(sheet.column(sheet.choose(Optional.of("k"), List.of()))).containsExactly(54.5, 47);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "T,k/0,54,5/200,47,5 | t.csv:2 | decimal marks",
        "T;k/800;27/1.200;27 | t.csv:3 | thousands",
        "T;k/0,5;27/1.5;27 | t.csv:3 | different marks",
        "T;k/0;n.a./1;27 | t.csv:2 | plain number",
        "T;k/0;1/1;/2;3 | t.csv:3 | is empty",
        "T;k | t.csv | no row of numbers"
      })
  void anAmbiguousOneIsRefused(String text, String place, String cause) {
    assertThatThrownBy(() -> List.of(sheet(text).column(0), sheet(text).column(1)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(place, cause);
  }

  @Test
  void anAsciiGridMayGiveCentresAndCommas() throws IOException {
    Path file =
        Files.write(
            folder.resolve("g.asc"),
            "NCOLS 2\r\nNROWS 1\r\nXLLCENTER 1\r\nYLLCENTER 5\r\nCELLSIZE 2\r\nNODATA_VALUE -1\r\n1,5 -1"
                .getBytes(StandardCharsets.UTF_16));
    PixelGrid grid = AsciiGrid.read(file, companion -> {});
    assertThat(grid.pixels()).isEqualTo(new Data.Pixels(0, 6, 2, 2, 2));
    assertThat(grid.values()).containsExactly(1.5, Double.NaN);
  }

  /** A GeoTIFF of 3 by 2 pixels with two bands, whose last pixel has no data. */
  private static byte[] geoTiff(int compression) throws IOException {
    Rasters rasters = new Rasters(3, 2, 2, FieldType.FLOAT);
    for (int k = 0; k < 12; k++) {
      rasters.setPixelSample(k / 6, k % 3, k % 6 / 3, k == 11 ? -9999f : k);
    }
    FileDirectory image = new FileDirectory(rasters);
    image.setImageWidth(3);
    image.setImageHeight(2);
    image.setBitsPerSample(List.of(32, 32));
    image.setSampleFormat(
        List.of(TiffConstants.SAMPLE_FORMAT_FLOAT, TiffConstants.SAMPLE_FORMAT_FLOAT));
    image.setSamplesPerPixel(2);
    image.setRowsPerStrip(1);
    image.setCompression(compression);
    image.setPlanarConfiguration(TiffConstants.PLANAR_CONFIGURATION_CHUNKY);
    image.setModelPixelScale(List.of(10.0, 20.0, 0.0));
    image.setModelTiepoint(List.of(0.0, 0.0, 0.0, 100.0, 500.0, 0.0));
    image.setStringEntryValue(FieldTagType.GDAL_NODATA, "-9999");
    return TiffWriter.writeTiffToBytes(new TIFFImage(image));
  }

  @ParameterizedTest
  @ValueSource(ints = {TiffConstants.COMPRESSION_NO, TiffConstants.COMPRESSION_DEFLATE})
  void aGeoTiffGivesTheChosenBand(int compression) throws IOException {
    Path file = Files.write(folder.resolve("g.tif"), geoTiff(compression));
    PixelGrid grid = GeoTiff.read(file, Optional.of("2"), companion -> {});
    assertThat(grid.pixels()).isEqualTo(new Data.Pixels(100, 500, 10, 20, 3));
    assertThat(grid.values()).containsExactly(6, 7, 8, 9, 10, Double.NaN);
    assertThatThrownBy(() -> GeoTiff.read(file, Optional.empty(), companion -> {}))
        .hasMessageContaining("bands 1, 2");
  }
}
