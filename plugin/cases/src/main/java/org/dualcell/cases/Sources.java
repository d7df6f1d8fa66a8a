package org.dualcell.cases;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.MeshFiles;
import org.dualcell.ReadOptions;
import org.dualcell.Services;
import org.dualcell.spi.TextEncoding;

/** The files that a case names. Each is read once, however often the case is. */
final class Sources {
  private static final int PROBE = 64;

  private final Path caseFile;
  private final Services services;
  private final Set<Path> named;
  private final Map<Object, Object> contents;
  private final Map<Path, Held> held;
  private final Set<String> doubts;
  private final Set<String> notes;
  private final Set<String> warnings;

  /** What stands for the root of all absolute paths, and the current folder. */
  private final Path root;

  private final Path start;

  /** For a case whose absolute paths lie below a folder, unless that is empty. */
  Sources(Path caseFile, Services services, Path root, Path start) {
    this.caseFile = caseFile;
    this.services = services;
    this.root = root;
    this.start = start;
    named = Collections.synchronizedSet(new LinkedHashSet<>(List.of(caseFile)));
    contents = new HashMap<>();
    held = new ConcurrentHashMap<>();
    doubts = Collections.synchronizedSet(new LinkedHashSet<>());
    notes = Collections.synchronizedSet(new LinkedHashSet<>());
    warnings = Collections.synchronizedSet(new LinkedHashSet<>());
  }

  private Sources(Path caseFile, Sources others) {
    this.caseFile = caseFile;
    services = others.services;
    root = others.root;
    start = others.start;
    named = others.named;
    contents = others.contents;
    held = others.held;
    doubts = others.doubts;
    notes = others.notes;
    warnings = others.warnings;
  }

  /** Where an absolute path lies below another root. */
  static Path below(Path root, String absolute) {
    return root.resolve(absolute.replace(":", "").replaceFirst("^/+", ""));
  }

  Path caseFile() {
    return caseFile;
  }

  /** The same for a case that this one names. */
  Sources of(Path other) {
    return new Sources(other, this);
  }

  Services services() {
    return services;
  }

  /** The case, and all files that it has named so far. */
  List<Path> files() {
    return List.of(named.toArray(new Path[0]));
  }

  /**
   * The file that an entry names: beside the case, or for an assignment also in the current folder.
   */
  Path path(Entry entry) {
    Optional<Held> content = Held.in(entry);
    if (content.isPresent()) {
      Path name = nameOf(entry);
      held.put(name, content.get());
      return name;
    }
    String text = entry.text();
    if (text.isBlank()) {
      throw entry.fault("the path is empty; name a file");
    }
    boolean escaped = text.chars().anyMatch(Character::isISOControl);
    if (escaped || (text.contains("\\") && !Files.exists(caseFile.resolveSibling(text)))) {
      throw entry.fault(
          "the path has a backslash, which separates no folders here; write forward slashes");
    }
    Path beside =
        !root.toString().isEmpty() && text.matches("(/|[A-Za-z]:/).*")
            ? below(root, text)
            : caseFile.resolveSibling(text);
    Path path =
        Overrides.gave(entry) && !Files.exists(beside) && !Path.of(text).isAbsolute()
            ? start.resolve(text)
            : beside;
    named.add(path);
    return path;
  }

  /** What stands for the file of an entry that is in memory. */
  static Path nameOf(Entry entry) {
    return Path.of(entry.key().replaceAll("[^\\w.-]", "_") + Held.REMARK);
  }

  /** What is in memory in place of a file, if anything. */
  Optional<Held> held(Path file) {
    return Optional.ofNullable(held.get(file));
  }

  /** The mesh in a file, or in its place. */
  MeshFile mesh(Path file, ReadOptions options) {
    return held(file)
        .map(own -> own.read(file, services, options))
        .orElseGet(() -> MeshFiles.read(file, services, options));
  }

  /** The text of a case file. */
  String text(Path file) {
    CaseText text = TomlText.load(file);
    if (!text.doubt().isEmpty()) {
      doubts.add(text.doubt());
    }
    return text.content();
  }

  /** Why the cases so far may be garbled. */
  List<String> doubts() {
    return List.of(doubts.toArray(new String[0]));
  }

  /** A fault, followed by any doubt about the encoding, which may be its true cause. */
  InputException explained(InputException fault) {
    return doubts.isEmpty()
        ? fault
        : new InputException(fault.getMessage() + "\n" + String.join("\n", doubts()), fault);
  }

  /** Does some work, whose fault is so explained. */
  <T> T explaining(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException fault) {
      throw explained(fault);
    }
  }

  /** Records, once, something in a file that was changed or left out. */
  void note(String note) {
    notes.add(note);
  }

  List<String> notes() {
    return List.of(notes.toArray(new String[0]));
  }

  /** Records, once, something that may be a mistake in a file. */
  void warn(String warning) {
    warnings.add(warning);
  }

  List<String> warnings() {
    return List.of(warnings.toArray(new String[0]));
  }

  /** Counts a file as named, since one that was named draws on it. */
  void drawOn(Path companion) {
    named.add(companion);
  }

  /** Choices for reading a mesh. */
  ReadOptions reading(boolean merge, String tags) {
    return new ReadOptions(merge, tags, this::drawOn);
  }

  /** What a reader gives; for a key that has come before, what it gave then. */
  @SuppressWarnings("unchecked") // each key has one reader
  <T> T kept(Object key, Supplier<T> reader) {
    synchronized (contents) {
      if (!contents.containsKey(key)) {
        contents.put(key, reader.get());
      }
      return (T) Objects.requireNonNull(contents.get(key));
    }
  }

  /** The key under which the points of a layer are kept. */
  static Object pointsOf(Path file) {
    return List.of(file.toAbsolutePath().normalize(), "points");
  }

  boolean gavePoints(Path file) {
    synchronized (contents) {
      return contents.containsKey(pointsOf(file));
    }
  }

  /** In lower case, and without that of gzip. */
  static String ending(Path file) {
    return file.toString()
        .toLowerCase(Locale.ROOT)
        .replaceFirst("\\.gz$", "")
        .replaceFirst("(?s).*\\.", "");
  }

  /** Whether a file's first word is this one, in any letter case. */
  static boolean startsWith(Path file, String word) {
    try (InputStream input = Files.newInputStream(file)) {
      return TextEncoding.decode(input.readNBytes(PROBE))
          .strip()
          .toLowerCase(Locale.ROOT)
          .startsWith(word);
    } catch (IOException unreadable) {
      return false;
    }
  }

  /** Whether two paths lead to one file, or to two with the same content. */
  boolean same(Path one, Path other) {
    if (held(one).isPresent() && held(other).isPresent()) {
      return held(one).get().sameMesh(held(other).get());
    }
    try {
      return Files.mismatch(one, other) < 0;
    } catch (IOException oneIsMissing) {
      return false;
    }
  }
}
