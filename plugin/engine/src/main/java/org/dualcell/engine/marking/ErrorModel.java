package org.dualcell.engine.marking;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.Indicators;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Metric;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.shape.Point;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * One level's errors, as cells that follow an {@link ErrorLaw} and as {@link Singularities}. It
 * foretells what a step will gain, and makes that step's marks.
 */
public final class ErrorModel {
  /**
   * A quadratic's two terms say little of the next in any one cell, so all get their mean decay.
   * The next falls by about this multiple of it.
   */
  private static final double AFTER_QUADRATIC = 2;

  /** Below this an axis' share is rounding. */
  private static final double LEAST_SHARE = 1e-12;

  private final Mesh mesh;
  private final double[] errors;
  private final ErrorShape shape;
  private final int degree;
  private final double meanDecay;
  private final RegularFrame frame;
  private final @Nullable Singularities singularities;

  private ErrorModel(
      Mesh mesh,
      double[] errors,
      ErrorShape shape,
      int degree,
      @Nullable Singularities singularities) {
    this.mesh = mesh;
    this.errors = errors;
    this.shape = shape;
    this.degree = degree;
    this.singularities = singularities;
    frame = new RegularFrame(mesh.dimension());
    meanDecay =
        AFTER_QUADRATIC
            * IntStream.range(0, errors.length)
                .mapToDouble(cell -> errors[cell] * shape.decay(cell))
                .sum()
            / Math.max(Double.MIN_NORMAL, Vectors.sum(errors));
  }

  /** That of indicators of a degree, which may have no known shape. */
  public ErrorModel(Indicators indicators, ErrorShape shape, int degree) {
    this(indicators.mesh(), indicators.perCell(Indicators.Kind.ABSOLUTE), shape, degree, null);
  }

  /** This model with its singular vertices set apart. */
  public ErrorModel graded(Singularities.Suspects suspects, Singularities.Aim aim) {
    return with(
        new Singularities(
            new ErrorMap(mesh, errors, shape, aim.share()), degree, suspects, aim, List.of()));
  }

  /** The same with ridges and walls too; these lie where zones or conditions change as well. */
  public ErrorModel layered(
      Singularities.Suspects suspects,
      Singularities.Aim aim,
      IntUnaryOperator zones,
      IntUnaryOperator conditions) {
    return with(
        new Singularities(
            new ErrorMap(mesh, errors, shape, aim.share()),
            degree,
            suspects,
            aim,
            Features.of(mesh, zones, conditions)));
  }

  private ErrorModel with(Singularities found) {
    return new ErrorModel(mesh, found.map.rest, shape, degree, found);
  }

  /** What the next level's model should know, if some marks make that level. */
  public Map<Point, Singularities.Graded> history(Marks marks) {
    return singularities == null ? Map.of() : singularities.history(marks);
  }

  /** Whether it has set any singularity apart. */
  public boolean singular() {
    return singularities != null && !singularities.found.isEmpty();
  }

  private double decay(int cell) {
    return degree > 2 ? shape.decay(cell) : meanDecay;
  }

  private double[] shares(double[][] axes) {
    double[] shares = frame.eigenvalues(axes);
    double sum = Vectors.sum(shares);
    Arrays.setAll(shares, axis -> Math.max(LEAST_SHARE, shares[axis] / sum));
    return shares;
  }

  /** A forecaster, which holds on to no more than its sample. */
  public Forecaster forecaster() {
    return new Forecaster(
        errors,
        this::decay,
        cell -> shares(frame.axes(shape.shares(cell))),
        singularities == null ? List.of() : singularities.found);
  }

  /** The marks that bring the cells and the singularities to a level. */
  public Marks marks(ErrorLaw law, double level, Tasks tasks) {
    Marks marks =
        law.cuts() == ErrorLaw.Cuts.ISOTROPIC
            ? marks(pieces(law, level))
            : Marks.of(metric(law, level, tasks));
    return singularities == null ? marks : singularities.grade(marks, law, level);
  }

  /** Marks the cells that have more than one piece. */
  static Marks marks(double[] pieces) {
    int[] cells = IntStream.range(0, pieces.length).filter(cell -> pieces[cell] > 1).toArray();
    return Marks.of(cells, Vectors.gather(pieces, cells));
  }

  /** By cell, the pieces of one shape that bring it to a level. */
  double[] pieces(ErrorLaw law, double level) {
    double[] pieces = new double[errors.length];
    Arrays.setAll(
        pieces,
        cell -> law.pieces(errors[cell] * law.kept(decay(cell)), law.order(decay(cell)), level));
    return pieces;
  }

  private Metric metric(ErrorLaw law, double level, Tasks tasks) {
    BitSet waiting = singularities == null ? new BitSet() : singularities.waiting(law, level);
    // A shallow grading may be wrong about where the error lies, so its cells are cut as well.
    double[] whole = singularities == null ? errors : singularities.map.errors;
    double[][] squares = new double[errors.length][];
    Blocks.forEach(
        tasks,
        errors.length,
        (from, to) -> {
          double[] slices = new double[mesh.dimension()];
          for (int cell = from; cell < to; cell++) {
            double[][] axes = frame.axes(shape.shares(cell));
            double decay = decay(cell);
            law.slice(whole[cell] * law.kept(decay), law.order(decay), shares(axes), level, slices);
            if (waiting.get(cell)) {
              Arrays.fill(slices, 1);
            }
            Arrays.setAll(slices, axis -> slices[axis] * slices[axis]);
            squares[cell] = frame.onEdges(axes, slices);
          }
        });
    double[][] smooth = new Smoothing(mesh, frame).of(squares, tasks);
    // Its neighbours must not keep the worst cell from being cut.
    int worst = 0;
    for (int cell = 0; cell < errors.length; cell++) {
      worst = errors[cell] > errors[worst] ? cell : worst;
    }
    smooth[worst] = squares[worst];
    return Directions.of(mesh, smooth);
  }
}
