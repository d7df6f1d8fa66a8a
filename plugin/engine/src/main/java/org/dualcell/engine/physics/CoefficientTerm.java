package org.dualcell.engine.physics;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dualcell.Coefficient;
import org.dualcell.Enclosure;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Places;
import org.jspecify.annotations.Nullable;

/**
 * One term of an equation or a condition, with where it came from.
 *
 * @param subject its dotted key, for messages
 * @param entries its coefficients
 * @param varies whether any depends on position
 * @param nonlinear whether any depends on the solution
 */
public record CoefficientTerm(
    String subject, Coefficient[] entries, boolean varies, boolean nonlinear) {

  /** Any factor serves whose powers differ, so that equal or opposite entries do not cancel. */
  private static final double MIXING = 0.87;

  /** The law with these coefficients. */
  public static CoefficientTerm of(String subject, List<? extends Coefficient> entries) {
    return new CoefficientTerm(
        subject,
        entries.toArray(new Coefficient[0]),
        entries.stream().anyMatch(Coefficient::dependsOnPosition),
        entries.stream().anyMatch(Coefficient::dependsOnSolution));
  }

  /** Whether another is known to be the same function. */
  public boolean sameAs(CoefficientTerm other) {
    return entries.length == other.entries.length
        && IntStream.range(0, entries.length)
            .allMatch(
                k ->
                    (constant() && other.constant())
                        ? entries[k].at(0, 0, 0, 0) == other.entries[k].at(0, 0, 0, 0)
                        : entries[k].equals(other.entries[k]));
  }

  /** Whether any entry comes from data. */
  public boolean measured() {
    return Arrays.stream(entries).anyMatch(Coefficient::measured);
  }

  /** Whether any entry reads inputs. */
  boolean reads(Predicate<Input> kind) {
    return Arrays.stream(entries).flatMap(entry -> entry.inputs().stream()).anyMatch(kind);
  }

  /** This law with the inputs of a zone, and a normal unless that is null. */
  CoefficientTerm in(InputValues values, int zone, @Nullable Supplier<double[]> normal) {
    return reads(input -> true)
        ? of(
            subject,
            Arrays.stream(entries)
                .map(
                    entry ->
                        entry.inputs().isEmpty()
                            ? entry
                            : values.of(entry.inputs(), zone, normal, subject).to(entry))
                .toList())
        : this;
  }

  /** Whether a law of one entry has been given inputs. */
  boolean supplied() {
    return entries[0] instanceof InputBinding.Supplied;
  }

  /** Whether it reads an upstream field. */
  public boolean coupled() {
    return Arrays.stream(entries)
        .anyMatch(entry -> entry instanceof InputBinding.Supplied own && own.coupled());
  }

  /** The upstream field whose flux it is, if it is just that. */
  Optional<UpstreamField> flux() {
    List<Optional<UpstreamField>> sources =
        IntStream.range(0, entries.length)
            .mapToObj(
                axis ->
                    entries[axis] instanceof InputBinding.Supplied own
                        ? own.fluxOf(axis)
                        : Optional.<UpstreamField>empty())
            .distinct()
            .toList();
    return sources.size() == 1 ? sources.get(0) : Optional.empty();
  }

  /** Such a law with another normal. */
  CoefficientTerm facing(double[] normal) {
    return entries[0] instanceof InputBinding.Supplied entry
        ? of(subject, List.of(entry.facing(normal)))
        : this;
  }

  /** Whether it is the same everywhere and for every u. */
  public boolean constant() {
    return !varies && !nonlinear;
  }

  /** Whether it is known to be 0 everywhere. */
  public boolean vanishes() {
    return constant() && Arrays.stream(entries).allMatch(entry -> entry.at(0, 0, 0, 0) == 0);
  }

  /** One entry at a point; a value that is not finite is refused. */
  public double at(Grid grid, int entry, double x, double y, double z, double u) {
    double value = entries[entry].at(x, y, z, u);
    if (!Double.isFinite(value)) {
      throw notFinite(grid, value, x, y, z, u);
    }
    return value;
  }

  /** A mixture of the entries that shows the roughness of each; not checked. */
  public double blend(double x, double y, double z, double u) {
    double sum = 0;
    for (Coefficient entry : entries) {
      sum = MIXING * sum + entry.at(x, y, z, u);
    }
    return sum;
  }

  /** What the entries can do on a simplex, taken together, if all tell. */
  public Optional<Enclosure> enclose(double[][] corners) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    double rough = 0;
    boolean smooth = true;
    for (Coefficient entry : entries) {
      Optional<Enclosure> known = entry.enclose(corners);
      if (known.isEmpty()) {
        return known;
      }
      low = Math.min(low, known.get().low());
      high = Math.max(high, known.get().high());
      rough = Math.max(rough, known.get().rough());
      smooth &= known.get().smooth();
    }
    return Optional.of(new Enclosure(low, high, rough, smooth));
  }

  /** The same at one place, between two values of u. */
  public Optional<Enclosure> along(double[] place, double from, double to) {
    return enclose(segment(place, from, to));
  }

  /** The corners of the range of u at a place. */
  public static double[][] segment(double[] place, double from, double to) {
    return new double[][] {
      {place[0], place[1], place[2], from}, {place[0], place[1], place[2], to}
    };
  }

  InputException notFinite(Grid grid, double value, double x, double y, double z, double u) {
    return fault(
        grid, x, y, z, u, String.valueOf(value), "it must be a finite number throughout the mesh");
  }

  InputException fault(
      Grid grid, double x, double y, double z, double u, String finding, String remedy) {
    String term = subject.substring(subject.lastIndexOf('.') + 1);
    return new InputException(
        subject,
        "the "
            + term
            + " is "
            + finding
            + " at "
            + Places.of(grid, x, y, z)
            + (nonlinear ? " for u = " + Places.brief(u) : "")
            + "; "
            + remedy);
  }
}
