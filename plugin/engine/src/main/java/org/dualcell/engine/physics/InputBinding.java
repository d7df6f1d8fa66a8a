package org.dualcell.engine.physics;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.dualcell.Coefficient;
import org.dualcell.Enclosure;
import org.dualcell.Input;
import org.dualcell.Integrand;
import org.dualcell.Mesh;

/** The values of some inputs in one zone, and the functions that result from reading them. */
final class InputBinding {
  private final List<Input> inputs;

  /** For each, the upstream field that it reads. */
  private final List<Optional<UpstreamField>> sources;

  private final Mesh mesh;
  private final int zone;
  private final Supplier<double[]> normal;

  /** The values of those that are constant. */
  private final double[] constants;

  private final boolean varies;

  InputBinding(
      List<Input> inputs,
      List<Optional<UpstreamField>> sources,
      Mesh mesh,
      int zone,
      Supplier<double[]> normal) {
    this.sources = sources;
    this.inputs = inputs;
    this.mesh = mesh;
    this.zone = zone;
    this.normal = normal;
    constants = new double[inputs.size()];
    Arrays.setAll(
        constants,
        k ->
            inputs.get(k) instanceof Input.OnCells own
                ? own.field().value(zone, own.component())
                : 0);
    varies = !inputs.stream().allMatch(Input.OnCells.class::isInstance);
  }

  private double[] values(double x, double y, double z) {
    if (!varies) {
      return constants;
    }
    double[] values = constants.clone();
    for (int k = 0; k < values.length; k++) {
      Input input = inputs.get(k);
      if (input instanceof Input.Normal own) {
        values[k] = normal.get()[own.axis()];
      } else if (input instanceof Input.Upstream own) {
        values[k] = sources.get(k).orElseThrow().reader().value(own.axis(), x, y, z);
      } else if (input instanceof Input.UpstreamFlux own) {
        values[k] = sources.get(k).orElseThrow().reader().flux(own.axis(), x, y, z);
      } else if (input instanceof Input.OnVertices own) {
        double[] lambda = mesh.barycentric(zone, x, y, z);
        for (int corner = 0; corner < lambda.length; corner++) {
          values[k] +=
              lambda[corner] * own.field().value(mesh.vertex(zone, corner), own.component());
        }
      }
    }
    return values;
  }

  private double[][] extended(double[][] corners) {
    double[][] extended = new double[corners.length][];
    for (int k = 0; k < corners.length; k++) {
      extended[k] = Arrays.copyOf(corners[k], Enclosure.FIRST_INPUT + constants.length);
      System.arraycopy(
          values(corners[k][0], corners[k][1], corners[k][2]),
          0,
          extended[k],
          Enclosure.FIRST_INPUT,
          constants.length);
    }
    return extended;
  }

  Coefficient to(Coefficient reader) {
    return new Supplied(reader);
  }

  /** A coefficient that has been given its inputs. */
  final class Supplied implements Coefficient {
    private final Coefficient reader;

    private Supplied(Coefficient reader) {
      this.reader = reader;
    }

    boolean coupled() {
      return sources.stream().anyMatch(Optional::isPresent);
    }

    /** The upstream field if this is just one component of its flux. */
    Optional<UpstreamField> fluxOf(int axis) {
      return inputs.size() == 1
              && inputs.get(0) instanceof Input.UpstreamFlux flux
              && flux.axis() == axis
              && !reader.dependsOnPosition()
              && !reader.dependsOnSolution()
              && DoubleStream.of(-1e9, -0.3, 1e-9, 7)
                  .allMatch(value -> reader.given(new double[] {value}, 0, 0, 0, 0) == value)
          ? sources.get(0)
          : Optional.empty();
    }

    /** The same where the normal is another. */
    Coefficient facing(double[] other) {
      return new InputBinding(inputs, sources, mesh, zone, () -> other).to(reader);
    }

    @Override
    public double at(double x, double y, double z, double u) {
      return reader.given(values(x, y, z), x, y, z, u);
    }

    @Override
    public boolean measured() {
      return reader.measured();
    }

    @Override
    public boolean dependsOnSolution() {
      return reader.dependsOnSolution();
    }

    @Override
    public boolean dependsOnPosition() {
      return varies || reader.dependsOnPosition();
    }

    @Override
    public Optional<Enclosure> enclose(double[][] corners) {
      return reader.enclose(extended(corners));
    }

    @Override
    public Optional<String> objection(double[][] corners) {
      return reader.objection(extended(corners));
    }
  }

  Integrand to(Integrand reader) {
    return new Integrand() {
      @Override
      public double at(double x, double y, double z, double u, double ux, double uy, double uz) {
        return reader.given(values(x, y, z), x, y, z, u, ux, uy, uz);
      }

      @Override
      public boolean linear() {
        return reader.linear();
      }

      @Override
      public boolean dependsOnPosition() {
        return varies || reader.dependsOnPosition();
      }

      @Override
      public boolean dependsOnGradient() {
        return reader.dependsOnGradient();
      }

      @Override
      public Optional<Enclosure> enclose(double[][] corners) {
        return reader.enclose(extended(corners));
      }

      @Override
      public Optional<String> objection(double[][] corners) {
        return reader.objection(extended(corners));
      }
    };
  }
}
