package org.dualcell.benchmarks;

import java.nio.file.Path;
import org.dualcell.MeshFiles;

/** Reads one mesh file and prints its number of cells, for reading.py to time. */
public final class ReadingTime {
  private ReadingTime() {}

  /** Takes the file's path. */
  public static void main(String[] arguments) {
    System.out.println(MeshFiles.read(Path.of(arguments[0])).mesh().cellCount());
  }
}
