package org.dualcell.engine.solve;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.engine.linalg.BlockOperator;
import org.dualcell.engine.linalg.BlockSystem;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * The equations of fields that read each other, as one system. Its vectors hold one field after
 * another, and each field is measured against its own spread, whatever its unit.
 *
 * @param <S> the type of each equation
 */
public final class FieldSystem<S extends DiscreteSystem<S>>
    implements NonlinearSystem<FieldSystem<S>> {
  /** A field that is 0 but for rounding is measured by this share of how it follows the others. */
  private static final double NOISE = 1e-6;

  /** The step of a one-sided difference: about the root of the rounding unit. */
  public static final double STEP = 1e-7;

  private final Coupling<S> coupling;
  private final List<S> equations;

  /** The least scale of each field, as the latest linearisation of any copy has found it. */
  private final double[] floors;

  /** For the equations of the coupling's group. */
  public FieldSystem(Coupling<S> coupling, List<S> equations) {
    this(coupling, equations, new double[equations.size()]);
  }

  private FieldSystem(Coupling<S> coupling, List<S> equations, double[] floors) {
    this.coupling = coupling;
    this.equations = equations;
    this.floors = floors;
  }

  /** The same equations with another coupling. */
  public FieldSystem<S> with(Coupling<S> other) {
    return new FieldSystem<>(other, equations, floors);
  }

  /** Each field of a vector. */
  public List<double[]> split(double[] u) {
    return Vectors.split(u, equations.size());
  }

  /** The equations, reading the fields of a vector. */
  public List<S> at(double[] u) {
    return coupling.reading(equations, split(u));
  }

  private <T> List<T> each(List<S> own, double[] u, BiFunction<S, double[], T> work) {
    List<double[]> fields = split(u);
    return IntStream.range(0, own.size())
        .mapToObj(k -> coupling.group().blame(k, () -> work.apply(own.get(k), fields.get(k))))
        .toList();
  }

  @Override
  public double[] prescribed(double[] u) {
    return Vectors.join(each(tied() ? at(u) : equations, u, S::prescribed));
  }

  private boolean tied() {
    return equations.stream().anyMatch(equation -> equation.model().tied());
  }

  @Override
  public boolean linear() {
    return false;
  }

  @Override
  public double relaxation() {
    return equations.stream().mapToDouble(S::relaxation).max().orElse(0);
  }

  @Override
  public FieldSystem<S> relaxed(double share) {
    return new FieldSystem<>(
        coupling, equations.stream().map(equation -> equation.relaxed(share)).toList(), floors);
  }

  @Override
  public FieldSystem<S> suiting(double[] u) {
    return new FieldSystem<>(coupling, each(at(u), u, S::suiting), floors);
  }

  /** How much each field varies; 0 if it is 0. */
  private double[] scales(double[] u) {
    List<double[]> fields = split(u);
    double[] scales = new double[fields.size()];
    Arrays.setAll(
        scales,
        k ->
            Math.max(
                floors[k],
                Vectors.largest(fields.get(k)) == 0 ? 0 : equations.get(k).spread(fields.get(k))));
    return scales;
  }

  /** The greatest over the fields; 1 for a field that is 0 and changes. */
  @Override
  public double size(double[] change, double[] u) {
    List<double[]> changes = split(change);
    double[] scales = scales(u);
    double size = 0;
    for (int k = 0; k < scales.length; k++) {
      double length = Vectors.largest(changes.get(k));
      size = Math.max(size, scales[k] > 0 ? length / scales[k] : Math.signum(length));
    }
    return size;
  }

  @Override
  public double[] residual(double[] u) {
    return Vectors.join(each(at(u), u, S::residual));
  }

  @Override
  public Linearisation linearise(double[] u) {
    List<S> own = at(u);
    List<double[]> residuals = each(own, u, S::residual);
    double[] scales = scales(u);
    BlockOperator operator =
        new BlockOperator(
            each(own, u, coupling::jacobian),
            coupling.blocks(
                own,
                split(u),
                residuals,
                Arrays.stream(scales).map(scale -> scale > 0 ? scale : 1).toArray()),
            tied() ? change -> withTies(change, u) : UnaryOperator.identity());
    double[] responses = operator.responses(scales);
    Arrays.setAll(floors, k -> NOISE * responses[k]);
    return new Linearisation(
        new BlockSystem(operator, false), Vectors.join(residuals), new double[0]);
  }

  /**
   * A change of the free unknowns, with what it does to the boundary values that read the fields.
   */
  private double[] withTies(double[] change, double[] u) {
    double size = size(change, u);
    if (size == 0) {
      return change;
    }
    double[] moved = u.clone();
    Vectors.combine(Tasks.SERIAL, 1, moved, STEP / size, change);
    double[] tied = prescribed(moved);
    double[] before = prescribed(u);
    Arrays.setAll(tied, k -> change[k] + ((tied[k] - moved[k]) - (before[k] - u[k])) * size / STEP);
    return tied;
  }
}
