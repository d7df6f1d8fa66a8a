package org.dualcell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DataTest {
  @ParameterizedTest
  @CsvSource({"2, true", "2, false", "3, true", "3, false"})
  void scatteredPointsGiveBackALinearFunction(int dimension, boolean gridded) {
    Random random = new Random(dimension);
    int count = (int) Math.pow(6, dimension);
    double[] coordinates = new double[dimension * count];
    for (int k = 0; k < coordinates.length; k++) {
      int step = k / dimension / (int) Math.pow(6, k % dimension) % 6;
      coordinates[k] = 5e5 + step + (gridded || step % 5 == 0 ? 0 : 0.4 * random.nextDouble());
    }
    double[] values = new double[count];
    Arrays.setAll(
        values, point -> coordinates[dimension * point] - 2 * coordinates[dimension * point + 1]);
    Field data = Data.points("k", dimension, coordinates, values, Data.Interpolation.LINEAR);
    for (int trial = 0; trial < 300; trial++) {
      double[] at = random.doubles(4, 5e5, 5e5 + 5).toArray();
      assertThat(data.at(at[0], at[1], at[2])).isCloseTo(at[0] - 2 * at[1], within(1e-7));
      assertThat(data.objection(new double[][] {at})).isEmpty();
    }
  }

  static Stream<Coefficient> roughData() {
    Random random = new Random(1);
    Data.Pixels pixels = new Data.Pixels(0, 1, 1 / 37.0, 1 / 23.0, 37);
    double[] places =
        DoubleStream.concat(DoubleStream.of(0, 0, 1, 0, 0, 1, 1, 1), random.doubles(92)).toArray();
    return Stream.concat(
        Stream.of(Data.Interpolation.values())
            .flatMap(
                between ->
                    Stream.of(
                        Data.raster("k", pixels, random.doubles(37 * 23).toArray(), between),
                        Data.points("k", 2, places, random.doubles(50).toArray(), between))),
        Stream.of(
            Data.onCells(
                "k",
                Mesh.of(2, Arrays.copyOf(places, 8), new int[] {0, 1, 2, 1, 2, 3}),
                new double[] {1, 5}),
            Data.table("k", new double[] {1, 0.6, 0.59, 0.1, 0}, random.doubles(5).toArray())));
  }

  @ParameterizedTest
  @MethodSource("roughData")
  void enclosuresHoldEveryValue(Coefficient data) {
    Random random = new Random(2);
    for (int trial = 0; trial < 300; trial++) {
      double size = Math.pow(0.003, random.nextDouble());
      double[] origin = random.doubles(4, 0, 1 - size).toArray();
      double[][] corners = new double[3][];
      Arrays.setAll(
          corners,
          k -> Arrays.stream(origin).map(start -> start + size * random.nextDouble()).toArray());
      Enclosure known = data.enclose(corners).orElseThrow();
      double a = random.nextDouble();
      double b = random.nextDouble() * (1 - a);
      double[] at = new double[4];
      Arrays.setAll(at, k -> a * corners[0][k] + b * corners[1][k] + (1 - a - b) * corners[2][k]);
      assertThat(data.at(at[0], at[1], at[2], at[3]))
          .isBetween(known.low() - 1e-9, known.high() + 1e-9);
    }
  }
}
