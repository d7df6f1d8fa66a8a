package org.dualcell.engine.law;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Coefficient;
import org.dualcell.Enclosure;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.Integrand;

/** An integrand as a coefficient that reads the gradient after its own inputs. */
public final class IntegrandCoefficient implements Coefficient {
  private final Integrand integrand;
  private final int own;
  private final List<Input> inputs;

  /** For an integrand. */
  public IntegrandCoefficient(Integrand integrand) {
    this.integrand = integrand;
    own = integrand.inputs().size();
    inputs =
        Stream.<Input>concat(
                integrand.inputs().stream(),
                IntStream.range(0, integrand.dependsOnGradient() ? 3 : 0)
                    .mapToObj(Input.Gradient::new))
            .toList();
  }

  @Override
  public double at(double x, double y, double z, double u) {
    return integrand.at(x, y, z, u, 0, 0, 0);
  }

  @Override
  public double given(double[] values, double x, double y, double z, double u) {
    if (own == values.length) {
      return integrand.given(values, x, y, z, u, 0, 0, 0);
    }
    return own == 0
        ? integrand.at(x, y, z, u, values[0], values[1], values[2])
        : integrand.given(
            Arrays.copyOf(values, own), x, y, z, u, values[own], values[own + 1], values[own + 2]);
  }

  @Override
  public List<Input> inputs() {
    return inputs;
  }

  @Override
  public boolean dependsOnPosition() {
    return integrand.dependsOnPosition();
  }

  @Override
  public Optional<Enclosure> enclose(double[][] corners) {
    return integrand.enclose(corners);
  }

  @Override
  public List<Field> courses() {
    return integrand.courses();
  }

  @Override
  public Optional<String> objection(double[][] corners) {
    return integrand.objection(corners);
  }

  @Override
  public Optional<Coefficient> derivative() {
    return integrand.derivative().map(IntegrandCoefficient::new);
  }

  @Override
  public Optional<Coefficient> derivative(Input input) {
    // One that reads the gradient in both ways would count its derivative twice.
    return inputs.indexOf(input) == inputs.lastIndexOf(input)
        ? integrand.derivative(input).map(IntegrandCoefficient::new)
        : Optional.empty();
  }
}
