package org.dualcell.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A random problem with a closed form, of a kind on which local residuals mislead or whose error
 * bar is proved. It is the text of a case file, so a seed that gives trouble can be kept as it is.
 *
 * @param name its kind
 * @param mesh the name of its mesh in the folder testdata/cases, without the ending; empty if the
 *     tables have a domain
 * @param tables the case, without its mesh and its tolerance
 * @param smooth whether a tight tolerance may be asked of it
 */
record Pitfall(String name, String mesh, String tables, double exact, boolean smooth) {
  private static final String SQUARE = "trust/sq";
  private static final String INSULATED = "boundary.default.flux = 0\n";
  private static final String ACROSS =
      "boundary.left.value = 0\nboundary.right.value = 1\n" + INSULATED;

  /** The fold of Bratu's problem on the unit interval. */
  private static final double FOLD = 3.513830719125162;

  static Pitfall of(long seed) {
    SplittableRandom random = new SplittableRandom(seed).split();
    double place = random.nextDouble(0.25, 0.75);
    return switch ((int) (seed % 15)) {
      case 0 -> plume(place, between(random, 1e-4, 1e-3));
      case 1 ->
          resonance(
              1 + 2 * random.nextInt(2),
              1 + 2 * random.nextInt(2),
              (random.nextBoolean() ? 1 : -1) * between(random, 1e-3, 0.1));
      case 2 -> sediment(random.nextDouble(2, 15), random.nextInt(1, 9));
      case 3 -> nearWell(place - 0.25, between(random, 1e-4, 0.1), random.nextBoolean());
      case 4 -> bore(random.nextDouble(100, 4000));
      case 5 -> layer(place, between(random, 1e-3, 0.05), between(random, 1e-3, 0.3));
      case 6 -> hotSpot(place, between(random, 1e-4, 1e-2), random.nextBoolean());
      case 7 -> offset(between(random, 1e2, 1e6), between(random, 1e-4, 1e-1));
      case 8 -> coil(place, random.nextDouble(1, 4));
      case 9 -> dip(place, between(random, 0.01, 0.1), between(random, 1e-4, 0.1));
      case 10 -> bratu(FOLD * (1 - between(random, 1e-3, 0.1)));
      case 11 -> strip(place, between(random, 3e-3, 0.03));
      case 12 -> dome(between(random, 1e-3, 1e3));
      default -> provable(random);
    };
  }

  /** Evenly in the logarithm. */
  private static double between(SplittableRandom random, double least, double most) {
    return least * Math.pow(most / least, random.nextDouble());
  }

  /** Puts numbers, with all their digits, in place of each #. */
  private static String fill(String text, double... numbers) {
    String filled = text;
    for (double number : numbers) {
      filled = filled.replaceFirst("#", Double.toString(number));
    }
    return filled;
  }

  /**
   * Half a unit downstream, u = exp(s) K0(s) / (2 pi D) with s = 1 / 4D, by its asymptotic series.
   */
  private static Pitfall plume(double height, double diffusion) {
    double s = 0.25 / diffusion;
    return new Pitfall(
        "plume",
        SQUARE,
        fill(
            """
            equation = {diffusion = #, velocity = [1, 0]}
            well = [{at = [0.2, #], rate = 1}]
            boundary.left.value = 0
            boundary.default.flux = 0
            goal = {type = "point", at = [0.7, #]}
            """,
            diffusion,
            height,
            height),
        Math.sqrt(Math.PI / 2 / s)
            * (1 - 1 / (8 * s) + 9 / (128 * s * s))
            / (2 * Math.PI * diffusion),
        false);
  }

  /** A Fourier series in x, whose terms are exact in y. */
  private static Pitfall resonance(int m, int n, double detuning) {
    double gain = Math.PI * Math.PI * (m * m + n * n) * (1 + detuning);
    double sum = 0;
    for (int k = 1; k < 20_000; k += 2) {
      double decay = Math.pow(k * Math.PI, 2) - gain;
      double half = Math.sqrt(Math.abs(decay)) / 2;
      sum +=
          8
              / Math.pow(k * Math.PI, 2)
              / decay
              * (1 - (decay > 0 ? Math.tanh(half) : Math.tan(half)) / half);
    }
    return new Pitfall(
        "resonance",
        SQUARE,
        fill("equation = {reaction = #, source = 1}\ngoal.integrand = 'u'\n", -gain),
        sum,
        false);
  }

  /** Boltzmann's u = exp(depth x^power). */
  private static Pitfall sediment(double depth, int power) {
    return new Pitfall(
        "sediment",
        SQUARE,
        fill(
            """
            equation.drift = ['# * x^#', 0]
            boundary.left.value = 1
            """
                + INSULATED
                + "goal = {type = 'mean', boundary = 'right'}\n",
            depth * power,
            power - 1),
        Math.exp(depth),
        false);
  }

  /** By the well's image in the unit circle. */
  private static Pitfall nearWell(double place, double distance, boolean slope) {
    double x = place + distance;
    return new Pitfall(
        slope ? "slope near a well" : "point near a well",
        "trust/disc",
        fill(
            "well = [{at = [#, 0], rate = 1}]\ngoal = {type = 'point', at = [#, 0]"
                + (slope ? ", derivative = 'x'}\n" : "}\n"),
            place,
            x),
        (slope ? -1 / distance - place / (1 - place * x) : Math.log((1 - place * x) / distance))
            / (2 * Math.PI),
        false);
  }

  /** Thiem's solution. */
  private static Pitfall bore(double radius) {
    return new Pitfall(
        "thin bore",
        "trust/bore2",
        fill("geometry.axis = 'y'\n" + ACROSS + "goal = {type = 'point', at = [#, 500]}\n", radius),
        Math.log(radius / 0.05) / Math.log(1e5),
        false);
  }

  /** Resistances in series; the layer conducts well along itself. */
  private static Pitfall layer(double place, double width, double across) {
    return new Pitfall(
        "anisotropic layer",
        SQUARE,
        fill(
            """
            parameters = {a = #, w = #}
            equation.diffusion = [['if(abs(x - a) < w, #, 1)', 0], [0, 'if(abs(x - a) < w, 3, 1)']]
            """
                + ACROSS
                + "goal = {type = 'flux', boundary = 'right'}\n",
            place,
            width,
            across),
        1 / (1 + 2 * width * (1 / across - 1)),
        true);
  }

  /** A narrow peak of the wall's values, or a small disc that is heated, beside a broad peak. */
  private static Pitfall hotSpot(double place, double radius, boolean onWall) {
    if (onWall) {
      return new Pitfall(
          "peak on a wall",
          SQUARE,
          fill(
              "boundary.default.value = '1 - y + 2*y*exp(-((x - #)/#)^2)'\ngoal.type = 'max'\n",
              place,
              radius),
          2,
          false);
    }
    // The background's slope s at the disc moves the peak, and raises it by s^2 radius^2 / 2.
    double slope = 2 * place + place / (1 - place * place);
    return new Pitfall(
        "hot spot",
        "trust/disc",
        fill(
            """
            parameters.r = #
            equation.source = '4 + if(hypot(x - #, y) < r, 2/r^2, 0)'
            goal.type = 'max'
            """,
            radius,
            place),
        1.5
            - place * place
            + Math.log((1 - place * place) / radius)
            + Math.pow(slope * radius, 2) / 2,
        false);
  }

  private static Pitfall offset(double level, double source) {
    return new Pitfall(
        "flux on an offset",
        SQUARE,
        fill(
            """
            parameters.o = #
            equation.source = '# * sin(pi*x)'
            boundary.left.value = 'o'
            boundary.right = {transfer = 3, ambient = 'o'}
            """
                + INSULATED
                + "goal = {type = 'flux', boundary = 'right'}\n",
            level,
            source),
        -0.75 * source / Math.PI,
        false);
  }

  /** The vector potential u = r (1 - r^2 / 2) cos(k z). */
  private static Pitfall coil(double radius, double wave) {
    return new Pitfall(
        "coil",
        SQUARE,
        fill(
            """
            parameters.k = #
            geometry.axis = "y"
            equation = {reaction = "1/x^2", source = "(4*x + k^2*x*(1 - x^2/2))*cos(k*y)"}
            boundary.default.value = "x*(1 - x^2/2)*cos(k*y)"
            goal = {type = "point", at = [#, 0.1]}
            """,
            wave,
            radius),
        radius * (1 - radius * radius / 2) * Math.cos(0.1 * wave),
        true);
  }

  private static Pitfall dip(double place, double width, double least) {
    return new Pitfall(
        "dip in a table",
        SQUARE,
        fill(
            """
            table.k.points = [[-1, 1], [#, 1], [#, #], [#, 1], [2, 1]]
            equation.diffusion = 'k(x)'
            """
                + ACROSS
                + "goal = {type = 'flux', boundary = 'right'}\n",
            place - width,
            place,
            least,
            place + width),
        1 / (1 - 2 * width - 2 * width * Math.log(least) / (1 - least)),
        false);
  }

  /**
   * On the lower branch, u = 2 log cosh(t / 4) in the middle, where t = sqrt(2 gain) cosh(t / 4).
   */
  private static Pitfall bratu(double gain) {
    double t = 0;
    for (int step = 0; step < 5000; step++) {
      t = Math.sqrt(2 * gain) * Math.cosh(t / 4);
    }
    return new Pitfall(
        "near a fold",
        SQUARE,
        fill(
            """
            equation.source = '# * exp(u)'
            boundary.left.value = 0
            boundary.right.value = 0
            """
                + INSULATED
                + "goal = {type = 'point', at = [0.5, 0.5]}\n",
            gain),
        2 * Math.log(Math.cosh(t / 4)),
        false);
  }

  /** The flux is minus the source's centroid. */
  private static Pitfall strip(double place, double width) {
    return new Pitfall(
        "strip source",
        SQUARE,
        fill(
            """
            parameters.w = #
            equation.source = 'exp(-((x - #)/w)^2)/(w*sqrt(pi))'
            """
                + ACROSS
                + "goal = {type = 'flux', boundary = 'right'}\n",
            width,
            place),
        1 - place,
        false);
  }

  /** The flux is minus the area under a Bézier curve of three edges. */
  private static Pitfall dome(double source) {
    return new Pitfall(
        "coarse curve",
        "trust/dome3",
        fill(
            """
            equation.source = #
            boundary.default.value = 0
            goal = {type = 'flux', boundary = 'default'}
            """,
            source),
        -1.24 * source,
        false);
  }

  /**
   * u = exp(a x) sin(b y + 1), for a matrix that is not symmetric, with any of three conditions.
   */
  private static Pitfall provable(SplittableRandom random) {
    boolean cube = random.nextInt(3) == 0;
    double a = random.nextDouble(0.5, 2);
    double b = random.nextDouble(1, 4);
    double along = between(random, 0.3, 30);
    double cross = random.nextDouble(-0.3, 0.5);
    String flux =
        "exp(a*x)*(nx*(a*sin(b*y + 1) + m*b*cos(b*y + 1)) + ny*(k*b*cos(b*y + 1) + (m -"
            + " 0.2)*a*sin(b*y + 1)))";
    String exact = "exp(a*x)*sin(b*y + 1)";
    String others =
        List.of(
                "value = '" + exact + "'",
                "flux = '" + flux + "'",
                "transfer = 5, ambient = '" + exact + "', flux = '" + flux + "'")
            .get(random.nextInt(3));
    double sines = (Math.cos(1) - Math.cos(b + 1)) / b;
    int kind = random.nextInt(3);
    String goal =
        List.of(
                "goal.integrand = 'u'",
                "goal = {type = 'flux', boundary = 'east'}",
                "goal = {type = 'point', at = [0.63, 0.1" + (cube ? ", 0.4]}" : "]}"))
            .get(kind);
    return new Pitfall(
        "provable "
            + (cube ? "3D " : "2D ")
            + others.substring(0, others.indexOf(' '))
            + " "
            + List.of("integral", "flux", "point").get(kind),
        cube ? "cube" : SQUARE,
        fill(
            "parameters = {a = #, b = #, k = #, m = #, c = #}\nequation.diffusion = "
                + (cube
                    ? "[[1, 'm', 0], ['m - 0.2', 'k', 0], [0, 0, 2]]"
                    : "[[1, 'm'], ['m - 0.2', 'k']]")
                + "\n"
                + "equation.reaction = 'c'\n"
                + "equation.source = 'exp(a*x)*((c + k*b^2 - a^2)*sin(b*y + 1) - (2*m -"
                + " 0.2)*a*b*cos(b*y + 1))'\n"
                + "boundary.east = {where = 'x > 1 - 1e-9', value = '"
                + exact
                + "'}\nboundary.default = {"
                + others
                + "}\n"
                + goal
                + (kind == 2 && !cube ? "\nestimator.proof = 'required'\n" : "\n"),
            a,
            b,
            along,
            cross,
            random.nextBoolean() ? 0 : between(random, 0.1, 100)),
        new double[] {
              Math.expm1(a) / a * sines,
              Math.exp(a) * (a * sines + cross * (Math.sin(b + 1) - Math.sin(1))),
              Math.exp(0.63 * a) * Math.sin(0.1 * b + 1)
            }
            [kind],
        true);
  }

  /** The whole case, for a tolerance. */
  String text(Path root, double tolerance) {
    return (mesh.isEmpty()
            ? ""
            : "mesh = '" + root.resolve("testdata/cases/" + mesh + ".msh").toAbsolutePath() + "'\n")
        + tables
        + "adapt.tolerance = "
        + tolerance
        + "\n";
  }
}
