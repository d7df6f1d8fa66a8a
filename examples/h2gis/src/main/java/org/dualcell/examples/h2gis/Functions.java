package org.dualcell.examples.h2gis;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Goal;
import org.dualcell.Mesh;
import org.dualcell.Meshing;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.TargetValue;
import org.dualcell.Tolerance;
import org.dualcell.Volumes;
import org.dualcell.adapters.jts.DualPolygons;
import org.dualcell.adapters.jts.Outlines;
import org.h2.tools.SimpleResultSet;
import org.locationtech.jts.geom.Geometry;

/**
 * Table functions that solve -div(DIFFUSION grad u) = SOURCE on a table of polygons. A table of
 * lines fixes u = U on parts of the boundary, and the rest is insulated.
 */
public final class Functions {
  private final List<Geometry> geometries = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private Problem problem = Problem.of(Equation.create());

  private Functions() {}

  /** One row: the flux into the domain through a line, its uncertainty, and the run's status. */
  public static ResultSet flux(
      Connection database, String zones, String sides, String line, double tolerance)
      throws SQLException {
    SimpleResultSet table = new SimpleResultSet();
    table.addColumn("FLUX", Types.DOUBLE, 0, 0);
    table.addColumn("UNCERTAINTY", Types.DOUBLE, 0, 0);
    table.addColumn("STATUS", Types.VARCHAR, 20, 0);
    if (!wantsOnlyColumns(database)) {
      Result result = new Functions().solve(database, zones, sides, line, tolerance);
      Estimate goal = result.goal("flux");
      table.addRow(goal.corrected(), goal.uncertainty(), result.status().name());
    }
    return table;
  }

  /** A row for each Voronoi cell of that run's last mesh, with the solution there. */
  public static ResultSet cells(
      Connection database, String zones, String sides, String line, double tolerance)
      throws SQLException {
    SimpleResultSet table = new SimpleResultSet();
    table.addColumn("THE_GEOM", Types.OTHER, "GEOMETRY", 0, 0);
    table.addColumn("U", Types.DOUBLE, 0, 0);
    if (!wantsOnlyColumns(database)) {
      Functions run = new Functions();
      Snapshot last = run.solve(database, zones, sides, line, tolerance).last().orElseThrow();
      List<Geometry> cells =
          DualPolygons.of(last.mesh(), Volumes.AUTO, run.geometries.get(0).getSRID());
      double[] values = last.solution().values();
      for (int vertex = 0; vertex < values.length; vertex++) {
        table.addRow(cells.get(vertex), values[vertex]);
      }
    }
    return table;
  }

  /** H2 calls a table function once more, to learn its columns. */
  private static boolean wantsOnlyColumns(Connection database) throws SQLException {
    return database.getMetaData().getURL().equals("jdbc:columnlist:connection");
  }

  private Result solve(
      Connection database, String zones, String sides, String line, double tolerance)
      throws SQLException {
    try (Statement query = database.createStatement()) {
      try (ResultSet rows =
          query.executeQuery("SELECT * FROM " + query.enquoteIdentifier(zones, true))) {
        while (rows.next()) {
          problem =
              problem.region(
                  add(rows),
                  Equation.create()
                      .diffusion(rows.getDouble("DIFFUSION"))
                      .source(rows.getDouble("SOURCE")));
        }
      }
      try (ResultSet rows =
          query.executeQuery("SELECT * FROM " + query.enquoteIdentifier(sides, true))) {
        while (rows.next()) {
          problem = problem.boundary(add(rows), Condition.value(rows.getDouble("U")));
        }
      }
    }
    // The database's class loader finds the mesher and the solver as services.
    Services services = Services.load(Functions.class.getClassLoader());
    Mesh mesh = Meshing.of(services).mesh(Outlines.of(geometries, names, zones)).mesh();
    return Study.of(mesh, problem.boundary(Problem.DEFAULT, Condition.flux(0)))
        .with(Setting.SERVICES, services)
        .with(Setting.TARGET, TargetValue.CORRECTED)
        .goal("flux", Goal.flux(line), Tolerance.relative(tolerance))
        .solve();
  }

  /** Returns the row's name. */
  private String add(ResultSet row) throws SQLException {
    geometries.add(row.getObject("THE_GEOM", Geometry.class));
    names.add(row.getString("NAME"));
    return row.getString("NAME");
  }
}
