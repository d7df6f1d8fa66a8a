"""Marks that come from Python."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._mesh import Floats, Mesh, from_message, indices, refuse_mask
from ._wire import Message


@dataclass(frozen=True, eq=False)
class MarkingRequest:
    """What a marking function is told. Its arrays have an entry for each cell of the mesh."""

    mesh: Mesh
    indicators: Floats
    """The error that refining a cell would lessen; at least 0. Mark by these."""
    parts: dict[str, Floats]
    """signed, discretization, nonconformity and model. Those of neighbours cancel."""
    level: int
    tolerance: float
    reduction: float
    """Advice: the factor by which the sum of the indicators should shrink on the next level."""
    order: float
    """Advice: the sum of the indicators in a place falls like this power of the cells' size."""
    options: dict[str, float | str | bool]
    """The case's ``[adapt.options]``."""


Marking = Callable[[MarkingRequest], ArrayLike]
"""Returns the numbers of the cells to halve, a boolean for each cell, or as floats the pieces of each."""


def consult(marking: Marking, event: Message) -> Message:
    parts = event["indicators"]
    figures = {name: event[name] for name in ("level", "tolerance", "reduction", "order", "options")}
    mesh = from_message(event["mesh"])
    return marks(marking(MarkingRequest(mesh, parts.pop("absolute"), parts, **figures)), len(mesh.cells))


def marks(given: ArrayLike, cells: int) -> Message:
    array = np.asarray(given)
    if array.ndim == 2 and len(array) == 1:  # as from np.where
        array = array[0]
    if array.ndim > 1 or array.dtype.kind not in "biuf":
        raise InputError(
            f"marks cannot be {given!r:.60}; give the cells' numbers, a boolean for each cell, or as floats its pieces"
        )
    array = array.reshape(-1)
    if array.dtype.kind in "iu" or array.size == 0:
        if (stray := array[(array < 0) | (array >= cells)]).size:
            raise InputError(f"cell {stray[0]} is marked, but the mesh has cells 0 to {cells - 1}")
        refuse_mask(array, cells, "the marks")
        return {"cells": indices(array, "the marks")}
    if array.size != cells:
        raise InputError(f"the marks have {array.size} entries for {cells} cells; give one per cell")
    if not np.isfinite(array).all():
        raise InputError("some marks are not finite; give each cell its number of pieces, or 1 to keep it")
    return {"pieces": array + 1.0 if array.dtype.kind == "b" else array.astype(np.float64)}
