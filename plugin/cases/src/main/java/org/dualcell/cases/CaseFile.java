package org.dualcell.cases;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dualcell.Condition;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.Problem;
import org.dualcell.Profile;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.TimedGoal;
import org.dualcell.Timing;
import org.dualcell.Tolerance;
import org.dualcell.cases.datafile.Sheet;
import org.dualcell.cases.datafile.TableFormat;
import org.dualcell.cases.fit.Fit;
import org.dualcell.cases.fit.FitParameter;
import org.dualcell.cases.formula.Formulas;
import org.dualcell.spi.MeshFormat;

/**
 * A case file with its mesh, as a study. Every fault is an {@link InputException} whose message
 * starts with the file, the line and the key.
 */
public final class CaseFile {
  /** The tolerance of a case that is to run until a limit stops it. */
  public static final double UNREACHABLE = Double.MIN_NORMAL;

  private final CaseSource.Parsed parsed;
  private final Statement statement;
  private final Sources sources;
  private final MeshingTable.Source source;
  private final Study study;
  private final Optional<FormatChoice> meshFormat;
  private final boolean refinerFiles;
  private final boolean report;
  private final Presentation presentation;

  /**
   * A format for writing a mesh.
   *
   * @param name as {@link MeshFiles#write(MeshFile, Path, String)} takes it
   * @param extension the ending of its main file
   */
  public record FormatChoice(String name, String extension) {}

  /**
   * A case as it was given.
   *
   * @param name the file's name
   * @param content its text
   * @param assignments the changes that were made to it
   */
  public record Text(String name, String content, List<String> assignments) {}

  private final Map<String, Double> given;
  private final List<String> sensitive;
  private final Tolerance sensitivityTolerance;

  CaseFile(Sources sources, CaseSource.Parsed parsed) {
    this(sources, parsed, Map.of(), new Formulas(), Optional.empty());
  }

  private CaseFile(
      Sources sources,
      CaseSource.Parsed parsed,
      Map<String, Double> given,
      Formulas compiled,
      Optional<MeshingTable.Source> stretched) {
    this.parsed = parsed;
    this.sources = sources;
    this.given = given;
    Services services = sources.services();
    Path file = sources.caseFile();
    Entry root = Statement.checked(parsed.root());
    Entry output = root.section("output", "mesh-format", "refiner-files", "report");
    report = output.get("report").map(Entry::flag).orElse(true);
    refinerFiles = output.get("refiner-files").map(Entry::flag).orElse(false);
    meshFormat = output.get("mesh-format").map(entry -> format(entry, services));
    Optional<Entry> meshEntry = MeshingTable.entry(root);
    source =
        stretched
            .filter(own -> meshEntry.isEmpty())
            .map(own -> DomainTable.moved(root, own, given))
            .orElseGet(() -> MeshingTable.source(root, sources, given));
    List<Path> meshFiles =
        Stream.concat(
                Stream.of(meshEntry.map(sources::path).orElse(file)),
                parsed
                    .ownMesh()
                    .filter(own -> !meshEntry.equals(Optional.of(own)) && Held.in(own).isEmpty())
                    .map(own -> file.resolveSibling(own.text()))
                    .stream())
            .toList();
    statement =
        new Statement(
            root,
            sources,
            new Statement.Chain(source.mesh(), meshFiles, root, new HashMap<>(), compiled),
            given,
            List.of(file));
    Values values = statement.values;
    Study bare = Study.of(source.mesh().mesh(), statement.problem).with(Setting.SERVICES, services);
    study =
        GoalTables.read(
            root,
            values,
            SettingTables.read(
                root,
                values,
                GeometryTable.read(root, values, TimeTables.read(root, values, bare))));
    presentation = Presentation.of(statement, parsed.text().name());
    Entry sensitivity =
        root.section("sensitivity", "parameters", "tolerance", "relative-tolerance");
    sensitivityTolerance = values.tolerance(sensitivity).orElse(Tolerance.NONE);
    sensitive = sensitivity.get("parameters").map(this::names).orElse(List.of());
  }

  private List<String> names(Entry entry) {
    return entry.shape() == Entry.Shape.SCALAR && entry.text().equals("all")
        ? List.copyOf(parameters().keySet())
        : entry.items().stream()
            .map(
                item -> {
                  String name = item.text();
                  return item.blame(() -> statement.resolve(name));
                })
            .distinct()
            .toList();
  }

  /**
   * Reads a case, changed by assignments KEY=VALUE in their order, and the mesh that it names.
   * {@link CaseSource} has more ways.
   */
  public static CaseFile read(Path file, List<String> assignments, Services services) {
    return CaseSource.file(file).assign(assignments).read(services);
  }

  /**
   * The case as it was read, with other values of some parameters. No file is read again, and any
   * thread may ask.
   */
  public CaseFile with(Map<String, Double> parameters) {
    return with(parameters, Optional.empty());
  }

  /** The same; any [domain] keeps the cells that it has here, and only its vertices move. */
  CaseFile stretchedTo(Map<String, Double> parameters) {
    return with(parameters, Optional.of(source));
  }

  private CaseFile with(Map<String, Double> parameters, Optional<MeshingTable.Source> stretched) {
    Map<String, Double> resolved = new HashMap<>();
    parameters.forEach((name, value) -> resolved.put(statement.resolve(name), value));
    return new CaseFile(sources, parsed, resolved, statement.values.formulas, stretched);
  }

  /** Every parameter's value; an upstream case's under a dotted name. */
  public Map<String, Double> parameters() {
    return statement.parameters();
  }

  /** The parameters by which the case asks for {@link Sensitivities}. */
  public List<String> sensitive() {
    return sensitive;
  }

  Tolerance sensitivityTolerance() {
    return sensitivityTolerance;
  }

  /** Whether some of its tables name parameters that have other values in another case. */
  private boolean differ(CaseFile other, Stream<Optional<Entry>> tables) {
    return tables
        .flatMap(Optional::stream)
        .anyMatch(
            entry -> !statement.values.named(entry).equals(other.statement.values.named(entry)));
  }

  private boolean reshaped(CaseFile other) {
    Entry root = statement.root;
    return differ(
        other,
        Stream.of(
            root.get("meshing"),
            root.get("import").flatMap(table -> table.get("scale")),
            root.get("geometry").flatMap(table -> table.get("exact"))));
  }

  private boolean stretched(CaseFile other) {
    return differ(other, Stream.of(statement.root.get("domain")));
  }

  /**
   * Why the change to another set of parameters has no derivative that the duals can give, if so.
   */
  Optional<String> obstacle(CaseFile other) {
    if (reshaped(other) || stretched(other)) {
      return Optional.of("it moves the shape or changes the mesh; use a sweep");
    }
    if (!times().equals(other.times())) {
      return Optional.of("it moves the period, or a goal's time or level; use a sweep");
    }
    return statement.jumps().equals(other.statement.jumps())
        ? Optional.empty()
        : Optional.of("it moves a jump of a formula, or the edge of a part; use a sweep");
  }

  /** Why one mesh cannot serve another set of parameters too, if it cannot. */
  private Optional<String> hindrance(CaseFile other) {
    if (reshaped(other)) {
      return Optional.of(
          "it changes the shape or the meshing; only the blocks of [domain] can move");
    }
    return statement.jumpsInSpace().equals(other.statement.jumpsInSpace())
            && (!stretched(other) || statement.values.formulas.jumpsInSpace().isEmpty())
        ? Optional.empty()
        : Optional.of(
            "it moves a formula's jump through the mesh; make the two sides blocks of [domain]");
  }

  /**
   * The fit of the case's tables {@code fit}, {@code observations} and {@code observation}. Solve
   * it within {@link #locating}.
   */
  public Fit fit() {
    if (!given.isEmpty()) {
      throw new InputException("a fit starts from the case as it was read; assign its start there");
    }
    Fit fit =
        Fit.of(
            parameters(),
            values -> {
              CaseFile own = stretchedTo(values);
              return new Fit.Trial(
                  statement.root.get("goal").isPresent() ? own.study : own.study.withoutGoals(),
                  own.observations().all);
            });
    for (FitParameter parameter : FitTables.read(statement)) {
      double value = Objects.requireNonNull(parameters().get(parameter.name()));
      hindrance(stretchedTo(Map.of(parameter.name(), Math.nextUp(value))))
          .ifPresent(
              cause -> {
                throw statement.root.faultAt(
                    "fit." + parameter.name(), "it cannot yet be fitted, as " + cause);
              });
      fit = fit.fitting(parameter);
    }
    observations();
    return fit;
  }

  private ObservationTables observations() {
    return new ObservationTables(statement, sources);
  }

  private List<Object> times() {
    return List.of(
        study.get(Setting.TIME),
        study.targets().stream()
            .flatMap(
                target ->
                    target.goal() instanceof TimedGoal timed
                        ? Stream.of(timed.timing())
                        : Stream.empty())
            .toList());
  }

  /**
   * The runs of a sweep over the table {@code vary} and any CSV file of runs, with so many samples
   * of distributions.
   */
  public Variation variation(Optional<Path> table, int samples, long seed) {
    TableFormat format = SheetTable.format(statement.root.section("sweep", SheetTable.keysAnd()));
    return new Variation(
        statement,
        table.map(
            file ->
                RunColumns.read(
                    SheetTable.read(file, format, 1, sources), statement, sources::note)),
        samples,
        seed);
  }

  /** The same with the runs of a table in memory. */
  public Variation variation(InMemory.Columns table, int samples, long seed) {
    Sheet sheet = new Held(table).sheet(Path.of("the runs" + Held.REMARK));
    return new Variation(
        statement, Optional.of(RunColumns.read(sheet, statement, sources::note)), samples, seed);
  }

  /** Begins to load the TOML parser on another thread, so that a later read starts sooner. */
  public static void prepare() {
    Thread loader =
        new Thread(
            () ->
                TomlText.put(Entry.root(""), "sample", "{ text = \"u\", numbers = [1, 1e-5] }", ""),
            "parser loader");
    loader.setDaemon(true);
    loader.start();
  }

  private static FormatChoice format(Entry entry, Services services) {
    Map<String, String> extensions = new LinkedHashMap<>();
    for (MeshFormat format : services.all(MeshFormat.class)) {
      String extension = format.extensions().stream().findFirst().orElse(format.id());
      extensions.put(format.id(), extension);
      format.variants().forEach(variant -> extensions.put(format.id() + "-" + variant, extension));
    }
    String name = entry.choice(extensions.keySet().toArray(new String[0]));
    return new FormatChoice(name, Objects.requireNonNull(extensions.get(name)));
  }

  /** The case as it was given. */
  public Text text() {
    return parsed.text();
  }

  /** Whether its files and its assignments hold all of it. */
  boolean stored() {
    return parsed.stored();
  }

  /** Its title, its units and its model in words. */
  public Presentation presentation() {
    return presentation;
  }

  /** Whether the case wants report.html. */
  public boolean report() {
    return report;
  }

  /** The case file, and all that it names. */
  public List<Path> files() {
    return sources.files();
  }

  /** What reading the mesh, the data and any table of runs has changed or left out. */
  public List<String> notes() {
    return Stream.of(mesh().notes(), unusedPoints(), sources.notes())
        .flatMap(List::stream)
        .toList();
  }

  private List<String> unusedPoints() {
    if (source.points() == 0) {
      return List.of();
    }
    Path outline = sources.path(statement.root.require("mesh", ""));
    return sources.gavePoints(outline)
        ? List.of()
        : List.of(
            outline
                + " has "
                + source.points()
                + (source.points() == 1
                    ? " point that only places a vertex"
                    : " points that only place vertices")
                + "; for wells, name the file under [wells] too");
  }

  /** What deserves attention in the files, and in the use that the case makes of them. */
  public List<String> warnings() {
    boolean unused =
        mesh().periodic()
            && Stream.of(
                    Stream.of(study.problem()),
                    study.problem().fields().stream().map(Problem.NamedField::problem),
                    study.problem().upstreams().stream().map(Problem.Upstream::problem))
                .flatMap(problems -> problems)
                .flatMap(problem -> problem.boundaries().stream())
                .noneMatch(entry -> entry.condition() instanceof Condition.Periodic);
    return Stream.concat(
            Stream.of(sources.doubts(), mesh().warnings(), sources.warnings())
                .flatMap(List::stream),
            unused
                ? Stream.of(
                    "the mesh file has a $Periodic section, but the case makes no part periodic; if"
                        + " it should, add periodic = \"OTHER\" to that part's table")
                : Stream.empty())
        .distinct()
        .toList();
  }

  /** For each goal that has several entries, the warning that a study takes only the last. */
  public List<String> lastEntriesOnly() {
    return study.targets().stream()
        .filter(
            target ->
                target.goal() instanceof TimedGoal timed
                    ? timed.goal() instanceof Profile || timed.timing().kind() == Timing.Kind.SERIES
                    : target.goal() instanceof Profile)
        .map(
            target ->
                "sweeps and sensitivities take only the last entry of '"
                    + target.name()
                    + "'; give any other point or time a goal of its own")
        .toList();
  }

  /** The mesh, with what reading it revealed. */
  public MeshFile mesh() {
    return source.mesh();
  }

  /** The mesh, unless Dualcell made or changed it, so that its file does not number its cells. */
  public Optional<MeshFile> meshAsRead() {
    return source.asRead() ? Optional.of(source.mesh()) : Optional.empty();
  }

  /** All that the case asks for. */
  public Study study() {
    return study;
  }

  /** The format that the case wants for the last mesh, if any. */
  public Optional<FormatChoice> meshFormat() {
    return meshFormat;
  }

  /** Whether the case asks for the files for an outside refiner. */
  public boolean refinerFiles() {
    return refinerFiles;
  }

  /** Takes a solver's step, and gives any fault in the study the file and line of its subject. */
  public <T> T locating(Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException fault) {
      InputException located =
          Optional.of(fault)
              .filter(own -> own.subject().startsWith("observation."))
              .flatMap(own -> observations().locate(own))
              .orElseGet(
                  () -> statement.faultAt(fault.subject(), String.valueOf(fault.getMessage())));
      located.initCause(fault);
      throw sources.explained(located);
    }
  }
}
