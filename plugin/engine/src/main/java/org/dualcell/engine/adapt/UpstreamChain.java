package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dualcell.Condition;
import org.dualcell.Field;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.engine.estimate.UpstreamEquation;
import org.dualcell.engine.problem.BoundProblem;
import org.dualcell.engine.problem.Parts;

/**
 * The equations that a study's problem reads, each after those that it reads in turn. An equation's
 * place in the chain is the number of its field.
 */
final class UpstreamChain {
  /**
   * One of them.
   *
   * @param name the names on the way to it, joined by dots
   * @param subject the dotted key of its table
   */
  record Link(String name, String subject, Problem problem) {}

  final List<Link> links = new ArrayList<>();
  private final Study study;

  UpstreamChain(Study study) {
    this.study = study;
    add(study.problem(), "", "");
  }

  /** A problem that is named twice is solved once. */
  private void add(Problem problem, String path, String table) {
    for (Problem.Upstream upstream : problem.upstreams()) {
      String subject = table + "upstream." + upstream.name();
      add(upstream.problem(), path + upstream.name() + ".", subject + ".");
      if (placeOf(upstream.problem()) < 0) {
        links.add(new Link(path + upstream.name(), subject, upstream.problem()));
      }
    }
  }

  private int placeOf(Problem problem) {
    return links.stream().map(Link::problem).toList().indexOf(problem);
  }

  /** Each part along which the mesh is cut, once. */
  List<Parts.Inner> interfaces() {
    Map<String, Parts.Inner> all = new LinkedHashMap<>();
    for (Link link : links) {
      for (Problem.Interface entry : link.problem.interfaces()) {
        all.putIfAbsent(
            entry.part(), new Parts.Inner(entry, link.subject + ".interface." + entry.part()));
      }
    }
    Parts.interfaces(study).forEach(inner -> all.putIfAbsent(inner.entry().part(), inner));
    return List.copyOf(all.values());
  }

  /**
   * One equation's own interfaces, and then those that only others have, across which its solution
   * is continuous.
   */
  private List<Parts.Inner> interfaces(Study own) {
    List<Parts.Inner> all = new ArrayList<>(Parts.interfaces(own));
    for (Parts.Inner other : interfaces()) {
      if (all.stream().noneMatch(known -> known.entry().part().equals(other.entry().part()))) {
        all.add(
            new Parts.Inner(
                new Problem.Interface(
                    other.entry().part(), List.of(), new Condition.Sheet(Field.constant(0))),
                other.subject()));
      }
    }
    return all;
  }

  /** Resolves every equation on the first mesh, and lastly the study's own. */
  List<BoundProblem> bind(Mesh mesh, Consumer<String> warnings) {
    List<BoundProblem> bound = new ArrayList<>();
    for (Link link : links) {
      Study own = studyOf(link);
      bound.add(
          UpstreamEquation.blame(
              link.subject,
              () -> bind(own, mesh, warning -> warnings.accept(link.subject + ": " + warning))));
    }
    bound.add(bind(study, mesh, warnings));
    return bound;
  }

  private Study studyOf(Link link) {
    Study own = Study.of(study.mesh(), link.problem).with(Setting.AXIS, study.get(Setting.AXIS));
    for (Map.Entry<String, Double> parameter : study.parameters().entrySet()) {
      own = own.parameter(parameter.getKey(), parameter.getValue());
    }
    return own;
  }

  private BoundProblem bind(Study own, Mesh mesh, Consumer<String> warnings) {
    Map<String, Integer> fields = new LinkedHashMap<>();
    own.problem()
        .upstreams()
        .forEach(upstream -> fields.put(upstream.name(), placeOf(upstream.problem())));
    return new BoundProblem(own, mesh, interfaces(own), fields, warnings);
  }

  /**
   * The places of the equations that depend on one, nearest first; the study's own is the chain's
   * length.
   */
  List<Integer> readers(int field) {
    return IntStream.rangeClosed(0, links.size())
        .filter(
            k ->
                dependsOn(
                    k < links.size() ? links.get(k).problem : study.problem(),
                    links.get(field).problem))
        .boxed()
        .toList();
  }

  private static boolean dependsOn(Problem problem, Problem other) {
    return problem.upstreams().stream()
        .anyMatch(
            upstream -> upstream.problem().equals(other) || dependsOn(upstream.problem(), other));
  }
}
