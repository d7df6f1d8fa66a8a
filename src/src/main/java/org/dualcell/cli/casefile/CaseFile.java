package org.dualcell.cli.casefile;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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

  private final Entry root;
  private final Path meshPath;
  private final MeshFile mesh;
  private final Study study;
  private final Optional<FormatChoice> meshFormat;

  /**
   * A format for writing a mesh.
   *
   * @param name as {@link MeshFiles#write(MeshFile, Path, String)} takes it
   * @param extension the ending of its main file
   */
  public record FormatChoice(String name, String extension) {}

  private CaseFile(Path file, Entry root, Services services) {
    this.root =
        root.only(
            "mesh",
            "meshing",
            "parameters",
            "equation",
            "region",
            "boundary",
            "well",
            "goal",
            "simplified",
            "scheme",
            "solver",
            "estimator",
            "adapt",
            "output");
    meshFormat =
        root.section("output", "mesh-format")
            .get("mesh-format")
            .map(entry -> format(entry, services));
    Entry meshEntry = root.require("mesh", "\"domain.msh\" before the first table");
    meshPath = meshPath(file, meshEntry);
    mesh = MeshingTable.mesh(root, meshEntry, meshPath, services);
    Values values = new Values(root.tableAt("parameters"), mesh.mesh().dimension());
    Study bare =
        Study.of(mesh.mesh(), ProblemTables.read(root, values)).with(Setting.SERVICES, services);
    study = GoalTables.read(root, values, SettingTables.read(root, values, bare));
  }

  /** Reads a case, changed by assignments KEY=VALUE in their order, and the mesh that it names. */
  public static CaseFile read(Path file, List<String> assignments, Services services) {
    Entry root = TomlText.read(file);
    assignments.forEach(assignment -> Overrides.apply(root, assignment));
    return new CaseFile(file, root, services);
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

  private static Path meshPath(Path file, Entry entry) {
    String text = entry.text();
    if (text.isBlank()) {
      throw entry.fault("the path is empty; name a mesh file");
    }
    boolean escaped = text.chars().anyMatch(Character::isISOControl);
    if (escaped || (text.contains("\\") && !Files.exists(file.resolveSibling(text)))) {
      throw entry.fault(
          "the path has a backslash, which separates no folders here; write forward slashes");
    }
    Path beside = file.resolveSibling(text);
    return Overrides.gave(entry) && !Files.exists(beside) ? Path.of(text) : beside;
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

  /** The file that the mesh came from. */
  public Path meshPath() {
    return meshPath;
  }

  /** The mesh, with what reading it revealed. */
  public MeshFile mesh() {
    return mesh;
  }

  /** All that the case asks for. */
  public Study study() {
    return study;
  }

  /** The format that the case wants for the last mesh, if any. */
  public Optional<FormatChoice> meshFormat() {
    return meshFormat;
  }

  /** A fault that a solver found in the study, with the file and line of its subject. */
  public InputException locate(InputException fault) {
    InputException located = root.faultAt(fault.subject(), String.valueOf(fault.getMessage()));
    located.initCause(fault);
    return located;
  }
}
