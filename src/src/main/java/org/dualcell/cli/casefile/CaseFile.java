package org.dualcell.cli.casefile;

import java.util.HashMap;
import org.dualcell.Problem;

import java.nio.file.Path;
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
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.spi.MeshFormat;

/**
 * A case file with its mesh, as a study. Every fault is an {@link InputException} whose message
 * starts with the file, the line and the key.
 */
public final class CaseFile {
  /** The tolerance of a case that is to run until a limit stops it. */
  public static final double UNREACHABLE = Double.MIN_NORMAL;

  private final Text text;
  private final Statement statement;
  private final Sources sources;
  private final MeshingTable.Source source;
  private final Study study;
  private final Optional<FormatChoice> meshFormat;
  private final boolean refinerFiles;
  private final boolean report;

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

  private CaseFile(Path file, Text text, Entry root, Optional<Entry> ownMesh, Services services) {
    this.text = text;
    Statement.checked(root);
    Entry output = root.section("output", "mesh-format", "refiner-files", "report");
    report = output.get("report").map(Entry::flag).orElse(true);
    refinerFiles = output.get("refiner-files").map(Entry::flag).orElse(false);
    meshFormat = output.get("mesh-format").map(entry -> format(entry, services));
    Entry meshEntry = root.require("mesh", "\"domain.msh\" before the first table");
    sources = new Sources(file, services);
    source = MeshingTable.mesh(root, meshEntry, sources.path(meshEntry), services);
    List<Path> meshFiles = Stream.concat(Stream.of(sources.path(meshEntry)), ownMesh.filter(own -> !own.equals(meshEntry)).map(own -> file.resolveSibling(own.text())).stream()).toList();
statement = new Statement(root, sources, new Statement.Chain(source.mesh(), meshFiles, Statement.axis(root), new HashMap<>()), Map.of(), List.of(file));
Values values = statement.values;
Study bare = Study.of(source.mesh().mesh(), statement.problem)
            .with(Setting.SERVICES, services);
    study =
        GoalTables.read(
            root, values, SettingTables.read(root, values, GeometryTable.read(root, values, bare)));
  }

  /** Reads a case, changed by assignments KEY=VALUE in their order, and the mesh that it names. */
  public static CaseFile read(Path file, List<String> assignments, Services services) {
    String content = TomlText.load(file);
    Entry root = TomlText.read(file, content);
    Optional<Entry> ownMesh = root.get("mesh"); assignments.forEach(assignment -> Overrides.apply(root, assignment));
    return new CaseFile(
        file,
        new Text(String.valueOf(file.getFileName()), content, List.copyOf(assignments)),
        root, ownMesh, services); }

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
    return text;
  }

  /** Whether the case wants report.html. */
  public boolean report() {
    return report;
  }

  /** The case file, and all that it names. */
  public List<Path> files() {
    return sources.files();
  }

  /** What deserves attention in the mesh, and in the use that the case makes of it. */
  public List<String> warnings() {
    boolean unused =
        mesh().periodic()
            && Stream.concat(Stream.of(study.problem()), study.problem().upstreams().stream().map(Problem.Upstream::problem)).flatMap(problem -> problem.boundaries().stream())
                .noneMatch(entry -> entry.condition() instanceof Condition.Periodic);
    return Stream.concat(
            mesh().warnings().stream(),
            unused
                ? Stream.of(
                    "the mesh file has a $Periodic section, but the case makes no part periodic; if"
                        + " it should, add periodic = \"OTHER\" to that part's table")
                : Stream.empty())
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
      InputException located = statement.faultAt(fault.subject(), String.valueOf(fault.getMessage()));
      located.initCause(fault);
      throw located;
    }
  }
}
