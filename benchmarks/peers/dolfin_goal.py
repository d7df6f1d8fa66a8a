#!/usr/bin/python3
"""dolfin_goal.py cube|layers TOLERANCE DEGREE

DOLFIN's goal-oriented solver on testdata/cases/cube.toml or layers-1e-2.toml. It prints one line of
JSON, whose seconds leave out the start and the compilation of forms.
"""

import json
import sys
import time

import dolfin as df

df.set_log_level(40)
df.parameters["form_compiler"]["cpp_optimize_flags"] = "-O2"
case, tolerance, degree = sys.argv[1], float(sys.argv[2]), int(sys.argv[3])


def run(tolerance: float) -> tuple[float, int]:
    mesh = df.UnitCubeMesh(4, 4, 4) if case == "cube" else df.UnitSquareMesh(10, 10)
    space = df.FunctionSpace(mesh, "CG", degree)
    w, v, u = df.TrialFunction(space), df.TestFunction(space), df.Function(space)
    dx = df.dx(degree=2 * degree + 2)
    if case == "cube":
        form, load, goal = df.dot(df.grad(w), df.grad(v)) * dx, v * dx, u * dx
    else:
        x, y = df.SpatialCoordinate(mesh)
        form = (0.01 * df.dot(df.grad(w), df.grad(v)) + (w.dx(0) + w.dx(1)) * v) * dx
        load = (x - df.exp(100 * (x - 1)) + y - df.exp(100 * (y - 1))) * v * dx
        goal = u * df.exp(-100 * ((x - 0.6) ** 2 + (y - 0.6) ** 2)) * dx
    problem = df.LinearVariationalProblem(form, load, u, df.DirichletBC(space, 0, "on_boundary"))
    solver = df.AdaptiveLinearVariationalSolver(problem, goal)
    solver.solve(tolerance)
    last = u.leaf_node()
    weight = (
        1 if case == "cube" else df.Expression("exp(-100*(pow(x[0]-0.6, 2) + pow(x[1]-0.6, 2)))", degree=degree + 4)
    )
    return df.assemble(last * weight * df.dx), last.function_space().dim()


run(1)
start = time.perf_counter()
value, unknowns = run(tolerance)
print(json.dumps({"seconds": time.perf_counter() - start, "vertices": unknowns, "goal": value}))
