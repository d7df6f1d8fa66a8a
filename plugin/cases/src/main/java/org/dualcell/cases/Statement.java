package org.dualcell.cases;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.Problem;
import org.dualcell.Spelling;
import org.dualcell.cases.formula.Formulas;

/** The problem of one case file, with those of the cases upstream of it. */
final class Statement {
  private static final String[] TABLES = {
    "mesh",
    "domain",
    "time",
    "import",
    "meshing",
    "geometry",
    "parameters",
    "data",
    "table",
    "upstream",
    "field",
    "equation",
    "region",
    "boundary",
    "interface",
    "well",
    "wells",
    "goal",
    "simplified",
    "scheme",
    "solver",
    "estimator",
    "adapt",
    "output",
    "report",
    "sensitivity",
    "vary",
    "sweep",
    "fit",
    "observations",
    "observation"
  };

  /** A case that recurs so often in one chain does so through links. */
  private static final int DEEPEST = 20;

  final Entry root;
  final Values values;
  final Problem problem;
  final Map<String, Statement> upstream = new LinkedHashMap<>();

  /**
   * What all cases of a chain share.
   *
   * @param mesh the last case's mesh
   * @param meshFiles the files that stand for it: as the case names it, and as it was assigned
   * @param last the last case, which says how the mesh is read and shaped
   * @param solved the statements so far, by file and parameters
   * @param compiled a compiler whose formulas may serve again
   */
  record Chain(
      MeshFile mesh,
      List<Path> meshFiles,
      Entry last,
      Map<Object, Statement> solved,
      Formulas compiled) {}

  /**
   * Reads a case.
   *
   * @param given values that replace parameters; a dotted name is that of an upstream case's
   * @param waiting the files that wait for this one, itself last
   */
  Statement(
      Entry root, Sources sources, Chain chain, Map<String, Double> given, List<Path> waiting) {
    this.root = checked(root);
    TimeTables.requireFreeName(root);
    values =
        new Values(
            root.tableAt("parameters"),
            given,
            chain.mesh.mesh().dimension(),
            chain.compiled.sibling());
    DataTables.read(root, sources, chain.mesh, chain.meshFiles.get(0), values);
    FunctionTables.read(root, sources, values);
    root.tableAt("upstream")
        .forEach(
            (name, table) ->
                upstream.put(
                    name,
                    read(name, table.only("case", "parameters"), sources, chain, given, waiting)));
    Problem own = FieldTables.read(root, values, chain.mesh.mesh(), sources);
    for (Map.Entry<String, Statement> earlier : upstream.entrySet()) {
      own = own.upstream(earlier.getKey(), earlier.getValue().problem);
    }
    problem = own;
  }

  static Entry checked(Entry root) {
    return root.only(TABLES);
  }

  private static String axis(Entry root) {
    return root.get("geometry").flatMap(table -> table.get("axis")).map(Entry::text).orElse("");
  }

  private Statement read(
      String name,
      Entry table,
      Sources sources,
      Chain chain,
      Map<String, Double> given,
      List<Path> waiting) {
    table.blame(() -> values.defineUpstream(name));
    Entry entry = table.require("case", "\"flow.toml\"");
    boolean inline = entry.shape() == Entry.Shape.TABLE;
    Path file =
        inline ? sources.caseFile().resolveSibling(Sources.nameOf(entry)) : sources.path(entry);
    Entry other =
        inline
            ? entry
            : sources.kept(
                List.of(file, "case"),
                () -> TomlText.read(file, entry.blame(() -> sources.text(file))));
    if (waiting.stream()
        .anyMatch(
            earlier ->
                earlier.toAbsolutePath().normalize().equals(file.toAbsolutePath().normalize())
                    || Collections.frequency(
                            waiting.stream().map(Path::getFileName).toList(), file.getFileName())
                        > DEEPEST)) {
      throw entry.fault(
          "the cases form a cycle: "
              + Stream.concat(waiting.stream(), Stream.of(file))
                  .map(Path::toString)
                  .collect(Collectors.joining(" reads "))
              + ". For equations that read each other, state each as a [field.NAME] of one case");
    }
    if (other.get("time").isPresent()) {
      throw entry.fault(
          file
              + " has a table [time], but an upstream case is steady. For a flow that changes,"
              + " state each equation as a [field.NAME] of one case");
    }
    Sources own = sources.of(file);
    other
        .get("mesh")
        .ifPresent(
            mesh -> {
              Path named = own.path(mesh);
              if (chain.meshFiles.stream()
                  .noneMatch(
                      known ->
                          sources.kept(List.of(known, named), () -> sources.same(known, named)))) {
                throw entry.fault(
                    file
                        + " is a case for another mesh, "
                        + named
                        + ". All equations share one; name that in both, or in the last alone");
              }
            });
    if (!axis(other).equals(axis(chain.last))
        && (other.get("mesh").isPresent() || !axis(other).isEmpty())) {
      throw entry.fault(
          file + " has another geometry.axis, and so another shape; give the same in both");
    }
    for (String shared : List.of("domain", "import", "geometry")) {
      other
          .get(shared)
          .ifPresent(stated -> requireShared(stated, chain.last.get(shared), waiting.get(0)));
    }
    Map<String, Double> replaced = new TreeMap<>();
    table
        .tableAt("parameters")
        .forEach(
            (parameter, value) -> {
              if (!other.tableAt("parameters").containsKey(parameter)) {
                throw value.fault(
                    file
                        + ": "
                        + Spelling.unknown(
                            "parameter", parameter, other.tableAt("parameters").keySet()));
              }
              replaced.put(parameter, values.number(value));
            });
    given.forEach(
        (key, value) -> {
          if (key.startsWith(name + ".")) {
            replaced.put(key.substring(name.length() + 1), value);
          }
        });
    Object key = List.of(file.toAbsolutePath().normalize(), replaced);
    if (!chain.solved.containsKey(key)) {
      chain.solved.put(
          key,
          new Statement(
              other,
              own,
              chain,
              replaced,
              Stream.concat(waiting.stream(), Stream.of(file)).toList()));
    }
    return Objects.requireNonNull(chain.solved.get(key));
  }

  /** What an upstream case says of the one mesh, the last must say too. */
  private static void requireShared(Entry stated, Optional<Entry> last, Path lastFile) {
    if (stated.shape() == Entry.Shape.TABLE) {
      stated
          .table()
          .forEach(
              (key, inner) ->
                  requireShared(inner, last.flatMap(table -> table.get(key)), lastFile));
    } else if (last.filter(stated::hasValueOf).isEmpty()) {
      throw stated.fault(
          "all equations of a chain share one mesh and its shape; give this key the same value in "
              + lastFile);
    }
  }

  /** Every parameter's value; an upstream case's under a dotted name. */
  Map<String, Double> parameters() {
    Map<String, Double> all = new LinkedHashMap<>(values.parameters());
    upstream.forEach(
        (name, earlier) ->
            earlier.parameters().forEach((key, value) -> all.put(name + "." + key, value)));
    return all;
  }

  /** The full name of a parameter, which may leave out its upstream case if only one has it. */
  String resolve(String name) {
    Set<String> known = parameters().keySet();
    List<String> found =
        known.contains(name)
            ? List.of(name)
            : known.stream().filter(full -> full.endsWith("." + name)).toList();
    if (found.size() != 1) {
      throw new InputException(
          found.isEmpty()
              ? Spelling.unknown("parameter", name, known)
              : "'" + name + "' may mean " + String.join(" or ", found) + "; give one of those.");
    }
    return found.get(0);
  }

  /**
   * Visits a table whose keys are parameters, with each one's full name. Those of an upstream case
   * may stand in a table of its name.
   */
  void forEachParameter(Entry table, BiConsumer<String, Entry> visitor) {
    forEachParameter("", table, visitor);
  }

  private void forEachParameter(String prefix, Entry table, BiConsumer<String, Entry> visitor) {
    table
        .table()
        .forEach(
            (own, entry) -> {
              String key = prefix + own;
              if (entry.shape() == Entry.Shape.TABLE
                  && parameters().keySet().stream().anyMatch(name -> name.startsWith(key + "."))) {
                forEachParameter(key + ".", entry, visitor);
              } else {
                visitor.accept(entry.blame(() -> resolve(key)), entry);
              }
            });
  }

  /** Where the terms of the chain may jump in space. */
  List<Object> jumpsInSpace() {
    return List.of(
        values.formulas.jumpsInSpace(),
        upstream.values().stream().map(Statement::jumpsInSpace).toList());
  }

  /** Where all formulas of the chain may jump. */
  List<Object> jumps() {
    return List.of(
        values.formulas.jumps(), upstream.values().stream().map(Statement::jumps).toList());
  }

  /** A fault of a dotted key, placed in the file that it belongs to. */
  InputException faultAt(String subject, String message) {
    for (Map.Entry<String, Statement> earlier : upstream.entrySet()) {
      String prefix = "upstream." + earlier.getKey() + ".";
      if (subject.startsWith(prefix)) {
        return earlier.getValue().faultAt(subject.substring(prefix.length()), message);
      }
    }
    return root.faultAt(subject, message);
  }
}
