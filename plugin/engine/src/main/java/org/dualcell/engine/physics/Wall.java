package org.dualcell.engine.physics;

import java.util.List;
import org.dualcell.Condition;
import org.dualcell.Field;
import org.dualcell.engine.geometry.Grid;

/**
 * The condition of one boundary entry: u = value, or A grad u . n = flux + transfer (value - u).
 *
 * @param rank its precedence where two meet; the lowest wins
 * @param name the entry's name
 * @param fixed whether it sets u
 * @param value the value that is set, or the ambient one
 * @param flux the flux; 0 if fixed
 * @param transfer the transfer coefficient; 0 if fixed
 */
public record Wall(int rank, String name, boolean fixed, Law value, Law flux, Law transfer) {
  static Wall of(int rank, String name, Condition condition) {
    String key = "boundary." + name + ".";
    if (condition instanceof Condition.Exchange exchange) {
      return new Wall(
          rank,
          name,
          false,
          Law.of(key + "ambient", List.of(exchange.ambient())),
          Law.of(key + "flux", List.of(exchange.flux())),
          Law.of(key + "transfer", List.of(exchange.transfer())));
    }
    Law none = Law.of(key + "flux", List.of(Field.constant(0)));
    return new Wall(
        rank,
        name,
        true,
        Law.of(key + "value", List.of(((Condition.Value) condition).value())),
        none,
        none);
  }

  /** This wall with another transfer coefficient. */
  public Wall withTransfer(Law other) {
    return new Wall(rank, name, fixed, value, flux, other);
  }

  /** Whether the flux depends on u other than linearly. */
  public boolean nonlinear() {
    return flux.nonlinear() || transfer.nonlinear();
  }

  /** The value that is set, or the ambient one. */
  public double valueAt(Grid grid, double x, double y, double z) {
    return value.at(grid, 0, x, y, z, 0);
  }

  /** The transfer coefficient, which must not be negative. */
  public double transferAt(Grid grid, double x, double y, double z, double u) {
    double rate = transfer.at(grid, 0, x, y, z, u);
    if (rate < 0) {
      throw transfer.fault(
          grid, x, y, z, u, "negative (" + Grid.brief(rate) + ")", "it must be at least 0");
    }
    return rate;
  }

  /** A grad u . n, where the wall is not fixed. */
  public double inflow(Grid grid, double x, double y, double z, double u) {
    return flux.at(grid, 0, x, y, z, u)
        + transferAt(grid, x, y, z, u) * (valueAt(grid, x, y, z) - u);
  }
}
