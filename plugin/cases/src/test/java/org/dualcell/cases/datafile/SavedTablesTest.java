package org.dualcell.cases.datafile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random tables, written with the JDK's formats for several countries. */
class SavedTablesTest {
  private static final List<Locale> LOCALES =
      List.of(
          Locale.US,
          Locale.GERMANY,
          Locale.FRANCE,
          Locale.forLanguageTag("de-CH"),
          Locale.forLanguageTag("sv-SE"));

  @TempDir Path folder;

  private static <T> T any(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** The first row has a fraction if the table is to be unambiguous. */
  private static double[][] numbers(Random random, boolean fraction) {
    double[][] columns = new double[3][2 + random.nextInt(5)];
    for (double[] column : columns) {
      int digits = 1 + random.nextInt(8);
      int decimals = random.nextInt(4);
      for (int row = 0; row < column.length; row++) {
        column[row] =
            BigDecimal.valueOf(
                    Math.round((random.nextDouble() - 0.2) * Math.pow(10, digits)), decimals)
                .doubleValue();
      }
    }
    columns[0][0] = fraction ? 0.25 : columns[0][0];
    return columns;
  }

  private static String saved(Random random, double[][] columns, boolean customary) {
    DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(any(random, LOCALES));
    DecimalFormat style =
        new DecimalFormat(
            any(random, List.of("0.###", "#,##0.###", "#,##0.000", "0.000000000E0")), symbols);
    symbols.setExponentSeparator("E");
    style.setDecimalFormatSymbols(symbols);
    String separator =
        customary
            ? any(random, List.of("\t", symbols.getDecimalSeparator() == ',' ? ";" : ","))
            : any(random, List.of(",", ", ", ";", "\t", " ", "   "));
    List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3));
    Collections.shuffle(order, random);
    List<List<String>> rows = new ArrayList<>(List.of(List.of("x", "y", "k", "well")));
    if (random.nextBoolean()) {
      rows.add(List.of("m", "m", "m/s", "-"));
    }
    for (int row = 0; row < columns[0].length; row++) {
      rows.add(
          List.of(
              style.format(columns[0][row]),
              style.format(columns[1][row]),
              style.format(columns[2][row]),
              "B" + row));
    }
    boolean quoted = random.nextInt(4) == 0;
    return any(
            random,
            List.of(
                "",
                "Survey of 2024\n\n",
                "Site" + separator + "North\n",
                "# made on 2024-01-05, by hand\n"))
        + rows.stream()
            .map(
                row ->
                    order.stream()
                        .map(row::get)
                        .map(
                            cell ->
                                quoted || cell.contains(separator.substring(0, 1))
                                    ? '"' + cell + '"'
                                    : cell)
                        .collect(Collectors.joining(separator)))
            .collect(Collectors.joining(any(random, List.of("\n", "\r\n", "\n\n"))));
  }

  private double[][] read(String text) throws IOException {
    Sheet sheet =
        Sheet.read(
            Files.writeString(folder.resolve("t.csv"), text),
            TableFormat.unstated(""),
            3,
            note -> {});
    return IntStream.range(0, 3)
        .mapToObj(k -> sheet.column(sheet.require("xyk".substring(k, k + 1))))
        .toArray(double[][]::new);
  }

  @Test
  void oneFractionSettlesAnyForm() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 1500; trial++) {
      double[][] columns = numbers(random, true);
      String text = saved(random, columns, false);
      try {
        assertThat(read(text)).as(text).isDeepEqualTo(columns);
      } catch (InputException refusal) {
        throw new AssertionError(text, refusal);
      }
    }
  }

  @Test
  void withoutOneATableIsReadRightlyOrShownBothWays() throws IOException {
    Random random = new Random(2);
    int refused = 0;
    for (int trial = 0; trial < 1500; trial++) {
      double[][] columns = numbers(random, false);
      String text = saved(random, columns, true);
      try {
        assertThat(read(text)).as(text).isDeepEqualTo(columns);
      } catch (InputException refusal) {
        assertThat(refusal).as(text).hasMessageContaining("decimal = ");
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 75);
  }
}
