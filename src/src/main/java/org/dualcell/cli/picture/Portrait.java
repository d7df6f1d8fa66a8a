package org.dualcell.cli.picture;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.Fluxes;
import org.dualcell.ImprovedSolution;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Snapshot;
import org.dualcell.Solution;

/**
 * One field at one time, as files and pictures show it. Each sample and each flux is found once.
 *
 * @param name {@code u}, unless the field has one
 * @param linear its finite volume solution, or another code's
 * @param improved that one's improvement on a finer mesh, whose first vertices are the level's
 */
public record Portrait(String name, Solution linear, Optional<Solution> improved) {

  /** The improved solution is sampled on at most so many cells. */
  private static final double MOST_PIECES = 150_000;

  /** Those of a level's own fields, of which the study's is the first. */
  public static List<Portrait> of(Snapshot snapshot) {
    List<Portrait> all = new ArrayList<>();
    unknowns(snapshot)
        .forEach((name, own) -> all.add(of(name, own.solution(), own.improved(), MOST_PIECES)));
    return all;
  }

  /** A level's own fields by name; {@code u} if its problem has none. */
  public static Map<String, Snapshot.Unknown> unknowns(Snapshot snapshot) {
    return snapshot.fields().isEmpty()
        ? Map.of(
            "u", new Snapshot.Unknown(snapshot.solution(), snapshot.improved(), snapshot.balance()))
        : snapshot.fields();
  }

  /** That of a field, with the improved solution on at most about so many cells. */
  public static Portrait of(
      String name, Solution linear, Optional<ImprovedSolution> improved, double pieces) {
    Mesh mesh = linear.mesh();
    int most = (int) Math.max(1, Math.pow(pieces / mesh.cellCount(), 1.0 / mesh.dimension()));
    return new Portrait(
        name,
        remembering(linear),
        improved.map(own -> remembering(sample(own, Math.min(most, own.degree() / 2 + 1)))));
  }

  /** With each edge cut into so many parts, if its coordinates allow that. */
  public static Solution sample(ImprovedSolution improved, int parts) {
    try {
      return improved.sampled(parts);
    } catch (InputException tooSmall) {
      return improved.sampled(1);
    }
  }

  private static Solution remembering(Solution solution) {
    List<Fluxes> found = new ArrayList<>();
    return solution.with(
        () -> {
          synchronized (found) {
            if (found.isEmpty()) {
              found.add(solution.fluxes().orElseThrow());
            }
            return found.get(0);
          }
        });
  }
}
