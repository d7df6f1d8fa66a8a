package org.dualcell;

import java.util.List;
import java.util.Map;

/**
 * An adaptive run, for one thread at a time. Call {@link #complete()}, or take the steps yourself:
 *
 * <pre>{@code
 * while (!run.estimate(run.solve()).level().converged()) {
 *   run.refine(run.mark());
 * }
 * }</pre>
 *
 * <p>A step throws {@link InputException} for data that cannot be used, {@link SolverException} if
 * an iteration fails, {@link ProviderException} for a faulty provider, and {@link
 * java.util.concurrent.CancellationException} when cancelled.
 */
public interface Run {
  /** The current mesh. */
  Mesh mesh();

  /** Solves the finite volume scheme on the current mesh. */
  Solution solve();

  /**
   * Estimates the goals' errors for any function on the current mesh. It need not satisfy the
   * scheme or the boundary conditions.
   */
  Snapshot estimate(Solution solution);

  /**
   * Judges another code's solution on the current mesh. Each estimate's value is that solution's,
   * and the tolerance is for it, whatever the study's target.
   *
   * @param middles none if it is linear. If it is quadratic, by cell its values in the middle of
   *     the edges between the corners 01, 02, 12, 03, 13 and 23, as far as the cell has those.
   */
  default Snapshot judge(Solution atVertices, double[] middles) {
    throw new InputException("this solver cannot judge another code's solution; choose another");
  }

  /**
   * Solves, and takes the goals from the improved solution with no estimate of their errors. That
   * is quicker, and as long as the mesh stays it is a smooth function of the data.
   *
   * @return by goal its value, or that at each of its times, places or probes; NaN for a time that
   *     is not reached
   */
  default List<double[]> measure() {
    throw new InputException("this solver gives no values without an estimate; choose another");
  }

  /**
   * A new run that starts with this one's mesh, degree and steps, and shares its threads. Its study
   * may have other goals and other numbers, but the same equations, parts, shape and places of
   * jumps. If the vertices of its first mesh lie elsewhere, the current mesh moves along. If that
   * mesh has other cells, the run starts as any does.
   */
  default Run continued(Study other) {
    throw new InputException("this solver cannot hand its mesh on; choose another");
  }

  /** Asks the marking strategy about the last estimate on the current mesh. */
  Marks mark();

  /**
   * To first order, how each goal's corrected value would change if the study were each of these.
   * They must differ from it only slightly, and only in numbers: in no part, shape or place of a
   * jump. It takes the last estimate's duals, and no solve.
   *
   * @return for each study the change of each goal, which is NaN if its data cannot be used
   * @throws IllegalStateException if the current mesh has no estimate
   * @throws InputException if one has another mesh, or other kinds of goal
   */
  default List<double[]> responses(List<Study> variants) {
    throw new InputException(
        "sensitivity", "this solver gives no sensitivities; choose another, or ask for none");
  }

  /**
   * By goal, the derivative of its corrected value by each of the study's {@linkplain
   * Study#parameter parameters}. They come from {@link #responses}, so no parameter may move a
   * jump.
   *
   * @throws IllegalStateException if the current mesh has no estimate
   */
  default List<Map<String, Double>> sensitivities() {
    throw new InputException(
        "sensitivity", "this solver gives no sensitivities; choose another, or ask for none");
  }

  /**
   * The current mesh, with fields from which {@link #resume} can go on. A VTU file keeps all of it.
   * A listener may call this.
   */
  default MeshFile checkpoint() {
    throw new InputException("this solver cannot save a run; choose another");
  }

  /**
   * Before any other step, moves to a checkpoint of a study on the same mesh. Parts, shape and data
   * stay those of this study.
   *
   * @throws InputException if it is of another mesh
   */
  default void resume(MeshFile checkpoint) {
    throw new InputException("this solver cannot resume a run; choose another");
  }

  /**
   * Switches models and refines as marked, and makes the result the current mesh. The degree
   * follows the last estimate, whoever has made the marks.
   */
  Refinement refine(Marks marks);

  /**
   * Solves, estimates and refines until every tolerance is met or a limit is reached. A solver's
   * failure, cancellation and lack of memory end it with a status, and keep the last finished
   * level.
   */
  Result complete();
}
