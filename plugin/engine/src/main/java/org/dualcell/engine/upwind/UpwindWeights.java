package org.dualcell.engine.upwind;

import org.dualcell.InputException;
import org.dualcell.Setting;
import org.dualcell.spi.UpwindWeight;

/** The built-in upwind weights, each a provider of its own. */
public final class UpwindWeights {
  private UpwindWeights() {}

  /** The paper's (4): r = 1 - 1/z + 1/(e^z - 1), exact for constant data in one dimension. */
  public static final class Exponential implements UpwindWeight {
    @Override
    public String id() {
      return "exponential";
    }

    @Override
    public double weight(double peclet) {
      double size = Math.abs(peclet);
      double square = size * size;
      double lesser =
          size < 0.2
              ? 0.5
                  - size
                      * (1.0 / 12
                          - square
                              * (1.0 / 720
                                  - square
                                      * (1.0 / 30240
                                          - square * (1.0 / 1209600 - square / 47900160))))
              : 1 / size - (size > 45 ? 0 : 1 / (Math.exp(size) - 1));
      return peclet < 0 ? lesser : 1 - lesser;
    }
  }

  /** Full upwinding, after Baba and Tabata. */
  public static final class Full implements UpwindWeight {
    @Override
    public String id() {
      return "full";
    }

    @Override
    public double weight(double peclet) {
      return (Math.signum(peclet) + 1) / 2;
    }
  }

  /**
   * Rises linearly from -m to m.
   *
   * @param width m, above 0 and at most 8
   */
  public record Linear(double width) implements UpwindWeight {
    /** With m = 4. */
    public Linear() {
      this(4);
    }

    @Override
    public String id() {
      return "linear";
    }

    @Override
    public double weight(double peclet) {
      return Math.max(0, Math.min(1, (peclet + width) / (2 * width)));
    }

    @Override
    public UpwindWeight withWidth(double other) {
      return new Linear(checked(other, other > 0 && other <= 8, "above 0 and at most 8"));
    }
  }

  /**
   * Central between -m and m and fully upwind beyond, so z r(z) is not continuous.
   *
   * @param width m, from 0 to 2
   */
  public record Step(double width) implements UpwindWeight {
    /** With m = 2. */
    public Step() {
      this(2);
    }

    @Override
    public String id() {
      return "step";
    }

    @Override
    public double weight(double peclet) {
      return Math.abs(peclet) <= width ? 0.5 : (Math.signum(peclet) + 1) / 2;
    }

    @Override
    public UpwindWeight withWidth(double other) {
      return new Step(checked(other, other >= 0 && other <= 2, "from 0 to 2"));
    }
  }

  /** Samarskii's r = (z / (2 + |z|) + 1) / 2. */
  public static final class Samarskii implements UpwindWeight {
    @Override
    public String id() {
      return "samarskii";
    }

    @Override
    public double weight(double peclet) {
      double lesser = 1 / (2 + Math.abs(peclet));
      return peclet < 0 ? lesser : 1 - lesser;
    }
  }

  /** McCartin's r = (tanh z + 1) / 2. */
  public static final class McCartin implements UpwindWeight {
    @Override
    public String id() {
      return "mccartin";
    }

    @Override
    public double weight(double peclet) {
      return 1 / (1 + Math.exp(-2 * peclet));
    }
  }

  /** Ikeda's partial upwind scheme E: central up to |z| = 2, then just enough upwinding. */
  public static final class Ikeda implements UpwindWeight {
    @Override
    public String id() {
      return "ikeda";
    }

    @Override
    public double weight(double peclet) {
      double lesser = 1 / Math.max(2, Math.abs(peclet));
      return peclet < 0 ? lesser : 1 - lesser;
    }
  }

  private static double checked(double width, boolean valid, String range) {
    if (!valid) {
      throw new InputException(
          Setting.UPWIND_WIDTH.toString(),
          "the upwind width is " + width + "; for this weight it must be " + range);
    }
    return width;
  }
}
