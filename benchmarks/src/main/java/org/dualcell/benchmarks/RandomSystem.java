package org.dualcell.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.Field;
import org.dualcell.cases.formula.Formulas;

/**
 * A manufactured system of two or three fields on the unit square, in which each reads the next by
 * its diffusion, flow, source or boundary. The fields' units differ by up to 24 orders of
 * magnitude.
 */
final class RandomSystem {
  /** Of the composite three-point Gauss rule, which is then exact to 1e-11 for these waves. */
  private static final int PANELS = 120;

  /**
   * A field: its unit times w = 1 + wave(kx x + ky y + phase) / 2, with the texts of w and its
   * derivatives.
   */
  private record Wave(String name, double unit, String w, String wx, String wy, String laplacian) {
    static Wave of(String name, double unit, SplittableRandom random) {
      double kx = random.nextDouble(-6, 6);
      double ky = random.nextDouble(-6, 6);
      String s = "(" + kx + "*(x - 0.5) + " + ky + "*(y - 0.5) + " + random.nextDouble(-1, 1) + ")";
      boolean front = random.nextBoolean();
      String value = (front ? "tanh" : "sin") + s;
      String slope = front ? "(1 - " + value + "^2)" : "cos" + s;
      String curvature = front ? "(-2*" + value + "*" + slope + ")" : "(-" + value + ")";
      return new Wave(
          name,
          unit,
          "(1 + " + value + "/2)",
          times(kx / 2, slope),
          times(ky / 2, slope),
          times((kx * kx + ky * ky) / 2, curvature));
    }

    /** The solver's w, or with an ending a derivative. */
    String read(String ending) {
      return times(1 / unit, name + ending);
    }

    String dot(Wave other) {
      return "(" + wx + "*" + other.wx + " + " + wy + "*" + other.wy + ")";
    }
  }

  private final SplittableRandom random;
  private final StringBuilder tables = new StringBuilder();
  private final StringBuilder name = new StringBuilder("system");

  private RandomSystem(long seed) {
    random = new SplittableRandom(seed).split();
  }

  static Pitfall of(long seed) {
    return new RandomSystem(seed).pose();
  }

  private static String times(double factor, String text) {
    return "(" + factor + "*" + text + ")";
  }

  private void set(String key, String formula) {
    tables.append(key).append(" = \"").append(formula).append("\"\n");
  }

  private Pitfall pose() {
    List<Wave> waves = new ArrayList<>();
    int count = random.nextInt(2, 4);
    int measured = random.nextInt(count);
    for (int k = 0; k < count; k++) {
      waves.add(
          Wave.of(
              "abc".substring(k, k + 1),
              k == measured ? 1 : Math.pow(10, random.nextInt(-12, 13)),
              random));
    }
    for (int k = 0; k < count; k++) {
      field(waves.get(k), waves.get((k + 1) % count), waves.get((k + count - 1) % count));
    }
    double exact = goal(waves.get(measured), waves.get((measured + 1) % count));
    return new Pitfall(name.toString(), "trust/sq", tables.toString(), exact, true);
  }

  /** An equation for w, which reads the next field and may read the last. */
  private void field(Wave own, Wave next, Wave last) {
    String key = "field." + own.name + ".equation.";
    double least = Math.pow(10, random.nextDouble(-2, 0));
    double growth = random.nextInt(3) == 0 ? random.nextDouble(0.2, 2) : 0;
    String diffusion = times(least, "(1 + " + growth + "*" + last.w + "^2)");
    set(
        key + "diffusion",
        growth == 0
            ? Double.toString(least)
            : times(least, "(1 + " + growth + "*" + last.read("") + "^2)"));
    String load =
        "-"
            + diffusion
            + "*"
            + own.laplacian
            + " - "
            + times(2 * least * growth, last.w + "*" + last.dot(own));
    double strength = least * Math.pow(10, random.nextDouble(-0.5, 1.5));
    name.append(growth == 0 ? " |" : " | diffusion");
    int motion = random.nextInt(4);
    if (motion == 0) {
      name.append(" stream");
      tables.append(
          key
              + "velocity = [\""
              + times(strength, next.read("_y"))
              + "\", \""
              + times(-strength, next.read("_x"))
              + "\"]\n");
      load +=
          " + "
              + times(
                  strength, "(" + next.wy + "*" + own.wx + " - " + next.wx + "*" + own.wy + ")");
    } else if (motion == 1) {
      name.append(" drift");
      // A stronger one could make the system lose its ellipticity.
      double mobility = least / 3;
      tables.append(
          key
              + "drift = [\""
              + times(mobility, next.read("_x"))
              + "\", \""
              + times(mobility, next.read("_y"))
              + "\"]\n");
      load +=
          " + " + times(mobility, "(" + next.laplacian + "*" + own.w + " + " + next.dot(own) + ")");
    }
    set(
        key + "source",
        times(own.unit, "(" + load + " + " + source(own, next, least, strength) + ")"));
    boundary(own, next, least, motion == 1 ? "" : diffusion + "*" + own.wx);
  }

  /** One that reads the next field, and is 0 for the solution. */
  private String source(Wave own, Wave next, double diffusion, double strength) {
    int kind = random.nextInt(5);
    name.append(List.of(" exchange", " rotation", " product", " Joule", " Arrhenius").get(kind));
    String error = "(" + next.read("") + " - " + next.w + ")";
    return switch (kind) {
      case 0 -> times(10 * strength, "(" + error + " - " + own.read("") + " + " + own.w + ")");
      case 1 -> times(own.name.equals("a") ? -strength : strength / 4, error);
      case 2 ->
          times(
              strength,
              "(" + own.w + "*" + next.w + " - " + own.read("") + "*" + next.read("") + ")");
      case 3 ->
          times(
              diffusion / 2,
              "(" + next.read("_x") + "^2 + " + next.read("_y") + "^2 - " + next.dot(next) + ")");
      default -> times(diffusion, "(exp" + next.read("") + " - exp" + next.w + ")");
    };
  }

  /** The flux is that of w through the right side; empty if that may not be open. */
  private void boundary(Wave own, Wave next, double diffusion, String flux) {
    String key = "field." + own.name + ".boundary.";
    String error = "(" + next.read("") + " - " + next.w + ")";
    set(key + "left.value", times(own.unit, own.w));
    set(key + "default.value", times(own.unit, own.w));
    int kind = random.nextInt(4);
    if (kind == 0) {
      name.append(" tied");
      set(key + "right.value", times(own.unit, "(" + own.w + " + (1 - y)*y*" + error + ")"));
    } else if (kind == 1 && !flux.isEmpty()) {
      name.append(" wall");
      set(
          key + "right.flux",
          times(
              own.unit,
              "(" + flux + " + " + times(5 * diffusion, "(" + error + " + " + own.w + ")") + ")"));
      set(key + "right.transfer", Double.toString(5 * diffusion));
    }
  }

  /** Adds a goal, and returns its true value. */
  private double goal(Wave own, Wave next) {
    set("goal.field", own.name);
    int kind = random.nextInt(4);
    name.append(" goal=").append(List.of("point", "product", "mean", "slope").get(kind));
    if (kind == 0) {
      double x = random.nextDouble(0.1, 0.9);
      double y = random.nextDouble(0.1, 0.9);
      tables.append("goal.type = \"point\"\ngoal.at = [" + x + ", " + y + "]\n");
      return new Formulas().field(own.w).at(x, y, 0);
    }
    if (kind == 2) {
      tables.append("goal.type = \"mean\"\ngoal.boundary = \"right\"\n");
      set("goal.integrand", "u + " + next.read(""));
      Field sum = new Formulas().field(own.w + " + " + next.w);
      return integral(y -> sum.at(1, y, 0));
    }
    set("goal.integrand", kind == 1 ? "u*" + next.read("") : "u + " + next.read("_x") + "^2");
    Field density =
        new Formulas().field(kind == 1 ? own.w + "*" + next.w : own.w + " + " + next.wx + "^2");
    return integral(x -> integral(y -> density.at(x, y, 0)));
  }

  private static double integral(DoubleUnaryOperator function) {
    double offset = Math.sqrt(0.15) / PANELS;
    return IntStream.range(0, PANELS)
            .mapToDouble(panel -> (panel + 0.5) / PANELS)
            .map(
                at ->
                    5 * function.applyAsDouble(at - offset)
                        + 8 * function.applyAsDouble(at)
                        + 5 * function.applyAsDouble(at + offset))
            .sum()
        / (18 * PANELS);
  }
}
