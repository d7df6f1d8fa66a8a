package org.dualcell.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dualcell.Services;
import org.dualcell.cases.CaseBundle;
import org.dualcell.cases.CaseFile;
import org.dualcell.cases.Cluster;
import org.dualcell.cases.RunFigures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkClusterTest {
  @TempDir Path folder;

  @Test
  void aWorkerGetsTheNumbersOfALocalRunWithoutTheFiles() throws IOException {
    Path mesh =
        Files.copy(
            Path.of(System.getProperty("dualcell.root"), "testdata/cases/square.msh"),
            folder.resolve("square.msh"));
    Path table = Files.writeString(folder.resolve("k.csv"), "u,k\n0,1\n1,2");
    Path file =
        Files.writeString(
            folder.resolve("case.toml"),
            "mesh = '"
                + mesh
                + "'\n"
                + "parameters.f = 1\n"
                + "table.k.file = 'k.csv'\n"
                + "equation = {diffusion = 'k(u)', source = 'f'}");
    CaseFile input = CaseFile.read(file, List.of(), Services.load());
    List<Map<String, Double>> points =
        List.of(Map.of("f", 2.0), Map.of("f", 5.0), Map.of("f", 900.0));
    List<RunFigures> local = points.stream().map(point -> RunFigures.of(input, point)).toList();
    CaseBundle bundle = new CaseBundle(input, List.of());
    for (Path gone : List.of(mesh, table, file)) {
      Files.delete(gone);
    }
    try (Cluster.Session session = new SparkCluster().open("local[2]", bundle)) {
      assertThat(points.stream().map(session::solve).toList())
          .usingRecursiveComparison()
          .isEqualTo(local);
    }
    assertThat(local).extracting(RunFigures::status).containsExactly("solved", "solved", "refused");
  }

  @Test
  void localSparkListensOnTheLoopbackAddressWithoutItsPage() {
    assertThat(SparkCluster.configuration("local[2]").toDebugString())
        .contains("spark.driver.bindAddress=127.0.0.1", "spark.ui.enabled=false");
  }
}
