package org.dualcell.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dualcell.ReadOptions;
import org.dualcell.cli.output.Inputs;

/** The options of the commands that read a mesh; a case has them under [import]. */
final class MeshArguments {
  private final Supplier<Boolean> merge;
  private final Supplier<Optional<String>> tags;
  private final List<Path> companions = new ArrayList<>();

  MeshArguments(Syntax syntax) {
    merge = syntax.flag("--merge", "Join cells wherever they touch; this closes any slit.");
    tags =
        syntax.option(
            "--tags",
            "NAME",
            String.class,
            "The cell array that holds the tags, or the GeoJSON property that names the parts.");
  }

  ReadOptions options() {
    return new ReadOptions(merge.get(), tags.get().orElse(""), companions::add);
  }

  /** A file that has been read, with those that it drew on. */
  Inputs inputs(Path source) {
    return new Inputs(Stream.concat(Stream.of(source), companions.stream()).toArray(Path[]::new));
  }
}
