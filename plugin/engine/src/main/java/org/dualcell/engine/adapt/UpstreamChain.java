package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Condition;
import org.dualcell.Field;
import org.dualcell.InputException;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.engine.estimate.Responses;
import org.dualcell.engine.estimate.UpstreamEquation;
import org.dualcell.engine.geometry.CellMaps;
import org.dualcell.engine.physics.BoundProblem;
import org.dualcell.engine.physics.DataChecks;
import org.dualcell.engine.physics.Model;
import org.dualcell.engine.physics.NullSpaceCheck;
import org.dualcell.engine.physics.Parts;
import org.dualcell.engine.physics.UpstreamField;
import org.dualcell.engine.scheme.FaceFlows;
import org.dualcell.engine.scheme.Newton;
import org.dualcell.engine.scheme.Scheme;
import org.dualcell.spi.LinearSolver;
import org.jspecify.annotations.Nullable;

/** The equations that a study's problem reads, each after those that it reads in turn. */
final class UpstreamChain {
  private final List<Link> links = new ArrayList<>();
  private final Problem last;

  private static final class Link {
    final String name;
    final String subject;
    final Problem problem;
    UpstreamField field = new UpstreamField();
    @Nullable BoundProblem binding;

    /** Its solution on the current grid, or the one before carried there. */
    double @Nullable [] solution;

    Link(String name, String subject, Problem problem) {
      this.name = name;
      this.subject = subject;
      this.problem = problem;
    }
  }

  UpstreamChain(Problem problem) {
    last = problem;
    add(problem, "", "");
  }

  /** A problem that is named twice is solved once. */
  private void add(Problem problem, String path, String table) {
    for (Problem.Upstream upstream : problem.upstreams()) {
      String subject = table + "upstream." + upstream.name();
      add(upstream.problem(), path + upstream.name() + ".", subject + ".");
      if (links.stream().noneMatch(link -> link.problem.equals(upstream.problem()))) {
        links.add(new Link(path + upstream.name(), subject, upstream.problem()));
      }
    }
  }

  boolean isEmpty() {
    return links.isEmpty();
  }

  /** A study's own interfaces, and then those that only other equations have. */
  List<Parts.Inner> interfaces(Study own, Study whole) {
    List<Parts.Inner> all = new ArrayList<>(Parts.interfaces(own));
    for (Parts.Inner other : allInterfaces(whole)) {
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

  /** Each part along which the mesh is cut, once. */
  List<Parts.Inner> allInterfaces(Study study) {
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

  /** Resolves every equation on the first mesh, and returns the last. */
  BoundProblem bind(Study study, Mesh mesh, Consumer<String> warnings) {
    for (Link link : links) {
      Study own = Study.of(study.mesh(), link.problem).with(Setting.AXIS, study.get(Setting.AXIS));
      link.binding =
          UpstreamEquation.blame(
              link.subject,
              () ->
                  new BoundProblem(
                      own,
                      mesh,
                      interfaces(own, study),
                      fields(link.problem),
                      warning -> warnings.accept(link.subject + ": " + warning)));
    }
    return new BoundProblem(study, mesh, interfaces(study, study), fields(last), warnings);
  }

  private Map<String, UpstreamField> fields(Problem problem) {
    Map<String, UpstreamField> fields = new LinkedHashMap<>();
    for (Problem.Upstream upstream : problem.upstreams()) {
      links.stream()
          .filter(link -> link.problem.equals(upstream.problem()))
          .forEach(link -> fields.put(upstream.name(), link.field));
    }
    return fields;
  }

  Stream<BoundProblem> bindings() {
    return links.stream().map(link -> Objects.requireNonNull(link.binding));
  }

  private static boolean dependsOn(Problem problem, Problem other) {
    return problem.upstreams().stream()
        .anyMatch(
            upstream -> upstream.problem().equals(other) || dependsOn(upstream.problem(), other));
  }

  /**
   * Solves them all on a stage.
   *
   * @param discretise makes the scheme of a model
   * @param first whether this is the first mesh, on which the data are checked
   */
  List<UpstreamEquation> solve(
      LevelState stage,
      BoundProblem lastBinding,
      Function<Model, Scheme> discretise,
      Supplier<LinearSolver> solvers,
      boolean first) {
    List<UpstreamEquation> solved = new ArrayList<>();
    for (Link link : links) {
      solved.add(
          UpstreamEquation.blame(
              link.subject,
              () -> {
                Model model =
                    Objects.requireNonNull(link.binding)
                        .pose(
                            stage.grid(),
                            stage.maps(),
                            stage.facetOrigins(),
                            cell -> true,
                            stage::zone);
                if (first) {
                  new DataChecks(model, List.of()).checkLaws();
                  NullSpaceCheck.check(model);
                }
                Scheme scheme = discretise.apply(model);
                LinearSolver solver = solvers.get();
                double[] u = new Newton(scheme, solver).solveFromEither(link.solution);
                link.solution = u;
                link.field.show(model, u, CellMaps.NONE);
                link.field.carry(new FaceFlows(scheme, u));
                List<Integer> readers =
                    IntStream.rangeClosed(0, links.size())
                        .filter(
                            k ->
                                dependsOn(
                                    k < links.size() ? links.get(k).problem : last, link.problem))
                        .boxed()
                        .toList();
                boolean gradient =
                    Stream.concat(bindings(), Stream.of(lastBinding))
                        .anyMatch(binding -> binding.inputs.readsGradient(link.field));
                return new UpstreamEquation(
                    link.name, link.subject, scheme, solver, u, link.field, gradient, readers);
              }));
    }
    return solved;
  }

  /**
   * A slightly changed study on the grid of some models: those of this chain's equations, and then
   * the last.
   */
  Responses.Variant variant(Study study, Mesh first, List<Model> models) {
    UpstreamChain other = new UpstreamChain(study.problem());
    if (other.links.size() != links.size()) {
      throw new InputException(
          "sensitivity",
          "this change parts an upstream case that two equations share; change it for both alike");
    }
    for (int k = 0; k < links.size(); k++) {
      other.links.get(k).field = links.get(k).field;
    }
    BoundProblem own = other.bind(study, first, warning -> {});
    List<BoundProblem> all = Stream.concat(other.bindings(), Stream.of(own)).toList();
    return new Responses.Variant(
        IntStream.range(0, all.size())
            .<Supplier<Model>>mapToObj(k -> () -> all.get(k).poseLike(models.get(k)))
            .toList(),
        study.targets());
  }

  /** Drops the solutions, for a grid that is no refinement of theirs. */
  void forget() {
    links.forEach(link -> link.solution = null);
  }

  /** Carries the solutions to a refined grid. */
  void transfer(UnaryOperator<double[]> transfer) {
    links.forEach(
        link -> link.solution = link.solution == null ? null : transfer.apply(link.solution));
  }
}
