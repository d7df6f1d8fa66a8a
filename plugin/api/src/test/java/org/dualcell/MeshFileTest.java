package org.dualcell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class MeshFileTest {
  private final MeshFile bare =
      MeshFile.of(Mesh.of(2, new double[] {0, 0, 2, 0, 0, 1}, new int[] {0, 1, 2}));

  @Test
  void isImmutable() {
    double[] values = {1, 2, 3};
    MeshFile file = bare.withVertexField("u", 1, values);
    values[0] = 9;
    assertThat(file.vertexFields().get("u").values()).containsExactly(1, 2, 3);
    assertThat(bare.vertexFields()).isEmpty();
  }

  @Test
  void refusesAFieldOfTheWrongLength() {
    assertThatThrownBy(() -> bare.withCellField("e", 2, new double[3]))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("'e'");
  }

  @Test
  void namesTheJarThatHasTheFormats() {
    assertThatThrownBy(() -> MeshFiles.write(bare, Path.of("a.msh")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("dualcell-adapters");
  }
}
