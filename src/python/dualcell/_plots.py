"""Pictures by matplotlib, which is imported when one is asked for."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._mesh import Floats, Mesh

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The points along a cut's longer side: about one for each pixel of a figure of the usual size.
_CUT_POINTS = 400


def _axes(ax: Axes | None) -> Axes:
    import matplotlib.pyplot

    return ax or matplotlib.pyplot.subplots()[1]


def _text(label: str) -> str:
    """Dollars would start a formula."""
    return label.replace("$", r"\$")


def _magnitude(values: Floats, axes: int = 1) -> Floats:
    return values if values.ndim == axes else np.linalg.norm(values, axis=-1)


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
    ax.set(xlabel="x", ylabel="y", aspect="equal")
    return ax


def edges(mesh: Mesh, ax: Axes) -> None:
    if mesh.points.shape[1] == 2:
        ax.triplot(mesh.points[:, 0], mesh.points[:, 1], mesh.cells, color="black", linewidth=0.2)


def cut(
    mesh: Mesh,
    evaluate: Callable[[Floats], Floats],
    plane: tuple[str, float] | None,
    label: str,
    ax: Axes | None,
    style: dict[str, Any],
) -> Axes:
    """A field of a solid, by default halfway through its thinnest direction."""
    low, high = mesh.points.min(axis=0), mesh.points.max(axis=0)
    if plane and plane[0] not in ("x", "y", "z"):
        raise InputError(f"the cut is {plane!r}; give an axis and a place, as ('z', 0.5)")
    normal = "xyz".index(plane[0]) if plane else 2 - int(np.argmin((high - low)[::-1]))
    place = plane[1] if plane else (low[normal] + high[normal]) / 2
    first, second = (axis for axis in range(3) if axis != normal)
    sides = [np.linspace(low[axis], high[axis], _CUT_POINTS + 1) for axis in (first, second)]
    points = np.full((_CUT_POINTS, _CUT_POINTS, 3), float(place))
    points[..., first], points[..., second] = np.meshgrid(*((side[1:] + side[:-1]) / 2 for side in sides))
    ax = _axes(ax)
    picture = ax.pcolormesh(sides[0], sides[1], _magnitude(evaluate(points), 2), **style)
    ax.figure.colorbar(picture, ax=ax, label=_text(label))
    ax.set(xlabel="xyz"[first], ylabel="xyz"[second], aspect="equal", title=f"{'xyz'[normal]} = {place:g}")
    return ax
