package org.dualcell.engine.problem;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Field;
import org.dualcell.InputException;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.BoundaryCondition.Kind;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Term;

/**
 * A boundary or interface entry that has claimed facets of the first mesh.
 *
 * @param rank its precedence where two meet; the lowest wins
 * @param inner whether its facets are the two sides of an interface
 * @param side the tags of the region out of which an interface's normal points; empty if none is
 *     named
 */
record BoundaryEntry(
    int rank, String name, boolean inner, Condition condition, List<Integer> side) {
  /** That of the facets on the axis of a solid of revolution. */
  static final BoundaryEntry AXIS =
      new BoundaryEntry(BoundaryCondition.AXIS, "", Condition.flux(0));

  /** The same where the reaction has a pole there, so that only u = 0 has a finite energy. */
  static final BoundaryEntry VANISHING_AXIS =
      new BoundaryEntry(BoundaryCondition.AXIS, "", Condition.value(0));

  /** An entry of the outer boundary. */
  BoundaryEntry(int rank, String name, Condition condition) {
    this(rank, name, false, condition, List.of());
  }

  /** Makes a term of a function. */
  @FunctionalInterface
  interface Binder {
    Term bind(String subject, Site site, Coefficient function);
  }

  String subject() {
    return (inner ? "interface." : "boundary.") + name;
  }

  /** The functions of a condition by their keys. */
  static Map<String, Coefficient> functions(Condition condition) {
    if (condition instanceof Condition.Exchange own) {
      return Map.of("ambient", own.ambient(), "flux", own.flux(), "transfer", own.transfer());
    }
    if (condition instanceof Condition.Contact own) {
      return Map.of("source", own.source(), "transfer", own.transfer());
    }
    if (condition instanceof Condition.Electrode own) {
      return Map.of(
          "transfer", own.transfer(), "total-flux", own.course().orElse(Field.constant(1)));
    }
    if (condition instanceof Condition.TotalFlux own) {
      return Map.of("total-flux", own.course().orElse(Field.constant(1)));
    }
    if (condition instanceof Condition.Periodic own) {
      return Map.of("jump", own.jump());
    }
    if (condition instanceof Condition.Inflow own) {
      return Map.of("inflow", own.value());
    }
    if (condition instanceof Condition.Sheet own) {
      return Map.of("source", own.source());
    }
    return condition instanceof Condition.Value own ? Map.of("value", own.value()) : Map.of();
  }

  Kind kind() {
    if (condition instanceof Condition.Value) {
      return Kind.DIRICHLET;
    }
    if (condition instanceof Condition.TotalFlux) {
      return Kind.FLOATING;
    }
    if (condition instanceof Condition.Electrode) {
      return Kind.ELECTRODE;
    }
    return condition instanceof Condition.Exchange || condition instanceof Condition.Inflow
        ? Kind.ROBIN
        : condition instanceof Condition.Contact ? Kind.CONTACT : Kind.GLUED;
  }

  /**
   * Its law.
   *
   * @param entering what a carrier brings through its facets
   * @param usualInflow the u in that, unless the entry has its own
   */
  BoundaryCondition bind(Binder binder, Term entering, Coefficient usualInflow) {
    Kind kind = kind();
    Map<String, Coefficient> functions = functions(condition);
    Site site = inner && kind != Kind.DIRICHLET ? Site.INTERFACE : Site.BOUNDARY;
    Function<String, Term> term =
        key ->
            binder.bind(
                subject() + "." + key, site, functions.getOrDefault(key, Field.constant(0)));
    Term none = Term.of(subject(), Field.constant(0));
    Term value =
        switch (kind) {
          case ELECTRODE -> Term.ofSlot(subject(), PointState.POTENTIAL);
          case ROBIN -> term.apply("ambient");
          case GLUED -> term.apply("jump");
          case DIRICHLET, FLOATING, CONTACT -> term.apply("value");
        };
    Term source = term.apply(inner ? "source" : "flux");
    if (source.readsJump && kind != Kind.CONTACT) {
      throw new InputException(
          source.subject,
          "the source reads the jump, but without a transfer u does not jump; give the interface"
              + " one");
    }
    Term transfer = term.apply("transfer");
    BoundaryCondition law =
        new BoundaryCondition(
            rank,
            name,
            kind,
            inner,
            value,
            source.readsJump ? none : source,
            inner ? none : transfer,
            inner ? transfer : none,
            source.readsJump ? source : none,
            entering,
            entering.vanishes()
                ? none
                : inner
                    ? binder.bind("equation.inflow", Site.BOUNDARY, usualInflow)
                    : term.apply("inflow"),
            condition instanceof Condition.TotalFlux own
                ? own.total()
                : condition instanceof Condition.Electrode own ? own.total() : 0,
            binder.bind(
                subject() + ".total-flux",
                site,
                functions.getOrDefault("total-flux", Field.constant(1))),
            condition instanceof Condition.Periodic own ? own.sign() : 1);
    for (Term coupling :
        law.mortared() ? List.of(law.contact(), law.value(), law.jumpSource()) : List.<Term>of()) {
      if (coupling.coupled) {
        throw new InputException(
            coupling.subject,
            "a contact's transfer, a source that reads the jump and a period's jump cannot read"
                + " other fields; use u, data or parameters");
      }
    }
    return law;
  }
}
