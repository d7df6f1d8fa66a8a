package org.dualcell.cli.output;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Course;
import org.dualcell.Estimate;
import org.dualcell.History;
import org.dualcell.Profile;
import org.dualcell.cli.report.Curves;

/** The texts of the files that series, profiles and frames add. */
final class SeriesFiles {
  /** File systems allow few more bytes, of which a letter may take four. */
  private static final int LONGEST_STEM = 50;

  private SeriesFiles() {}

  /** A goal's series or profile as CSV, if it has one. */
  static Optional<String> of(Estimate goal) {
    List<Profile.Entry> profile = goal.profile();
    if (!profile.isEmpty()) {
      double[] distances = Curves.distances(profile);
      return csv(
          "distance," + "x,y,z".substring(0, 2 * profile.get(0).place().size() - 1),
          IntStream.range(0, distances.length)
              .mapToObj(
                  k -> {
                    Profile.Entry entry = profile.get(k);
                    return Stream.of(
                            List.of(distances[k]),
                            entry.place(),
                            List.of(entry.value(), entry.corrected(), entry.uncertainty()))
                        .flatMap(List::stream)
                        .toList();
                  }));
    }
    return goal.course()
        .map(Course::series)
        .filter(series -> !series.isEmpty())
        .flatMap(
            series ->
                csv(
                    "time",
                    series.stream()
                        .map(
                            entry ->
                                List.of(
                                    entry.time(),
                                    entry.value(),
                                    entry.corrected(),
                                    entry.uncertainty()))));
  }

  private static Optional<String> csv(String first, Stream<List<Double>> rows) {
    return Optional.of(
        rows.map(
                row -> row.stream().map(String::valueOf).collect(Collectors.joining(",", "", "\n")))
            .collect(Collectors.joining("", first + ",value,corrected,uncertainty\n", "")));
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
