"""Times Dualcell against Gmsh and meshio on files of a million cells or more; see docs/formats.md.

Start it with `benchmarks/run reading`. The arguments are the command that reads a file with
Dualcell and prints its number of cells. It needs the Debian packages gmsh and python3-meshio.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import meshio
import numpy as np

SIDE = 1000
TRIANGLES = 2 * SIDE * SIDE
REPEATS = 3

# The corners are skewed so that coordinates have all their digits.
GEOMETRY = f"""
Point(1) = {{0, 0, 0}}; Point(2) = {{Pi, 0.1, 0}}; Point(3) = {{3, Exp(1), 0}}; Point(4) = {{0.2, 3, 0}};
Line(1) = {{1, 2}}; Line(2) = {{2, 3}}; Line(3) = {{3, 4}}; Line(4) = {{4, 1}};
Curve Loop(1) = {{1:4}}; Plane Surface(1) = {{1}};
Transfinite Curve{{1:4}} = {SIDE + 1}; Transfinite Surface{{1}};
Physical Curve("wall") = {{1:4}}; Physical Surface("plate") = {{1}};
Mesh 2;
Mesh.MshFileVersion = 4.1; Save "4.1.msh";
Mesh.MshFileVersion = 2.2; Save "2.2.msh";
"""


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(command: list[str], expected: str) -> tuple[float, float]:
    """The wall and CPU seconds of a command, whose output must hold the expected text."""
    wall, cpu = time.perf_counter(), cpu_of_children()
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    if expected not in output:
        sys.exit(f"{command[0]} did not report '{expected}':\n{output}")
    return time.perf_counter() - wall, cpu_of_children() - cpu


def against_meshio(folder: str) -> bool:
    """Whether Dualcell was slower on any format. meshio writes those that it can, and Dualcell the rest."""
    side = 708
    x, y = np.meshgrid(np.linspace(0, np.pi, side), np.linspace(0, np.e, side))
    low = np.arange(side * side).reshape(side, side)[:-1, :-1].ravel()
    cells = np.vstack([np.c_[low, low + 1, low + side + 1], np.c_[low, low + side + 1, low + side]])
    mesh = meshio.Mesh(np.c_[(x + y / 7).ravel(), y.ravel(), 0 * x.ravel()], [("triangle", cells)])
    slower = False
    for name in ("a.mesh", "a.meshb", "a.inp", "text.vtk", "a.vtk", "a.med", "a.xdmf", "a.unv", "a.msh"):
        file, known = str(Path(folder, name)), name not in ("a.unv", "a.msh")
        if known:
            meshio.write(file, mesh, **({"binary": False} if name == "text.vtk" else {}))
        else:
            launcher = Path(__file__).resolve().parent.parent / "dualcell"
            form = "unv" if name == "a.unv" else "freefem"
            subprocess.run(
                [launcher, "convert", Path(folder, "a.meshb"), file, "--format", form], check=True, capture_output=True
            )
        ours = min(timed([*sys.argv[1:], file], str(len(cells))) for _ in range(2))[0]
        command = [sys.executable, "-c", "import meshio, sys; print(meshio.read(sys.argv[1]))", file]
        theirs = min(timed(command, str(len(cells))) for _ in range(2))[0] if known else float("nan")
        print(f"{name:8}  Dualcell {ours:.2f} s  meshio {theirs:.2f} s", flush=True)
        slower |= ours > theirs
    return slower


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        slower = against_meshio(folder)
        Path(folder, "plate.geo").write_text(GEOMETRY)
        subprocess.run(["gmsh", "plate.geo", "-parse_and_exit", "-v", "1"], check=True, cwd=folder)
        for version in ("4.1", "2.2"):
            file = str(Path(folder, f"{version}.msh"))
            ours, theirs = [], []
            for _ in range(REPEATS):
                ours.append(timed([*sys.argv[1:], file], str(TRIANGLES)))
                theirs.append(timed(["gmsh", file, "-parse_and_exit"], f"{TRIANGLES + 4 * SIDE} elements"))
            for name, times in (("Dualcell", ours), ("Gmsh", theirs)):
                wall, cpu = min(times)
                print(f"MSH {version}  {name:8}  wall {wall:.2f} s  CPU {cpu:.2f} s", flush=True)
            slower |= min(ours) > min(theirs)
    sys.exit("Dualcell was slower on some format" if slower else 0)


if __name__ == "__main__":
    main()
