package org.dualcell.examples.h2gis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import org.h2gis.functions.factory.H2GISFunctions;
import org.junit.jupiter.api.Test;

class FunctionsTest {
  @Test
  void theScriptGivesTheFluxOfLayersInSeriesAndCellsThatTileThem() throws Exception {
    try (Connection database = DriverManager.getConnection("jdbc:h2:mem:wall");
        Statement query = database.createStatement()) {
      H2GISFunctions.load(database);
      query.execute(
          Files.readString(Path.of(System.getProperty("h2gis.example", "."), "steady.sql")));
      try (ResultSet row =
          query.executeQuery(
              "SELECT FLUX, STATUS, SUM(ST_Area(THE_GEOM)), MIN(ST_SRID(THE_GEOM)), MAX(U) FROM"
                  + " ANSWER, CELLS GROUP BY FLUX, STATUS")) {
        assertTrue(row.next());
        assertEquals(20 / 4.5, row.getDouble(1), 1e-6);
        assertEquals("CONVERGED", row.getString(2));
        assertEquals(3, row.getDouble(3), 1e-12);
        assertEquals(2154, row.getInt(4));
        assertEquals(20, row.getDouble(5), 1e-12);
      }
    }
  }
}
