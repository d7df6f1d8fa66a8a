package org.dualcell.engine.law;

import java.util.List;
import java.util.function.Predicate;
import org.dualcell.InputException;
import org.dualcell.Part;

/**
 * The law of one boundary or interface entry: u = value, or A grad u . n = flux + transfer (value -
 * u), to which a mortar adds what comes from its other side. As {@link Terms}, c is the transfer
 * and f is flux + transfer value.
 *
 * @param rank its precedence where two meet; the lowest wins
 * @param name the entry's name
 * @param inner whether its facets are the two sides of an interface, each of which takes half a
 *     source
 * @param value the value that is set, the ambient one, or a period's jump
 * @param flux the flux, or an interface's source that does not read the jump
 * @param transfer the transfer coefficient
 * @param contact that across an interface
 * @param jumpSource an interface's source that reads the jump, and so belongs to the mortar
 * @param entering what a carrier brings through the facet, if that counts; it joins the transfer
 * @param inflow the u in that
 * @param total the flux through a floating part or an electrode
 * @param course what multiplies that total in time
 * @param sign -1 on an antiperiodic part, else 1
 */
public record BoundaryCondition(
    int rank,
    String name,
    Kind kind,
    boolean inner,
    Term value,
    Term flux,
    Term transfer,
    Term contact,
    Term jumpSource,
    Term entering,
    Term inflow,
    double total,
    Term course,
    int sign)
    implements Law {
  /** The rank of the facets on the axis of a solid of revolution, which have no area. */
  public static final int AXIS = Integer.MIN_VALUE;

  /** What holds on the facets. */
  public enum Kind {
    /** The value is set. */
    DIRICHLET,
    /** The same with an unknown constant. */
    FLOATING,
    /** Robin's condition, or without transfer Neumann's. */
    ROBIN,
    /** The same with an unknown constant for the ambient value. */
    ELECTRODE,
    /** A mortar across which u is continuous, or jumps by the value. */
    GLUED,
    /** A mortar with a resistance. */
    CONTACT
  }

  /** It at another time. */
  public BoundaryCondition when(double time) {
    return any(term -> term.timed)
        ? new BoundaryCondition(
            rank,
            name,
            kind,
            inner,
            value.when(time),
            flux.when(time),
            transfer.when(time),
            contact.when(time),
            jumpSource.when(time),
            entering,
            inflow.when(time),
            total,
            course.when(time),
            sign)
        : this;
  }

  /** The flux through a floating part or an electrode, at its time. */
  public double totalFlux() {
    return total * course.value();
  }

  /** Whether it sets u, if only to an unknown constant. */
  public boolean fixed() {
    return kind == Kind.DIRICHLET || kind == Kind.FLOATING;
  }

  /** Whether it has an unknown constant. */
  public boolean floats() {
    return kind == Kind.FLOATING || kind == Kind.ELECTRODE;
  }

  /** Whether its facets lie on the axis. */
  public boolean onAxis() {
    return rank == AXIS;
  }

  /** Whether it couples its facets with others. */
  public boolean mortared() {
    return kind == Kind.GLUED || kind == Kind.CONTACT;
  }

  /** The part of a source that enters by one facet. */
  public double share() {
    return inner ? 0.5 : 1;
  }

  /** Whether any of its terms passes a test. */
  public boolean any(Predicate<Term> test) {
    return test.test(value)
        || test.test(flux)
        || test.test(transfer)
        || test.test(contact)
        || test.test(jumpSource)
        || test.test(entering)
        || test.test(inflow)
        || test.test(course);
  }

  /** {@link Part#ALL} has those of the mortar too. */
  @Override
  public List<Term> terms(Part part) {
    return part == Part.ALL
        ? List.of(value, flux, transfer, contact, jumpSource, entering, inflow)
        : List.of(value, flux, transfer, entering, inflow);
  }

  /** A mortar's coupling aside. */
  @Override
  public boolean readsValue() {
    return flux.readsValue || transfer.readsValue || inflow.readsValue;
  }

  @Override
  public boolean readsGradient() {
    return false;
  }

  @Override
  public boolean evaluate(Part part, PointState state, Terms terms) {
    terms.reaction = transfer.at(0, state);
    terms.source = share() * flux.at(0, state) + terms.reaction * value.at(0, state);
    boolean admissible = terms.reaction >= 0;
    terms.addSupply(entering, inflow, state, true);
    return admissible && Double.isFinite(terms.reaction + terms.source);
  }

  @Override
  public void differentiate(Part part, PointState state, int by, Terms rates) {
    rates.clear();
    rates.reaction = transfer.rate(0, state, by);
    rates.source =
        share() * flux.rate(0, state, by)
            + rates.reaction * value.at(0, state)
            + transfer.at(0, state) * value.rate(0, state, by);
    rates.addSupplyRate(entering, inflow, state, by);
  }

  @Override
  public InputException fault(Part part, PointState state) {
    return singular(Part.SOURCES, state)
        .map(term -> term.notFinite(state))
        .orElseGet(() -> transfer.negative(state));
  }

  /**
   * The transfer coefficient across a mortar: infinite if it is glued, and NaN if it is not
   * admissible.
   */
  public double contactAt(PointState state) {
    if (kind != Kind.CONTACT) {
      return Double.POSITIVE_INFINITY;
    }
    double rate = contact.at(0, state);
    return rate >= 0 && rate <= Double.MAX_VALUE ? rate : Double.NaN;
  }

  /** Why it is not. */
  public InputException contactFault(PointState state) {
    return contact.at(0, state) < 0 ? contact.negative(state) : contact.notFinite(state);
  }

  /** By how much u falls short of the value that is set. */
  public double gap(PointState state) {
    return kind == Kind.FLOATING ? 0 : value.require(state) - state.u;
  }
}
