"""Checks that Gmsh, TetGen, meshio, VTK, FreeFem++ and DOLFIN read what `dualcell convert` writes.

Start it with `benchmarks/run interop`. It needs the Debian packages gmsh, tetgen, freefem++,
python3-dolfin, python3-meshio and python3-vtk9. The reference is meshio's reading of each test mesh,
with parts and fields added.
"""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import dolfin
import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from vtkmodules.vtkCommonDataModel import vtkFieldData, vtkPolygon, vtkUnstructuredGrid

    Floats: TypeAlias = NDArray[np.float64]
    Integers: TypeAlias = NDArray[np.integer]
    Group: TypeAlias = tuple[Integers, Integers]  # the vertices of simplices, and their tags
    Corners: TypeAlias = list[tuple[float, ...]]
    Tagged: TypeAlias = list[tuple[Corners, int]]

ROOT = Path(__file__).resolve().parent.parent
GMSH_FORMATS = ("gmsh-4.1", "gmsh-4.1-binary", "gmsh-2.2", "gmsh-2.2-binary")
SIMPLEX = {1: "line", 2: "triangle", 3: "tetra"}

# Each mesh, its dimension, and the duals that it has.
MESHES = (("layered", 2, ("voronoi", "donald")), ("notch", 3, ("donald",)))


def run(*command: str | Path) -> None:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")


def tagged(points: Floats, cells: Integers, tags: Iterable[float]) -> Tagged:
    """Simplices with their tags, in a form that no numbering changes."""
    return sorted((sorted(map(tuple, points[cell].tolist())), int(tag)) for cell, tag in zip(cells, tags, strict=False))


def groups(mesh: meshio.Mesh, dimension: int) -> Group:
    kind = SIMPLEX[dimension]
    return mesh.cells_dict[kind], mesh.cell_data_dict["gmsh:physical"][kind]


def names(mesh: meshio.Mesh) -> dict[str, tuple[int, ...]]:
    return {name: tuple(key) for name, key in mesh.field_data.items()}


def with_parts(file: Path, dimension: int) -> meshio.Mesh:
    """A file's cells, with the lower and upper halves as regions and as boundary parts."""
    mesh = meshio.read(file, "gmsh")
    cells = mesh.cells_dict[SIMPLEX[dimension]]
    sides = np.vstack([np.delete(cells, corner, axis=1) for corner in range(dimension + 1)])
    sides, counts = np.unique(np.sort(sides), axis=0, return_counts=True)
    facets = sides[counts == 1]
    y = mesh.points[:, 1]
    middle = (y.min() + y.max()) / 2
    tags = [
        np.where(y[facets].mean(axis=1) < middle, 11, 14),
        np.where(y[cells].mean(axis=1) < middle, 3, 7),
    ]
    return meshio.Mesh(
        mesh.points,
        [(SIMPLEX[dimension - 1], facets), (SIMPLEX[dimension], cells)],
        cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
        field_data={
            "floor": [11, dimension - 1],
            "roof": [14, dimension - 1],
            "sand": [3, dimension],
            "clay": [7, dimension],
        },
    )


def read_vtk(file: Path) -> vtkUnstructuredGrid:
    """The grid, with the cell array Volume added."""
    reader = vtkUnstructuredGridReader() if file.suffix == ".vtk" else vtkXMLUnstructuredGridReader()
    sizes = vtkCellSizeFilter()
    reader.SetFileName(str(file))
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    return sizes.GetOutput()


def array(data: vtkFieldData, name: str) -> NDArray[Any]:
    return vtk_to_numpy(data.GetArray(name))


def area(polygon: vtkPolygon) -> float:
    """VTK's area of a polygon, convex or not."""
    count = polygon.GetNumberOfPoints()
    return polygon.ComputeArea(polygon.GetPoints(), count, list(range(count)), [0.0] * 3)


def height(points: Floats) -> Floats:
    """The vertex field, as a function of position."""
    return points[:, 0] + points[:, 1] / 3


class Sample:
    """A test mesh with a vertex field and a cell field, and what each program must find in it."""

    def __init__(self, name: str, dimension: int, folder: Path) -> None:
        self.name, self.dimension, self.folder = name, dimension, folder
        self.failures = 0
        self.mesh = mesh = with_parts(ROOT / "testdata" / "cases" / f"{name}.msh", dimension)
        self.cells = tagged(mesh.points, *groups(mesh, dimension))
        self.facets = tagged(mesh.points, *groups(mesh, dimension - 1))
        corners = mesh.points[groups(mesh, dimension)[0]][:, :, :dimension]
        self.measure = abs(np.linalg.det(corners[:, 1:] - corners[:, :1])).sum()
        self.measure /= 2 if dimension == 2 else 6
        mesh.point_data = {"height": height(mesh.points)}
        mesh.cell_data["weight"] = [tags + 0.5 for tags in mesh.cell_data["gmsh:physical"]]
        self.source = folder / f"{name}.msh"
        meshio.write(self.source, mesh, "gmsh22", binary=True)

    def convert(self, form: str, ending: str) -> Path:
        file = self.folder / f"{self.name}_{form.replace('.', '')}.{ending}"
        run(ROOT / "dualcell", "convert", self.source, file, "--format", form)
        return file

    def report(self, form: str, program: str, **holds: bool | np.bool_) -> None:
        wrong = [what for what, good in holds.items() if not good]
        self.failures += bool(wrong)
        verdict = f"WRONG {', '.join(wrong)}" if wrong else f"same {', '.join(holds)}"
        print(f"{self.name:8} {form:16} {program:7} {verdict}", flush=True)

    def parts(self, mesh: meshio.Mesh) -> dict[str, bool]:
        return {
            "cells": tagged(mesh.points, *groups(mesh, self.dimension)) == self.cells,
            "facets": tagged(mesh.points, *groups(mesh, self.dimension - 1)) == self.facets,
            "names": names(mesh) == names(self.mesh),
        }

    def check_gmsh(self, form: str) -> None:
        file = self.convert(form, "msh")
        saved = self.folder / "saved.msh"
        run("gmsh", file, "-save", "-format", "msh22", "-bin", "-o", saved)
        if "2.2" in form:
            # meshio cannot read cell fields of version 2.2 if there are several element types.
            file.write_bytes(file.read_bytes().partition(b"$ElementData")[0])
        mesh = meshio.read(file, "gmsh")
        fields = {"height": np.array_equal(mesh.point_data["height"], height(mesh.points))}
        if "2.2" not in form:
            weights = mesh.cell_data_dict["weight"][SIMPLEX[self.dimension]]
            fields["weight"] = np.array_equal(weights, groups(mesh, self.dimension)[1] + 0.5)
        self.report(form, "meshio", **self.parts(mesh), **fields)
        self.report(form, "Gmsh", **self.parts(meshio.read(saved, "gmsh")))

    def check_vtk(self, form: str) -> None:
        file = self.convert(form, form[:3])
        mesh = meshio.read(file)
        tags = mesh.cell_data["region"][0]
        self.report(
            form,
            "meshio",
            cells=tagged(mesh.points, mesh.cells[0].data, tags) == self.cells,
            fields=np.array_equal(mesh.point_data["height"], height(mesh.points))
            and np.array_equal(mesh.cell_data["weight"][0], tags + 0.5),
        )
        grid = read_vtk(file)
        points, tags = vtk_to_numpy(grid.GetPoints().GetData()), array(grid.GetCellData(), "region")
        cells = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(len(tags), -1)
        facets = []
        for name, (tag, dimension) in names(self.mesh).items():
            if dimension == self.dimension - 1:
                own = array(grid.GetFieldData(), f"boundary {tag} {name}")
                facets += tagged(points, own, [tag] * len(own))
        self.report(
            form,
            "VTK",
            cells=tagged(points, cells, tags) == self.cells,
            facets=sorted(facets) == self.facets,
            fields=np.array_equal(array(grid.GetPointData(), "height"), height(points))
            and np.array_equal(array(grid.GetCellData(), "weight"), tags + 0.5),
        )

    def same(self, points: Floats, cells: Group, facets: Group) -> dict[str, bool]:
        """Takes the cells and the facets, each with their tags."""
        space = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
        return {"cells": tagged(space, *cells) == self.cells, "facets": tagged(space, *facets) == self.facets}

    def by_key(self, mesh: meshio.Mesh, key: str) -> dict[str, bool]:
        kinds = SIMPLEX[self.dimension], SIMPLEX[self.dimension - 1]
        cells, (facets, tags) = ((mesh.cells_dict[kind], mesh.cell_data_dict[key][kind]) for kind in kinds)
        return self.same(mesh.points, cells, (facets[tags != 0], tags[tags != 0]))  # 0 is no part

    def through_gmsh(self, file: Path) -> meshio.Mesh:
        saved = self.folder / "saved.msh"
        run("gmsh", file, "-save", "-format", "msh22", "-bin", "-o", saved)
        return meshio.read(saved, "gmsh")

    def check_medit(self) -> None:
        for ending in ("meshb", "mesh"):
            file = self.convert("medit", ending)
            self.report(ending, "meshio", **self.by_key(meshio.read(file), "medit:ref"))
        self.report("mesh", "Gmsh", **self.by_key(self.through_gmsh(file), "gmsh:geometrical"))

    def check_mmg(self) -> None:
        program, saved = shutil.which(f"mmg{self.dimension}d_O3"), self.folder / "kept.meshb"
        if not program:
            print(f"{self.name}: MMG is not on the PATH, so its check is left out")
            return
        for ending in ("meshb", "mesh"):
            file = self.convert("medit", ending)
            for fields in self.folder.glob("*.sol*"):  # MMG would take them for sizes.
                fields.unlink()
            run(program, file, "-noinsert", "-noswap", "-nomove", "-out", saved)
            mesh = meshio.read(saved)
            # MMG scales the points there and back, which rounds them.
            own = self.mesh.points[:, : self.dimension]
            nearest = own[[np.abs(own - point).sum(axis=1).argmin() for point in mesh.points]]
            unmoved, mesh.points = np.allclose(mesh.points, nearest, rtol=0, atol=1e-12), nearest
            self.report(ending, "MMG", points=unmoved, **self.by_key(mesh, "medit:ref"))

    def check_unv(self) -> None:
        mesh = self.through_gmsh(self.convert("unv", "unv"))
        self.report("unv", "Gmsh", **self.by_names(mesh))

    def by_names(self, mesh: meshio.Mesh) -> dict[str, bool]:
        """Gmsh gives groups tags of its own, so parts are compared by name."""
        tags = {mesh.field_data[name][0]: key[0] for name, key in names(self.mesh).items()}
        mesh.cell_data["tag"] = [np.array([tags[tag] for tag in block]) for block in mesh.cell_data["gmsh:physical"]]
        return self.by_key(mesh, "tag")

    def check_abaqus(self) -> None:
        mesh = meshio.read(self.convert("abaqus", "inp"))
        tags = np.zeros(len(mesh.cells[0].data), int)
        for name in ("sand", "clay"):
            tags[mesh.cell_sets[name][0]] = names(self.mesh)[name][0]
        points = np.pad(mesh.points, ((0, 0), (0, 3 - mesh.points.shape[1])))
        floor = {point for facet, tag in self.facets if tag == 11 for point in facet}
        self.report(
            "abaqus",
            "meshio",
            cells=tagged(points, mesh.cells[0].data, tags) == self.cells,
            nodes=set(map(tuple, points[mesh.point_sets["floor"]].tolist())) == floor,
        )

    def sizes(self) -> list[float]:
        """The measures of the region 7 and of the boundary part 11."""

        def measure(corners: Corners) -> float:
            edges = np.subtract(corners[1:], corners[0])
            return np.sqrt(np.linalg.det(edges @ edges.T)) / (1, 2, 6)[len(edges) - 1]

        return [
            sum(measure(own) for own, tag in items if tag == wanted)
            for items, wanted in ((self.cells, 7), (self.facets, 11))
        ]

    def check_freefem(self) -> None:
        d, script = self.dimension, self.folder / "read.edp"
        for form, ending in (("freefem", "msh"), ("medit", "mesh")):
            script.write_text(
                f'mesh{d if d == 3 else ""} Th = readmesh{d if d == 3 else ""}("{self.convert(form, ending)}");\n'
                f'ofstream out("{self.folder}/sizes"); out.precision(16);\n'
                f'out << int{d}d(Th, 7)(1.) << " " << int{d - 1}d(Th, 11)(1.) << endl;\n'
            )
            run("FreeFem++", "-nw", script)
            self.report(
                form, "FreeFem", measures=np.allclose(np.loadtxt(self.folder / "sizes"), self.sizes(), rtol=1e-6)
            )

    def check_xdmf(self) -> None:
        file = self.convert("xdmf", "xdmf")
        beside = file.with_name(f"{file.stem}_facets.xdmf")
        cells, facets = meshio.read(file), meshio.read(beside)
        self.report(
            "xdmf",
            "meshio",
            **self.same(
                cells.points,
                (cells.cells[0].data, cells.cell_data["region"][0].ravel()),
                (facets.cells[0].data, facets.cell_data["boundary"][0].ravel()),
            ),
            names={**names(cells), **names(facets)} == names(self.mesh),
            fields=np.array_equal(cells.point_data["height"].ravel(), cells.points[:, 0] + cells.points[:, 1] / 3),
        )
        mesh, sizes = dolfin.Mesh(), []
        dolfin.XDMFFile(str(file)).read(mesh)
        for source, name, codimension, tag in ((file, "region", 0, 7), (beside, "boundary", 1, 11)):
            values = dolfin.MeshValueCollection("size_t", mesh, self.dimension - codimension)
            dolfin.XDMFFile(str(source)).read(values, name)
            marks = dolfin.cpp.mesh.MeshFunctionSizet(mesh, values)
            sizes.append(
                dolfin.assemble(1 * dolfin.Measure(("dx", "ds")[codimension], mesh, subdomain_data=marks)(tag))
            )
        self.report("xdmf", "DOLFIN", measures=np.allclose(sizes, self.sizes(), rtol=1e-10))

    def tables(self, stem: str | Path, facet_ending: str) -> dict[str, bool]:
        """Compares a set of .node, .ele and facet files."""
        nodes, cells, facets = (np.loadtxt(f"{stem}.{ending}", skiprows=1) for ending in ("node", "ele", facet_ending))
        points = np.zeros((int(nodes[-1, 0]) + 1, 3))
        points[nodes[:, 0].astype(int), : self.dimension] = nodes[:, 1 : self.dimension + 1]
        facets = facets[facets[:, -1] > 0].astype(int)
        corners = cells[:, 1 : self.dimension + 2].astype(int)
        return {
            "cells": tagged(points, corners, cells[:, -1]) == self.cells,
            "facets": tagged(points, facets[:, 1:-1], facets[:, -1]) == self.facets,
        }

    def check_file_set(self) -> None:
        if self.dimension == 2:
            stem = self.convert("triangle", "node").with_suffix("")
            self.report("triangle", "NumPy", **self.tables(stem, "edge"))
        else:
            stem = self.convert("tetgen", "node").with_suffix("")
            run("tetgen", "-rQ", stem)
            self.report("tetgen", "TetGen", **self.tables(f"{stem}.1", "face"))

    def check_dual(self, kind: str) -> None:
        grid = read_vtk(self.convert(f"vtu-{kind}", "vtu"))
        data = grid.GetCellData()
        sizes = array(data, "Volume")
        if self.dimension == 2:
            # The filter's areas hold only for convex polygons.
            sizes = np.array([area(grid.GetCell(cell)) for cell in range(len(sizes))])
        vertices = array(data, "vertex") - 1
        self.report(
            f"vtu-{kind}",
            "VTK",
            total=sizes.min() > 0 and abs(sizes.sum() / self.measure - 1) < 1e-10,
            measures=np.allclose(np.bincount(vertices, sizes)[vertices], array(data, "measure"), rtol=1e-10, atol=0),
            fields=np.array_equal(array(data, "height"), height(self.mesh.points)[vertices]),
        )


def main() -> None:
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for name, dimension, duals in MESHES:
            sample = Sample(name, dimension, Path(folder))
            for form in GMSH_FORMATS:
                sample.check_gmsh(form)
            for form in ("vtu", "vtk", "vtk-binary"):
                sample.check_vtk(form)
            sample.check_medit()
            sample.check_mmg()
            sample.check_unv()
            sample.check_abaqus()
            sample.check_freefem()
            sample.check_xdmf()
            sample.check_file_set()
            for kind in duals:
                sample.check_dual(kind)
            failures += sample.failures
    sys.exit(f"{failures} checks failed" if failures else 0)


if __name__ == "__main__":
    main()
