package org.dualcell.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dualcell.InputException;
import org.dualcell.cases.CaseFile;

/** The files that a command reads, and so must not write. */
public final class Inputs {
  /** The endings of the files that make up a Triangle or TetGen mesh. */
  private static final Pattern SET_MEMBER =
      Pattern.compile("(?i)\\.(node|ele|face|edge|poly)(\\.gz)?$");

  private final List<Path> files;

  /** These files, and the other files of their sets. */
  public Inputs(Path... files) {
    this.files = List.of(files);
  }

  /** Those of any case, and some more. */
  public static Inputs of(Optional<CaseFile> input, Path... further) {
    return new Inputs(
        Stream.concat(input.stream().flatMap(own -> own.files().stream()), Stream.of(further))
            .toArray(Path[]::new));
  }

  /** Refuses a target whose writing would replace an input. */
  public void protectFrom(Path target) {
    if (include(target)) {
      throw new InputException(
          "writing "
              + target
              + " would overwrite the input "
              + files.get(0)
              + "; choose another name");
    }
  }

  /** Whether writing a file, or the set that it belongs to, would replace an input. */
  public boolean include(Path target) {
    return files.stream()
        .anyMatch(
            file ->
                same(file, target)
                    || same(file, dataFile(target))
                    || same(nodeFile(file), nodeFile(target)));
  }

  /**
   * A name in a folder that is safe to write: stem.extension, or else stem-2.extension and so on.
   * It follows any such name that is an input, so a chain of runs that each go on from the last
   * one's mesh never writes over an earlier link.
   */
  String freeName(Path folder, String stem, String extension) {
    int number = 1;
    for (Path file : files) {
      Matcher numbered =
          Pattern.compile(Pattern.quote(stem) + "-(\\d{1,9})\\..*")
              .matcher(String.valueOf(file.getFileName()));
      if (numbered.matches() && same(file, folder.resolve(numbered.group()))) {
        number = Math.max(number, Integer.parseInt(numbered.group(1)) + 1);
      }
    }
    while (true) {
      String name = stem + (number == 1 ? "" : "-" + number) + "." + extension;
      if (!include(folder.resolve(name))) {
        return name;
      }
      number++;
    }
  }

  /** The file that is written beside an XDMF or Medit file. */
  private static Path dataFile(Path file) {
    return Path.of(
        file.toString()
            .replaceFirst("(?i)\\.xd?mf$", ".h5")
            .replaceFirst("(?i)\\.mesh(b?)$", ".sol$1"));
  }

  private static Path nodeFile(Path file) {
    return Path.of(SET_MEMBER.matcher(file.toString()).replaceFirst(".node$2"));
  }

  private static boolean same(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException oneIsMissing) {
      return false;
    }
  }
}
