package org.dualcell.engine.adapt;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Proof;
import org.dualcell.ProviderException;
import org.dualcell.Refinement;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.SolverException;
import org.dualcell.Study;
import org.dualcell.Volumes;
import org.dualcell.engine.linalg.AutoSolver;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.marking.Strategies;
import org.dualcell.engine.refine.Bisection;
import org.dualcell.engine.shape.Point;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.MarkingRequest;
import org.dualcell.spi.MarkingStrategy;
import org.dualcell.spi.RefinementRequest;
import org.dualcell.spi.Refiner;
import org.dualcell.spi.Service;
import org.dualcell.spi.UpwindWeight;
import org.jspecify.annotations.Nullable;

/**
 * The services of one run, behind guards that name a provider when it throws or breaks its
 * contract.
 */
final class Providers {
  static final String DELAUNAY = "delaunay";

  final UpwindWeight weight;
  private final Study study;
  private final Services services;
  private final Journal journal;
  private final LinearSolver solver;
  private final MarkingStrategy marking;
  private @Nullable Refiner refiner;

  /** Whether the refiner is left to the solver. */
  private final boolean automatic;

  private boolean stretched;

  Providers(Study study, Journal journal) {
    this.journal = journal;
    this.study = study;
    services = study.get(Setting.SERVICES);
    UpwindWeight chosen = choose(UpwindWeight.class, Setting.UPWIND);
    OptionalDouble width = study.get(Setting.UPWIND_WIDTH);
    weight = guarded(width.isPresent() ? chosen.withWidth(width.getAsDouble()) : chosen);
    solver = choose(LinearSolver.class, Setting.LINEAR_SOLVER);
    marking = choose(MarkingStrategy.class, Setting.MARKING);
    automatic =
        study.provided(Refiner.class).isEmpty() && study.get(Setting.REFINER).equals("auto");
    if (!automatic) {
      refiner = choose(Refiner.class, Setting.REFINER);
      if (!refiner.supports(study.mesh().dimension())) {
        throw new InputException(
            Setting.REFINER.toString(),
            "the refiner '"
                + refiner.id()
                + "' cannot refine a "
                + study.mesh().dimension()
                + "D mesh; choose bisection or auto");
      }
    }
  }

  private <S extends Service> S choose(Class<S> service, Setting<String> id) {
    try {
      return study.provided(service).orElseGet(() -> services.find(service, study.get(id)));
    } catch (InputException unknown) {
      throw new InputException(id.toString(), String.valueOf(unknown.getMessage()));
    }
  }

  private static UpwindWeight guarded(UpwindWeight weight) {
    return peclet -> {
      double value;
      try {
        value = weight.weight(peclet);
      } catch (RuntimeException | LinkageError thrown) {
        throw new ProviderException(weight, "threw " + thrown, thrown);
      }
      if (!(value >= 0 && value <= 1)) {
        throw new ProviderException(
            weight, "gave r(" + peclet + ") = " + value + "; a weight lies between 0 and 1", null);
      }
      return value;
    };
  }

  /** Calls a provider. The exceptions that its contract allows pass, and any other names it. */
  private static <T> T call(Service provider, Supplier<@Nullable T> call) {
    T reply;
    try {
      reply = call.get();
    } catch (InputException refusal) {
      throw refusal.subject().isEmpty()
          ? new ProviderException(provider, "failed: " + refusal.getMessage(), refusal)
          : refusal;
    } catch (SolverException | CancellationException | ProviderException expected) {
      throw expected;
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError thrown) {
      throw new ProviderException(provider, "threw " + thrown, thrown);
    }
    if (reply == null) {
      throw new ProviderException(provider, "returned null", null);
    }
    return reply;
  }

  /**
   * The linear solver for one level. It offers each system the one before, unless that is quadratic
   * and symmetric: those take much memory, and are quick to prepare.
   */
  LinearSolver solver() {
    AtomicReference<Optional<LinearSolver.Prepared>> earlier =
        new AtomicReference<>(Optional.empty());
    return system -> {
      Optional<LinearSolver.Prepared> offered = earlier.getAndSet(Optional.empty());
      LinearSolver.Prepared prepared =
          call(
              solver,
              () ->
                  solver.prepare(
                      new LinearSystem(
                          system.rowStart(),
                          system.columns(),
                          system.values(),
                          system.symmetric(),
                          system.vertices(),
                          Objects.requireNonNull(offered),
                          system.tasks(),
                          system.degree())));
      if (!system.symmetric() || system.vertices() == system.rowStart().length - 1) {
        earlier.set(Optional.of(prepared));
      }
      return (rightHandSide, x, tolerance) -> {
        call(
            solver,
            () -> {
              prepared.solve(rightHandSide, x, tolerance);
              return x;
            });
        if (!Double.isFinite(Vectors.sum(x))) {
          throw new SolverException(
              "the linear solver '" + solver.id() + "' gave a solution that is not finite");
        }
      };
    };
  }

  /** Whether the linear solver is the default one. */
  boolean solvesByDefault() {
    return solver instanceof AutoSolver;
  }

  Marks mark(MarkingRequest request) {
    Marks marks = call(marking, () -> marking.mark(request));
    call(marking, () -> marks.pieces(request.mesh()));
    call(marking, () -> marks.grading(request.mesh()));
    return marks;
  }

  /** Whether the marking is the default one, which follows all advice. */
  boolean followsAdvice() {
    return marking instanceof Strategies.Doerfler && study.get(Setting.OPTIONS).isEmpty();
  }

  /** Whether marks with directions would be followed, and break no promise that was asked for. */
  boolean mayStretch() {
    return study.mesh().dimension() > 1
        && study.get(Setting.VOLUMES) != Volumes.VORONOI
        && study.get(Setting.PROOF) != Proof.REQUIRED
        && (automatic || (refiner != null && refiner.stretches()));
  }

  /** Whether any have been. */
  boolean hasStretched() {
    return stretched;
  }

  /** Whether some marks make thin cells. */
  boolean stretches(Marks marks, Mesh mesh) {
    return (marks.metric().isPresent() && mayStretch()) || !marks.layers(mesh).isEmpty();
  }

  /** Takes note that some do. No later mesh is made Delaunay, which would undo that. */
  void stretch() {
    stretched = true;
    refiner = automatic ? new Bisection() : refiner;
  }

  /** Whether the solver's own remesher is to follow some marks' metric. */
  boolean remeshes(Marks marks) {
    return marks.metric().isPresent() && mayStretch() && automatic;
  }

  String markingId() {
    return marking.id();
  }

  /** The refiner; if none was chosen, the first call settles it by the volumes in use. */
  private Refiner refiner(Volumes volumes) {
    if (refiner == null) {
      refiner = delaunay(volumes).orElseGet(Bisection::new);
      if (refiner instanceof Bisection
          && volumes == Volumes.VORONOI
          && study.mesh().dimension() == 2) {
        journal.warn(
            "refiner",
            "the Delaunay refiner was not found, so meshes are refined by bisection, which needs"
                + " more vertices and may end the Voronoi scheme; add dualcell-adapters, or choose"
                + " the refiner bisection");
      }
    }
    return refiner;
  }

  /** The Delaunay refiner, if there is one and it suits the volumes. */
  Optional<Refiner> delaunay(Volumes volumes) {
    return volumes == Volumes.VORONOI
            && study.mesh().dimension() == 2
            && services.all(Refiner.class).stream().anyMatch(found -> found.id().equals(DELAUNAY))
        ? Optional.of(services.find(Refiner.class, DELAUNAY))
        : Optional.empty();
  }

  boolean keepsDelaunay(Volumes volumes) {
    return refiner(volumes).id().equals(DELAUNAY);
  }

  Refinement refine(RefinementRequest request, Volumes volumes) {
    Refiner chosen = refiner(volumes);
    Refinement refinement = call(chosen, () -> chosen.refine(request));
    if (refinement.parent() != request.mesh()) {
      throw new ProviderException(chosen, "returned the refinement of another mesh", null);
    }
    return refinement;
  }

  /** Refuses a refinement in which some cell reaches from its parent's zone into another. */
  void checkZones(Refinement refinement, int[] zones, Volumes volumes) {
    Refiner chosen = refiner(volumes);
    Mesh mesh = refinement.mesh();
    for (int cell = 0;
        !(chosen instanceof Bisection) && !keepsDelaunay(volumes) && cell < mesh.cellCount();
        cell++) {
      int own = cell;
      int holder =
          refinement
              .parent()
              .locate(
                  Point.centroid(
                          IntStream.rangeClosed(0, mesh.dimension())
                              .mapToObj(corner -> Point.of(mesh, mesh.vertex(own, corner)))
                              .toList())
                      .toArray(mesh.dimension()));
      if (holder >= 0 && zones[holder] != zones[refinement.cellParent(cell)]) {
        throw new ProviderException(
            chosen,
            "did not keep the sides between the request's zones, across which data jump",
            null);
      }
    }
  }
}
