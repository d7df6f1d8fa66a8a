package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.dualcell.Condition;
import org.dualcell.Field;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.engine.problem.BoundProblem;
import org.dualcell.engine.problem.Carrier;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Parts;

/** Resolves a study's equations on the one mesh that they share. */
final class Binder {
  private final Study study;
  private final List<EquationGraph.Node> nodes;

  Binder(Study study, List<EquationGraph.Node> nodes) {
    this.study = study;
    this.nodes = nodes;
  }

  /** Each part along which the mesh is cut, once. */
  List<Parts.Inner> interfaces() {
    Map<String, Parts.Inner> all = new LinkedHashMap<>();
    for (EquationGraph.Node node : nodes) {
      String prefix = node.subject().isEmpty() ? "" : node.subject() + ".";
      for (Problem.Interface entry : node.problem().interfaces()) {
        all.putIfAbsent(entry.part(), new Parts.Inner(entry, prefix + "interface." + entry.part()));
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
    List<Parts.Inner> all = new ArrayList<>(Parts.interfaces(Study.of(own.mesh(), own.problem())));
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

  /** Every equation, on the first mesh. */
  List<BoundProblem> bind(Mesh mesh, Consumer<String> warnings) {
    return nodes.stream()
        .map(
            node ->
                node.blame(
                    () -> bind(node, mesh, warning -> warnings.accept(node.located(warning)))))
        .toList();
  }

  private BoundProblem bind(EquationGraph.Node node, Mesh mesh, Consumer<String> warnings) {
    Study own = node.problem() == study.problem() ? study : studyOf(node);
    return new BoundProblem(
        own, mesh, interfaces(own), node.scope(), Carrier.of(nodes, node, warnings), warnings);
  }

  private Study studyOf(EquationGraph.Node node) {
    Study own =
        Study.of(study.mesh(), node.problem())
            .with(Setting.AXIS, study.get(Setting.AXIS))
            .with(Setting.RADIAL, study.get(Setting.RADIAL));
    own = node.upstream() ? own : own.with(Setting.TIME, study.get(Setting.TIME));
    for (Map.Entry<String, Double> parameter : study.parameters().entrySet()) {
      own = own.parameter(parameter.getKey(), parameter.getValue());
    }
    for (Study.Target target : node.upstream() ? List.<Study.Target>of() : study.targets()) {
      own = own.goal(target.name(), target.goal(), target.tolerance());
    }
    return own;
  }
}
