# %% [markdown]
# # From Gmsh to a plot
#
# A heating pipe lies in a floor, below the middle of a strip of screed. How much heat does a metre of it give?
# Jupyter and VS Code open this script as a notebook. It needs gmsh, meshio, matplotlib and pandas.

# %%
import tempfile
from pathlib import Path

import gmsh
import matplotlib.pyplot as plt
import meshio
import numpy as np

import dualcell

radius, depth, spacing = 0.008, 0.05, 0.15  # in metres

gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
strip = gmsh.model.occ.addRectangle(-spacing / 2, -0.3, 0, spacing, 0.3)
hole = gmsh.model.occ.addDisk(0, -depth, 0, radius, radius)
gmsh.model.occ.cut([(2, strip)], [(2, hole)])
gmsh.model.occ.synchronize()
curves = {
    "pipe": gmsh.model.getEntitiesInBoundingBox(-2 * radius, -2 * depth, -1, 2 * radius, -depth / 2, 1, dim=1),
    "floor": gmsh.model.getEntitiesInBoundingBox(-1, -1e-4, -1, 1, 1e-4, 1, dim=1),
}
for name, entities in curves.items():
    gmsh.model.addPhysicalGroup(1, [tag for _, tag in entities], name=name)
gmsh.model.addPhysicalGroup(2, [strip], name="screed")
gmsh.model.mesh.generate(2)
with tempfile.TemporaryDirectory() as folder:
    gmsh.write(str(Path(folder, "floor.msh")))
    mesh = meshio.read(Path(folder, "floor.msh"))
gmsh.finalize()

# %% [markdown]
# The dict has the keys of a case file. The mesh is coarse: Dualcell refines it, and follows the circle.

# %%
case = {
    "mesh": mesh,
    "parameters": {"k": 1.4, "h": 10.8},
    "equation": {"diffusion": "k"},
    "boundary": {"pipe": {"value": 35}, "floor": {"transfer": "h", "ambient": 20}, "default": {"flux": 0}},
    "goal": [
        {"name": "heat", "unit": "W/m", "type": "flux", "boundary": "pipe"},
        {"name": "surface", "unit": "°C", "type": "point", "from": [-spacing / 2, 0], "to": [spacing / 2, 0]},
    ],
    "adapt": {"target": "corrected", "tolerance": 1e-3},
}
result = dualcell.solve(case)
print(result)  # as the last line of a cell, `result` shows the whole report

# %%
figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
result.plot(ax=left, cmap="inferno", edges=True)
result["surface"].plot(right)
plt.show()

# %% [markdown]
# The field has a value anywhere, and a sweep gives a table.

# %%
below = result.evaluate(np.c_[np.zeros(3), [-0.1, -0.2, -0.3]])
table = dualcell.sweep(case, set={"vary.h": [6, 8, 10.8]}).to_pandas()
print(below, table[["h", "heat.corrected", "heat.uncertainty"]], sep="\n")
