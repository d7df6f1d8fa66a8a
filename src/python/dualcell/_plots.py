"""Pictures by matplotlib, which is imported when one is asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._mesh import Floats, Mesh

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A domain that is longer than thick by this factor would be a line, and is stretched.
_THINNEST = 30

# By the number of a tetrahedron's corners below a plane, the triangles of its cut, each by three edges.
_CUTS = {
    1: [[(0, 1), (0, 2), (0, 3)]],
    2: [[(0, 2), (0, 3), (1, 3)], [(0, 2), (1, 3), (1, 2)]],
    3: [[(0, 3), (1, 3), (2, 3)]],
}


def _axes(ax: Axes | None) -> Axes:
    import matplotlib.pyplot

    return ax or matplotlib.pyplot.subplots()[1]


def _text(label: str) -> str:
    """Dollars would start a formula."""
    return label.replace("$", r"\$")


def _magnitude(values: Floats) -> Floats:
    return values if values.ndim == 1 else np.linalg.norm(values, axis=-1)


def series(columns: dict[str, NDArray[Any]], name: str, unit: str, ax: Axes | None) -> Axes:
    if not columns:
        raise InputError(f"the goal {name} is one number; for a series, give it several times, or from and to")
    moving = [axis for axis in ("time", "x", "y", "z") if axis in columns and np.ptp(columns[axis]) > 0]
    along = moving[0] if len(moving) == 1 else "distance" if moving else next(iter(columns))
    if along == "distance":
        places = np.sqrt(sum((columns[axis] - columns[axis][0]) ** 2 for axis in moving))
    else:
        places = columns[along]
    middle, bar = columns["corrected"], columns["uncertainty"]
    ax = _axes(ax)
    (line,) = ax.plot(places, middle, label=_text(name))
    ax.fill_between(places, middle - bar, middle + bar, color=line.get_color(), alpha=0.25, linewidth=0)
    ax.set(xlabel=along, ylabel=_text(f"{name} ({unit})" if unit else name))
    return ax


def flat(mesh: Mesh, values: Floats, on_cells: bool, label: str, ax: Axes | None, style: dict[str, Any]) -> Axes:
    """A field of a line or a plane."""
    ax, values = _axes(ax), _magnitude(values)
    if mesh.points.shape[1] == 1:
        ends = values.repeat(2).reshape(-1, 2) if on_cells else values[mesh.cells]
        order = np.argsort(mesh.points[mesh.cells, 0].mean(axis=1))
        ax.plot(mesh.points[mesh.cells[order], 0].ravel(), ends[order].ravel(), **style)
        ax.set(xlabel="x", ylabel=_text(label))
        return ax
    x, y = mesh.points.T
    if on_cells:
        picture = ax.tripcolor(x, y, triangles=mesh.cells, facecolors=values, **style)
    else:
        picture = ax.tripcolor(x, y, values, triangles=mesh.cells, **({"shading": "gouraud"} | style))
    ax.figure.colorbar(picture, ax=ax, label=_text(label))
    ax.set(xlabel="x", ylabel="y", aspect="equal" if 1 / _THINNEST < np.ptp(x) / np.ptp(y) < _THINNEST else "auto")
    return ax


def edges(mesh: Mesh, ax: Axes) -> None:
    if mesh.points.shape[1] == 2:
        ax.triplot(mesh.points[:, 0], mesh.points[:, 1], mesh.cells, color="black", linewidth=0.2)


def plane_of(mesh: Mesh, cut: tuple[str, float] | None) -> tuple[int, float]:
    """The axis and the place of a cut, by default halfway through the solid's thinnest direction."""
    low, high = mesh.points.min(axis=0), mesh.points.max(axis=0)
    if cut is None:
        normal = 2 - int(np.argmin((high - low)[::-1]))
        return normal, (low[normal] + high[normal]) / 2
    if len(cut) != 2 or cut[0] not in ("x", "y", "z"):
        raise InputError(f"the cut is {cut!r}; give an axis and a place, as ('z', 0.5)")
    return "xyz".index(cut[0]), float(cut[1])


def section(mesh: Mesh, values: Floats, on_cells: bool, normal: int, place: float) -> tuple[Mesh, Floats]:
    """The triangles in which a plane cuts a solid, with a field on them."""
    heights = mesh.points[:, normal] - place
    below = heights < 0 if (heights < 0).any() else heights <= 0  # the plane may be the bottom
    ordered = np.take_along_axis(mesh.cells, np.argsort(~below[mesh.cells], axis=1), axis=1)
    counts = below[mesh.cells].sum(axis=1)
    pieces = [(np.flatnonzero(counts == count), own) for count, triangles in _CUTS.items() for own in triangles]
    start, end = np.concatenate([ordered[cells][:, own] for cells, own in pieces]).reshape(-1, 2).T
    if not len(start):
        raise InputError(f"the cut at {'xyz'[normal]} = {place:g} misses the solid; move it")
    share = heights[start] / (heights[start] - heights[end])
    points = mesh.points[start] + share[:, None] * (mesh.points[end] - mesh.points[start])
    points = np.delete(points, normal, axis=1)
    corners = points.reshape(-1, 3, 2)
    sides = corners[:, 1:] - corners[:, :1]
    widths = abs(np.linalg.det(sides)) / np.maximum(abs(sides).max(axis=(1, 2)), np.finfo(float).tiny)
    # matplotlib draws a sliver as a streak, which wider triangles cover if they come later.
    kept = np.argsort(widths)
    cut = Mesh(points, np.arange(len(points), dtype=np.int32).reshape(-1, 3)[kept])
    values = _magnitude(values)
    if on_cells:
        return cut, values[np.concatenate([cells for cells, _ in pieces])[kept]]
    return cut, values[start] + share * (values[end] - values[start])
