package org.dualcell.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.dualcell.Equation;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Study;
import org.dualcell.Volumes;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.law.Environment;
import org.dualcell.engine.linalg.AutoSolver;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.parallel.Workers;
import org.dualcell.engine.problem.BoundProblem;
import org.dualcell.engine.problem.LevelMesh;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.scheme.Scheme;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.upwind.UpwindWeights;
import org.dualcell.engine.volumes.ControlVolumes;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The steps of a primal solve, on a lattice of a million vertices in 2D and on all processors. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
public class Kernels {
  private static final int STEPS = 999;

  private final Tasks tasks =
      new Workers(
          ForkJoinPool.commonPool(), Runtime.getRuntime().availableProcessors(), () -> false);
  private final UnitLattice lattice = UnitLattice.of(2, STEPS);
  private final Mesh mesh = lattice.mesh();
  private final Grid grid = new Grid(mesh, tasks);
  private final double[] zero = new double[grid.vertexCount];
  private final double[] result = new double[grid.vertexCount];
  private final Scheme scheme = scheme();
  private final Scheme.Assembly system = scheme.assemble(zero, true);

  /** As many bytes as the sparse product moves, so that caches favour neither. */
  private final long[] block =
      LongStream.range(0, productBytes(system.operator().matrix()) / Long.BYTES).toArray();

  /** The constructor that JMH calls. */
  public Kernels() {}

  /** The reaction makes the matrix regular without boundary values. */
  private Scheme scheme() {
    Model model =
        new BoundProblem(
                Study.of(mesh, Problem.of(Equation.create().reaction(100).source(1))),
                mesh,
                List.of(),
                Map.of(),
                Optional.empty(),
                warning -> {})
            .pose(
                LevelMesh.first(grid, CurvedCells.STRAIGHT, new int[0]),
                cell -> true,
                Environment.of(grid, List.of()));
    return new Scheme(model, volumes(), new UpwindWeights.Exponential(), false);
  }

  private static int productBytes(SparseMatrix matrix) {
    return (Integer.BYTES + Double.BYTES) * matrix.values.length
        + (Integer.BYTES + 2 * Double.BYTES) * matrix.rows;
  }

  /** Checks the cells, and finds their neighbours and the boundary. */
  @Benchmark
  public Mesh topology() {
    return lattice.mesh();
  }

  /** Renumbers for the cache, and finds the matrix's pattern. */
  @Benchmark
  public SparseMatrix numbering() {
    return new Grid(mesh, tasks).linear().pattern();
  }

  /** Measures the Voronoi volumes. */
  @Benchmark
  public final ControlVolumes volumes() {
    return new ControlVolumes(grid, Volumes.VORONOI);
  }

  /** Assembles the scheme's matrix and residual. */
  @Benchmark
  public Scheme.Assembly assembly() {
    return scheme.assemble(zero, true);
  }

  /** Sets up multigrid, and reduces the residual a millionfold. */
  @Benchmark
  public double[] multigrid() {
    SparseMatrix matrix = system.operator().matrix();
    LinearSolver.Prepared solver =
        new AutoSolver()
            .prepare(
                new LinearSystem(
                    matrix.start,
                    matrix.columns,
                    matrix.values,
                    true,
                    matrix.rows,
                    Optional.empty(),
                    tasks));
    double[] solution = new double[matrix.rows];
    solver.solve(system.residual(), solution, 1e-6);
    return solution;
  }

  /** Multiplies the matrix by a vector. */
  @Benchmark
  public double[] product() {
    system.operator().matrix().multiply(tasks, system.residual(), result);
    return result;
  }

  /** Reads as many bytes as {@link #product} moves, which gives the memory's bandwidth. */
  @Benchmark
  public double stream() {
    return Blocks.sum(
        tasks,
        block.length / 8,
        (from, to) -> {
          long sum = 0;
          for (int line = from; line < to; line++) {
            sum += block[8 * line]; // One word fetches a whole cache line.
          }
          return (double) sum;
        });
  }
}
