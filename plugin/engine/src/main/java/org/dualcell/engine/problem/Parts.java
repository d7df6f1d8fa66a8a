package org.dualcell.engine.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.dualcell.Condition;
import org.dualcell.Field;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Part;
import org.dualcell.Problem;
import org.dualcell.Quantity;
import org.dualcell.Spelling;
import org.dualcell.Study;

/** Finds a mesh's parts by the name or tag that a user gives. */
public final class Parts {
  private Parts() {}

  /** The tags of the regions with this name, or else with this tag. */
  public static List<Integer> region(Mesh mesh, String label, String subject) {
    return find(mesh.regions(), "region", label, List.of(), subject);
  }

  /** The same for an inner part. */
  public static List<Integer> inner(Mesh mesh, String label, String subject) {
    return find(mesh.boundaries(), "inner part", label, List.of(), subject);
  }

  /** An interface entry, with the setting that asks for it. */
  public record Inner(Problem.Interface entry, String subject) {}

  /** A study's interfaces, and then the sections through which only a goal takes a flux. */
  public static List<Inner> interfaces(Study study) {
    List<Inner> all = new ArrayList<>();
    study
        .problem()
        .interfaces()
        .forEach(entry -> all.add(new Inner(entry, "interface." + entry.part())));
    for (Study.Target target : study.targets()) {
      for (Quantity quantity : target.goal().quantities()) {
        if (quantity.plain() instanceof Quantity.Crossing crossing
            && all.stream().noneMatch(known -> known.entry.part().equals(crossing.part()))) {
          all.add(
              new Inner(
                  new Problem.Interface(
                      crossing.part(), List.of(), new Condition.Sheet(Field.constant(0))),
                  "goal." + target.name() + ".interface"));
        }
      }
    }
    return all;
  }

  /** Likewise for a kind of part; {@code others} are further names that a message may suggest. */
  static List<Integer> find(
      List<Part> parts, String kind, String label, List<String> others, String subject) {
    String spelt = Spelling.among(label, parts.stream().map(Part::name).toList());
    List<Integer> named =
        parts.stream().filter(part -> part.name().equals(spelt)).map(Part::tag).toList();
    List<Integer> found =
        named.isEmpty()
            ? parts.stream().map(Part::tag).filter(tag -> tag.toString().equals(label)).toList()
            : named;
    if (found.isEmpty()) {
      throw new InputException(
          subject,
          Spelling.unknown(
              kind,
              label,
              Stream.concat(parts.stream().map(Part::label), others.stream()).distinct().toList()));
    }
    return found;
  }

  /** Whether two short lists of tags have one in common. */
  public static boolean meet(List<Integer> tags, List<Integer> others) {
    for (int k = 0; k < tags.size(); k++) {
      if (others.contains(tags.get(k))) {
        return true;
      }
    }
    return false;
  }
}
