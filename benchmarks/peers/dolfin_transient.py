#!/usr/bin/python3
"""dolfin_transient.py CASE TOLERANCE SECONDS: one of three cases in time, by quadratic elements.

Crank-Nicolson with one factorisation, after four implicit Euler half steps where the start is hard;
those have the same matrix. Mesh and step are halved until two results agree to the tolerance, or the
seconds are up. In 3D, conjugate gradients with incomplete factors take the place of the factorisation.
The last line is JSON; "seconds" leaves out the start and the compiling of the forms.
"""

import json
import math
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"
import dolfin as df  # noqa: E402

df.set_log_level(40)
df.parameters["form_compiler"]["cpp_optimize_flags"] = "-O3"


def march(
    mass: df.Matrix, stiffness: df.Matrix, u: df.Function, step: float, walls: df.DirichletBC | None, hard: bool
) -> Iterator[float]:
    """Advances u without end, and yields each time."""
    left, right = mass.copy(), mass.copy()
    left.axpy(step / 2, stiffness, True)
    right.axpy(-step / 2, stiffness, True)
    if walls:
        walls.apply(left)
    if u.function_space().mesh().topology().dim() == 3:
        solver = df.PETScKrylovSolver("cg", "icc")
        solver.set_operator(left)
        solver.parameters["nonzero_initial_guess"] = True
        solver.parameters["relative_tolerance"] = 1e-9
    else:
        solver = df.LUSolver(left, "umfpack")
    halves = 0
    while True:
        damped = hard and halves < 4
        halves += 1 if damped else 2
        load = (mass if damped else right) * u.vector()
        if walls:
            walls.apply(load)
        solver.solve(u.vector(), load)
        yield halves * step / 2


def block_quench(halvings: int) -> float:
    """The excess over the bath's temperature falls from 800 to 450."""
    n = 2**halvings
    mesh = df.BoxMesh(df.Point(0, 0, 0), df.Point(0.02, 0.03, 0.04), 2 * n, 3 * n, 4 * n)
    space = df.FunctionSpace(mesh, "CG", 2)
    w, v = df.TrialFunction(space), df.TestFunction(space)
    normal = df.FacetNormal(mesh)
    film = df.conditional(df.gt(normal[0] + normal[1] + normal[2], 0), 2000, 0)
    stiffness = df.assemble(40 * df.dot(df.grad(w), df.grad(v)) * df.dx + film * w * v * df.ds)
    u = df.interpolate(df.Constant(800), space)
    seen = [(0.0, 800.0)]
    for now in march(df.assemble(7800 * 500 * w * v * df.dx), stiffness, u, 30 / (32 * n), None, True):
        seen.append((now, u(0, 0, 0)))
        if seen[-1][1] <= 450:
            break
    last = seen[-3:]
    return sum(t * math.prod((450 - other) / (own - other) for _, other in last if other != own) for t, own in last)


def square_shock(halvings: int) -> float:
    """The heat that has crossed the walls is the change of the content."""
    n = 8 * 2**halvings
    space = df.FunctionSpace(df.UnitSquareMesh(n, n), "CG", 2)
    w, v = df.TrialFunction(space), df.TestFunction(space)
    u = df.interpolate(df.Constant(1), space)
    stiffness = df.assemble(df.dot(df.grad(w), df.grad(v)) * df.dx)
    for now in march(df.assemble(w * v * df.dx), stiffness, u, 0.02 / n, df.DirichletBC(space, 0, "on_boundary"), True):
        if now > 0.02 * (1 - 1e-9):
            break
    return float(df.assemble(u * df.dx)) - 1


def rotating_gaussian(halvings: int) -> float:
    """The hill is below 1e-6 at the walls, which are held at 0."""
    n = 16 * 2**halvings
    space = df.FunctionSpace(df.RectangleMesh(df.Point(-0.5, -0.5), df.Point(0.5, 0.5), n, n), "CG", 2)
    w, v = df.TrialFunction(space), df.TestFunction(space)
    x = df.SpatialCoordinate(space.mesh())
    flow = df.as_vector((-4 * x[1], 4 * x[0]))
    stiffness = df.assemble((1e-4 * df.dot(df.grad(w), df.grad(v)) + df.dot(flow, df.grad(w)) * v) * df.dx)
    u = df.interpolate(df.Expression("exp(-(pow(x[0] + 0.25, 2) + x[1]*x[1])/(2*0.0447*0.0447))", degree=2), space)
    walls = df.DirichletBC(space, 0, "on_boundary")
    for now in march(df.assemble(w * v * df.dx), stiffness, u, math.pi / 2 / (32 * n), walls, False):
        if now > math.pi / 2 * (1 - 1e-9):
            break
    return float(u(-0.25, 0.03))


def main() -> None:
    cases: dict[str, Callable[[int], float]] = {
        "block-quench": block_quench,
        "square-shock": square_shock,
        "rotating-gaussian": rotating_gaussian,
    }
    solve, tolerance = cases[sys.argv[1]], float(sys.argv[2])
    solve(0)
    start = time.perf_counter()
    goals: list[float] = []

    def report(agreed: bool) -> None:
        print(json.dumps({"seconds": time.perf_counter() - start, "goal": goals[-1], "agreed": agreed}), flush=True)

    def stop(*_: object) -> None:
        report(False)
        os._exit(0)

    signal.signal(signal.SIGALRM, stop)
    signal.alarm(int(sys.argv[3]))
    while len(goals) < 2 or abs(goals[-1] - goals[-2]) > tolerance:
        goals.append(solve(len(goals)))
    report(True)


main()
