"""The commands. Their arguments are described at ``solve``."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import numpy as np

from . import _cases, _meshes
from ._calls import call
from ._cases import Case, File
from ._errors import InputError, Interrupted, SolverError, ToleranceWarning, warn
from ._marking import Marking
from ._mesh import Mesh, floats, from_message
from ._progress import Progress
from ._results import Fit, Result
from ._sweeps import Sweep
from ._wire import Message

F = TypeVar("F", Result, Fit)


def solve(
    case: Case,
    *,
    set: Mapping[str, Any] | None = None,
    marking: Marking | None = None,
    out: File | None = None,
    threads: int | None = None,
    progress: Progress = None,
    plugins: Iterable[File] = (),
) -> Result:
    """Solves a case, and refines until its goals meet their tolerances. If they cannot, it warns.

    Args:
        case: The path of a case file, its text, or a dict with its keys. Where a case names a file, a dict
            may hold a mesh, a table or a ``Raster``.
        set: Changes by dotted key, as ``{"adapt.tolerance": 1e-6, "mesh": (points, cells)}``.
        marking: Chooses the cells to refine. It is called on this thread, and what it raises ends the call.
        out: A folder for the command line's files. Without it, none is written.
        threads: The most threads; by default one per processor.
        progress: True shows the levels on stderr, None does so for a slow run, and a function gets each text.
        plugins: Jars with providers.
    """
    if marking is not None and not callable(marking):
        raise InputError("marking must be a function; choose a strategy by its id with the key adapt.marking")
    request = _cases.request("solve", case, set, plugins, out=out, threads=threads, marking=marking is not None)
    return _findings(Result, request, progress, marking)


def estimate(
    case: Case,
    solution: object,
    *,
    field: str | None = None,
    set: Mapping[str, Any] | None = None,
    out: File | None = None,
    threads: int | None = None,
    progress: Progress = None,
    plugins: Iterable[File] = (),
) -> Result:
    """Judges another code's solution on the case's mesh. The fields ``pieces`` and ``size`` advise its mesher.

    Args:
        solution: A value for each point of the mesh, a pair ``(points, values)``, a mesh with point data, or
            a file. Points are matched by position, and values in the middle of the edges make it quadratic.
        field: Which of a mesh's or a file's, if it has several.
    """
    request = _cases.request("estimate", case, set, plugins, field=field, out=out, threads=threads)
    if isinstance(solution, str | os.PathLike) or hasattr(solution, "point_data"):
        return _findings(Result, request | {"solution": _cases.plain(solution, "solution")}, progress)
    given: Any = (set or {}).get("mesh", case.get("mesh") if isinstance(case, Mapping) else None)
    pair: Any = solution
    if not (isinstance(pair, tuple) and len(pair) == 2 and np.ndim(pair[0])):
        # An import may drop points of a mesh in memory, so its values go with their places.
        pair = (given[0] if isinstance(given, tuple | list) else getattr(given, "points", None), solution)
    values = floats(pair[1], "the solution").reshape(-1)
    if pair[0] is None:
        return _findings(Result, request | {"values": values}, progress)
    points = floats(pair[0], "the solution's points")
    return _findings(Result, request | {"solution": {"points": points, "values": values}}, progress)


def fit(
    case: Case,
    *,
    set: Mapping[str, Any] | None = None,
    out: File | None = None,
    threads: int | None = None,
    progress: Progress = None,
    plugins: Iterable[File] = (),
) -> Fit:
    """Fits a case's parameters to its observations, and says how well they are known."""
    return _findings(Fit, _cases.request("fit", case, set, plugins, out=out, threads=threads), progress)


def _findings(kind: type[F], request: Message, progress: Progress, marking: Marking | None = None) -> F:
    recipe = None if marking else {name: value for name, value in request.items() if name != "out"}
    try:
        found = call(
            request | {"repeatable": recipe is not None},
            lambda answer: kind(answer, recipe),
            progress=progress,
            marking=marking,
        )
    except Interrupted as interrupted:
        if interrupted.result is not None:
            interrupted.result._recipe = None  # a second solve would not stop where this one did
        raise
    if found.status not in ("converged", "solved"):
        if not found.goals and not found.figures.get("parameters"):
            raise SolverError(found.message)
        warn(found.message, ToleranceWarning)
    return found


def sweep(
    case: Case,
    *,
    table: object = None,
    samples: int | None = None,
    seed: int = 0,
    set: Mapping[str, Any] | None = None,
    out: File | None = None,
    threads: int | None = None,
    progress: Progress = None,
    plugins: Iterable[File] = (),
) -> Sweep:
    """Solves a case for the values of its table ``vary``. With ``out``, a second call goes on where one stopped.

    Args:
        table: Runs with a column for each parameter: a CSV file, a DataFrame or a dict of arrays.
        samples: How often to sample distributions; by default a Gauss rule if it proves itself, else 256.
        seed: Chooses the samples.
    """
    request = _cases.request("sweep", case, set, plugins, samples=samples, seed=seed, out=out, threads=threads)
    if isinstance(table, str | os.PathLike):
        request["table"] = os.fspath(table)
    elif hasattr(table, "items"):
        request["table"] = _cases.columns(table, "table")
    elif table is not None:
        raise InputError(f"the table is a {type(table).__name__}; give a CSV file, a DataFrame or a dict of arrays")
    found = call(request, Sweep, progress=progress)
    if found.failed and not found.warnings:
        warn(f"{found.failed} runs fell short; see their status and message", ToleranceWarning)
    return found


def mesh(
    source: object,
    *,
    size: float | None = None,
    min_angle: float | None = None,
    set: Mapping[str, Any] | None = None,
    plugins: Iterable[File] = (),
) -> Mesh:
    """Reads a mesh, meshes an outline, or gives the first mesh of a case.

    Args:
        source: A case, or whatever its ``mesh`` may be: a file, a mesh in memory, WKT, GeoJSON, or an object
            with ``__geo_interface__``.
        size: The greatest length of an edge. With this or the next, a 2D mesh is made Delaunay.
        min_angle: The least angle in degrees, up to 33.
    """
    case: Any = {"mesh": source}
    if isinstance(source, Mapping) and not _meshes.is_geojson(source):
        case = source
    elif isinstance(source, str | os.PathLike) and not _meshes.held(source, "mesh", meant=True):
        case = source if os.fspath(source).endswith(".toml") or "\n" in os.fspath(source) else case
    changes = {"meshing.size": size, "meshing.min-angle": min_angle, **(set or {})}
    request = _cases.request("mesh", case, changes, plugins)
    return call(request, lambda answer: from_message(answer.content["mesh"]), progress=None)
