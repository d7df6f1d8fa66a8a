package org.dualcell.engine.physics;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.InputException;
import org.jspecify.annotations.Nullable;

/** The terms of the equation in some cells. */
public final class Material {
  public final CoefficientTerm diffusion;
  public final CoefficientTerm velocity;
  public final CoefficientTerm reaction;
  public final CoefficientTerm source;
  public final CoefficientTerm drift;
  public final boolean tensor;

  /** Whether it has a velocity or a drift. */
  public final boolean convective;

  public final boolean drifting;
  public final boolean reactive;
  public final boolean nonlinear;

  /** Whether a term comes from data. */
  public final boolean measured;

  /** Whether one reads an upstream field. */
  public final boolean coupled;

  /** The upstream field whose flux is the velocity, if there is one. */
  public final @Nullable UpstreamField carrier;

  /** Whether no term depends on position or on the solution. */
  public final boolean uniform;

  /** Whether only the source may depend on position, and no term on the solution. */
  public final boolean constantOperator;

  /** Whether the linearised operator is constant diffusion and nothing else. */
  public final boolean plain;

  /** An equation with the dotted key of its table. */
  record Layer(String subject, Equation equation) {}

  /** Takes each term from the first layer that sets it. */
  Material(List<Layer> layers, int dimension) {
    this(
        term ->
            law(
                layers,
                term,
                switch (term) {
                  case DIFFUSION -> List.of(Field.constant(1));
                  case VELOCITY, DRIFT -> Collections.nCopies(dimension, Field.constant(0));
                  case REACTION, SOURCE -> List.of(Field.constant(0));
                }),
        dimension);
  }

  Material(Function<Equation.Term, CoefficientTerm> laws, int dimension) {
    diffusion = laws.apply(Equation.Term.DIFFUSION);
    velocity = laws.apply(Equation.Term.VELOCITY);
    reaction = laws.apply(Equation.Term.REACTION);
    source = laws.apply(Equation.Term.SOURCE);
    drift = laws.apply(Equation.Term.DRIFT);
    tensor = diffusion.entries().length > 1;
    requireLength(
        diffusion,
        tensor ? dimension * dimension : 1,
        "one value or a "
            + dimension
            + " by "
            + dimension
            + " matrix, as the mesh is "
            + dimension
            + "D");
    requireLength(
        velocity, dimension, dimension + " components, as the mesh is " + dimension + "D");
    requireLength(drift, dimension, dimension + " components, as the mesh is " + dimension + "D");
    requireLength(reaction, 1, "one value");
    requireLength(source, 1, "one value");
    drifting = !drift.vanishes();
    convective = drifting || !velocity.vanishes();
    reactive = !reaction.vanishes();
    nonlinear = laws().stream().anyMatch(CoefficientTerm::nonlinear);
    measured = laws().stream().anyMatch(CoefficientTerm::measured);
    coupled = laws().stream().anyMatch(CoefficientTerm::coupled);
    carrier = velocity.flux().orElse(null);
    constantOperator =
        diffusion.constant()
            && velocity.constant()
            && drift.constant()
            && reaction.constant()
            && !nonlinear;
    plain = constantOperator && !convective && !reactive;
    uniform = constantOperator && source.constant();
  }

  /** One term. */
  public CoefficientTerm law(Equation.Term term) {
    return switch (term) {
      case DIFFUSION -> diffusion;
      case VELOCITY -> velocity;
      case REACTION -> reaction;
      case SOURCE -> source;
      case DRIFT -> drift;
    };
  }

  /** All terms. */
  public List<CoefficientTerm> laws() {
    return List.of(diffusion, velocity, reaction, source, drift);
  }

  private static CoefficientTerm law(List<Layer> layers, Equation.Term term, List<Field> standard) {
    String key = "." + term.name().toLowerCase(Locale.ROOT);
    for (Layer layer : layers) {
      if (!layer.equation.get(term).isEmpty()) {
        return CoefficientTerm.of(layer.subject + key, layer.equation.get(term));
      }
    }
    return CoefficientTerm.of("equation" + key, standard);
  }

  private static void requireLength(CoefficientTerm law, int length, String wanted) {
    if (law.entries().length != length) {
      throw new InputException(
          law.subject(),
          law.subject() + " has " + law.entries().length + " entries; give " + wanted);
    }
  }
}
