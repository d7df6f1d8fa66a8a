package org.dualcell.engine.adapt;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.dualcell.Mesh;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.marking.ErrorLaw;
import org.dualcell.engine.marking.Forecaster;
import org.dualcell.engine.marking.Forecaster.Forecast;

/**
 * Chooses among the forecasts of the next level: the cheapest that reaches the aim, or else the one
 * that gains most for its work.
 *
 * @param wanted the factor by which the error should fall in all
 * @param gentlest that by which each level should lower it at least
 * @param boldest that beyond which none is asked to lower it
 * @param growth that by which the work should rise from one level to the next
 * @param fixed the work of a level beside that of its cells, counted in quadratic triangles
 * @param room the most cells
 * @param solidFlow whether there is a flow in 3D
 */
record LevelPlanner(
    Mesh mesh,
    double wanted,
    double gentlest,
    double boldest,
    double growth,
    double fixed,
    double room,
    boolean solidFlow) {
  /** A level may grow by this power of its usual growth, if that saves one. */
  private static final double STRETCH = 1.25;

  /** The cuts of a level lower the error at least so far, whatever its degree does. */
  static final double SOME = 0.97;

  /** Forecasts foretell at most so many levels. */
  private static final int PLANNED = 3;

  /**
   * Work must lower the error at least like this power of itself. It does not where most error lies
   * in a layer that one level cannot resolve; the other cells can wait until then.
   */
  private static final double LEAST_RETURN = 0.3;

  /**
   * This degree finds a solid's mesh as well as a higher one. So that is taken before the last
   * level only if it lowers the logarithm of the work by the second figure.
   */
  private static final int SCOUTING = 4;

  private static final double PREMATURE = 2;

  /** A cell's work grows like this power of its functions, and is so many times as much in 3D. */
  private static final double PER_FUNCTION = 1.4;

  private static final double SOLID = 3;

  /** That power for a flow in 3D, whose incomplete factors fill and weaken with the degree. */
  private static final double PER_FUNCTION_IN_FLOW = 2.4;

  /** Closure adds cells to those that are asked for: about so many times in 2D. */
  private static final double CLOSURE_2D = 1.15;

  /** The same in 3D, where a cut edge has many cells. */
  private static final double CLOSURE_3D = 2.5;

  /** And there with directions, which neighbours never quite share. */
  private static final double CLOSURE_REMESHED = 3;

  /** So many cells come of each that is asked for. */
  static double closure(Mesh mesh) {
    return mesh.dimension() < 3 ? CLOSURE_2D : CLOSURE_3D;
  }

  private double cells(Forecast forecast) {
    // Where every cell is cut, none is cut for another's sake.
    boolean remeshed = mesh.dimension() == 3 && forecast.law().cuts() != ErrorLaw.Cuts.ISOTROPIC;
    return forecast.cells()
        + ((remeshed ? CLOSURE_REMESHED : closure(mesh)) - 1)
            * Math.min(forecast.added(), mesh.cellCount());
  }

  private double work(double cells, int degree) {
    return fixed
        + cells
            * Math.pow(
                Basis.size(mesh.dimension(), degree) / 6.0,
                solidFlow ? PER_FUNCTION_IN_FLOW : PER_FUNCTION)
            * (mesh.dimension() == 3 ? SOLID : 1);
  }

  /** The factor by which a step multiplies the work. */
  double growth(Forecast forecast) {
    return work(cells(forecast), forecast.law().next())
        / work(mesh.cellCount(), forecast.law().degree());
  }

  /** Less is better. */
  double cost(Forecast forecast) {
    return Math.log(Math.max(forecast.error(), wanted)) + LEAST_RETURN * Math.log(growth(forecast));
  }

  /** The step by the best of some laws. */
  Forecast choose(Forecaster forecaster, List<ErrorLaw> laws) {
    ErrorLaw law = laws.get(0);
    double least = Double.POSITIVE_INFINITY;
    for (ErrorLaw other : laws.size() > 1 ? laws : List.<ErrorLaw>of()) {
      double work = remaining(forecaster, other) + (premature(forecaster, other) ? PREMATURE : 0);
      law = work < least ? other : law;
      least = Math.min(least, work);
    }
    Forecast longest = best(forecaster, law, Math.pow(growth, STRETCH));
    if (longest.error() <= wanted) {
      return longest;
    }
    // The last steps are the costly ones, so they take the full stride and this one takes the rest.
    double strides =
        Math.log(growth(longest)) * Math.log(wanted) / Math.log(longest.error()) / Math.log(growth);
    double whole = Math.ceil(strides - (STRETCH - 1));
    double rest = whole > 1 && whole <= PLANNED ? Math.max(0.5, strides - whole + 1) : 1;
    return best(forecaster, law, Math.pow(growth, rest));
  }

  /** Whether a law would make the levels of a solid dear while their mesh is still being found. */
  private boolean premature(Forecaster forecaster, ErrorLaw law) {
    return mesh.dimension() == 3
        && law.next() > Math.max(SCOUTING, law.degree())
        && best(forecaster, law, Math.pow(growth, STRETCH)).error() > 2 * wanted;
  }

  /**
   * The logarithm of the work of all levels to come, if they keep a law's degree and gain as its
   * cuts do now. A higher degree does not pay while a layer needs many levels whatever it is.
   */
  private double remaining(Forecaster forecaster, ErrorLaw law) {
    Forecast uncut = forecaster.at(law, Double.POSITIVE_INFINITY, law);
    Forecast cut = best(forecaster, law, growth * growth(uncut));
    if (cut.error() <= wanted) {
      return Math.log(growth(cut));
    }
    double levels =
        Math.log(wanted / uncut.error())
            / Math.log(Math.min(gentlest, cut.error() / uncut.error()));
    double stride = Math.max(1e-3, Math.log(growth(cut) / growth(uncut)));
    // The sum of a geometric series, from its last term.
    return Math.log(growth(uncut))
        + levels * stride
        + Math.log(Math.expm1(-levels * stride) / Math.expm1(-stride));
  }

  /** Some cells are cut whatever the degree, so that hosts who refine by themselves go on too. */
  private Forecast best(Forecaster forecaster, ErrorLaw law, double allowed) {
    Forecast uncut = forecaster.at(law, Double.POSITIVE_INFINITY, law);
    double most = Math.max(allowed, Math.sqrt(growth) * growth(uncut));
    double aim = Math.min(Math.max(wanted, law.achieved(boldest)), SOME * uncut.error());
    return Collections.min(
        forecaster.until(
            law,
            own ->
                own.error() <= aim
                    || (own.error() <= SOME * uncut.error()
                        && (growth(own) > most || cells(own) > room))),
        Comparator.comparing((Forecast own) -> own.error() > SOME * uncut.error())
            .thenComparingDouble(own -> Math.max(room, cells(own)))
            .thenComparingDouble(own -> Math.max(most, growth(own)))
            .thenComparingDouble(
                own ->
                    Math.max(
                        law.achieved(gentlest) * Math.min(1, uncut.error()),
                        Math.max(aim, own.error())))
            .thenComparing(own -> own.error() > aim)
            .thenComparingDouble(this::cost));
  }
}
