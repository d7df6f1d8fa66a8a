package org.dualcell.engine.law;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Equation;
import org.dualcell.InputException;
import org.dualcell.Part;
import org.dualcell.engine.linalg.Vectors;

/** The law of some cells: the five terms of -div(A grad u - d u) + b.grad u + c u = f. */
public final class Material implements Law {
  /** A matrix may miss being definite by this share of its size, as a rounded one does. */
  private static final double ROUNDING = 1e-12;

  public final Term diffusion;
  public final Term velocity;
  public final Term reaction;
  public final Term source;
  public final Term drift;

  /**
   * The sources of a {@link org.dualcell.engine.problem.Carrier}, and the u in what they bring.
   * They join c and f.
   */
  public final Term supply;

  public final Term inflow;

  public final Storage storage;

  /** Whether A is a matrix. */
  public final boolean tensor;

  /** Whether the tangent's D is known to be symmetric. */
  public final boolean symmetric;

  /** Whether the linearised operator has a term of the first order. */
  public final boolean convective;

  public final boolean drifting;
  public final boolean reactive;
  public final boolean nonlinear;

  /** Whether a term comes from data. */
  public final boolean measured;

  /** Whether one reads another field. */
  public final boolean coupled;

  /** The field whose flux the velocity is, by its structure; else -1. */
  public final int carrier;

  /** Whether no term depends on position or on the solution. */
  public final boolean uniform;

  /** Whether only the source may depend on position, and no term on the solution. */
  public final boolean constantOperator;

  /** Whether the linearised operator is constant diffusion and nothing else. */
  public final boolean plain;

  private final int dimension;
  private final boolean supplied;
  private final boolean timed;
  private final boolean readsValue;
  private final boolean readsGradient;

  /**
   * The material with these terms.
   *
   * @throws InputException if one has too many or too few entries
   */
  public Material(
      Function<Equation.Term, Term> terms, Term supply, Storage storage, int dimension) {
    this.supply = supply;
    this.storage = storage;
    inflow = terms.apply(Equation.Term.INFLOW);
    supplied = !supply.vanishes();
    this.dimension = dimension;
    diffusion = terms.apply(Equation.Term.DIFFUSION);
    velocity = terms.apply(Equation.Term.VELOCITY);
    reaction = terms.apply(Equation.Term.REACTION);
    source = terms.apply(Equation.Term.SOURCE);
    drift = terms.apply(Equation.Term.DRIFT);
    tensor = diffusion.size() > 1;
    String since = ", as the mesh is " + dimension + "D";
    requireSize(
        diffusion,
        tensor ? dimension * dimension : 1,
        "one value or a " + dimension + " by " + dimension + " matrix" + since);
    requireSize(velocity, dimension, dimension + " components" + since);
    requireSize(drift, dimension, dimension + " components" + since);
    requireSize(reaction, 1, "one value");
    requireSize(source, 1, "one value");
    requireSize(inflow, 1, "one value");
    requireSize(storage.term(), 1, "one value");
    readsValue = any(term -> term.readsValue);
    readsGradient = any(term -> term.readsGradient);
    nonlinear = readsValue || readsGradient;
    timed = any(term -> term.timed) || storage.term().timed;
    measured = any(term -> term.measured);
    coupled = any(term -> term.coupled);
    symmetric = !diffusion.readsGradient && !drift.readsGradient && symmetricMatrix();
    drifting = !drift.vanishes();
    convective = drifting || !velocity.vanishes() || reaction.readsGradient || source.readsGradient;
    reactive = !reaction.vanishes() || supplied;
    carrier = carrier();
    constantOperator =
        diffusion.constant
            && velocity.constant
            && drift.constant
            && reaction.constant
            && !nonlinear;
    plain = constantOperator && !convective && !reactive;
    uniform = constantOperator && source.constant;
  }

  private static void requireSize(Term term, int size, String wanted) {
    if (term.size() != size) {
      throw new InputException(
          term.subject, term.subject + " has " + term.size() + " entries; give " + wanted);
    }
  }

  private boolean any(Predicate<Term> test) {
    return terms(Part.ALL).stream().anyMatch(test);
  }

  /** Whether A is known to be symmetric. */
  public boolean symmetricMatrix() {
    BoundFunction[] a = diffusion.entries;
    return !tensor
        || IntStream.range(0, a.length)
            .allMatch(k -> a[k].sameAs(a[k % dimension * dimension + k / dimension]));
  }

  private int carrier() {
    int field = (velocity.entries[0].identity() - PointState.FIELDS) / PointState.PER_FIELD;
    return velocity.coupled
            && IntStream.range(0, dimension)
                .allMatch(
                    axis -> velocity.entries[axis].identity() == PointState.slotOfFlux(field, axis))
        ? field
        : -1;
  }

  /** Whether a term or the storage reads the time. */
  public boolean timed() {
    return timed;
  }

  /** It at another time. */
  public Material when(double time) {
    return timed
        ? new Material(term -> term(term).when(time), supply, storage.when(time), dimension)
        : this;
  }

  /** Those of all parts, and the storage. */
  public List<Term> termsWithStorage() {
    return Stream.concat(terms(Part.ALL).stream(), Stream.of(storage.term())).toList();
  }

  /** One term. */
  public Term term(Equation.Term term) {
    return switch (term) {
      case DIFFUSION -> diffusion;
      case VELOCITY -> velocity;
      case REACTION -> reaction;
      case SOURCE -> source;
      case DRIFT -> drift;
      case INFLOW -> inflow;
      case STORAGE, CONTENT -> storage.term();
      case INITIAL -> storage.initial();
    };
  }

  @Override
  public List<Term> terms(Part part) {
    return switch (part) {
      case DIFFUSION -> List.of(diffusion);
      case FLOW -> List.of(velocity, drift);
      case TRANSPORT -> List.of(diffusion, velocity, drift);
      case OPERATOR -> List.of(diffusion, velocity, reaction, drift, supply);
      case SOURCES -> List.of(reaction, source, supply, inflow);
      case ALL -> List.of(diffusion, velocity, reaction, source, drift, supply, inflow);
    };
  }

  @Override
  public boolean readsValue() {
    return readsValue;
  }

  @Override
  public boolean readsGradient() {
    return readsGradient;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean evaluate(Part part, PointState state, Terms terms) {
    if (part.diffusion && terms.diffusionOf != this) {
      terms.diffusionOf = null;
      if (!evaluateDiffusion(state, terms.diffusion)) {
        return false;
      }
      terms.diffusionOf = diffusion.constant ? this : null;
    }
    if (part.flow && terms.flowOf != this) {
      terms.flowOf = null;
      if (!evaluateFlow(state, terms)) {
        return false;
      }
      terms.flowOf = velocity.constant && drift.constant ? this : null;
    }
    if (part.reaction) {
      terms.reaction = reactive ? reaction.at(0, state) : 0;
    }
    if (part.source) {
      terms.source = source.at(0, state);
    }
    if (supplied && part.reaction) {
      terms.addSupply(supply, inflow, state, part.source);
    }
    return (!part.reaction || Double.isFinite(terms.reaction))
        && (!part.source || Double.isFinite(terms.source));
  }

  private boolean evaluateDiffusion(PointState state, double[] a) {
    if (!tensor) {
      double value = diffusion.at(0, state);
      setScalar(value, a);
      return value >= 0 && value <= Double.MAX_VALUE;
    }
    Arrays.fill(a, 0);
    for (int k = 0; k < diffusion.size(); k++) {
      a[3 * (k / dimension) + k % dimension] = diffusion.at(k, state);
    }
    return Double.isFinite(Vectors.sum(a)) && Terms.semidefinite(a, ROUNDING);
  }

  private static void setScalar(double value, double[] a) {
    for (int k = 0; k < 9; k++) {
      a[k] = k % 4 == 0 ? value : 0;
    }
  }

  private boolean evaluateFlow(PointState state, Terms terms) {
    double sum = 0;
    for (int axis = 0; axis < dimension; axis++) {
      terms.velocity[axis] = velocity.at(axis, state);
      terms.drift[axis] = drifting ? drift.at(axis, state) : 0;
      sum += terms.velocity[axis] + terms.drift[axis];
    }
    return Double.isFinite(sum);
  }

  @Override
  public void differentiate(Part part, PointState state, int by, Terms rates) {
    rates.clear();
    if (part.diffusion && !tensor) {
      setScalar(diffusion.rate(0, state, by), rates.diffusion);
    }
    for (int k = 0; part.diffusion && tensor && k < diffusion.size(); k++) {
      rates.diffusion[3 * (k / dimension) + k % dimension] = diffusion.rate(k, state, by);
    }
    for (int axis = 0; part.flow && convective && axis < dimension; axis++) {
      rates.velocity[axis] = velocity.rate(axis, state, by);
      rates.drift[axis] = drift.rate(axis, state, by);
    }
    rates.reaction = part.reaction ? reaction.rate(0, state, by) : 0;
    rates.source = part.source ? source.rate(0, state, by) : 0;
    if (supplied && part.reaction) {
      rates.addSupplyRate(supply, inflow, state, by);
    }
  }

  @Override
  public InputException fault(Part part, PointState state) {
    Optional<Term> singular = singular(part, state);
    if (singular.isPresent() || !tensor) {
      return singular.map(term -> term.notFinite(state)).orElseGet(() -> diffusion.negative(state));
    }
    double[] opposite = new double[9];
    evaluateDiffusion(state, opposite);
    Arrays.setAll(opposite, k -> -opposite[k]);
    return diffusion.fault(
        state,
        Terms.semidefinite(opposite, ROUNDING) ? "negative definite" : "indefinite",
        "the matrix"
            + (symmetricMatrix() ? "" : "'s symmetric part")
            + " must have no negative eigenvalue");
  }

  /** The fault of a state at which the {@link Tangent} is not elliptic. */
  public InputException notElliptic(PointState state) {
    return (diffusion.readsGradient ? diffusion : drift)
        .fault(
            state,
            "not elliptic",
            "the flux must not fall as the gradient grows, or there may be no solution or many."
                + " Correct the law, or lessen the loads until the gradient stays below its peak");
  }
}
