package org.dualcell.engine.physics;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.InputException;

/** The terms of the equation in some cells. */
public final class Material {
  public final Law diffusion;
  public final Law velocity;
  public final Law reaction;
  public final Law source;
  public final boolean tensor;
  public final boolean convective;
  public final boolean reactive;
  public final boolean nonlinear;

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
    diffusion = law(layers, Equation.Term.DIFFUSION, List.of(Field.constant(1)));
    velocity =
        law(layers, Equation.Term.VELOCITY, Collections.nCopies(dimension, Field.constant(0)));
    reaction = law(layers, Equation.Term.REACTION, List.of(Field.constant(0)));
    source = law(layers, Equation.Term.SOURCE, List.of(Field.constant(0)));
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
    requireLength(reaction, 1, "one value");
    requireLength(source, 1, "one value");
    convective = !velocity.vanishes();
    reactive = !reaction.vanishes();
    nonlinear =
        diffusion.nonlinear() || velocity.nonlinear() || reaction.nonlinear() || source.nonlinear();
    constantOperator =
        diffusion.constant() && velocity.constant() && reaction.constant() && !nonlinear;
    plain = constantOperator && !convective && !reactive;
    uniform = constantOperator && source.constant();
  }

  /** One term. */
  public Law law(Equation.Term term) {
    return switch (term) {
      case DIFFUSION -> diffusion;
      case VELOCITY -> velocity;
      case REACTION -> reaction;
      case SOURCE -> source;
    };
  }

  /** All four terms. */
  public List<Law> laws() {
    return List.of(diffusion, velocity, reaction, source);
  }

  private static Law law(List<Layer> layers, Equation.Term term, List<Field> standard) {
    String key = "." + term.name().toLowerCase(Locale.ROOT);
    for (Layer layer : layers) {
      if (!layer.equation.get(term).isEmpty()) {
        return Law.of(layer.subject + key, layer.equation.get(term));
      }
    }
    return Law.of("equation" + key, standard);
  }

  private static void requireLength(Law law, int length, String wanted) {
    if (law.entries().length != length) {
      throw new InputException(
          law.subject(),
          law.subject() + " has " + law.entries().length + " entries; give " + wanted);
    }
  }
}
