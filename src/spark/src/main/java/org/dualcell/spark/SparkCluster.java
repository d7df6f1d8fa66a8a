package org.dualcell.spark;

import java.io.File;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.cases.CaseBundle;
import org.dualcell.cases.Cluster;
import org.dualcell.cases.RunFigures;

/**
 * Makes each run a Spark job of one task. So each result returns as soon as it exists, and Spark
 * repeats the run of a worker that is lost.
 */
public final class SparkCluster implements Cluster {
  /** Jobs wait in Spark's queue, so this many keep a cluster busy whose size is not yet known. */
  private static final int LEAST_QUEUED = 64;

  private static final String LOOPBACK = "127.0.0.1";

  /** The constructor that {@link java.util.ServiceLoader} calls. */
  public SparkCluster() {}

  /** What the user has set, as spark-submit does, takes precedence. */
  static SparkConf configuration(String master) {
    SparkConf settings =
        new SparkConf()
            .setMaster(master)
            .setIfMissing("spark.app.name", "dualcell")
            .setIfMissing("spark.ui.enabled", "false")
            .setIfMissing("spark.ui.showConsoleProgress", "false")
            .setIfMissing("spark.log.level", "ERROR");
    if (master.matches("local.*|spark://(127\\.0\\.0\\.1|localhost):.*")) {
      settings
          .setIfMissing("spark.driver.host", LOOPBACK)
          .setIfMissing("spark.driver.bindAddress", LOOPBACK);
    }
    return master.startsWith("local") ? settings : settings.setIfMissing("spark.jars", ownJars());
  }

  /** The launcher names the folders of the jars that workers lack. */
  private static String ownJars() {
    return Stream.concat(
            Arrays.stream(System.getProperty("dualcell.lib", "").split(File.pathSeparator, -1))
                .filter(folder -> !folder.isEmpty())
                .flatMap(
                    folder ->
                        Stream.ofNullable(
                            new File(folder).listFiles((parent, name) -> name.endsWith(".jar"))))
                .flatMap(Stream::of)
                .map(jar -> jar.toURI().toString()),
            Stream.of(JavaSparkContext.jarOfClass(SparkCluster.class)))
        .collect(Collectors.joining(","));
  }

  @Override
  public Session open(String master, CaseBundle bundle) {
    JavaSparkContext context;
    try {
      context = new JavaSparkContext(configuration(master));
    } catch (Exception refusal) { // Scala throws checked exceptions without declaring them.
      throw new InputException(
          "--spark "
              + master
              + ": "
              + refusal.getMessage()
              + "; give a master such as local[2] or spark://HOST:7077",
          refusal);
    }
    Broadcast<CaseBundle> sent = context.broadcast(bundle);
    String key = bundle.fingerprint();
    return new Session() {
      @Override
      public int slots() {
        return context.isLocal()
            ? context.defaultParallelism() + 1
            : Math.max(LEAST_QUEUED, 2 * context.defaultParallelism());
      }

      @Override
      public RunFigures solve(Map<String, Double> parameters) {
        try {
          return context
              .parallelize(List.<Map<String, Double>>of(new LinkedHashMap<>(parameters)), 1)
              .map(new RunTask(key, sent))
              .collect()
              .get(0);
        } catch (Exception lost) {
          throw new SolverException(
              "Spark gave up a run: "
                  + String.valueOf(lost.getMessage()).lines().findFirst().orElse("")
                  + ". The finished runs are kept; give the same command again");
        }
      }

      @Override
      public void close() {
        context.close();
      }
    };
  }
}
