"""Times Dualcell and Gmsh on text .msh files of 2 million triangles; see docs/formats.md.

Start it with `benchmarks/run reading`. The arguments are the command that reads a file with
Dualcell and prints its number of cells. It needs the Debian package gmsh.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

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


def cpu_of_children():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(command, expected):
    """The wall and CPU seconds of a command, whose output must hold the expected text."""
    wall, cpu = time.perf_counter(), cpu_of_children()
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    if expected not in output:
        sys.exit(f"{command[0]} did not report '{expected}':\n{output}")
    return time.perf_counter() - wall, cpu_of_children() - cpu


def main():
    slower = False
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "plate.geo").write_text(GEOMETRY)
        subprocess.run(["gmsh", "plate.geo", "-parse_and_exit", "-v", "1"], check=True, cwd=folder)
        for version in ("4.1", "2.2"):
            file = str(Path(folder, f"{version}.msh"))
            ours, theirs = [], []
            for _ in range(REPEATS):
                ours.append(timed([*sys.argv[1:], file], str(TRIANGLES)))
                theirs.append(
                    timed(["gmsh", file, "-parse_and_exit"], f"{TRIANGLES + 4 * SIDE} elements")
                )
            for name, times in (("Dualcell", ours), ("Gmsh", theirs)):
                wall, cpu = min(times)
                print(f"MSH {version}  {name:8}  wall {wall:.2f} s  CPU {cpu:.2f} s", flush=True)
            slower |= min(ours) > min(theirs)
    sys.exit("Dualcell was slower than Gmsh" if slower else 0)


if __name__ == "__main__":
    main()
