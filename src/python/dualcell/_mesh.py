"""A mesh as arrays."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._wire import Message

if TYPE_CHECKING:
    import meshio

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]

# As meshio names them, by dimension.
SIMPLICES = ("vertex", "line", "triangle", "tetra")


@dataclass(eq=False, repr=False)
class Mesh:
    """Segments, triangles or tetrahedra. A part is known by its name, or if it has none by its tag."""

    points: Floats
    """A row for each vertex."""
    cells: Indices
    """A row of vertices for each cell, counted from 0."""
    regions: dict[str | int, NDArray[Any]] = field(default_factory=dict)
    """The cells of each: their numbers, or a boolean for each cell."""
    boundaries: dict[str | int, NDArray[Any]] = field(default_factory=dict)
    """The facets of each, as rows of vertices."""
    point_data: dict[str, Floats] = field(default_factory=dict)
    cell_data: dict[str, Floats] = field(default_factory=dict)
    region_tags: dict[str, int] = field(default_factory=dict)
    """The tags of named regions. Others get free ones."""
    boundary_tags: dict[str, int] = field(default_factory=dict)

    def __repr__(self) -> str:
        return (
            f"<Mesh of {len(self.points)} points and {len(self.cells)} cells, regions {list(self.regions)},"
            f" boundaries {list(self.boundaries)}, fields {[*self.point_data, *self.cell_data]}>"
        )

    def outer_facets(self) -> Indices:
        """The facets that only one cell has, as rows of vertices: those to choose ``boundaries`` from."""
        cells = indices(self.cells, "cells")
        every = np.concatenate([np.delete(cells, corner, axis=1) for corner in range(cells.shape[1])])
        facets, counts = np.unique(np.sort(every, axis=1), axis=0, return_counts=True)
        return indices(facets[counts == 1], "cells")

    def to_meshio(self) -> meshio.Mesh:
        """With the parts as meshio has Gmsh's. Boundary facets are a second block, where cell fields are NaN."""
        import meshio

        dimension = np.shape(self.cells)[1] - 1
        regions, boundaries = self._regions(), self._boundaries(dimension)
        blocks = [(SIMPLICES[dimension], self.cells)]
        tags = [np.zeros(len(self.cells), int)]
        for tag, _, cells in reversed(regions):
            tags[0][cells] = tag
        if boundaries:
            blocks.append((SIMPLICES[dimension - 1], np.concatenate([facets for _, _, facets in boundaries])))
            tags.append(np.concatenate([np.full(len(facets), tag) for tag, _, facets in boundaries]))
        data: dict[str, list[NDArray[Any]]] = {
            name: [values] + [np.full((len(block), *np.shape(values)[1:]), np.nan) for _, block in blocks[1:]]
            for name, values in self.cell_data.items()
        }
        overlap = sum(len(cells) for _, _, cells in regions) > np.count_nonzero(tags[0])
        return meshio.Mesh(
            np.pad(self.points, ((0, 0), (0, 3 - np.shape(self.points)[1]))),
            blocks,
            point_data=dict(self.point_data),
            cell_data=data | ({"gmsh:physical": tags} if regions or boundaries else {}),
            field_data={
                name: np.array([tag, own])
                for own, parts in ((dimension, regions), (dimension - 1, boundaries))
                for tag, name, _ in parts
                if name
            },
            cell_sets={
                name or str(tag): [cells, np.zeros(0, int)][: len(blocks)]
                for tag, name, cells in (regions if overlap else [])
            },
        )

    def _regions(self) -> list[tuple[int, str, Indices]]:
        def members(name: str | int, cells: NDArray[Any]) -> Indices:
            if cells.dtype.kind == "b" and cells.shape != (len(self.cells),):
                raise InputError(f"region {name} has {cells.size} booleans for {len(self.cells)} cells; give one each")
            if cells.dtype.kind != "b":
                refuse_mask(cells, len(self.cells), f"region {name}")
            return indices(np.flatnonzero(cells) if cells.dtype.kind == "b" else cells, f"region {name}").reshape(-1)

        return _parts({name: members(name, np.asarray(own)) for name, own in self.regions.items()}, self.region_tags)

    def _boundaries(self, corners: int) -> list[tuple[int, str, Indices]]:
        """Those whose facets have so many corners, or any number for 0."""

        def members(name: str | int, facets: ArrayLike) -> Indices:
            array = indices(facets, f"boundary {name}")
            if corners == 1 or array.size == 0:
                return array.reshape(-1, corners or 1)
            if array.ndim != 2 or corners not in (0, array.shape[1]):
                raise InputError(
                    f"boundary {name} has the shape {array.shape}; give a row of vertices for each facet,"
                    " as from Mesh.outer_facets()"
                )
            return array

        return _parts({name: members(name, own) for name, own in self.boundaries.items()}, self.boundary_tags)


def _parts(members: dict[str | int, Indices], tags: dict[str, int]) -> list[tuple[int, str, Indices]]:
    """Each with its tag and any name."""
    free = max([0, *tags.values(), *(int(name) for name in members if not isinstance(name, str))]) + 1
    return [
        (int(tags.get(name, free + k)), name, own) if isinstance(name, str) else (int(name), "", own)
        for k, (name, own) in enumerate(members.items())
    ]


def floats(values: ArrayLike, name: str) -> Floats:
    """A copy, in which what was masked is NaN."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("they are complex")
        return np.array(np.ma.asarray(values, np.float64).filled(np.nan), order="C")
    except (TypeError, ValueError) as fault:
        raise InputError(f"{name} must be an array of numbers: {fault}") from None


def indices(values: ArrayLike, name: str) -> Indices:
    """A copy."""
    try:
        array = np.asarray(values)
        with np.errstate(invalid="ignore"):
            whole = array.astype(np.int32, order="C")
        if array.dtype.kind in "iuf" and np.array_equal(whole, array):
            return whole
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} must be an array of whole numbers below 2**31, with rows of one length")


def refuse_mask(numbers: NDArray[Any], cells: int, name: str) -> None:
    """Whole numbers name cells, but one for each cell with repeats was surely meant otherwise."""
    if numbers.size == cells > len(np.unique(numbers)):
        raise InputError(f"{name}: whole numbers are those of cells; for an entry per cell, give booleans")


def from_message(message: Message) -> Mesh:
    regions, boundaries = message["regions"], message["boundaries"]
    return Mesh(
        message["points"],
        message["cells"],
        _by_label(regions),
        _by_label(boundaries),
        message.get("pointData", {}),
        message.get("cellData", {}),
        {part["name"]: part["tag"] for part in regions if part["name"]},
        {part["name"]: part["tag"] for part in boundaries if part["name"]},
    )


def _by_label(parts: list[Message]) -> dict[str | int, NDArray[Any]]:
    """Parts that share a name are one, as they are for a case."""
    members: dict[str | int, list[Indices]] = {}
    for part in parts:
        members.setdefault(part["name"] or part["tag"], []).append(part["members"])
    return {label: np.concatenate(own) for label, own in members.items()}
