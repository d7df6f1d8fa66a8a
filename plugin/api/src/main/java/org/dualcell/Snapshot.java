package org.dualcell;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * One level with its fields.
 *
 * @param level the figures
 * @param solution u_T and its mesh
 * @param analyses the weights and indicators of each goal, in the study's order
 * @param accurate the cells that use the equation and not the simplified model
 * @param balance what enters and leaves
 * @param improved u+, if the target is the {@linkplain TargetValue#CORRECTED corrected value}
 * @param upstream the finite volume solution of each upstream equation, named as in {@link
 *     Estimate#shares()}
 * @param fields each of the problem's {@linkplain Problem#field fields}, its own first; none if it
 *     has no name
 * @param history empty in a steady study. In time, the solutions above are those at the end.
 * @param conditions by field, and for a problem without a name under {@code u}: for each boundary
 *     facet of the mesh, the part that its boundary or interface entry names; empty on the axis
 */
public record Snapshot(
    Level level,
    Solution solution,
    List<Analysis> analyses,
    IntPredicate accurate,
    Balance balance,
    Optional<ImprovedSolution> improved,
    Map<String, Solution> upstream,
    Map<String, Unknown> fields,
    Optional<History> history,
    Map<String, List<String>> conditions) {

  /** A level that does not tell its conditions. */
  public Snapshot(
      Level level,
      Solution solution,
      List<Analysis> analyses,
      IntPredicate accurate,
      Balance balance,
      Optional<ImprovedSolution> improved,
      Map<String, Solution> upstream,
      Map<String, Unknown> fields,
      Optional<History> history) {
    this(
        level, solution, analyses, accurate, balance, improved, upstream, fields, history,
        Map.of());
  }

  /** A steady level. */
  public Snapshot(
      Level level,
      Solution solution,
      List<Analysis> analyses,
      IntPredicate accurate,
      Balance balance,
      Optional<ImprovedSolution> improved,
      Map<String, Solution> upstream,
      Map<String, Unknown> fields) {
    this(
        level, solution, analyses, accurate, balance, improved, upstream, fields, Optional.empty());
  }

  /** One field, with the members of a snapshot that bear those names. */
  public record Unknown(Solution solution, Optional<ImprovedSolution> improved, Balance balance) {}

  /** A level without named fields. */
  public Snapshot(
      Level level,
      Solution solution,
      List<Analysis> analyses,
      IntPredicate accurate,
      Balance balance,
      Optional<ImprovedSolution> improved,
      Map<String, Solution> upstream) {
    this(level, solution, analyses, accurate, balance, improved, upstream, Map.of());
  }

  /** A level without its improved solution. */
  public Snapshot(
      Level level,
      Solution solution,
      List<Analysis> analyses,
      IntPredicate accurate,
      Balance balance) {
    this(level, solution, analyses, accurate, balance, Optional.empty(), Map.of());
  }

  /** Copies the collections. */
  public Snapshot {
    analyses = List.copyOf(analyses);
    upstream = Collections.unmodifiableMap(new LinkedHashMap<>(upstream));
    fields = Collections.unmodifiableMap(new LinkedHashMap<>(fields));
    conditions = Collections.unmodifiableMap(new LinkedHashMap<>(conditions));
  }

  /** The level's mesh. */
  public Mesh mesh() {
    return solution.mesh();
  }
}
