"""A DOLFIN loop on the L-shape that `dualcell estimate` steers through XDMF files."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import dolfin as df

ROOT = Path(__file__).resolve().parent.parent
TRUTH, TOLERANCE = 0.214075802687, 5e-4


def dualcell(*words: str | Path) -> None:
    subprocess.run([ROOT / "dualcell", *words], check=True, capture_output=True)


def solve(mesh: df.Mesh) -> df.Function:
    space = df.FunctionSpace(mesh, "CG", 1)
    trial, test, u = df.TrialFunction(space), df.TestFunction(space), df.Function(space, name="u")
    df.solve(
        df.inner(df.grad(trial), df.grad(test)) * df.dx == test * df.dx, u, df.DirichletBC(space, 0, "on_boundary")
    )
    return u


def main(folder: Path) -> bool:
    df.set_log_level(40)
    dualcell("convert", ROOT / "examples/lshape.msh", folder / "first.xdmf")
    mesh, before = df.Mesh(), float("inf")
    with df.XDMFFile(str(folder / "first.xdmf")) as file:
        file.read(mesh)
    (folder / "case.toml").write_text(f'mesh = "u.xdmf"\nequation.source = 1\nadapt.tolerance = {TOLERANCE}\n')
    for level in range(20):
        u = solve(mesh)
        with df.XDMFFile(str(folder / "u.xdmf")) as file:
            # DOLFIN has two ways to save a function, and the rounds take turns.
            file.write(u) if level % 2 else file.write_checkpoint(u, "u")
        dualcell("estimate", folder / "case.toml", "--solution", folder / "u.xdmf", "--out", folder / "round")
        goal = json.loads((folder / "round/result.json").read_text())["levels"][0]["goals"][0]
        error = TRUTH - df.assemble(u * df.dx)
        print(
            f"DOLFIN   {mesh.num_vertices():6} vertices, error {error:.2e}, estimate {goal['estimate']:.2e}", flush=True
        )
        if abs(goal["estimate"]) + abs(goal["corrected"] - before) < TOLERANCE:
            return abs(error) <= TOLERANCE
        before, marks = goal["corrected"], df.MeshFunction("bool", mesh, 2, False)
        for cell in (folder / "round/marked.txt").read_text().split():
            marks[int(cell)] = True
        mesh = df.refine(mesh, marks)
    return False


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(0 if main(Path(scratch)) else "the loop missed its tolerance")
