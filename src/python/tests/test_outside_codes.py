"""Marks and solutions that come from Python."""

from pathlib import Path
from typing import Any

import meshio
import numpy as np
import pytest
from conftest import SINE, sine, square

import dualcell

EDGES = [[0, 1], [0, 2], [1, 2]]


def areas(mesh: dualcell.Mesh) -> np.ndarray:
    return np.linalg.det(mesh.points[mesh.cells[:, 1:]] - mesh.points[mesh.cells[:, :1]]) / 2


@pytest.mark.parametrize("form", [lambda mask: mask, np.flatnonzero, np.where, lambda mask: 1 + 3.0 * mask])
def test_a_function_marks(case: dict[str, Any], form: Any) -> None:  # noqa: ANN401
    requests: list[dualcell.MarkingRequest] = []

    def above_mean(request: dualcell.MarkingRequest) -> np.ndarray:
        requests.append(request)
        return form(request.indicators >= request.options["factor"] * request.indicators.mean())

    changes = {"adapt": {"tolerance": 2e-3, "options": {"factor": 0.5}}}
    result = dualcell.solve(case, set=changes, marking=above_mean)
    assert result.converged and abs(result["total"].value - SINE) <= 2e-3
    assert [len(own.mesh.points) for own in requests] == list(result.levels["vertices"][:-1])
    assert requests[0].parts["signed"].sum() == pytest.approx(result.levels["estimate"][0])


def test_a_marking_function_may_fail_or_call_the_package(case: dict[str, Any]) -> None:
    def failing(request: dualcell.MarkingRequest) -> np.ndarray:
        assert dualcell.solve(case).converged
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        dualcell.solve(case, marking=failing)

    def interrupted(request: dualcell.MarkingRequest) -> np.ndarray:
        raise KeyboardInterrupt

    with pytest.raises(dualcell.Interrupted) as raised:
        dualcell.solve(case, marking=interrupted)
    assert raised.value.result.status == "limit"
    for marks, words in ((None, "cells' numbers"), ([10**6], "is marked"), ([True], "one per cell")):
        with pytest.raises(dualcell.InputError, match=words):
            dualcell.solve(case, marking=lambda request, marks=marks: marks)


def test_a_solution_is_judged_in_each_form(case: dict[str, Any], tmp_path: Path) -> None:
    points, cells = square(8)
    case |= {"mesh": (points, cells), "adapt": {"tolerance": 1e-3}}
    given = meshio.Mesh(np.pad(points, ((0, 0), (0, 1))), [("triangle", cells)], {"T": sine(points), "y": points[:, 1]})
    given.write(tmp_path / "u.vtu")
    exact = (areas(dualcell.Mesh(points, cells)) * sine(points)[cells].mean(axis=1)).sum()
    results = [
        dualcell.estimate(case, sine(points)),
        dualcell.estimate(case, (points[::-1], sine(points)[::-1])),
        dualcell.estimate(case, given, field="T"),
        dualcell.estimate(case, tmp_path / "u.vtu", field="T"),
        dualcell.estimate(case, sine(points), set={"mesh": tmp_path / "u.vtu"}),
    ]
    for result in results:
        total = result["total"]
        assert total.value == pytest.approx(exact) and not total.met
        assert total.estimate == pytest.approx(SINE - exact, rel=0.05)
    assert results[0].field("pieces").max() > 1 and 0 < results[0].field("size").min() < 1 / 8
    with pytest.raises(dualcell.InputError, match="80 values for 81"):
        dualcell.estimate(case, sine(points)[1:])


@pytest.mark.parametrize(("degree", "tolerance"), [(1, 1e-3), (2, 1e-5)])
def test_an_outside_code_drives_the_loop(case: dict[str, Any], degree: int, tolerance: float) -> None:
    with dualcell.start(case, set={"adapt.tolerance": tolerance}) as run:
        for _ in range(25):
            points, cells = run.mesh.points, run.mesh.cells
            level = run.estimate(sine(points), sine(points[cells[:, EDGES]].mean(axis=2)) if degree == 2 else None)
            if level.converged:
                break
            run.refine()
    assert level.converged and tolerance / 100 < abs(level["total"].value - SINE) <= tolerance
    with pytest.raises(dualcell.InputError, match="closed"):
        run.solve()


def test_steps_reach_what_a_whole_run_does(case: dict[str, Any]) -> None:
    run = dualcell.start(case)
    with pytest.raises(dualcell.InputError, match="estimate first"):
        run.refine()
    assert areas(run.refine([0])).min() < 1 / 32
    for _ in range(20):
        if (level := run.solve()).converged:
            break
        run.refine()
    assert abs(level["total"].corrected - SINE) <= level["total"].uncertainty <= 1e-8
