package org.dualcell.benchmarks;

import java.util.Locale;
import java.util.SplittableRandom;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Problem;
import org.dualcell.cases.formula.Formulas;

/**
 * A random problem on the unit square with a narrow feature or a rough law, given as a formula. Its
 * sides y = 0 and y = 1 are insulated, so the flux through x = 0 has a closed form.
 *
 * @param name its kind and formula
 * @param problem the problem, whose part "west" is x = 0
 * @param flux the true flux through that part
 */
record Slab(String name, Problem problem, double flux) {
  static Slab of(long seed) {
    SplittableRandom random = new SplittableRandom(seed).split();
    double place = random.nextDouble(0.2, 0.8);
    double narrow = Math.pow(10, random.nextDouble(-5, -2));
    double contrast = Math.pow(10, random.nextDouble(-4, 2));
    double offset = random.nextBoolean() ? 293 : 0;
    double size = random.nextDouble(2, 20);
    Formulas formulas =
        new Formulas()
            .define("a", place)
            .define("w", narrow)
            .define("k", contrast)
            .define("o", offset)
            .define("s", size);
    Builder slab =
        new Builder(
            formulas,
            String.format(
                Locale.ROOT, "w=%.0e k=%.0e s=%.0f offset=%.0f", narrow, contrast, size, offset));
    return switch (random.nextInt(7)) {
      case 0 ->
          slab.of(
              "if(abs(x-a)<w,k,1)",
              "0",
              offset + 1,
              offset,
              1 / (1 + 2 * narrow * (1 / contrast - 1)));
      case 1 -> slab.of("1", "1+if(hypot(x-a,y-a^2)<w,1/(pi*w^2),0)", offset, offset, place - 1.5);
      case 2 ->
          slab.of("1", "1+exp(-((x-a)^2+(y-a^2-0.1)^2)/w^2)/(pi*w^2)", offset, offset, place - 1.5);
      case 3 -> slab.of("if(u<o+a,s,1)", "0", offset + 1, offset, size * place + 1 - place);
      case 4 -> slab.of("exp(s*(u-o-1))", "0", offset + 1, offset, -Math.expm1(-size) / size);
      // The uptake leaves a dead core, so the far side does not matter.
      case 5 ->
          slab.of(
              "1",
              "-10*s*u/(w+u)",
              1,
              0,
              Math.sqrt(20 * size * (1 - narrow * Math.log1p(1 / narrow))));
      default ->
          slab.of("w^2*100", "o-u", offset + 1, offset, 10 * narrow / Math.tanh(0.1 / narrow));
    };
  }

  private record Builder(Formulas formulas, String numbers) {
    Slab of(String diffusion, String source, double west, double east, double flux) {
      Equation equation =
          Equation.create()
              .diffusion(formulas.coefficient(diffusion))
              .source(formulas.coefficient(source));
      return new Slab(
          "slab diffusion=" + diffusion + " source=" + source + " " + numbers,
          Problem.of(equation)
              .boundary("west", (x, y, z) -> x < 1e-12, Condition.value(west))
              .boundary("east", (x, y, z) -> x > 1 - 1e-12, Condition.value(east))
              .boundary("sides", (x, y, z) -> x >= 1e-12 && x <= 1 - 1e-12, Condition.flux(0)),
          flux);
    }
  }
}
