package org.dualcell.benchmarks;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Condition;
import org.dualcell.Data;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Problem;
import org.dualcell.Setting;

/**
 * A random problem with a closed form that has measured data, an interface, the axis, a drift or an
 * extreme value.
 *
 * @param name its kind
 * @param mesh the name of its mesh in the folder testdata, without the ending
 * @param axis as {@link Setting#AXIS}
 */
record Device(
    String name, String mesh, OptionalInt axis, Problem problem, Goal goal, double exact) {
  private static final String SQUARE = "cases/square";
  private static final Problem.Where WEST = (x, y, z) -> x < 1e-9;
  private static final Problem.Where EAST = (x, y, z) -> x > 1 - 1e-9;

  private Device(String name, String mesh, Problem problem, Goal goal, double exact) {
    this(name, mesh, OptionalInt.empty(), problem, goal, exact);
  }

  static Device of(long seed) {
    SplittableRandom random = new SplittableRandom(seed).split();
    String box = random.nextInt(4) == 0 ? "cases/cube" : SQUARE;
    double size = Math.pow(10, random.nextDouble(-2, 2));
    return switch ((int) (seed % 8)) {
      case 0 -> raster(random);
      case 1 -> table(random, box);
      case 2 -> contact(size, Math.pow(10, random.nextDouble(-2, 6)));
      case 3 -> revolved(random.nextDouble(1, 6), random.nextDouble());
      case 4 -> periodic(box, size, random.nextDouble(0, 3));
      case 5 -> drift(box, random.nextDouble(-30, 30));
      case 6 ->
          new Device(
              "floating",
              "cases/curved/pipe",
              Problem.of(Equation.create().diffusion(size))
                  .boundary("inner", new Condition.TotalFlux(1))
                  .boundary("outer", Condition.value((x, y, z) -> x / size)),
              Goal.point(0, 0.02),
              Math.log(5) / (2 * Math.PI * size));
      default -> peaks(random);
    };
  }

  private static Problem across(Equation equation, Condition west, Condition east) {
    return Problem.of(equation)
        .boundary("west", WEST, west)
        .boundary("east", EAST, east)
        .boundary(Problem.DEFAULT, Condition.flux(0));
  }

  /** With k = a(x) b(y), each row of pixels conducts alone. */
  private static Device raster(SplittableRandom random) {
    int count = (int) Math.pow(400, random.nextDouble(0.2, 1));
    double spread = random.nextDouble(0.5, 3) / Math.sqrt(count);
    double[][] walks = new double[2][count];
    for (double[] walk : walks) {
      walk[0] = 1;
      for (int k = 1; k < count; k++) {
        walk[k] = walk[k - 1] * Math.exp(spread * random.nextGaussian());
      }
    }
    Field conductivity =
        Data.raster(
            "k",
            new Data.Pixels(0, 1, 1.0 / count, 1.0 / count, count),
            IntStream.range(0, count * count)
                .mapToDouble(k -> walks[0][k % count] * walks[1][k / count])
                .toArray(),
            Data.Interpolation.NEAREST);
    return new Device(
        "raster " + count,
        SQUARE,
        across(Equation.create().diffusion(conductivity), Condition.value(0), Condition.value(1)),
        Goal.flux("east"),
        Arrays.stream(walks[1]).sum() / Arrays.stream(walks[0]).map(k -> 1 / k).sum());
  }

  /** The flux is the table's integral, by Kirchhoff's transform. */
  private static Device table(SplittableRandom random, String box) {
    double[] values = random.doubles(random.nextInt(2, 9), 1, 20).toArray();
    double[] arguments =
        IntStream.range(0, values.length).mapToDouble(row -> 300 + 50.0 * row).toArray();
    return new Device(
        "table " + box,
        box,
        across(
            Equation.create().diffusion(Data.table("k", arguments, values)),
            Condition.value(300),
            Condition.value(arguments[values.length - 1])),
        Goal.flux("east"),
        50 * (Arrays.stream(values).sum() - (values[0] + values[values.length - 1]) / 2));
  }

  /** One Fourier mode across a joint at x = 0.4. */
  private static Device contact(double east, double transfer) {
    double resistance = 1 / transfer + Math.tanh(0.6 * Math.PI) / (east * Math.PI);
    return new Device(
        "contact",
        "cases/site/halves",
        Problem.of(Equation.create())
            .region("east", Equation.create().diffusion(east))
            .inner("joint", new Condition.Contact(Field.constant(transfer), Field.constant(0)))
            .boundary("left", Condition.value((x, y, z) -> Math.sin(Math.PI * y)))
            .boundary(Problem.DEFAULT, Condition.value(0)),
        Goal.crossing("joint").onSideOf("east"),
        2 / (Math.sinh(0.4 * Math.PI) + Math.PI * Math.cosh(0.4 * Math.PI) * resistance));
  }

  /** u = exp(-a r^2) (1 + y), at a point of the axis. */
  private static Device revolved(double rate, double height) {
    Field exact = (x, y, z) -> Math.exp(-rate * x * x) * (1 + y);
    return new Device(
        "axis",
        SQUARE,
        OptionalInt.of(1),
        Problem.of(
                Equation.create()
                    .source((x, y, z) -> 4 * rate * (1 - rate * x * x) * exact.at(x, y, z)))
            .boundary(Problem.DEFAULT, Condition.value(exact)),
        Goal.point(0, height),
        1 + height);
  }

  /** u = x + sin(2 pi x + phase), carried through the periodic sides. */
  private static Device periodic(String box, double speed, double phase) {
    double wave = 2 * Math.PI;
    Equation equation =
        Equation.create()
            .velocity(Arrays.copyOf(new double[] {speed}, box.equals(SQUARE) ? 2 : 3))
            .source(
                (x, y, z) ->
                    wave * wave * Math.sin(wave * x + phase)
                        + speed * (1 + wave * Math.cos(wave * x + phase)));
    return new Device(
        "periodic " + box,
        box,
        across(
                equation,
                new Condition.Periodic("east", Field.constant(0)),
                new Condition.Periodic("west", Field.constant(1)))
            .mean(2.5),
        Goal.mean(Integrand.solution()).overBoundary("east"),
        3 + Math.sin(phase));
  }

  /** Boltzmann's distribution in a closed box. */
  private static Device drift(String box, double force) {
    Equation equation =
        Equation.create().drift(Arrays.copyOf(new double[] {force}, box.equals(SQUARE) ? 2 : 3));
    return new Device(
        "drift " + box,
        box,
        across(equation, Condition.flux(0), Condition.flux(0)).mean(1),
        Goal.mean(Integrand.solution()).overBoundary(force > 0 ? "east" : "west"),
        -Math.abs(force) / Math.expm1(-Math.abs(force)));
  }

  /** A broad peak, and far from it a narrow one that is a little higher. */
  private static Device peaks(SplittableRandom random) {
    double[][] peaks = {
      {1, 150, 0.2, 0.25},
      {random.nextDouble(1, 1.1), random.nextDouble(300, 3000), 0.75, random.nextDouble(0.6, 0.8)}
    };
    Field exact =
        (x, y, z) ->
            Stream.of(peaks).mapToDouble(peak -> peak[0] * Math.exp(-exponent(peak, x, y))).sum();
    Field source =
        (x, y, z) ->
            Stream.of(peaks)
                .mapToDouble(
                    peak ->
                        4
                            * peak[0]
                            * peak[1]
                            * (1 - exponent(peak, x, y))
                            * Math.exp(-exponent(peak, x, y)))
                .sum();
    return new Device(
        "peaks",
        SQUARE,
        Problem.of(Equation.create().source(source))
            .boundary(Problem.DEFAULT, Condition.value(exact)),
        Goal.max(),
        peaks[1][0]);
  }

  private static double exponent(double[] peak, double x, double y) {
    return peak[1] * (Math.pow(x - peak[2], 2) + Math.pow(y - peak[3], 2));
  }
}
