package org.dualcell;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The figures of one pass through the loop. It holds no mesh, so it is cheap to keep.
 *
 * @param index from 0
 * @param vertices the mesh's vertex count
 * @param cells its cell count
 * @param volumes the control volumes used, never {@link Volumes#AUTO}
 * @param min the least value of u_T
 * @param max the greatest
 * @param accurateCells the cells that use the equation and not the simplified model
 * @param goals an estimate per goal, in the study's order
 * @param phases seconds spent in {@code mark}, {@code refine} (both to make this level's mesh),
 *     {@code volumes}, {@code solve}, {@code dual} and {@code estimate}, in that order
 * @param degree that of the improved solution and of the duals
 * @param unknowns those of the improved solution, over all fields; 0 if they are not known
 * @param steps its steps in time; 0 in a steady study
 */
public record Level(
    int index,
    int vertices,
    int cells,
    Volumes volumes,
    double min,
    double max,
    int accurateCells,
    List<Estimate> goals,
    Map<String, Double> phases,
    int degree,
    long unknowns,
    int steps) {
  /** A steady level. */
  public Level(
      int index,
      int vertices,
      int cells,
      Volumes volumes,
      double min,
      double max,
      int accurateCells,
      List<Estimate> goals,
      Map<String, Double> phases,
      int degree) {
    this(index, vertices, cells, volumes, min, max, accurateCells, goals, phases, degree, 0, 0);
  }

  /** A level with quadratic weights. */
  public Level(
      int index,
      int vertices,
      int cells,
      Volumes volumes,
      double min,
      double max,
      int accurateCells,
      List<Estimate> goals,
      Map<String, Double> phases) {
    this(index, vertices, cells, volumes, min, max, accurateCells, goals, phases, 2);
  }

  /** Copies the collections. */
  public Level {
    goals = List.copyOf(goals);
    phases = Collections.unmodifiableMap(new LinkedHashMap<>(phases));
  }

  /** The time of all phases. */
  public double seconds() {
    return phases.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  /** Whether every goal is within its tolerance. */
  public boolean converged() {
    return goals.stream().allMatch(Estimate::converged);
  }
}
