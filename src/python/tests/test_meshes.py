"""A mesh in memory must mean what its file does."""

import warnings
from pathlib import Path
from typing import Any

import gmsh
import meshio
import numpy as np
import pytest
from conftest import ROOT, SINE, square

import dualcell


def measures(mesh: dualcell.Mesh, corners: np.ndarray) -> np.ndarray:
    """But for a factor."""
    edges = mesh.points[corners[:, 1:]] - mesh.points[corners[:, :1]]
    return np.sqrt(np.linalg.det(edges @ edges.transpose(0, 2, 1)))


def parts(mesh: dualcell.Mesh) -> dict[object, float]:
    return {("region", name): measures(mesh, mesh.cells[own]).sum() for name, own in mesh.regions.items()} | {
        ("boundary", name): measures(mesh, own).sum() for name, own in mesh.boundaries.items()
    }


def test_arrays_cross_unchanged_however_they_are_stored() -> None:
    points, cells = square(150)  # more than a pipe holds
    given = dualcell.Mesh(np.asfortranarray(points).astype(">f8"), cells.astype(np.uint64))
    facets = given.outer_facets()
    given.regions = {"west": points[cells].mean(axis=1)[:, 0] < 0.5, 7: np.arange(3)}
    given.boundaries = {"süd": facets[(points[facets, 1] == 0).all(axis=1)]}
    given.point_data = {"wind": np.where(points > 0.9, np.nan, points)}
    given.cell_data = {"number": np.arange(len(cells))}
    for back in (dualcell.mesh(given), dualcell.mesh(given.to_meshio())):
        assert np.array_equal(back.points, points) and np.array_equal(back.cells, cells)
        assert np.array_equal(back.point_data["wind"], given.point_data["wind"], equal_nan=True)
        assert np.array_equal(back.cell_data["number"], given.cell_data["number"])
        assert parts(back) == pytest.approx({("region", 7): 3 / 150**2, ("region", "west"): 1, ("boundary", "süd"): 1})


@pytest.mark.parametrize(
    "name",
    [
        "examples/roof.msh",
        "examples/heat-sink.msh",
        "testdata/formats/plate_gmsh.mesh",
        "testdata/formats/block_gmsh.mesh",
        "testdata/formats/plate_negative.vtu",
    ],
)
def test_a_mesh_of_meshio_has_the_parts_of_its_file(name: str) -> None:
    expected = dualcell.mesh(ROOT / name)
    assert parts(dualcell.mesh(meshio.read(ROOT / name))) == pytest.approx(parts(expected))
    again = dualcell.mesh(expected)
    assert parts(again) == pytest.approx(parts(expected)) and again.boundary_tags == expected.boundary_tags


@pytest.mark.filterwarnings("ignore:hexahedra")
@pytest.mark.parametrize(("order", "bricks", "incomplete"), [(1, 0, 0), (2, 0, 0), (2, 1, 0), (2, 1, 1)])
def test_curved_parts_are_followed_as_from_the_file(order: int, bricks: int, incomplete: int, tmp_path: Path) -> None:
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.model.occ.addCylinder(0, 0, 0, 0, 0, 1, 1)
    gmsh.model.occ.synchronize()
    gmsh.option.setNumber("Mesh.MeshSizeMin", 0.5)
    gmsh.option.setNumber("Mesh.SubdivisionAlgorithm", 2 * bricks)
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", incomplete)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(order)
    gmsh.write(str(tmp_path / "can.msh"))
    gmsh.finalize()
    case = {"boundary": {"default": {"value": 1}}, "goal": {"integrand": "u"}}
    by_file = dualcell.solve(case | {"mesh": tmp_path / "can.msh"})["goal"]
    in_memory = dualcell.solve(case | {"mesh": meshio.read(tmp_path / "can.msh")})["goal"]
    assert in_memory.corrected == pytest.approx(by_file.corrected, abs=1e-9)
    assert abs(in_memory.corrected - np.pi) <= in_memory.uncertainty < abs(in_memory.value - np.pi)


def test_quadrilaterals_and_unused_points_are_imported(case: dict[str, Any]) -> None:
    points, cells = square(4)
    quadrilaterals = np.c_[cells[:16], cells[16:, 2]]
    spare = np.pad(np.r_[[[5, 5]], points], ((0, 0), (0, 1)))
    for mesh in ((points, quadrilaterals), (spare, cells + 1), (points.tolist(), cells[:, ::-1].tolist())):
        assert dualcell.solve(case, set={"mesh": mesh})["total"].corrected == pytest.approx(SINE, abs=1e-8)


def test_cells_that_only_touch_are_warned_of_or_joined(case: dict[str, Any]) -> None:
    points, cells = square(2)
    halves = np.r_[points * [0.5, 1], points * [0.5, 1] + [0.5, 0]], np.r_[cells, cells + len(points)]
    with pytest.warns(dualcell.DualcellWarning) as caught:
        dualcell.mesh(halves)
    assert "not merged" in str(caught[0].message)
    soup = points[cells].reshape(-1, 2), np.arange(cells.size).reshape(-1, 3)
    hanging = [[0, 0], [1, 0], [1, 1], [0, 1], [0.5, 0.5]], [[0, 1, 2], [0, 4, 3], [4, 2, 3]]
    for changes in ({"mesh": halves, "import.merge": True}, {"mesh": soup}, {"mesh": hanging}):
        with warnings.catch_warnings(action="ignore"):
            assert dualcell.solve(case, set=changes)["total"].corrected == pytest.approx(SINE, abs=1e-8)


def test_outlines_are_meshed() -> None:
    class Shape:
        __geo_interface__ = {"type": "Polygon", "coordinates": [np.array([[0, 0], [400, 0], [400, 300], [0, 0]])]}

    for outline in ("POLYGON ((0 0, 400 0,\n400 300, 0 0))", Shape(), Shape.__geo_interface__):
        mesh = dualcell.mesh(outline, size=50)
        assert measures(mesh, mesh.cells).sum() == pytest.approx(400 * 300)
        assert 25 < measures(mesh, mesh.outer_facets()).max() <= 50 * (1 + 1e-12)
    assert dualcell.mesh({"domain": {"x": [0, 2]}}).points.max() == 2
    assert len(dualcell.mesh(ROOT / "examples/busbar.toml").cells) > 0
