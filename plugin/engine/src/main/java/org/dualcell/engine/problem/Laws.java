package org.dualcell.engine.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.InputException;
import org.dualcell.Problem;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.law.BoundFunction;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.InputSource;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Storage;
import org.dualcell.engine.law.Term;
import org.jspecify.annotations.Nullable;

/**
 * Makes a problem's materials and conditions as they are first needed, each once for every zone in
 * which it differs. They serve all levels, unless they read measures, which follow each level's
 * maps.
 */
final class Laws {
  private final BoundProblem binding;
  private final Problem problem;

  /** The level on which measures are taken, if any is read. */
  private final @Nullable LevelMesh level;

  private final Map<String, Double> measures = new HashMap<>();
  private final Map<Choice, Material> materials = new HashMap<>();
  private final Map<List<Object>, BoundaryCondition> conditions = new HashMap<>();

  private record Choice(List<Integer> tags, boolean accurate, int zone) {}

  /**
   * An equation with the dotted key of its table, and the tags of its region; none for the whole
   * domain.
   */
  private record Layer(String subject, Equation equation, List<Integer> tags) {
    boolean sets(Equation.Term term) {
      return !equation.get(term).isEmpty();
    }
  }

  Laws(BoundProblem binding, @Nullable LevelMesh level) {
    this.binding = binding;
    this.level = level;
    problem = binding.problem;
  }

  /** Each cell's material; the predicate takes the mesh's numbers. */
  @SuppressWarnings("ReferenceEquality") // neighbours mostly share one list, which spares a look-up
  Material[] materials(LevelMesh on, IntPredicate isAccurate) {
    Grid grid = on.grid();
    Material[] assigned = new Material[grid.cellCount];
    Choice last = null;
    for (int cell = 0; cell < assigned.length; cell++) {
      List<Integer> tags = grid.mesh.cellTags(grid.meshCell[cell]);
      boolean accurate = isAccurate.test(grid.meshCell[cell]);
      int zone = on.zone(grid.meshCell[cell]);
      if (last != null && tags == last.tags && accurate == last.accurate && zone == last.zone) {
        assigned[cell] = assigned[cell - 1];
      } else {
        last = new Choice(tags, accurate, zone);
        assigned[cell] = material(last, grid.dimension);
      }
    }
    return assigned;
  }

  private Material material(Choice choice, int dimension) {
    Material first =
        materials.computeIfAbsent(
            new Choice(choice.tags, choice.accurate, 0), key -> create(key, dimension));
    return choice.zone == 0
        ? first
        : materials.computeIfAbsent(
            choice,
            key ->
                zoned(first) || zoned(List.of(first.storage.term(), first.storage.initial()))
                    ? create(key, dimension)
                    : first);
  }

  private static boolean zoned(Law law) {
    return zoned(law.terms(Law.Part.ALL));
  }

  private static boolean zoned(List<Term> terms) {
    return terms.stream()
        .flatMap(Term::functions)
        .flatMap(function -> function.inputs().stream())
        .anyMatch(Inputs::zoned);
  }

  /** Takes each term from the first layer that sets it. */
  private Material create(Choice choice, int dimension) {
    List<Layer> layers = new ArrayList<>();
    if (!choice.accurate) {
      addRegions(layers, choice.tags, true);
    }
    addRegions(layers, choice.tags, false);
    if (!choice.accurate) {
      problem
          .simplified()
          .ifPresent(terms -> layers.add(new Layer("simplified", terms, List.of())));
    }
    layers.add(new Layer("equation", problem.equation(), List.of()));
    binding.carrier.ifPresent(
        carrier ->
            layers.add(
                0,
                new Layer(
                    "equation",
                    Equation.create().with(Equation.Term.VELOCITY, carrier.velocity(dimension)),
                    List.of())));
    layers.add(
        new Layer(
            "equation",
            Equation.create()
                .diffusion(1)
                .velocity(new double[dimension])
                .drift(new double[dimension])
                .reaction(0)
                .source(0)
                .storage(0)
                .inflow(Field.constant(0)),
            List.of()));
    return new Material(
        term ->
            bind(
                layers.stream().filter(layer -> layer.sets(term)).findFirst().orElseThrow(),
                term,
                choice.zone),
        supply(binding.carrier.filter(Carrier::feeds), PointState::slotOfGain),
        storage(layers, choice.zone),
        dimension);
  }

  /** A layer that sets the storage or the content overrides both. */
  private Storage storage(List<Layer> layers, int zone) {
    Layer first =
        layers.stream()
            .filter(layer -> layer.sets(Equation.Term.STORAGE) || layer.sets(Equation.Term.CONTENT))
            .findFirst()
            .orElseThrow();
    boolean content = first.sets(Equation.Term.CONTENT);
    if (content && first.sets(Equation.Term.STORAGE)) {
      throw new InputException(
          first.subject + ".content",
          "the storage is the content's derivative by u; give just one of them");
    }
    return new Storage(
        bind(first, content ? Equation.Term.CONTENT : Equation.Term.STORAGE, zone),
        content,
        layers.stream()
            .filter(layer -> layer.sets(Equation.Term.INITIAL))
            .findFirst()
            .map(layer -> bind(layer, Equation.Term.INITIAL, zone))
            .orElse(new Term("equation.initial", List.of())));
  }

  /** What a carrier supplies, by the slot of its field. */
  private static Term supply(Optional<Carrier> carrier, IntUnaryOperator slot) {
    return carrier
        .map(own -> Term.ofSlot("equation.carrier", slot.applyAsInt(own.field())))
        .orElse(Term.of("equation.carrier", Field.constant(0)));
  }

  private void addRegions(List<Layer> layers, List<Integer> tags, boolean simplified) {
    List<Problem.Region> regions = problem.regions();
    for (int k = 0; k < regions.size(); k++) {
      Problem.Region region = regions.get(k);
      if (region.simplified() == simplified && Parts.meet(tags, binding.regionTags.get(k))) {
        layers.add(
            new Layer(Contents.subject(region), region.equation(), binding.regionTags.get(k)));
      }
    }
  }

  private Term bind(Layer layer, Equation.Term term, int zone) {
    return bind(
        layer.subject + "." + Contents.key(term),
        Site.INSIDE,
        layer.equation.get(term),
        zone,
        () ->
            measure(
                layer.subject,
                on ->
                    on.measureOfCells(
                        cell ->
                            layer.tags.isEmpty()
                                || Parts.meet(
                                    on.grid().mesh.cellTags(on.grid().meshCell[cell]),
                                    layer.tags))));
  }

  private Term bind(
      String subject, Site site, List<Coefficient> entries, int zone, DoubleSupplier measure) {
    Function<Input, InputSource> scope = binding.inputs.scope(subject, site, zone, measure);
    return new Term(
        subject, entries.stream().map(entry -> BoundFunction.of(entry, scope)).toList());
  }

  private double measure(String table, ToDoubleFunction<LevelMesh> taken) {
    return measures.computeIfAbsent(
        table, key -> taken.applyAsDouble(Objects.requireNonNull(level)));
  }

  /** The condition of an entry in a zone. */
  BoundaryCondition condition(BoundaryEntry entry, int zone) {
    BoundaryCondition first =
        conditions.computeIfAbsent(List.of(entry, 0), key -> create(entry, 0));
    return zone == 0
        ? first
        : conditions.computeIfAbsent(
            List.of(entry, zone), key -> zoned(first) ? create(entry, zone) : first);
  }

  private BoundaryCondition create(BoundaryEntry entry, int zone) {
    DoubleSupplier measure =
        () ->
            measure(
                entry.subject(),
                on ->
                    Arrays.stream(on.facetsIn(binding.facetsOf(entry.name(), entry.subject())))
                            .mapToDouble(on::measureOfFacet)
                            .sum()
                        / (entry.inner() ? 2 : 1));
    boolean open =
        entry.condition() instanceof Condition.Inflow
            || (entry.inner() && entry.kind() == BoundaryCondition.Kind.GLUED);
    return entry.bind(
        (subject, site, function) -> bind(subject, site, List.of(function), zone, measure),
        supply(binding.carrier.filter(unused -> open), PointState::slotOfEntering),
        problem.equation().get(Equation.Term.INFLOW).stream()
            .findFirst()
            .orElse(Field.constant(0)));
  }
}
