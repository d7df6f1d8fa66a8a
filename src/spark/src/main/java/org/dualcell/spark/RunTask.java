package org.dualcell.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.dualcell.cases.CaseBundle;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.RunFigures;
import org.jspecify.annotations.Nullable;

/** Solves one run on a worker, which unpacks and reads the case once. */
record RunTask(String key, Broadcast<CaseBundle> bundle)
    implements Function<Map<String, Double>, RunFigures> {
  private static final AtomicReference<@Nullable Unpacked> LAST = new AtomicReference<>();

  private record Unpacked(String key, Path root, CaseFile input) {}

  private Unpacked unpacked() throws IOException {
    synchronized (LAST) {
      Unpacked known = LAST.get();
      if (known == null || !known.key.equals(key)) {
        // Spark removes this folder with the application.
        Path root =
            Files.createTempDirectory(
                Path.of(SparkFiles.getRootDirectory()).toAbsolutePath(), "case");
        known = new Unpacked(key, root, bundle.value().unpack(root));
        LAST.set(known);
      }
      return known;
    }
  }

  @Override
  public RunFigures call(Map<String, Double> parameters) throws IOException {
    Unpacked own = unpacked();
    RunFigures figures = RunFigures.of(own.input, parameters);
    return new RunFigures(
        figures.status(), figures.message().replace(own.root.toString(), ""), figures.numbers());
  }
}
