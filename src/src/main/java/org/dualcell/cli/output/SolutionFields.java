package org.dualcell.cli.output;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dualcell.Analysis;
import org.dualcell.Estimate;
import org.dualcell.History;
import org.dualcell.ImprovedSolution;
import org.dualcell.Indicators;
import org.dualcell.Indicators.Kind;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;
import org.dualcell.Nonconformity;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.TargetValue;
import org.dualcell.cli.picture.Portrait;

/**
 * Gathers a level's fields for the VTU files. With several goals, each goal's name prefixes its
 * own. Gradients and fluxes are those of the solution that the answers come from.
 */
final class SolutionFields {

  private static final Set<String> RESERVED = Set.of("improved", "dual_weight");

  private SolutionFields() {}

  /** On the level's mesh. */
  static MeshFile of(Snapshot snapshot, List<Portrait> portraits) {
    Mesh mesh = snapshot.mesh();
    MeshFile file = MeshFile.of(mesh).withVertexField("u", 1, snapshot.solution().values());
    boolean corrected = snapshot.level().goals().get(0).target() == TargetValue.CORRECTED;
    for (Portrait field : portraits) {
      boolean first = field.name().equals(portraits.get(0).name());
      Snapshot.Unknown own = snapshot.fields().get(field.name());
      Optional<Solution> improved =
          (own == null ? snapshot.improved() : own.improved()).map(better -> better.sampled(1));
      Solution leading = improved.filter(better -> corrected).orElse(field.linear());
      if (first && improved.isPresent()) {
        file = file.withVertexField("improved", 1, improved.get().values());
      }
      if (own != null) {
        String name = (RESERVED.contains(field.name()) ? "field." : "") + field.name();
        file = file.withVertexField(name, 1, field.linear().values());
        if (improved.isPresent()) {
          file = file.withVertexField(name + ".improved", 1, improved.get().values());
        }
      }
      file = withVectors(file, leading, first, own == null ? "" : field.name());
    }
    for (Map.Entry<String, Solution> field : snapshot.upstream().entrySet()) {
      String name = (RESERVED.contains(field.getKey()) ? "upstream." : "") + field.getKey();
      file =
          withVectors(
              file.withVertexField(name, 1, field.getValue().values()),
              field.getValue(),
              false,
              field.getKey());
    }
    List<Estimate> goals = snapshot.level().goals();
    for (int k = 0; k < goals.size(); k++) {
      file =
          withGoal(
              file, goals.size() == 1 ? "" : goals.get(k).name() + ".", snapshot.analyses().get(k));
    }
    double[] accurate = new double[mesh.cellCount()];
    Arrays.setAll(accurate, cell -> snapshot.accurate().test(cell) ? 1 : 0);
    return file.withCellField("accurate", 1, accurate);
  }

  /** The improved solutions on their finer mesh, if there are any. */
  static Optional<MeshFile> improved(List<Portrait> portraits, boolean named) {
    return portraits
        .get(0)
        .improved()
        .map(
            main -> {
              MeshFile file =
                  MeshFile.of(main.mesh()).withVertexField("improved", 1, main.values());
              for (Portrait field : portraits) {
                Solution own = field.improved().orElseThrow();
                file =
                    named
                        ? file.withVertexField(field.name() + ".improved", 1, own.values())
                        : file;
                file = withVectors(file, own, own == main, named ? field.name() : "");
              }
              return file;
            });
  }

  /** The fields of one saved time. */
  static MeshFile of(Mesh mesh, History.Frame frame) {
    MeshFile file = MeshFile.of(mesh);
    for (Map.Entry<String, Solution> field : frame.fields().entrySet()) {
      String name = field.getKey().equals("u") ? "" : field.getKey();
      Optional<Solution> improved =
          Optional.<ImprovedSolution>ofNullable(frame.improved().get(field.getKey()))
              .map(better -> better.sampled(1));
      file = file.withVertexField(field.getKey(), 1, field.getValue().values());
      if (improved.isPresent()) {
        file =
            file.withVertexField(
                name.isEmpty() ? "improved" : name + ".improved", 1, improved.get().values());
      }
      file = withVectors(file, improved.orElse(field.getValue()), name.isEmpty(), name);
    }
    return file;
  }

  /**
   * Adds a solution's gradient and flux: under those names if it is the main one, and under any of
   * its own.
   */
  private static MeshFile withVectors(
      MeshFile before, Solution solution, boolean main, String name) {
    return solution
        .fluxes()
        .map(
            vectors -> {
              MeshFile file = before;
              for (String prefix : List.of("", name + ".")) {
                if (prefix.isEmpty() ? main : !name.isEmpty()) {
                  file =
                      file.withCellField(prefix + "flux", 3, vectors.flux())
                          .withCellField(prefix + "gradient", 3, vectors.gradient());
                }
              }
              return file;
            })
        .orElse(before);
  }

  private static MeshFile withGoal(MeshFile before, String prefix, Analysis analysis) {
    Indicators indicators = analysis.indicators();
    MeshFile file =
        before
            .withVertexField(prefix + "dual_weight", 1, analysis.weight().values())
            .withCellField(prefix + "indicator", 1, indicators.perCell(Kind.ABSOLUTE))
            .withCellField(prefix + "discretization", 1, indicators.perCell(Kind.DISCRETIZATION))
            .withCellField(prefix + "nonconformity", 1, indicators.perCell(Kind.NONCONFORMITY))
            .withCellField(prefix + "model", 1, indicators.perCell(Kind.MODEL));
    double[] geometry = indicators.geometry();
    if (Arrays.stream(geometry).anyMatch(term -> term != 0)) {
      file = file.withCellField(prefix + "geometry", 1, geometry);
    }
    if (analysis.nonconformity().isPresent()) {
      Nonconformity terms = analysis.nonconformity().get();
      for (int term = 0; term < ResultJson.TERMS; term++) {
        String name = prefix + "eta_" + term;
        file =
            file.withVertexField(name, 1, terms.perVertex(term))
                .withCellField(name, 1, terms.perCell(term));
      }
    }
    return file;
  }
}
