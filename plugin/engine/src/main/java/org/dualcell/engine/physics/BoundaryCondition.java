package org.dualcell.engine.physics;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Field;
import org.dualcell.engine.geometry.Element;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Places;

/**
 * The condition of one boundary or interface entry: u = value, or A grad u . n = flux + transfer
 * (value - u), to which a seam adds what comes from its other side.
 *
 * @param rank its precedence where two meet; the lowest wins
 * @param name the entry's name
 * @param inner whether its facets are the two sides of an interface
 * @param value the value that is set, the ambient one, or a period's jump
 * @param flux the flux, or the source of an interface
 * @param transfer the transfer coefficient
 * @param contact that across an interface
 * @param total the flux through a floating part
 */
public record BoundaryCondition(
    int rank,
    String name,
    Kind kind,
    boolean inner,
    CoefficientTerm value,
    CoefficientTerm flux,
    CoefficientTerm transfer,
    CoefficientTerm contact,
    double total) {
  /** That of the facets on the axis of a solid of revolution, which have no area. */
  static final BoundaryCondition AXIS = of(Integer.MIN_VALUE, "", false, Condition.flux(0));

  /** What holds on the facets. */
  public enum Kind {
    /** Dirichlet's condition. */
    VALUE,
    /** The same with an unknown constant. */
    FLOATING,
    /** Neumann's or Robin's. */
    EXCHANGE,
    /** A seam across which u is continuous, or jumps by the value. */
    GLUED,
    /** A seam with a resistance. */
    CONTACT
  }

  static BoundaryCondition of(int rank, String name, boolean inner, Condition condition) {
    String key = (inner ? "interface." : "boundary.") + name + ".";
    CoefficientTerm none = CoefficientTerm.of(key + "flux", List.of(Field.constant(0)));
    BiFunction<String, Coefficient, CoefficientTerm> law =
        (term, entry) -> CoefficientTerm.of(key + term, List.of(entry));
    if (condition instanceof Condition.Exchange own) {
      return new BoundaryCondition(
          rank,
          name,
          Kind.EXCHANGE,
          inner,
          law.apply("ambient", own.ambient()),
          law.apply("flux", own.flux()),
          law.apply("transfer", own.transfer()),
          none,
          0);
    }
    if (condition instanceof Condition.TotalFlux own) {
      return new BoundaryCondition(
          rank, name, Kind.FLOATING, inner, none, none, none, none, own.total());
    }
    if (condition instanceof Condition.Periodic own) {
      return new BoundaryCondition(
          rank, name, Kind.GLUED, inner, law.apply("jump", own.jump()), none, none, none, 0);
    }
    if (condition instanceof Condition.Sheet own) {
      return new BoundaryCondition(
          rank, name, Kind.GLUED, inner, none, law.apply("source", own.source()), none, none, 0);
    }
    if (condition instanceof Condition.Contact own) {
      return new BoundaryCondition(
          rank,
          name,
          Kind.CONTACT,
          inner,
          none,
          law.apply("source", own.source()),
          none,
          law.apply("transfer", own.transfer()),
          0);
    }
    return new BoundaryCondition(
        rank,
        name,
        Kind.VALUE,
        inner,
        law.apply("value", ((Condition.Value) condition).value()),
        none,
        none,
        none,
        0);
  }

  /** All its terms. */
  public List<CoefficientTerm> laws() {
    return List.of(value, flux, transfer, contact);
  }

  /** This wall with each term changed. */
  BoundaryCondition map(UnaryOperator<CoefficientTerm> change) {
    return new BoundaryCondition(
        rank,
        name,
        kind,
        inner,
        change.apply(value),
        change.apply(flux),
        change.apply(transfer),
        change.apply(contact),
        total);
  }

  /** This wall with another transfer coefficient. */
  public BoundaryCondition withTransfer(CoefficientTerm other) {
    return new BoundaryCondition(rank, name, kind, inner, value, flux, other, contact, total);
  }

  /** This wall at an element's point, where a curved facet has its own normal. */
  public BoundaryCondition at(Element element, int opposite) {
    return element.curved() && (value.supplied() || flux.supplied() || transfer.supplied())
        ? map(law -> law.facing(element.normal(opposite)))
        : this;
  }

  /** Whether it sets u, if only to an unknown constant. */
  public boolean fixed() {
    return kind == Kind.VALUE || kind == Kind.FLOATING;
  }

  /** Whether its facets lie on the axis. */
  public boolean onAxis() {
    return rank == AXIS.rank;
  }

  /** Whether it couples its facets with others. */
  public boolean seam() {
    return kind == Kind.GLUED || kind == Kind.CONTACT;
  }

  /** Whether the flux depends on u other than linearly, a seam's coupling aside. */
  public boolean nonlinear() {
    return flux.nonlinear() || transfer.nonlinear();
  }

  /** The value that is set, the ambient one, or the jump. */
  public double valueAt(Grid grid, double x, double y, double z) {
    return value.at(grid, 0, x, y, z, 0);
  }

  /** By how much the element's function falls short of a fixed wall's value at its point. */
  public double gap(Element element, int opposite) {
    return kind == Kind.FLOATING
        ? 0
        : at(element, opposite).valueAt(element.simplex.grid, element.x, element.y, element.z)
            - element.value;
  }

  /** The transfer coefficient, which must not be negative. */
  public double transferAt(Grid grid, double x, double y, double z, double u) {
    return rate(transfer, grid, x, y, z, u);
  }

  /** The same across a seam; infinite if it is glued. */
  public double contactAt(Grid grid, double x, double y, double z, double u) {
    return kind == Kind.CONTACT ? rate(contact, grid, x, y, z, u) : Double.POSITIVE_INFINITY;
  }

  private static double rate(
      CoefficientTerm law, Grid grid, double x, double y, double z, double u) {
    double rate = law.at(grid, 0, x, y, z, u);
    if (rate < 0) {
      throw law.fault(
          grid, x, y, z, u, "negative (" + Places.brief(rate) + ")", "it must be at least 0");
    }
    return rate;
  }

  /** The part of the flux's law that enters by one facet: each side of an interface takes half. */
  public double fluxShare() {
    return inner ? 0.5 : 1;
  }

  /** A grad u . n, where the wall is not fixed; on a seam, without what crosses it. */
  public double inflow(Grid grid, double x, double y, double z, double u) {
    return fluxShare() * flux.at(grid, 0, x, y, z, u)
        + transferAt(grid, x, y, z, u) * (valueAt(grid, x, y, z) - u);
  }
}
