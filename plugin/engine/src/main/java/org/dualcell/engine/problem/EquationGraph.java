package org.dualcell.engine.problem;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Equation;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Problem;
import org.dualcell.Quantity;
import org.dualcell.Setting;
import org.dualcell.SolverException;
import org.dualcell.Spelling;
import org.dualcell.Start;
import org.dualcell.Study;

/**
 * A study's equations, and which of them reads which field. Those that read each other form a
 * group, and each group comes after all that it reads: a chain is the case in which no group has
 * two. An equation's place is the number of its field.
 */
public final class EquationGraph {
  /**
   * One equation.
   *
   * @param name that of its field; for an upstream one, the names on the way to it, joined by dots
   * @param subject the dotted key of its table; empty for the study's only unknown
   * @param upstream whether it is not among the study's own fields
   * @param scope the places of the fields that its functions may name
   */
  public record Node(
      String name, String subject, Problem problem, boolean upstream, Map<String, Integer> scope) {
    /** The place of a field. */
    int placeOf(String field, String key) {
      Integer place = scope.get(field);
      if (place == null) {
        throw new InputException(
            key, Spelling.unknown("field or upstream problem", field, scope.keySet()));
      }
      return place;
    }

    /** A warning that names it. */
    public String located(String warning) {
      return subject.isEmpty() ? warning : subject + ": " + warning;
    }

    /** Does some work on it, and says of any fault that it lies here. */
    public <T> T blame(Supplier<T> work) {
      try {
        return work.get();
      } catch (InputException fault) {
        if (subject.isEmpty() || fault.subject().matches("(?s)(goal|field|upstream|scheme)\\..*")) {
          throw fault;
        }
        InputException located =
            new InputException(subject + "." + fault.subject(), String.valueOf(fault.getMessage()));
        located.initCause(fault);
        throw located;
      } catch (SolverException failure) {
        if (subject.isEmpty()) {
          throw failure;
        }
        SolverException located =
            new SolverException("in " + subject + ", " + failure.getMessage());
        located.initCause(failure);
        throw located;
      }
    }
  }

  /** The equations from one place up to before another, which are solved together. */
  public record Group(EquationGraph graph, int from, int to) {
    /** Their number. */
    public int size() {
      return to - from;
    }

    /** Whether any reads a field of the group; else it is one equation by itself. */
    public boolean coupled() {
      return size() > 1 || graph.reads(from, from);
    }

    /** As {@link Node#blame}, for a member from 0. */
    public <T> T blame(int member, Supplier<T> work) {
      return graph.nodes.get(from + member).blame(work);
    }

    /** Something of each member, by its number from 0, with its faults blamed on it. */
    public <T> List<T> map(IntFunction<T> work) {
      return IntStream.range(0, size())
          .mapToObj(member -> blame(member, () -> work.apply(member)))
          .toList();
    }

    /** Work on each member, likewise. */
    public void forEach(IntConsumer work) {
      map(
          member -> {
            work.accept(member);
            return member;
          });
    }

    /** Whether its fields end their period as they begin it. */
    public boolean periodic() {
      return graph.nodes.subList(from, to).stream()
          .anyMatch(node -> node.problem.start() == Start.PERIODIC);
    }

    /** Their fields, for a message. */
    public String names() {
      return graph.nodes.subList(from, to).stream()
          .map(Node::name)
          .collect(Collectors.joining(", "));
    }
  }

  /** In their order. */
  public final List<Node> nodes;

  public final List<Group> groups = new ArrayList<>();

  /** The place of the study's own unknown. */
  public final int main;

  /**
   * By equation, the fields on which its Lagrangian depends directly, or through another's flux.
   */
  private final List<BitSet> reads;

  private final BitSet gradients = new BitSet();

  /** By place, the number of the equation as the study states them. */
  private final List<Integer> order = new ArrayList<>();

  /**
   * Orders a study's equations.
   *
   * @throws InputException if a name is unknown, or fluxes are defined by each other
   */
  public EquationGraph(Study study) {
    List<Node> stated = new ArrayList<>();
    int own = add(study.problem(), "", "", stated, new IdentityHashMap<>());
    List<BitSet> direct = reads(stated, own, study);
    // In time, the study's own fields take each step together.
    if (study.get(Setting.TIME).isPresent()) {
      direct.subList(own, stated.size()).forEach(read -> read.set(own, stated.size()));
    }
    List<BitSet> needs = closure(direct);
    while (order.size() < stated.size()) {
      List<Integer> group = nextGroup(needs, order);
      groups.add(new Group(this, order.size(), order.size() + group.size()));
      order.addAll(group);
    }
    nodes = order.stream().map(stated::get).map(node -> renumbered(node, order)).toList();
    main = order.indexOf(own);
    gradients.clear();
    reads = reads(nodes, main, study);
    requireExplicitFluxes();
  }

  /**
   * Adds a problem's equations after those upstream of them; a problem that is named twice, once.
   */
  private static int add(
      Problem problem, String path, String table, List<Node> nodes, Map<Problem, Integer> known) {
    List<Problem.NamedField> members =
        Stream.concat(
                Stream.of(new Problem.NamedField(problem.name().orElse(""), problem)),
                problem.fields().stream())
            .toList();
    String prefix = path.isEmpty() ? "" : path + ".";
    Map<String, Integer> scope = new LinkedHashMap<>();
    for (Problem.Upstream upstream :
        members.stream().flatMap(member -> member.problem().upstreams().stream()).toList()) {
      if (!known.containsKey(upstream.problem())) {
        known.put(
            upstream.problem(),
            add(
                upstream.problem(),
                prefix + upstream.name(),
                joined(table, "upstream." + upstream.name()),
                nodes,
                known));
      }
      name(scope, upstream.name(), known.getOrDefault(upstream.problem(), -1));
    }
    int first = nodes.size();
    for (Problem.NamedField member : members) {
      boolean named = !member.name().isEmpty();
      if (named) {
        name(scope, member.name(), nodes.size());
      }
      nodes.add(
          new Node(
              nodes.size() == first && !path.isEmpty() ? path : prefix + member.name(),
              named ? joined(table, "field." + member.name()) : table,
              member.problem(),
              !path.isEmpty(),
              scope));
    }
    return first;
  }

  private static void name(Map<String, Integer> scope, String name, int place) {
    if (scope.computeIfAbsent(name, unused -> place) != place) {
      throw new InputException("upstream." + name, "'" + name + "' names two problems; rename one");
    }
  }

  private static String joined(String table, String key) {
    return table.isEmpty() ? key : table + "." + key;
  }

  private static Node renumbered(Node node, List<Integer> order) {
    Map<String, Integer> scope = new LinkedHashMap<>();
    node.scope.forEach((name, place) -> scope.put(name, order.indexOf(place)));
    return new Node(node.name, node.subject, node.problem, node.upstream, scope);
  }

  /** A flux brings along all that its own equation reads. */
  private List<BitSet> reads(List<Node> all, int own, Study study) {
    List<BitSet> direct = new ArrayList<>();
    List<BitSet> fluxes = new ArrayList<>();
    for (Node node : all) {
      int place = direct.size();
      direct.add(new BitSet());
      fluxes.add(new BitSet());
      Stream<Input> ofGoals =
          study.targets().stream()
              .flatMap(
                  target ->
                      target.goal().quantities().stream()
                          .filter(
                              quantity -> placeOf(quantity, target, all.get(own), own) == place))
              .flatMap(Contents::inputs);
      for (Input input : Stream.concat(Contents.inputs(node.problem), ofGoals).toList()) {
        // A name that is unknown is refused where it is bound, with its key.
        if (input instanceof Input.Upstream value && node.scope.containsKey(value.name())) {
          direct.get(place).set(node.placeOf(value.name(), ""));
          gradients.set(
              node.placeOf(value.name(), ""),
              value.axis() >= 0 || readsGradient(node.placeOf(value.name(), "")));
        } else if (input instanceof Input.UpstreamFlux flux
            && node.scope.containsKey(flux.name())) {
          fluxes.get(place).set(node.placeOf(flux.name(), ""));
        }
      }
      node.problem
          .carrier()
          .ifPresent(
              name ->
                  fluxes.get(place).set(node.blame(() -> node.placeOf(name, "equation.carrier"))));
      gradients.or(fluxes.get(place));
    }
    return closure(fluxes).stream()
        .map(
            through -> {
              BitSet read = new BitSet();
              through.stream()
                  .forEach(
                      place -> {
                        read.or(direct.get(place));
                        read.or(fluxes.get(place));
                      });
              return read;
            })
        .toList();
  }

  /** What each reaches in any number of steps, itself included. */
  private static List<BitSet> closure(List<BitSet> edges) {
    List<BitSet> reach = edges.stream().map(own -> (BitSet) own.clone()).toList();
    for (int via = 0; via < reach.size(); via++) {
      reach.get(via).set(via);
      for (BitSet from : reach) {
        if (from.get(via)) {
          from.or(reach.get(via));
        }
      }
    }
    return reach;
  }

  /** That of the first equation that needs only placed ones, and those that need it in turn. */
  private static List<Integer> nextGroup(List<BitSet> needs, List<Integer> placed) {
    return IntStream.range(0, needs.size())
        .filter(first -> !placed.contains(first))
        .filter(
            first ->
                needs.get(first).stream()
                    .allMatch(other -> placed.contains(other) || needs.get(other).get(first)))
        .limit(1)
        .flatMap(first -> needs.get(first).stream().filter(other -> !placed.contains(other)))
        .boxed()
        .toList();
  }

  private void requireExplicitFluxes() {
    List<BitSet> inFlux = new ArrayList<>();
    for (Node node : nodes) {
      BitSet read = new BitSet();
      Stream.concat(
              Contents.equations(node.problem)
                  .flatMap(
                      equation ->
                          Stream.of(
                                  Equation.Term.DIFFUSION,
                                  Equation.Term.VELOCITY,
                                  Equation.Term.DRIFT)
                              .flatMap(term -> equation.get(term).stream()))
                  .flatMap(function -> function.inputs().stream())
                  .flatMap(
                      input ->
                          input instanceof Input.UpstreamFlux flux
                              ? Stream.of(flux.name())
                              : Stream.empty()),
              node.problem.carrier().stream())
          .filter(node.scope::containsKey)
          .forEach(name -> read.set(node.placeOf(name, "")));
      inFlux.add(read);
    }
    List<BitSet> reach = closure(inFlux);
    for (int place = 0; place < nodes.size(); place++) {
      int own = place;
      if (inFlux.get(own).stream().anyMatch(other -> reach.get(other).get(own))) {
        throw new InputException(
            joined(nodes.get(own).subject, "equation"),
            "the diffusion, velocity, drift or carrier of '"
                + nodes.get(own).name
                + "' reads a flux that depends on this field's flux in turn; write one of them with"
                + " gradients");
      }
    }
  }

  private static int placeOf(Quantity quantity, Study.Target target, Node own, int ownPlace) {
    return quantity instanceof Quantity.OfField named
        ? own.placeOf(named.field(), "goal." + target.name() + ".field")
        : ownPlace;
  }

  /** The equation whose u one of a goal's quantities takes. */
  public int placeOf(Quantity quantity, Study.Target target) {
    return placeOf(quantity, target, nodes.get(main), main);
  }

  /** The number of equations. */
  public int size() {
    return nodes.size();
  }

  /** Whether an equation or a goal on it reads a field. */
  public boolean reads(int equation, int field) {
    return reads.get(equation).get(field);
  }

  /** The equations that read a field, in their order. */
  public List<Integer> readers(int field) {
    return IntStream.range(0, size()).filter(equation -> reads(equation, field)).boxed().toList();
  }

  /** False if they read only its value. */
  public boolean readsGradient(int field) {
    return gradients.get(field);
  }

  /** Whether the study has one unknown beside any upstream ones, which reads only those. */
  public boolean single() {
    return nodes.stream().filter(node -> !node.upstream).count() == 1 && !reads(main, main);
  }

  /** Something of each equation, with its faults blamed on it. */
  public <T> List<T> map(IntFunction<T> work) {
    return new Group(this, 0, size()).map(work);
  }

  /** Work on each equation, likewise. */
  public void forEach(IntConsumer work) {
    new Group(this, 0, size()).forEach(work);
  }

  /** The equations of a slightly different study, in the places of these; none if it has others. */
  public Optional<List<Node>> restated(Study variant) {
    List<Node> stated = new ArrayList<>();
    add(variant.problem(), "", "", stated, new IdentityHashMap<>());
    return stated.size() == size()
        ? Optional.of(order.stream().map(stated::get).map(node -> renumbered(node, order)).toList())
        : Optional.empty();
  }
}
