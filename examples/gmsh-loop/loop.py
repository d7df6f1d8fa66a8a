#!/usr/bin/env python3
"""Gmsh meshes, a small finite element code solves, and Dualcell estimates and sizes the next mesh.

Usage: loop.py [FOLDER]. Needs gmsh, numpy and meshio. DUALCELL names another launcher.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import meshio
import numpy as np
from numpy.typing import NDArray

HERE = Path(__file__).resolve().parent
DUALCELL = os.environ.get("DUALCELL", HERE.parent.parent / "dualcell")
EXACT = 0.2140758026877  # only to show the true error


def solve(mesh: meshio.Mesh) -> meshio.Mesh:
    """The outside code: linear elements and conjugate gradients."""
    cells = mesh.cells_dict["triangle"]
    corners = mesh.points[cells]
    edges = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
    areas = np.abs(np.cross(edges[:, 0], edges[:, 1])[:, 2]) / 2
    stiffness = np.einsum("cik,cjk,c->cij", edges, edges, 1 / (4 * areas))
    free = np.ones(len(mesh.points))
    free[mesh.cells_dict["line"]] = 0

    def assemble(local: NDArray[np.float64]) -> NDArray[np.float64]:
        return free * np.bincount(cells.ravel(), local.ravel())

    residual = assemble(np.repeat(areas / 3, 3))
    u, direction = np.zeros_like(residual), residual
    square = first = residual @ residual
    while square > 1e-16 * first:
        image = assemble(np.einsum("cij,cj->ci", stiffness, direction[cells]))
        step = square / (direction @ image)
        u, residual = u + step * direction, residual - step * image
        square, before = residual @ residual, square
        direction = residual + square / before * direction
    return meshio.Mesh(mesh.points, [("triangle", cells)], {"u": u})


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    mesh, solution, out = folder / "lshape.msh", folder / "u.vtu", folder / "estimate"
    sizing: list[str | Path]
    sizing, corrected = ["-clmin", "0.2", "-clmax", "0.2"], float("inf")
    print("vertices   estimate      bound  true error")
    for _ in range(10):
        subprocess.run(["gmsh", "-2", "-v", "2", HERE / "lshape.geo", *sizing, "-o", mesh], check=True)
        solve(meshio.read(mesh, "gmsh")).write(solution)
        subprocess.run(
            [DUALCELL, "estimate", HERE / "case.toml", "--set", f"mesh={mesh}", "--solution", solution, "--out", out],
            check=True,
            stdout=subprocess.DEVNULL,
        )
        level = json.loads((out / "result.json").read_text())["levels"][0]
        goal = level["goals"][0]
        # How far the corrected value moved since the last round tells how wrong the estimate may be.
        bound = abs(goal["estimate"]) + abs(goal["corrected"] - corrected)
        print(f"{level['vertices']:8} {goal['estimate']:10.2e} {bound:10.2e} {EXACT - goal['value']:11.2e}")
        if bound < goal["tolerance"]:
            return
        sizing, corrected = ["-bgm", out / "size.pos"], goal["corrected"]
    sys.exit("the tolerance was not reached in 10 rounds")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "gmsh-loop").resolve())
