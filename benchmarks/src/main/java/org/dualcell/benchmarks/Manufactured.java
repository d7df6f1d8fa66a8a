package org.dualcell.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Problem;

/**
 * A random problem on a box or a round domain whose solution is known. Its diffusion is eps (1 +
 * growth x) (1 + swelling u^2) M, for a constant matrix M.
 */
final class Manufactured {
  final int dimension;
  final Domain domain;
  final Problem problem;
  final Goal goal;
  final double exact;

  /** Whether the scheme is fully upwinded, and so of first order, on all affordable meshes. */
  final boolean upwinded;

  private final Random random;
  private final StringJoiner features = new StringJoiner(" ");
  private final double eps;
  private final double growth;
  private final double swelling;
  private final double[][] matrix = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  private final double[] wind = new double[3];
  private final double spin;
  private final double drag;
  private final double decay;
  private final Product solution;

  Manufactured(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    dimension = random.nextInt(4) == 0 ? 3 : 2;
    features.add(dimension + "D");
    boolean layers = has("outflow", 0.15);
    domain =
        !layers && has("curved", 0.3)
            ? dimension == 3
                ? new Round("shapes/sweep-shell", 3, 0.5, 0.3)
                : random.nextBoolean()
                    ? new Round("shapes/sweep-ellipse", 2, 0.35, 0)
                    : new Round("shapes/sweep-ring", 2, 0.5, 0.2)
            : new Domain.Box(
                dimension == 3 ? "cases/cube" : seed % 3 == 2 ? "cases/grid" : "cases/square",
                dimension);
    boolean convective = layers || has("convection", 0.45);
    eps =
        convective
            ? Math.pow(
                10, -8 * Math.pow(random.nextDouble(), 2) - (layers ? 1 : 0) * random.nextDouble())
            : 1;
    features.add(String.format(Locale.ROOT, "eps=%.0e", eps));
    upwinded = eps < 3e-3;
    for (int axis = 0; convective && axis < dimension; axis++) {
      wind[axis] = random.nextDouble(0.3, 1);
    }
    boolean nonlinear = !layers && has("nonlinear", 0.3);
    growth = layers ? 0 : random.nextDouble(0, 2);
    swelling = nonlinear ? random.nextDouble(0.2, 2) : 0;
    drag = nonlinear && convective ? 0.1 : 0;
    spin = convective && !layers && !upwinded && has("vortex", 0.4) ? 4 : 0;
    decay = has("reaction", 0.4) ? random.nextDouble(0, 5) : 0;
    if (!layers && has("tensor", 0.3)) {
      stretch();
    }
    solution =
        new Product(
            dimension,
            random.nextDouble(0, 1),
            IntStream.range(0, 3)
                .mapToObj(
                    axis ->
                        axis >= dimension
                            ? Profile.ONE
                            : layers ? Profile.layer(eps / wind[axis]) : profile())
                .toList());
    problem = withBoundary(Problem.of(equation(convective, nonlinear)), layers);
    Known known = chooseGoal(layers);
    goal = known.goal;
    exact = known.value;
  }

  private record Known(Goal goal, double value) {}

  private boolean has(String feature, double chance) {
    boolean has = random.nextDouble() < chance;
    if (has) {
      features.add(feature);
    }
    return has;
  }

  /** M = I + (ratio - 1) v v^T for a random direction v, over the ratio. */
  private void stretch() {
    double ratio = Math.pow(10, random.nextDouble(0.3, 2));
    double[] direction =
        IntStream.range(0, 3)
            .mapToDouble(axis -> axis < dimension ? random.nextGaussian() : 0)
            .toArray();
    double squared = Arrays.stream(direction).map(component -> component * component).sum();
    for (int k = 0; k < 9; k++) {
      matrix[k / 3][k % 3] =
          (matrix[k / 3][k % 3] + (ratio - 1) * direction[k / 3] * direction[k % 3] / squared)
              / ratio;
    }
  }

  private Profile profile() {
    double width = dimension == 2 ? random.nextDouble(0.04, 0.2) : random.nextDouble(0.12, 0.3);
    Profile profile =
        switch (random.nextInt(5)) {
          case 0 -> Profile.peak(random.nextDouble(0.2, 0.8), width);
          case 1 -> Profile.front(random.nextDouble(0.2, 0.8), width);
          case 2 -> Profile.layer(width / 2);
          default -> Profile.wave(random.nextDouble(1, 6), random.nextDouble(0, 3));
        };
    features.add(profile.name());
    return profile;
  }

  private double diffusion(double x, double u) {
    return eps * (1 + growth * x) * (1 + swelling * u * u);
  }

  private double velocity(int axis, double x, double y, double u) {
    return wind[axis]
        + (axis == 0 ? drag * u - spin * (y - 0.5) : axis == 1 ? spin * (x - 0.5) : 0);
  }

  private double reaction(double u) {
    return decay * (1 + swelling * u * u);
  }

  private double flux(int axis, double x, double u, double... gradient) {
    return diffusion(x, u)
        * (matrix[axis][0] * gradient[0]
            + matrix[axis][1] * gradient[1]
            + matrix[axis][2] * gradient[2]);
  }

  private double flux(double[] normal, double x, double u, double... gradient) {
    return IntStream.range(0, dimension)
        .mapToDouble(axis -> normal[axis] * flux(axis, x, u, gradient))
        .sum();
  }

  private double source(double x, double y, double z) {
    Product.Jet jet = solution.jet(x, y, z);
    double u = jet.value();
    double source = reaction(u) * u;
    for (int axis = 0; axis < dimension; axis++) {
      double relativeSlope =
          (axis == 0 ? growth / (1 + growth * x) : 0)
              + 2 * swelling * u * jet.gradient()[axis] / (1 + swelling * u * u);
      source +=
          velocity(axis, x, y, u) * jet.gradient()[axis]
              - relativeSlope * flux(axis, x, u, jet.gradient())
              - flux(axis, x, u, jet.hessian()[axis]);
    }
    return source;
  }

  private Equation equation(boolean convective, boolean nonlinear) {
    UnaryOperator<Coefficient> declared =
        law -> nonlinear ? law : (Field) (x, y, z) -> law.at(x, y, z, 0);
    Equation equation =
        Equation.create()
            .source((Field) this::source)
            .with(
                Equation.Term.DIFFUSION,
                IntStream.range(0, matrix[0][1] == 0 ? 1 : dimension * dimension)
                    .mapToObj(
                        k ->
                            declared.apply(
                                (x, y, z, u) ->
                                    diffusion(x, u) * matrix[k / dimension][k % dimension]))
                    .toList());
    if (decay > 0) {
      equation = equation.reaction(declared.apply((x, y, z, u) -> reaction(u)));
    }
    return convective
        ? equation.with(
            Equation.Term.VELOCITY,
            IntStream.range(0, dimension)
                .mapToObj(axis -> declared.apply((x, y, z, u) -> velocity(axis, x, y, u)))
                .toList())
        : equation;
  }

  /** Values are set on the first side, at layers, and wherever a strong flow enters. */
  private Problem withBoundary(Problem open, boolean layers) {
    Problem bounded = open;
    for (int side = 0; side < domain.sides(); side++) {
      int part = side;
      boolean inflow = side % 2 == 0 || spin > 0 || domain instanceof Round;
      Field flux =
          (x, y, z) -> {
            Product.Jet jet = solution.jet(x, y, z);
            return flux(domain.normal(part, x, y, z), x, jet.value(), jet.gradient());
          };
      int kind = side == 0 || layers || (eps < 0.1 && inflow) ? 0 : random.nextInt(3);
      Condition condition =
          kind == 0
              ? Condition.value(solution)
              : kind == 1
                  ? Condition.flux(flux)
                  : new Condition.Exchange(
                      Field.constant(0),
                      Field.constant(3),
                      (x, y, z) -> solution.at(x, y, z) + flux.at(x, y, z) / 3);
      features.add(String.valueOf("vft".charAt(kind)));
      bounded = bounded.boundary("side" + side, domain.side(side), condition);
    }
    return bounded;
  }

  private Known chooseGoal(boolean layers) {
    double[] at = domain.point(random.doubles(3, 0.2, 0.8).toArray());
    double[] point = Arrays.copyOf(at, dimension);
    int side = random.nextInt(domain.sides());
    List<String> kinds =
        List.of("weighted", "square", "point", "boundary", "flux", "energy", "derivative");
    // Upwinding leaves gradients wrong by O(1), so goals made of them are not asked of it.
    String drawn = kinds.get(random.nextInt(layers || upwinded ? 5 : 7));
    String kind = layers && drawn.equals("boundary") ? "flux" : drawn; // u is constant there
    features.add("goal=" + kind);
    return switch (kind) {
      case "weighted" ->
          integral(
              Integrand.weighted(
                  (x, y, z) ->
                      Math.exp(
                          -40
                              * (Math.pow(x - at[0], 2)
                                  + Math.pow(y - at[1], 2)
                                  + Math.pow(z - at[2], 2)))));
      case "square" -> integral((x, y, z, u, ux, uy, uz) -> u * u);
      case "energy" -> integral((x, y, z, u, ux, uy, uz) -> ux * ux + uy * uy + uz * uz);
      case "point" -> new Known(Goal.point(point), solution.at(at[0], at[1], at[2]));
      case "derivative" ->
          new Known(
              Goal.derivative(side / 2, point),
              solution.jet(at[0], at[1], at[2]).gradient()[side / 2]);
      case "boundary" ->
          new Known(
              Goal.mean(Integrand.solution()).overBoundary("side" + side),
              domain.integrate(solution, Integrand.solution(), side)
                  / domain.integrate(solution, (x, y, z, u, ux, uy, uz) -> 1, side));
      default ->
          new Known(
              Goal.flux("side" + side),
              domain.integrate(
                  solution,
                  (x, y, z, u, ux, uy, uz) -> flux(domain.normal(side, x, y, z), x, u, ux, uy, uz),
                  side));
    };
  }

  private Known integral(Integrand integrand) {
    return new Known(Goal.integral(integrand), domain.integrate(solution, integrand, -1));
  }

  @Override
  public String toString() {
    return features.toString();
  }
}
