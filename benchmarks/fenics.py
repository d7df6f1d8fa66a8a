"""DOLFIN loops of degree 1 and 2 on the L-shape, which `dualcell estimate` steers through XDMF files."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import dolfin as df

ROOT = Path(__file__).resolve().parent.parent
TRUTH, TOLERANCES = 0.214075802687, {1: 5e-4, 2: 1e-6}


def dualcell(*words: str | Path) -> None:
    subprocess.run([ROOT / "dualcell", *words], check=True, capture_output=True)


def solve(mesh: df.Mesh, degree: int) -> df.Function:
    space = df.FunctionSpace(mesh, "CG", degree)
    trial, test, u = df.TrialFunction(space), df.TestFunction(space), df.Function(space, name="u")
    df.solve(
        df.inner(df.grad(trial), df.grad(test)) * df.dx == test * df.dx, u, df.DirichletBC(space, 0, "on_boundary")
    )
    return u


def main(folder: Path, degree: int) -> bool:
    tolerance = TOLERANCES[degree]
    df.set_log_level(40)
    dualcell("convert", ROOT / "examples/lshape.msh", folder / "first.xdmf")
    mesh, before = df.Mesh(), float("inf")
    with df.XDMFFile(str(folder / "first.xdmf")) as file:
        file.read(mesh)
    (folder / "case.toml").write_text(f'mesh = "u.xdmf"\nequation.source = 1\nadapt.tolerance = {tolerance}\n')
    for level in range(20):
        u = solve(mesh, degree)
        with df.XDMFFile(str(folder / "u.xdmf")) as file:
            # DOLFIN has two ways to save a function, of which only checkpoints keep the values on edges.
            file.write(u) if level % 2 and degree == 1 else file.write_checkpoint(u, "u")
        dualcell("estimate", folder / "case.toml", "--solution", folder / "u.xdmf", "--out", folder / "round")
        goal = json.loads((folder / "round/result.json").read_text())["levels"][0]["goals"][0]
        error = TRUTH - df.assemble(u * df.dx)
        print(
            f"DOLFIN P{degree} {mesh.num_vertices():6} vertices, error {error:.2e}, "
            f"effectivity {goal['estimate'] / error:.3f}",
            flush=True,
        )
        if abs(goal["estimate"]) + abs(goal["corrected"] - before) < tolerance:
            return abs(error) <= tolerance
        before, marks = goal["corrected"], df.MeshFunction("bool", mesh, 2, False)
        for cell in (folder / "round/marked.txt").read_text().split():
            marks[int(cell)] = True
        mesh = df.refine(mesh, marks)
    return False


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(0 if all(main(Path(scratch), degree) for degree in TOLERANCES) else "a loop missed its tolerance")
