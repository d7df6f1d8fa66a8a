package org.dualcell.engine.law;

import java.util.Arrays;
import java.util.Objects;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.jspecify.annotations.Nullable;

/**
 * All that a law may read at one point: its cell and place, the solution with its gradient, on a
 * facet the normal and the jump, and the other fields. Each thread has its own, and moves it.
 *
 * <p>What varies with the solution has a slot, by which it is read and differentiated.
 */
public final class PointState {
  /** The slot of u. */
  public static final int U = 0;

  /** That of the gradient's first component; the others follow. */
  public static final int GRADIENT = 1;

  /** That of the jump across an interface. */
  public static final int JUMP = 4;

  /** That of the unknown constant of the electrode on which the point lies. */
  public static final int POTENTIAL = 5;

  /** Those of the two ends of the {@linkplain #averageBetween span}. */
  public static final int SPAN_START = 6;

  public static final int SPAN_END = 7;

  /** That of the normal's first component. */
  public static final int NORMAL = 8;

  /**
   * From here on, each field has slots for its value, its gradient, its flux, its gain and what
   * enters it.
   */
  static final int FIELDS = 11;

  static final int PER_FIELD = 9;

  /**
   * The step of a difference quotient, as a share of the scale: the cube root of the rounding unit.
   */
  public static final double STEP = 6e-6;

  /**
   * A gradient or a jump is stepped relative to itself, but as if it had this share of the typical
   * one at least.
   */
  private static final double LEAST_SIZE = 1e-4;

  /**
   * A point on a side is drawn in by this share of its cell: above rounding, and below any
   * tolerance.
   */
  private static final double HAIR = 1e-10;

  /** The same for data, whose jumps a fitted side follows only to {@code 1e-7} of its length. */
  private static final double FITTED = 1e-5;

  public final Grid grid;
  public final Roughness roughness;

  /** How much the solution varies. */
  public final double range;

  public int cell;
  public final double[] lambda = new double[4];
  public double x;
  public double y;
  public double z;
  public double u;
  public final double[] gradient = new double[3];
  public final double[] normal = new double[3];
  public double jump;
  public double potential;

  /** The boundary facet on which the point lies, where a condition is evaluated. */
  public int facet;

  /**
   * What a scheme lets a carrier bring through that facet, in place of its own law; NaN for that.
   */
  public double entering = Double.NaN;

  /** What laws read for u. It is u, unless that is frozen or has left their range. */
  public double argument;

  /** If positive, derivatives by u are secants over so far to each side, as a rough law needs. */
  public double reach;

  /** The normal out of the cell, which that of an interface need not be. */
  double[] outward = new double[3];

  /** The range of u over which rough laws are averaged; NaN for none. */
  double spanStart = Double.NaN;

  double spanEnd;

  /** The shared rule that has the point, and its number there. */
  @Nullable Rule rule;

  int point;

  private final Environment.@Nullable Frozen frozen;
  private final double leastSlope;
  private final double leastJump;
  private final @Nullable FieldSamples fields;

  /** Whether the fields are sampled at this state's point, or else at that of a reader of it. */
  private final boolean leads;

  /** By length, the arrays in which functions get their inputs. */
  private double[][] inputs = new double[0][];

  /** A state at no point yet, for a solution that varies by a range. */
  public PointState(Environment environment, double range) {
    this(environment, range, null);
  }

  PointState(Environment environment, double range, @Nullable FieldSamples shared) {
    grid = environment.grid();
    roughness = environment.roughness();
    frozen = environment.frozen();
    this.range = range;
    leastJump = environment.relaxation() * range;
    leastSlope = leastJump / grid.extent();
    leads = shared == null && !environment.fields().isEmpty();
    fields = leads ? new FieldSamples(environment, this) : shared;
  }

  /**
   * The slot of a field's value, for the component 0, or of a component of its gradient, from 1.
   */
  public static int slotOfField(int field, int component) {
    return FIELDS + PER_FIELD * field + component;
  }

  /** The slot of a component of a field's flux. */
  public static int slotOfFlux(int field, int axis) {
    return slotOfField(field, 4 + axis);
  }

  /** That of f - c u in a field's equation. */
  public static int slotOfGain(int field) {
    return slotOfField(field, FieldSamples.GAIN);
  }

  /** That of what enters a field through the point's facet. */
  public static int slotOfEntering(int field) {
    return slotOfField(field, FieldSamples.ENTERING);
  }

  /** Moves to an element's point, with its function. */
  public void moveTo(Element element) {
    cell = element.simplex.cell;
    x = element.x;
    y = element.y;
    z = element.z;
    lambda[0] = element.lambda[0];
    lambda[1] = element.lambda[1];
    lambda[2] = element.lambda[2];
    lambda[3] = element.lambda[3];
    gradient[0] = element.gradient[0];
    gradient[1] = element.gradient[1];
    gradient[2] = element.gradient[2];
    arrive(element.value);
    if (leads) {
      rule = element.rule();
      point = element.point();
    }
  }

  /** Moves to a point of a straight cell where u has a value. The gradient stays. */
  public void moveTo(Simplex simplex, double[] coordinates, double value) {
    cell = simplex.cell;
    x = 0;
    y = 0;
    z = 0;
    for (int corner = 0; corner < simplex.corners; corner++) {
      lambda[corner] = coordinates[corner];
      if (lambda[corner] != 0) {
        x += lambda[corner] * simplex.coordinate(corner, 0);
        y += lambda[corner] * simplex.coordinate(corner, 1);
        z += lambda[corner] * simplex.coordinate(corner, 2);
      }
    }
    arrive(value);
  }

  private void arrive(double value) {
    u = value;
    argument = frozen == null ? value : frozen.u();
    spanStart = Double.NaN;
    if (leads) {
      rule = null;
      fields().forget();
    }
  }

  /** Moves a short way along an axis, and lets u follow its gradient. */
  public void displace(Element element, int axis, double distance) {
    x += axis == 0 ? distance : 0;
    y += axis == 1 ? distance : 0;
    z += axis == 2 ? distance : 0;
    for (int corner = 0; corner < grid.corners; corner++) {
      lambda[corner] += element.slopes[3 * corner + axis] * distance;
    }
    double followed = argument + gradient[axis] * distance;
    arrive(u + gradient[axis] * distance);
    argument = followed;
  }

  /** Makes a law that jumps at a side of the cell give the cell's own value there. */
  public void takeSide() {
    drawIn(HAIR);
  }

  /** The same for data. */
  public void takeSideOfData() {
    drawIn(FITTED);
  }

  private void drawIn(double share) {
    double dx = towardsCentroid(0, x);
    double dy = towardsCentroid(1, y);
    double dz = towardsCentroid(2, z);
    double rounding = 4 * Math.ulp(Math.abs(x) + Math.abs(y) + Math.abs(z));
    double drawn =
        Math.min(FITTED, Math.max(share, rounding / (Math.abs(dx) + Math.abs(dy) + Math.abs(dz))));
    x += drawn * dx;
    y += drawn * dy;
    z += drawn * dz;
    if (leads) {
      fields().forget();
    }
  }

  private double towardsCentroid(int axis, double from) {
    double sum = 0;
    for (int k = cell * grid.corners; k < (cell + 1) * grid.corners; k++) {
      sum += grid.coordinate(grid.cells[k], axis) - from;
    }
    return sum / grid.corners;
  }

  /** Takes a facet's unit normal, times 1 or -1. */
  public void face(double[] outward, int orientation) {
    this.outward = outward;
    Arrays.setAll(normal, axis -> orientation * outward[axis]);
  }

  /**
   * Keeps what laws read for u clear of their poles, which a better solution may overshoot towards.
   */
  public void confine() {
    argument = roughness.confined(argument);
  }

  /** Until the next move, rough laws give their mean between two values of u. */
  public void averageBetween(double start, double end) {
    spanStart = frozen == null ? start : Double.NaN;
    spanEnd = end;
  }

  /** The same over the narrow window below u. */
  public void averageNear() {
    spanStart = argument - roughness.window();
    spanEnd = argument;
  }

  /** The same over so far to each side of u, but at least that window. */
  public void averageAround(double distance) {
    double half = Math.max(distance, roughness.window());
    averageBetween(roughness.confined(argument - half), roughness.confined(argument + half));
  }

  /** Ends the averaging. */
  public void stopAveraging() {
    spanStart = Double.NaN;
  }

  /** Adds an amount to a field's value or to a component of its gradient, until it is set again. */
  public void shift(int slot, double amount) {
    fields().shift(slot, amount);
  }

  private FieldSamples fields() {
    return Objects.requireNonNull(fields);
  }

  /** The value in a slot; if relaxed, as the {@link Environment} has laws read it. */
  double read(int slot, boolean relaxed) {
    if (slot >= FIELDS) {
      return fields().read(slot);
    }
    if (slot >= NORMAL) {
      return normal[slot - NORMAL];
    }
    if (slot == POTENTIAL) {
      return potential;
    }
    if (slot == JUMP) {
      return frozen == null ? atLeast(leastJump, jump) : frozen.jump();
    }
    int axis = slot - GRADIENT;
    return !relaxed || axis >= grid.dimension
        ? gradient[axis]
        : frozen == null ? atLeast(leastSlope, gradient[axis]) : frozen.slope();
  }

  private static double atLeast(double size, double value) {
    return Math.abs(value) < size ? Math.copySign(size, value) : value;
  }

  /** The derivative of the value in a slot by an argument. */
  double rate(int slot, int by) {
    return slot == by ? 1 : slot >= FIELDS && by >= FIELDS ? fields().rate(slot, by) : 0;
  }

  /** The step of a difference quotient by the value in a slot. */
  double step(int slot) {
    if (slot >= FIELDS) {
      return fields().step(slot);
    }
    return STEP
        * (slot == U || slot == POTENTIAL
            ? range
            : slot == JUMP
                ? Math.abs(jump) + LEAST_SIZE * range
                : Simplex.length(gradient) + LEAST_SIZE * range / grid.extent());
  }

  double[] inputs(int length) {
    if (length >= inputs.length) {
      inputs = new double[length + 1][];
      Arrays.setAll(inputs, double[]::new);
    }
    return inputs[length];
  }
}
