package org.dualcell.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Erf;

/**
 * Problems in time with closed forms: hard starts, pulses and fronts. Each is posed for the time s
 * from 0 to 1, and then stretched to a random length.
 */
final class RandomTransient {
  /** Enough terms of a slab's series for Fourier numbers from 1e-4 on. */
  private static final int TERMS = 400;

  private final SplittableRandom random;
  private final StringBuilder tables = new StringBuilder();
  private final double length;

  /** The text of s. */
  private final String time;

  private RandomTransient(long seed) {
    random = new SplittableRandom(seed).split();
    length = logarithmic(1e-3, 1e6);
    time = "(t/" + length + ")";
  }

  static Pitfall of(long seed) {
    RandomTransient posed = new RandomTransient(seed);
    KnownCourse course =
        switch (Math.floorMod(seed, 10)) {
          case 0 -> posed.quench(1);
          case 1 -> posed.quench(2);
          case 2 -> posed.pulse(1);
          case 3 -> posed.pulse(posed.random.nextInt(1, 3));
          case 4 -> posed.breakthrough();
          case 5 -> posed.travellingWave();
          case 6 -> posed.freeBoundary();
          case 7 -> posed.movingHill();
          case 8 -> posed.cycles();
          default -> posed.ball();
        };
    return course.asked(
        posed.tables + "time.end = " + posed.length + "\n", posed.length, posed.random);
  }

  private double logarithmic(double least, double most) {
    return least * Math.pow(most / least, random.nextDouble());
  }

  private void set(String key, Object formula) {
    tables.append(key + " = \"" + formula + "\"\n");
  }

  private void domain(int dimension, double from, double to) {
    for (int axis = 0; axis < dimension; axis++) {
      tables.append("domain." + "xy".charAt(axis) + " = [" + from + ", " + to + "]\n");
    }
  }

  private void equation(Object diffusion, Object initial) {
    set("equation.storage", length);
    set("equation.diffusion", diffusion);
    set("equation.initial", initial);
  }

  private void point(double... at) {
    tables.append("goal.type = \"point\"\ngoal.at = " + Arrays.toString(at) + "\n");
  }

  private static double root(DoubleUnaryOperator function, double from, double to) {
    return new BrentSolver(1e-15, 1e-15, 0).solve(500, function::applyAsDouble, from, to);
  }

  /** A plate or a bar at 1, cooled through a film or held at 0. */
  private KnownCourse quench(int dimension) {
    double fourier = logarithmic(0.005, 1);
    double biot = random.nextBoolean() ? Double.POSITIVE_INFINITY : logarithmic(0.3, 1000);
    domain(dimension, 0, 1);
    equation(fourier, 1);
    for (int axis = 0; axis < dimension; axis++) {
      set(
          "boundary." + "xy".charAt(axis) + (Double.isFinite(biot) ? "max.transfer" : "max.value"),
          Double.isFinite(biot) ? biot * fourier : 0);
    }
    set("boundary.default.flux", 0);
    double[] roots =
        IntStream.range(0, TERMS)
            .mapToDouble(
                n ->
                    Double.isFinite(biot)
                        ? root(
                            k -> k * Math.sin(k) - biot * Math.cos(k),
                            n * Math.PI,
                            (n + 0.5) * Math.PI)
                        : (n + 0.5) * Math.PI)
            .toArray();
    double[] at =
        random.doubles(dimension).map(x -> Math.max(0, 1 - 3 * Math.sqrt(fourier) * x)).toArray();
    boolean mean = random.nextInt(3) == 0;
    if (mean) {
      set("goal.integrand", "u");
    } else {
      point(at);
    }
    return new KnownCourse(
        "quench in " + dimension + "D",
        s ->
            Arrays.stream(at)
                .map(
                    x ->
                        Arrays.stream(roots)
                            .map(
                                k ->
                                    4
                                        * Math.sin(k)
                                        / (2 * k + Math.sin(2 * k))
                                        * (mean ? Math.sin(k) / k : Math.cos(k * x))
                                        * Math.exp(-k * k * fourier * s))
                            .sum())
                .reduce(1, (a, b) -> a * b),
        List.of(0.02, 1.0));
  }

  /** One whose surface is held at 0 from the start: the flux through that. */
  private KnownCourse ball() {
    double fourier = logarithmic(0.005, 0.5);
    domain(1, 0, 1);
    set("geometry.radial", "sphere");
    equation(fourier, 1);
    set("boundary.xmax.value", 0);
    tables.append("goal.type = \"flux\"\ngoal.boundary = \"xmax\"\n");
    return new KnownCourse(
        "ball",
        s ->
            -8
                * Math.PI
                * fourier
                * IntStream.rangeClosed(1, TERMS)
                    .mapToDouble(n -> Math.exp(-n * n * Math.PI * Math.PI * fourier * s))
                    .sum(),
        List.of(0.02, 1.0));
  }

  /** One mode, driven by up to three boxes or bells as brief as 1e-4. */
  private KnownCourse pulse(int dimension) {
    double rate = logarithmic(0.3, 30);
    domain(dimension, 0, 1);
    equation(rate / dimension / Math.PI / Math.PI, 0);
    List<String> loads = new ArrayList<>();
    List<DoubleUnaryOperator> responses = new ArrayList<>();
    List<Double> marks = new ArrayList<>(List.of(0.0, 1.0));
    for (int count = random.nextInt(1, 4); count > 0; count--) {
      double width = logarithmic(1e-4, 0.02);
      double middle = random.nextDouble(0.15, 0.8);
      double amount = random.nextDouble(0.5, 1);
      IntStream.rangeClosed(-6, 6).forEach(k -> marks.add(middle + k * width));
      String offset = "((" + time + " - " + middle + ")/" + width + ")";
      if (random.nextBoolean()) {
        loads.add("if(abs" + offset + " < 1, " + amount / 2 / width + ", 0)");
        responses.add(
            s ->
                s < middle - width
                    ? 0
                    : amount
                        / 2
                        / width
                        / rate
                        * (Math.exp(-rate * Math.max(0, s - middle - width))
                            - Math.exp(-rate * (s - middle + width))));
      } else {
        loads.add(amount / width / Math.sqrt(Math.PI) + "*exp(-" + offset + "^2)");
        responses.add(
            s ->
                amount
                    / 2
                    * Math.exp(rate * (middle - s) + Math.pow(rate * width / 2, 2))
                    * Erf.erfc((middle - s) / width + rate * width / 2));
      }
    }
    set(
        "equation.source",
        "(" + String.join(" + ", loads) + ")*sin(pi*x)" + (dimension > 1 ? "*sin(pi*y)" : ""));
    double[] at = random.doubles(dimension, 0.2, 0.8).toArray();
    point(at);
    double shape = Arrays.stream(at).map(x -> Math.sin(Math.PI * x)).reduce(1, (a, b) -> a * b);
    return new KnownCourse(
        "pulses in " + dimension + "D",
        s -> shape * responses.stream().mapToDouble(own -> own.applyAsDouble(s)).sum(),
        marks.stream().sorted().toList());
  }

  /** Ogata and Banks's column, at Peclet numbers up to 600. */
  private KnownCourse breakthrough() {
    double at = random.nextDouble(0.3, 0.9);
    double diffusion = at / logarithmic(20, 600);
    domain(1, 0, 3);
    equation(diffusion, 0);
    tables.append("equation.velocity = [1]\n");
    set("boundary.xmin.value", 1);
    set("boundary.xmax.flux", 0);
    point(at);
    return new KnownCourse(
        "breakthrough",
        s -> {
          double spread = 2 * Math.sqrt(diffusion * s);
          return (Erf.erfc((at - s) / spread)
                  + Math.exp(at / diffusion) * Erf.erfc((at + s) / spread))
              / 2;
        },
        List.of(0.02, 1.0));
  }

  /** Burgers's shock, or Ablowitz and Zeppetella's wave of Fisher's equation. */
  private KnownCourse travellingWave() {
    boolean burgers = random.nextBoolean();
    double width = burgers ? logarithmic(0.003, 0.1) : logarithmic(0.04, 0.2);
    double speed = 0.5;
    String wave =
        "(0.5 - 0.5*tanh((x - 0.25 - 0.5*" + time + ")/" + 2 * width + "))^" + (burgers ? 1 : 2);
    domain(1, 0, 1);
    equation(burgers ? width / 2 : speed * width / 5, wave);
    if (burgers) {
      tables.append("equation.velocity = [\"u\"]\n");
    } else {
      set("equation.source", 6 * speed / 5 / width + "*u*(1 - u)");
    }
    set("boundary.default.value", wave);
    double at = random.nextDouble(0.35, 0.7);
    point(at);
    return new KnownCourse(
        burgers ? "Burgers" : "Fisher",
        s -> Math.pow(1 + Math.exp((at - 0.25 - speed * s) / width), burgers ? -1 : -2),
        List.of(0.0, 1.0));
  }

  /** Barenblatt's mound, or Neumann's ice with equal properties in both phases. */
  private KnownCourse freeBoundary() {
    double at = random.nextDouble(0.1, 0.7);
    if (random.nextBoolean()) {
      double age = logarithmic(3, 30);
      domain(1, 0, 2);
      equation(age * 0.25 / 6 + "*max(u, 0)", "max(1 - 4*x^2, 0)");
      set("boundary.default.flux", 0);
      point(at);
      DoubleUnaryOperator spread = s -> Math.cbrt(1 + age * s);
      double arrival = (Math.pow(2 * at, 3) - 1) / age;
      return new KnownCourse(
          "mound, rough",
          s ->
              Math.max(0, 1 - Math.pow(2 * at / spread.applyAsDouble(s), 2))
                  / spread.applyAsDouble(s),
          arrival > 0 ? List.of(0.0, arrival, 1.0) : List.of(0.0, 1.0));
    }
    double latent = logarithmic(0.3, 10);
    double warm = random.nextDouble(0.1, 0.6);
    double pace =
        root(
            k ->
                Math.exp(-k * k) * (1 / Erf.erf(k) - warm / Erf.erfc(k))
                    - k * latent * Math.sqrt(Math.PI),
            1e-3,
            3);
    double place = 2 * pace * at;
    domain(1, 0, 6);
    set("equation.content", length + "*(u + if(u < 0, 0, " + latent + "))");
    set("equation.initial", warm);
    set("boundary.xmin.value", -1);
    set("boundary.xmax.flux", 0);
    point(place);
    return new KnownCourse(
        "ice, rough",
        s -> {
          double depth = place / 2 / Math.sqrt(s);
          return depth < pace
              ? Erf.erf(depth) / Erf.erf(pace) - 1
              : warm * (1 - Erf.erfc(depth) / Erf.erfc(pace));
        },
        at * at > 0.02 ? List.of(0.02, at * at, 1.0) : List.of(0.02, 1.0));
  }

  /** A Gaussian that a flow carries past a point, on a line or in a plane. */
  private KnownCourse movingHill() {
    int dimension = random.nextInt(1, 3);
    double variance = Math.pow(logarithmic(dimension == 1 ? 0.003 : 0.05, 0.15), 2);
    double diffusion = variance * logarithmic(0.01, 2);
    double[] flow = random.doubles(dimension, 0.3, 0.6).toArray();
    String spread = "(" + variance + " + " + 2 * diffusion + "*" + time + ")";
    String hill =
        "("
            + variance
            + "/"
            + spread
            + ")^"
            + dimension / 2.0
            + "*exp(-((x - 0.2 - "
            + flow[0]
            + "*"
            + time
            + ")^2"
            + (dimension > 1 ? " + (y - 0.2 - " + flow[1] + "*" + time + ")^2" : "")
            + ")/2/"
            + spread
            + ")";
    domain(dimension, 0, 1);
    equation(diffusion, hill);
    tables.append("equation.velocity = " + Arrays.toString(flow) + "\n");
    set("boundary.default.value", hill);
    double passing = random.nextDouble(0.5, 1);
    double[] at =
        Arrays.stream(flow)
            .map(own -> 0.2 + own * passing + Math.sqrt(variance) * random.nextDouble(-1, 1))
            .toArray();
    point(at);
    return new KnownCourse(
        "hill in " + dimension + "D",
        s -> {
          double wide = variance + 2 * diffusion * s;
          return IntStream.range(0, dimension)
              .mapToDouble(
                  axis ->
                      Math.sqrt(variance / wide)
                          * Math.exp(-Math.pow(at[axis] - 0.2 - flow[axis] * s, 2) / 2 / wide))
              .reduce(1, (a, b) -> a * b);
        },
        List.of(0.0, 1.0));
  }

  /** Up to 30 cycles of a wave into the ground, from its own start or a periodic one. */
  private KnownCourse cycles() {
    boolean periodic = random.nextBoolean();
    double angle = 2 * Math.PI * (periodic ? random.nextInt(1, 3) : logarithmic(1, 30));
    double depth = logarithmic(0.03, 0.5);
    String wave = "2 + exp(-x/" + depth + ")*sin(" + angle + "*" + time + " - x/" + depth + ")";
    domain(1, 0, 1);
    equation(angle * depth * depth / 2, periodic ? "periodic" : wave);
    set("boundary.default.value", wave);
    double at = depth * random.nextDouble(0.2, 1.9);
    point(at);
    return new KnownCourse(
        periodic ? "periodic wave" : "cycles",
        s -> 2 + Math.exp(-at / depth) * Math.sin(angle * s - at / depth),
        List.of(0.0, 1.0));
  }
}
