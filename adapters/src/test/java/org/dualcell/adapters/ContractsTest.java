package org.dualcell.adapters;

import java.util.List;
import org.dualcell.Services;
import org.dualcell.spi.MeshFormat;
import org.dualcell.spi.Refiner;
import org.dualcell.testkit.MeshFormatContract;
import org.dualcell.testkit.RefinerContract;
import org.junit.jupiter.api.Nested;

/** The adapters keep the contracts that other authors are held to. */
class ContractsTest {
  @Nested
  class Delaunay extends RefinerContract {
    @Override
    protected Refiner refiner() {
      return Services.load().find(Refiner.class, "delaunay");
    }
  }

  @Nested
  class Gmsh extends MeshFormatContract {
    @Override
    protected MeshFormat format() {
      return Services.load().find(MeshFormat.class, "gmsh");
    }
  }

  @Nested
  class Triangle extends MeshFormatContract {
    @Override
    protected MeshFormat format() {
      return Services.load().find(MeshFormat.class, "triangle");
    }
  }

  @Nested
  class Tetgen extends MeshFormatContract {
    @Override
    protected MeshFormat format() {
      return Services.load().find(MeshFormat.class, "tetgen");
    }
  }

  @Nested
  class Vtu extends MeshFormatContract {
    @Override
    protected MeshFormat format() {
      return Services.load().find(MeshFormat.class, "vtu");
    }

    /** Both variants draw the control volumes, which are no simplex mesh. */
    @Override
    protected List<String> readableVariants() {
      return List.of();
    }
  }

  @Nested
  class Medit extends MeshFormatContract {
    @Override
    protected MeshFormat format() {
      return Services.load().find(MeshFormat.class, "medit");
    }
  }

  @Nested
  class FreeFem extends MeshFormatContract {
    @Override
    protected MeshFormat format() {
      return Services.load().find(MeshFormat.class, "freefem");
    }
  }

  @Nested
  class Abaqus extends MeshFormatContract {
    @Override
    protected MeshFormat format() {
      return Services.load().find(MeshFormat.class, "abaqus");
    }
  }

  @Nested
  class Unv extends MeshFormatContract {
    @Override
    protected MeshFormat format() {
      return Services.load().find(MeshFormat.class, "unv");
    }
  }

  @Nested
  class LegacyVtk extends MeshFormatContract {
    @Override
    protected MeshFormat format() {
      return Services.load().find(MeshFormat.class, "vtk");
    }
  }
}
