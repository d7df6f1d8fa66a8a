package org.dualcell.cli.output;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Course;
import org.dualcell.History;

/** The texts of the files that a run in time adds. */
final class TimeFiles {
  /** File systems allow few more bytes, of which a letter may take four. */
  private static final int LONGEST_STEM = 50;

  private TimeFiles() {}

  /** A series as CSV. */
  static String series(List<Course.Entry> entries) {
    return entries.stream()
        .map(
            entry ->
                entry.time()
                    + ","
                    + entry.value()
                    + ","
                    + entry.corrected()
                    + ","
                    + entry.uncertainty()
                    + "\n")
        .collect(Collectors.joining("", "time,value,corrected,uncertainty\n", ""));
  }

  /** A goal's name as that of a file in the folder. */
  static String stem(String goal) {
    return goal.codePoints()
        .limit(LONGEST_STEM)
        .mapToObj(Character::toString)
        .collect(Collectors.joining())
        .replaceAll("[^\\p{L}\\p{N}_-]|^-", "_");
  }

  /** ParaView's collection of some frames' files, whose names need no escapes. */
  static String collection(List<History.Frame> frames, List<String> files) {
    return IntStream.range(0, files.size())
        .mapToObj(
            k ->
                "    <DataSet timestep=\""
                    + frames.get(k).time()
                    + "\" file=\""
                    + files.get(k)
                    + "\"/>\n")
        .collect(
            Collectors.joining(
                "",
"""
<?xml version="1.0"?>
<VTKFile type="Collection" version="0.1">
  <Collection>
""",
                "  </Collection>\n</VTKFile>\n"));
  }
}
