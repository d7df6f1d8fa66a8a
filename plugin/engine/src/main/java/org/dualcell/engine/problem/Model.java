package org.dualcell.engine.problem;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.Integrand;
import org.dualcell.Part;
import org.dualcell.Problem;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.CellMaps;
import org.dualcell.engine.fem.Element;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.MortarSegment;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.law.BoundFunction;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.Environment;
import org.dualcell.engine.law.Law;
import org.dualcell.engine.law.Material;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.law.Roughness;
import org.dualcell.engine.law.RoughnessSurvey;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.law.Term;
import org.dualcell.engine.linalg.Constraints;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.shape.CurvedCells;
import org.jspecify.annotations.Nullable;

/**
 * A problem on one grid: a material per cell, a condition per boundary facet, and the wells. It is
 * immutable, and cheap to put into another {@link Environment}.
 */
public final class Model {
  public final LevelMesh level;
  public final Grid grid;

  /** The maps of its cells onto the true shape, which the scheme does not use. */
  public final CurvedCells maps;

  public final Environment environment;

  /** Whether the solution is set at each vertex, if only to an unknown constant. */
  public final boolean[] fixed;

  /** What restricts the linear functions on the straight cells. */
  public final Constraints constraints;

  /** The mean of u, if that is given. */
  public final OptionalDouble mean;

  /** Where the facets of interfaces and of periodic parts face each other. */
  public final List<MortarSegment> mortars;

  /** The distinct materials. */
  public final List<Material> materials;

  /** The distinct conditions. */
  public final List<BoundaryCondition> boundaries;

  /** Whether any law depends on the solution. */
  public final boolean nonlinear;

  /** Whether any depends on its gradient. */
  public final boolean readsGradient;

  /** Whether the linearised operator has a term of the first order in any cell. */
  public final boolean convective;

  /** That at which its laws hold; 0 if the problem is steady. */
  public final double time;

  private final BoundProblem binding;
  private final Material[] materialOfCell;
  private final Boundary boundary;
  private final DirichletValues dirichlet;

  /** The same where they read other fields, once they are needed. */
  private volatile @Nullable DirichletValues tiedValues;

  private final List<Injection> injections;

  private final List<BarycentricPoint.Located> wells;

  /** By well of its own, and then of its carrier, the rate at its time. */
  private final double[] rates;

  Model(
      BoundProblem binding,
      LevelMesh level,
      IntPredicate accurate,
      List<MortarSegment> mortars,
      Environment environment) {
    this.binding = binding;
    this.level = level;
    this.mortars = mortars;
    this.environment = environment;
    grid = level.grid();
    maps = level.maps();
    mean = binding.problem.mean();
    time = binding.inputs.start.orElse(0.0);
    Laws laws = binding.laws(level);
    materialOfCell = laws.materials(level, accurate);
    materials = distinct(materialOfCell);
    boundary =
        new Boundary(level, binding.claims, laws, mortars, new Poles(environment, this::material));
    boundaries = boundary.distinct();
    convective = materials.stream().anyMatch(material -> material.convective);
    readsGradient = materials.stream().anyMatch(Material::readsGradient);
    nonlinear =
        materials.stream().anyMatch(material -> material.nonlinear)
            || boundaries.stream().anyMatch(condition -> condition.any(Term::nonlinear));
    dirichlet = new DirichletValues(level, boundary, tied() ? null : newState());
    fixed = dirichlet.fixed;
    constraints =
        new Constraints(
            fixed,
            boundary.floating.groups,
            masses(grid.linear(), CellMaps.NONE),
            grid.vertexCount,
            convective && mean.isPresent()
                ? Anchor.of(newState(), this::material, mean.getAsDouble())
                : 0);
    wells = binding.problem.wells().stream().map(this::locate).toList();
    rates = allWells().mapToDouble(this::rate).toArray();
    injections =
        injections(
            binding.carrier.stream()
                .flatMap(carrier -> carrier.problem().wells().stream())
                .map(this::locate)
                .toList());
  }

  private Model(Model model, Environment environment, double time) {
    this.environment = environment;
    this.time = time;
    boolean moved = time != model.time;
    boolean cellsMoved = moved && model.materials.stream().anyMatch(Material::timed);
    binding = model.binding;
    level = model.level;
    mortars = model.mortars;
    grid = model.grid;
    maps = model.maps;
    mean = model.mean;
    materialOfCell =
        cellsMoved
            ? mapped(model.materialOfCell, material -> material.when(time))
            : model.materialOfCell;
    materials = cellsMoved ? distinct(materialOfCell) : model.materials;
    boundary = moved ? new Boundary(model.boundary, time) : model.boundary;
    boundaries = moved ? boundary.distinct() : model.boundaries;
    convective = model.convective;
    readsGradient = model.readsGradient;
    nonlinear = model.nonlinear;
    fixed = model.fixed;
    constraints = model.constraints;
    wells = model.wells;
    dirichlet =
        moved && !tied() && valuesTimed()
            ? new DirichletValues(level, boundary, newState())
            : model.dirichlet;
    rates = moved ? allWells().mapToDouble(this::rate).toArray() : model.rates;
    injections =
        moved
            ? injections(model.injections.stream().map(Injection::place).toList())
            : model.injections;
    tiedValues =
        !moved && environment.fields().equals(model.environment.fields()) ? model.tiedValues : null;
  }

  /** A copy of some laws in which each distinct one is replaced once. */
  static <T> T[] mapped(T[] laws, UnaryOperator<T> change) {
    IdentityHashMap<T, T> known = new IdentityHashMap<>();
    T[] changed = laws.clone();
    Arrays.setAll(changed, k -> known.computeIfAbsent(laws[k], change));
    return changed;
  }

  private Stream<Problem.Well> allWells() {
    return Stream.concat(
        binding.problem.wells().stream(),
        binding.carrier.stream().flatMap(carrier -> carrier.problem().wells().stream()));
  }

  private double rate(Problem.Well well) {
    return well.rate()
        * well.course()
            .map(
                course ->
                    new Term(
                            "well",
                            List.of(
                                BoundFunction.of(
                                    course,
                                    binding.inputs.scope(
                                        "well", Site.INSIDE, 0, () -> Double.NaN))))
                        .when(time)
                        .value())
            .orElse(1.0);
  }

  /** The same problem at another time. */
  public Model when(double other) {
    return other == time ? this : new Model(this, environment, other);
  }

  /** Whether a value that is set reads the time. */
  public boolean valuesTimed() {
    return boundaries.stream().anyMatch(condition -> condition.fixed() && condition.value().timed);
  }

  /** Whether anything else on a facet does, or a well. */
  public boolean loadsTimed() {
    return boundaries.stream()
            .anyMatch(
                condition ->
                    condition.kind() != BoundaryCondition.Kind.DIRICHLET
                        && condition.any(term -> term.timed))
        || allWells().anyMatch(well -> well.course().isPresent());
  }

  /** Whether anything that multiplies u does. */
  public boolean operatorTimed() {
    return materials.stream()
            .flatMap(material -> material.terms(Law.Part.OPERATOR).stream())
            .anyMatch(term -> term.timed)
        || boundaries.stream()
            .anyMatch(condition -> condition.transfer().timed || condition.contact().timed)
        || allWells().skip(wells.size()).anyMatch(well -> well.course().isPresent());
  }

  private static List<Material> distinct(Material[] ofCell) {
    Set<Material> distinct = new LinkedHashSet<>();
    for (int cell = 0; cell < ofCell.length; cell++) {
      if (cell == 0 || !ofCell[cell].equals(ofCell[cell - 1])) {
        distinct.add(ofCell[cell]);
      }
    }
    return List.copyOf(distinct);
  }

  private BarycentricPoint.Located locate(Problem.Well well) {
    if (!Double.isFinite(well.rate())) {
      throw new InputException(
          "well", "a well's rate is " + well.rate() + "; give a finite number");
    }
    return BarycentricPoint.find(grid, maps, well.at(), "well");
  }

  /**
   * A well of the carrier.
   *
   * @param rate negative if it draws
   * @param inflow the u in what it brings
   */
  public record Injection(BarycentricPoint.Located place, double rate, double inflow) {
    /** How fast it draws the local u towards the inflow. */
    public double transfer() {
      return Math.max(0, rate);
    }
  }

  private List<Injection> injections(List<BarycentricPoint.Located> places) {
    return IntStream.range(0, places.size())
        .mapToObj(k -> injection(places.get(k), rates[wells.size() + k]))
        .toList();
  }

  private Injection injection(BarycentricPoint.Located place, double rate) {
    BarycentricPoint point = place.straight().get(0);
    Term inflow = material(point.cell()).inflow;
    if (rate <= 0) {
      return new Injection(place, rate, 0);
    }
    if (inflow.nonlinear() || inflow.coupled) {
      throw new InputException(
          inflow.subject,
          "at a well it cannot yet read u or a field; give a number or a formula in x, y and z");
    }
    Simplex simplex = new Simplex(grid);
    simplex.load(point.cell());
    PointState state = newState();
    state.moveTo(simplex, point.lambda(), 0);
    return new Injection(place, rate, inflow.require(state));
  }

  /** Visits each well of the carrier, in the mapped cells or else in the straight ones. */
  public void forEachInjection(boolean mapped, BiConsumer<BarycentricPoint, Injection> visitor) {
    injections.forEach(
        well ->
            visitor.accept((mapped ? well.place.curved() : well.place.straight()).get(0), well));
  }

  /** The field in whose flux u is a concentration, if there is one. */
  public Optional<SolvedField> carrier() {
    return binding.carrier.map(carrier -> environment.fields().get(carrier.field()));
  }

  /** The same problem, reading other fields. */
  public Model reading(List<SolvedField> fields) {
    return in(environment.reading(fields));
  }

  /** A function of this problem, as other equations read it. */
  public SolvedField field(
      FeFunction function, CellMaps onto, double range, Supplier<SolvedField.Flows> flows) {
    return new SolvedField(
        function,
        onto,
        this::material,
        this::boundary,
        environment.reading(List.of()),
        range,
        flows);
  }

  /** Whether a value that is set reads another field. */
  public boolean tied() {
    return boundaries.stream()
        .anyMatch(condition -> condition.fixed() && condition.value().coupled);
  }

  private DirichletValues values() {
    DirichletValues known = tied() ? tiedValues : dirichlet;
    if (known == null) {
      known = new DirichletValues(level, boundary, newState());
      tiedValues = known;
    }
    return known;
  }

  /** The same problem in another environment. */
  public Model in(Environment other) {
    return new Model(this, other, time);
  }

  /** The same with other knowledge of the laws. */
  public Model with(Roughness roughness) {
    return in(environment.with(roughness));
  }

  /** The same problem with the accurate model in every cell. */
  public Model accurate() {
    return binding.poseLike(this, environment);
  }

  /** What is known of the laws along u. */
  public Roughness roughness() {
    return environment.roughness();
  }

  /** This model once its laws have been surveyed over a range of u. */
  public Model surveyedOver(Range range) {
    return nonlinear || materials.stream().anyMatch(material -> material.storage.term().readsValue)
        ? with(RoughnessSurvey.observe(roughness(), Probes.of(this), range))
        : this;
  }

  /** A state for one thread, for functions like the one that was last surveyed. */
  public PointState newState() {
    return new PointState(environment, roughness().reached().scale());
  }

  /** The states at the corners of a straight cell, but for one unless that is -1. */
  public PointState[] corners(int cell, int omitted) {
    Simplex simplex = new Simplex(grid);
    simplex.load(cell);
    double[] corners = Rule.cornersWithout(grid.dimension, omitted);
    PointState[] states = new PointState[corners.length / 4];
    for (int k = 0; k < states.length; k++) {
      states[k] = newState();
      states[k].moveTo(simplex, Arrays.copyOfRange(corners, 4 * k, 4 * k + 4), 0);
      states[k].face(simplex.normal(Math.max(0, omitted)), 1);
    }
    return states;
  }

  /** A cell's material. */
  public Material material(int cell) {
    return materialOfCell[cell];
  }

  /** A boundary facet's condition. */
  public BoundaryCondition boundary(int facet) {
    return boundary.conditions[facet];
  }

  /**
   * -1 on the far side of an interface, where the normal that laws read points inward. It is 0
   * where no region tells the sides apart, and else 1.
   */
  public int orientation(int facet) {
    return boundary.orientation(facet);
  }

  /** Moves a state to an element's point on a facet, with the normal that the facet's laws read. */
  public void moveToFacet(PointState state, Element element, int facet) {
    boundary.moveTo(state, element, facet);
  }

  /** -1 if u changes its sign across a segment, else 1. */
  public int sign(MortarSegment segment) {
    return Math.min(boundary(segment.facet()).sign(), boundary(segment.other()).sign());
  }

  /** The electrodes. */
  public Electrodes electrodes() {
    return boundary.electrodes;
  }

  /** The integral of each function of a space if the mean is given, and else nothing. */
  public double[] masses(Space space, CellMaps onto) {
    double[] masses = new double[mean.isPresent() ? space.size : 0];
    Element element = new Element(grid, space, onto);
    double[] local = new double[space.perCell];
    for (int cell = 0; masses.length > 0 && cell < grid.cellCount; cell++) {
      element.load(cell);
      Arrays.fill(local, 0);
      Rule rule =
          Rule.of(grid.dimension, element.curved() ? 2 * space.degree + 3 : space.degree + 1);
      for (int point = 0; point < rule.size(); point++) {
        element.moveTo(rule, point);
        element.addTested(
            rule.weights()[point] * element.simplex.measure * element.stretch,
            1,
            new double[3],
            local);
      }
      space.scatter(cell, local, masses);
    }
    return masses;
  }

  /** The pattern of the matrices on a space. */
  public SparseMatrix pattern(Space space) {
    return pattern(List.of(this), space);
  }

  /** One that holds those of several models on one grid. */
  public static SparseMatrix pattern(List<Model> models, Space space) {
    return space.pattern(
        models.stream()
            .flatMap(model -> model.mortars.stream())
            .flatMapToInt(segment -> IntStream.of(segment.facet(), segment.other()))
            .map(models.get(0).grid::facetCell)
            .toArray());
  }

  /** Whether it has any well of its own. */
  public boolean hasWells() {
    return !wells.isEmpty();
  }

  /** Whether any cell has a storage. */
  public boolean stores() {
    return materials.stream().anyMatch(material -> !material.storage.term().vanishes());
  }

  /** What a facet brings to each of its vertices if it belongs to a floating part; else 0. */
  public double floatingLoad(int facet) {
    return boundary(facet).kind() == BoundaryCondition.Kind.FLOATING
        ? boundary.floating.load(boundary(facet), grid.mesh.facetMeasure(facet)) / grid.dimension
        : 0;
  }

  /** Whether a vertex has a known value. */
  public boolean given(int vertex) {
    return dirichlet.given(vertex);
  }

  /**
   * An integrand with the inputs of a zone.
   *
   * @param measure gives that of the part over which it is integrated
   */
  public Term bind(
      String subject, Integrand integrand, Site site, int zone, DoubleSupplier measure) {
    return new Term(
            subject,
            List.of(
                BoundFunction.of(integrand, binding.inputs.scope(subject, site, zone, measure))))
        .when(time);
  }

  /** Whether a law reads a gradient or a jump, and so may degenerate where that is 0. */
  public boolean relaxable() {
    return readsGradient
        || boundaries.stream().anyMatch(condition -> condition.any(term -> term.readsJump));
  }

  /** Whether the linearised operator is known to be its own adjoint. */
  public boolean selfAdjoint() {
    return !convective
        && materials.stream()
            .allMatch(material -> material.symmetric && !material.diffusion.readsValue)
        && boundaries.stream()
            .noneMatch(
                condition ->
                    (condition.mortared() || condition.kind() == BoundaryCondition.Kind.ELECTRODE)
                        && condition.any(Term::nonlinear));
  }

  /**
   * Sets the boundary values in a linear function's coefficients, and its mean if that is given.
   */
  public void prescribe(double[] function) {
    values().set(function);
    constraints.enforce(function, mean.orElse(0));
  }

  /** The same for a function on the mapped cells. */
  public void prescribeOnShape(double[] function) {
    prescribe(function);
    values().setMoved(function);
  }

  /** The facets, interior ones too, of a boundary entry with a test, or of a part of the mesh. */
  public int[] facetsOf(String label, String subject) {
    return level.facetsIn(binding.facetsOf(label, subject));
  }

  /** The labels of all boundary parts and of the entries that define their own. */
  public List<String> boundaryLabels() {
    return Stream.concat(
            grid.mesh.boundaries().stream().map(Part::label), binding.claims.ownNames().stream())
        .distinct()
        .toList();
  }

  /** Visits each well with its rate, in the mapped cells or else in the straight ones. */
  public void forEachWell(boolean mapped, ObjDoubleConsumer<BarycentricPoint> visitor) {

    for (int well = 0; well < wells.size(); well++) {
      BarycentricPoint.Located place = wells.get(well);
      visitor.accept((mapped ? place.curved() : place.straight()).get(0), rates[well]);
    }
  }
}
