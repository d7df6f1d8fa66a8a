package org.dualcell.cases.datafile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dualcell.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as people save them; a tilde ends a line. */
class SheetTest {
  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();
  private TableFormat format = TableFormat.unstated("table.k");

  private Sheet sheet(String text, int columns) throws IOException {
    return Sheet.read(
        Files.writeString(folder.resolve("t.csv"), text.replace('~', '\n')),
        format,
        columns,
        notes::add);
  }

  private PointSheet points(String text) throws IOException {
    return PointSheet.of(sheet(text, 3), 2, Optional.empty(), "unheard of", "field");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "T,k~0,54.5~200,47",
        "\ufeffT;K\r~0;54,5\r~;\r~200;47\r~",
        "Steel, grade 1045, of 2024;;~;;~Temperature;k [W per m K];~0;54,5;~200;47;",
        "sep=;~T;k~0;54,5~2,0E+02;47",
        "T\tk~K\tW~0\t54,5~200\t47",
        "T,k~degC,W/(m K)~0,54.5~200,47",
        "T,k~Reaumur,furlongs~0,54.5~200,47",
        "\"T\",\"k\"~\"0\",\"54,5\"~\"200\",\"47\"",
        "# T k~  0   54.5~200   47~# end",
        "# of 2024~# T k~# K W/mK~0 54.5~200 47",
        "T (degC) k (W/m K)~0 54.5~200 47",
        "Mean temperature   k~0 54.5~200 47",
        "Temperature\tk~0\t\t54.5~200\t\t47",
        "T, k, note~0, 54.5, \"cold, \"\"dry\"\"\"~200, 47,",
        "Material,Steel~Density,7850~T,k~0,54.5~200,47",
        "```csv~T,k~0,54.5~200,47~```",
        "T|k in W/mK~0|54.5~200|47",
        "T,k~0,\uff15\uff14\uff0e\uff15~200,47",
        "T,k~0,54.5~T,k~200,47~Source: the maker,",
        "T,k,Note~0,54.5,a;1~200,47,\"two~lines\""
      })
  void aTableIsReadInEachForm(String text) throws IOException {
    Sheet sheet = sheet(text, 2);
    assertThat(sheet.column(0)).containsExactly(0, 200);
    assertThat(sheet.column(sheet.require("k"))).containsExactly(54.5, 47);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "T,k~1,\"5,629,940\"~2,\"1,200\" ! 5629940 ! 1200",
        "T;k~1;5.629.940~2;1.200 ! 5629940 ! 1200",
        "T;k~1;411 920~2;1\u202f200,5 ! 411920 ! 1200.5",
        "T,k~1,411 920~2,12'500.5 ! 411920 ! 12500.5",
        "T,k~1,\"12,34,567\"~2,\u22121d3 ! 1234567 ! -1000",
        "T,k~1,25%~2,0 ! 0.25 ! 0",
        "T;k~1;12,5 %~2;50 % ! 0.125 ! 0.5",
        "T,k~0.5,\"7,850\"~2,\"7,730\" ! 7850 ! 7730",
        "T;k~0,5;7.850~2;7.730 ! 7850 ! 7730",
        "T,k~1,7.850~2,8 ! 7.85 ! 8",
        "T;k~1;7,850~2;7,730 ! 7.85 ! 7.73",
        "T\tk~1\t7.850~2\t1500 ! 7.85 ! 1500",
        "T;k~0,5;1.5~2;3 ! 1.5 ! 3",
        "\"T\" \"k\"~\"1\" 0 5~\"2\" 1 6 ! 5 ! 6"
      })
  void theWholeFileSettlesItsNumbers(String text, double first, double second) throws IOException {
    Sheet sheet = sheet(text, 2);
    assertThat(sheet.column(sheet.require("k"))).containsExactly(first, second);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "T,k~0,54,5~200,47,5 ! t.csv:2 ! decimal marks",
        "T,k,note~0,54,~200,47,5,cold ! t.csv:3 ! decimal marks",
        "T;k~800;27~1.200;27 ! t.csv:3 ! 1.2 or 1200",
        "T,k~1,\"1,200\"~2,\"2,400\" ! t.csv:2 ! decimal = \",\" under [table.k]",
        "T\tk~1\t7.850~2\t7.730 ! t.csv:2 ! 7.85 or 7850",
        "100,200 300,400~101,200 300,400 ! t.csv:1 ! separator = \"blanks\"",
        "T;k~0,5;27~1.5;27 ! t.csv:3 ! different marks",
        "T;k~0;n.a.~1;27 ! t.csv:2 ! plain number",
        "T;k~n/a;n/a~1;27~2;28 ! t.csv:2 ! plain number",
        "T;k~0;1~#N/A;27~2;28 ! t.csv:3 ! plain number",
        "T;k~0;25%~1;30 ! t.csv:3 ! among percentages",
        "T;k~0;1~1;~2;3 ! t.csv:3 ! is empty",
        "T k c~0 1 2~1 3~2 3 4 ! t.csv:3 ! lacks a cell",
        "T,k~0,1~1,\"2 ! t.csv:3 ! never closed",
        "T;k ! t.csv ! no row of numbers"
      })
  void whatIsAmbiguousOrBrokenIsRefused(String text, String place, String cause) {
    assertThatThrownBy(() -> List.of(sheet(text, 2).column(0), sheet(text, 2).column(1)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(place, cause);
  }

  @Test
  void aUnitIsNoHeading() {
    assertThatThrownBy(() -> sheet("T,lambda~K,W/mK~0,1~1,2", 2).require("k"))
        .hasMessageContaining("unknown column 'k'");
  }

  @Test
  void keysChooseAmongTheReadings() throws IOException {
    format =
        new TableFormat(
            Optional.of(Separator.BLANKS),
            Optional.of(NumberStyle.POINT),
            Optional.of(0),
            Optional.of(true),
            "");
    assertThat(sheet("x y~100,200 300,400~#A 1", 2).column(1)).containsExactly(300_400);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,x,y,porosity~1,10,0,25%~2,20,5,50%",
        ",x,y,k~0,10,0,0.25~1,20,5,0.5",
        "Northing (m) Easting (m) K (m/d)~0 10 0.25~5 20 0.5",
        "well,x,y,k,remarks~A,10,0,0.25,~#5,20,5,0.5,",
        "well,date,x,y,k~A,2024-01-05,10,0,0.25~B,2024-01-06,20,5,0.5~Total,,30,5,0.75",
        "Details,Values,,~well,x,y,k~,m,m,-~A,10,0,0.25~# B,1,1,1~C,20,5,0.5",
        "name    x   y   k~Well 1  10  0   0.25~Well 2  20  5   0.5",
        "x,y,2020~10,0,0.25~20,5,0.5",
        "Heads of the year 2020~10 0 0.25~20 5 0.5"
      })
  void pointsAreFoundInEachForm(String text) throws IOException {
    PointSheet points = points(text);
    assertThat(points.coordinates()).containsExactly(10, 0, 20, 5);
    assertThat(points.sheet().column(points.values())).containsExactly(0.25, 0.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "id,x,y,porosity~1,0,0,high~2,1,0,low ! no column of values",
        "x,y,depth,porosity~0,0,3,25 pc~1,0,4,30 pc ! depth, porosity; choose one",
        "x,y,depth,porosity~0,0,3,~1,0,4, ! depth, porosity; choose one",
        "Well northing Well easting K~0 1 2~3 4 5 ! header = 0",
        "1 0 0 5~2 1 0 6~3 0 1 7 ! number the rows",
        "well,x,y,k~A,0,0,1~#B,1,0,1 ! comments = true"
      })
  void noColumnStandsInForAnother(String text, String cause) {
    assertThatThrownBy(() -> points(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void eachRowThatIsLeftOutHasANote() throws IOException {
    assertThat(sheet("Year,2024~T,k~0,1~#1,2~2,3~Sum,4", 2).column(1)).containsExactly(1, 3);
    assertThat(notes).singleElement().asString().contains("line 1 ", "line 4 '#1 | 2'", "line 6 ");
  }
}
