package org.dualcell.cases;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dualcell.MeshFile;
import org.dualcell.Services;

/**
 * A case that is yet to be read: a file, a text or a map. Each method returns a changed copy.
 *
 * <p>A value is a text, a path, a number, a boolean, a list, an array or a map. Where a case names
 * a file, it may be what that would hold: see {@link InMemory}. An upstream case may be a map too.
 */
public final class CaseSource {
  private static final String NAME = "case" + Held.REMARK;

  /** A path, a text or a map. */
  private final Object content;

  private final Path folder;
  private final List<Change> changes;

  /** An assignment as the command line has it, or a key with its value. */
  private record Change(String text, Optional<Object> value) {}

  private CaseSource(Object content, Path folder, List<Change> changes) {
    this.content = content;
    this.folder = folder;
    this.changes = changes;
  }

  /** The case in a file. */
  public static CaseSource file(Path file) {
    return new CaseSource(file, Path.of(""), List.of());
  }

  /** The case that a file with this text would be. */
  public static CaseSource text(String toml) {
    return new CaseSource(toml, Path.of(""), List.of());
  }

  /** The case with these keys, whose tables are maps again. Their order counts as a file's does. */
  public static CaseSource map(Map<String, ?> keys) {
    return new CaseSource(keys, Path.of(""), List.of());
  }

  /** Sets what stands for the current folder, in which a text or a map finds its files. */
  public CaseSource in(Path current) {
    return new CaseSource(content, current, changes);
  }

  /** Changes a dotted key, such as {@code adapt.tolerance} or {@code mesh}. */
  public CaseSource set(String key, Object value) {
    return plus(new Change(key, Optional.of(value)));
  }

  /** The same by KEY=VALUE, with the value in TOML. */
  public CaseSource assign(String assignment) {
    return plus(new Change(assignment, Optional.empty()));
  }

  CaseSource assign(List<String> assignments) {
    CaseSource source = this;
    for (String assignment : assignments) {
      source = source.assign(assignment);
    }
    return source;
  }

  private CaseSource plus(Change change) {
    return new CaseSource(
        content, folder, Stream.concat(changes.stream(), Stream.of(change)).toList());
  }

  /** Reads it with all that it names, by the providers of the context class loader. */
  public CaseFile read() {
    return read(Services.load());
  }

  /** The same with the given providers. */
  public CaseFile read(Services services) {
    return read(services, Path.of(""));
  }

  /** For a case whose absolute paths lie below a folder, unless that is empty. */
  CaseFile read(Services services, Path top) {
    Sources sources = sources(services, top);
    return sources.explaining(() -> new CaseFile(sources, parse(sources)));
  }

  /** Its mesh alone, for which it needs no equation and no goal. */
  public MeshFile mesh(Services services) {
    Sources sources = sources(services, Path.of(""));
    return sources.explaining(
        () ->
            MeshingTable.source(Statement.checked(parse(sources).root), sources, Map.of()).mesh());
  }

  private Sources sources(Services services, Path top) {
    return new Sources(
        content instanceof Path file ? folder.resolve(file) : folder.resolve(NAME),
        services,
        top,
        folder);
  }

  /**
   * A case's entries.
   *
   * @param ownMesh the one that it named before any change
   * @param stored whether files and assignments hold all of it
   */
  record Parsed(CaseFile.Text text, Entry root, Optional<Entry> ownMesh, boolean stored) {}

  private Parsed parse(Sources sources) {
    Path file = sources.caseFile();
    String text;
    Entry root;
    if (content instanceof Map<?, ?> keys) {
      root = Entry.root(NAME);
      JavaValues.fill(root, keys, NAME);
      text =
          root.table().entrySet().stream()
              .map(own -> own.getKey() + " = " + own.getValue().written() + "\n")
              .collect(Collectors.joining());
    } else {
      text = content instanceof String own ? own : sources.text(file);
      root = TomlText.read(content instanceof String ? Path.of(NAME) : file, text);
    }
    Optional<Entry> ownMesh = root.get("mesh");
    Set<String> stated = Set.copyOf(root.tableAt("parameters").keySet());
    List<String> assignments = new ArrayList<>();
    for (Change change : changes) {
      assignments.add(
          change.value.isPresent()
              ? Overrides.set(root, change.text, change.value.get())
              : Overrides.apply(root, change.text));
    }
    for (String name : root.tableAt("parameters").keySet()) {
      if (!stated.contains(name) && !used(name, assignments, text)) {
        sources.warn(
            "the parameter '"
                + name
                + "' is set, but the case neither has nor uses it; check its spelling");
      }
    }
    return new Parsed(
        new CaseFile.Text(String.valueOf(file.getFileName()), text, List.copyOf(assignments)),
        root,
        ownMesh,
        content instanceof Path && changes.stream().allMatch(own -> own.value.isEmpty()));
  }

  /** Whether a case or its assignments name a parameter, beside the one that has added it. */
  private static boolean used(String parameter, List<String> assignments, String text) {
    String all = String.join("\n", assignments) + "\n" + text.replaceAll("(?m)^\\s*#.*", "");
    return Pattern.compile("(?<!\\w)" + Pattern.quote(parameter) + "(?!\\w)")
            .matcher(all)
            .results()
            .count()
        > 1;
  }
}
