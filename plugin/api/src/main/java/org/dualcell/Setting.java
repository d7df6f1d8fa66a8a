package org.dualcell;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.Projection;

/**
 * A typed key of a {@link Study}, with its default. A service is chosen by its id, which the
 * study's {@link #SERVICES} resolve, or is handed over with {@link Study#using}.
 *
 * @param <T> the type of the value
 */
public final class Setting<T> {
  /** Where the mesh is taken to be curved; by default, where its file shows it. */
  public static final Setting<ShapeMode> SHAPE =
      new Setting<>("geometry.shape", () -> ShapeMode.AUTO);

  /**
   * The true shapes of some parts, whatever {@link #SHAPE} says. A key is a boundary part, outer or
   * inner, or a boundary entry; failing that it is a region, and stands for its interfaces.
   */
  public static final Setting<Map<String, Projection>> EXACT_SHAPES =
      new Setting<>("geometry.exact", Map::of);

  /**
   * Makes a 2D mesh the section of a solid of revolution about the x axis (0) or the y axis (1).
   * Integrals, fluxes and wells then count the whole solid, and facets on the axis need no
   * condition.
   */
  public static final Setting<OptionalInt> AXIS =
      new Setting<>("geometry.axis", OptionalInt::empty);

  /** Makes the x of a line a radius. An end at 0 then needs no condition. */
  public static final Setting<Radial> RADIAL = new Setting<>("geometry.radial", () -> Radial.PLANE);

  /** The period over which the problem is followed; by default it is steady. */
  public static final Setting<Optional<Period>> TIME = new Setting<>("time", Optional::empty);

  /** The kind of control volume. */
  public static final Setting<Volumes> VOLUMES =
      new Setting<>("scheme.volumes", () -> Volumes.AUTO);

  /** The id of the upwind weight; {@code exponential} by default. */
  public static final Setting<String> UPWIND = new Setting<>("scheme.upwind", () -> "exponential");

  /** The paper's m, for the weights that have one; by default, the weight's own. */
  public static final Setting<OptionalDouble> UPWIND_WIDTH =
      new Setting<>("scheme.upwind-width", OptionalDouble::empty);

  /** Whether to use the conservative form of the paper's Remark 1, which needs div b = 0. */
  public static final Setting<Boolean> CONSERVATIVE = new Setting<>("scheme.form", () -> false);

  /** The id of the {@link LinearSolver}; {@code auto} by default. */
  public static final Setting<String> LINEAR_SOLVER = new Setting<>("solver.linear", () -> "auto");

  /** Where a nonlinear iteration starts on the first mesh; by default, from the boundary data. */
  public static final Setting<Optional<Field>> GUESS =
      new Setting<>("solver.guess", Optional::empty);

  /** How the weights are found. */
  public static final Setting<Estimator> ESTIMATOR =
      new Setting<>("estimator.method", () -> Estimator.QUADRATIC);

  /** When error bars are proved; by default, where that is cheap and sharp. */
  public static final Setting<Proof> PROOF = new Setting<>("estimator.proof", () -> Proof.AUTO);

  /** Whether to compute {@link Analysis#nonconformity()}; false by default. */
  public static final Setting<Boolean> DETAILS = new Setting<>("estimator.details", () -> false);

  /** Which number the tolerances are for; the value by default. */
  public static final Setting<TargetValue> TARGET =
      new Setting<>("adapt.target", () -> TargetValue.VALUE);

  /**
   * The degree of the improved solution and of the duals, from 2 to 8. The default, 0, leaves it to
   * the run.
   */
  public static final Setting<Integer> DEGREE = new Setting<>("estimator.degree", () -> 0);

  /** The id of the marking strategy; {@code doerfler} by default. */
  public static final Setting<String> MARKING = new Setting<>("adapt.marking", () -> "doerfler");

  /** Numbers, texts and booleans for the marking strategy. */
  public static final Setting<Map<String, Object>> OPTIONS =
      new Setting<>("adapt.options", Map::of);

  /** The id of the refiner. The default, {@code auto}, is Delaunay for Voronoi triangles. */
  public static final Setting<String> REFINER = new Setting<>("adapt.refiner", () -> "auto");

  /** Whether cells may switch from the simplified to the accurate model; false by default. */
  public static final Setting<Boolean> SWITCH_MODEL = new Setting<>("adapt.model", () -> false);

  /** The most levels; 60 by default. */
  public static final Setting<Integer> MAX_LEVELS = new Setting<>("adapt.max-levels", () -> 60);

  /** No refined mesh with more vertices is solved; 5,000,000 by default. */
  public static final Setting<Integer> MAX_VERTICES =
      new Setting<>("adapt.max-vertices", () -> 5_000_000);

  /** Where ids are looked up; by default, in the thread's context class loader. */
  public static final Setting<Services> SERVICES = new Setting<>("services", Services::load);

  /** The most threads at work, the caller's included. No result depends on it. */
  public static final Setting<Integer> THREADS =
      new Setting<>("threads", Runtime.getRuntime()::availableProcessors);

  /** Runs the helping threads; the common pool by default. A busy one only slows a run. */
  public static final Setting<Executor> EXECUTOR =
      new Setting<>("executor", ForkJoinPool::commonPool);

  /** Hears of progress, on the calling thread. */
  public static final Setting<Listener> LISTENER = new Setting<>("listener", () -> snapshot -> {});

  /** Polled often on the calling thread; true cancels the run, as does an interrupt. */
  public static final Setting<BooleanSupplier> CANCELLED =
      new Setting<>("cancelled", () -> () -> false);

  /** Reached through {@link Study#parameter}. */
  static final Setting<Map<String, Double>> PARAMETERS = new Setting<>("parameters", Map::of);

  private final String key;
  private final Supplier<T> standard;

  private Setting(String key, Supplier<T> standard) {
    this.key = key;
    this.standard = standard;
  }

  T standard() {
    return standard.get();
  }

  /** The setting's dotted key, as {@link InputException#subject()} gives it. */
  @Override
  public String toString() {
    return key;
  }
}
