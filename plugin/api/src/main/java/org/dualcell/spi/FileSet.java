package org.dualcell.spi;

import java.nio.file.Path;
import java.util.Locale;

/** Names the files that share a stem, such as a.1.node.gz and a.1.ele.gz. */
final class FileSet {
  private FileSet() {}

  static boolean compressed(String name) {
    return name.toLowerCase(Locale.ROOT).endsWith(".gz");
  }

  /** The ending before any .gz, as it is spelt; empty if there is none. */
  static String extension(String name) {
    String plain = plain(name);
    int dot = plain.lastIndexOf('.');
    return dot <= Math.max(plain.lastIndexOf('/'), plain.lastIndexOf('\\'))
        ? ""
        : plain.substring(dot + 1);
  }

  /** The file with another ending, in capitals if the given one is. */
  static Path sibling(Path file, String extension, boolean compressed) {
    String name = plain(String.valueOf(file.getFileName()));
    String old = extension(name);
    String stem = old.isEmpty() ? name + "." : name.substring(0, name.length() - old.length());
    String ending = old.matches("[A-Z]+") ? extension.toUpperCase(Locale.ROOT) : extension;
    return file.resolveSibling(stem + ending + (compressed ? ".gz" : ""));
  }

  private static String plain(String name) {
    return compressed(name) ? name.substring(0, name.length() - 3) : name;
  }
}
