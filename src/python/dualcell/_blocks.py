"""A mesh as blocks of cells of any type, as meshio has it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from ._errors import InputError
from ._mesh import Floats, Indices, floats, indices

if TYPE_CHECKING:
    import meshio

# By meshio's name: Gmsh's type, the dimension, and the number of nodes.
TYPES = {
    "vertex": (15, 0, 1),
    "line": (1, 1, 2),
    "line3": (8, 1, 3),
    "line4": (26, 1, 4),
    "triangle": (2, 2, 3),
    "triangle6": (9, 2, 6),
    "triangle10": (21, 2, 10),
    "quad": (3, 2, 4),
    "quad8": (16, 2, 8),
    "quad9": (10, 2, 9),
    "tetra": (4, 3, 4),
    "tetra10": (11, 3, 10),
    "tetra20": (29, 3, 20),
    "hexahedron": (5, 3, 8),
    "hexahedron20": (17, 3, 20),
    "hexahedron27": (12, 3, 27),
    "wedge": (6, 3, 6),
    "wedge15": (18, 3, 15),
    "pyramid": (7, 3, 5),
    "pyramid13": (19, 3, 13),
}

# The cell arrays in which meshio's readers leave tags.
_TAG_ARRAYS = (
    "gmsh:physical",
    "region",
    "CellEntityIds",
    "MaterialIDs",
    "MaterialID",
    "medit:ref",
    "tetgen:ref",
    "triangle:ref",
    "cell_tags",
)


@dataclass
class Block:
    """Cells of one type."""

    type: str
    cells: Indices
    parts: list[tuple[int, str, Indices]] = field(default_factory=list)
    """Each with its tag, any name, and the numbers of its cells within the block."""
    data: dict[str, Floats] = field(default_factory=dict)
    entities: Indices | None = None
    """For each cell, the curve, surface or volume of a CAD model that it lies on."""

    @property
    def dimension(self) -> int:
        return TYPES[self.type][1]

    @property
    def simplices(self) -> bool:
        return TYPES[self.type][2] == self.dimension + 1

    def check(self, points: int, name: str) -> None:
        if self.cells.ndim != 2 or self.cells.shape[1] != TYPES[self.type][2]:
            raise InputError(f"{name} has cells of the type {self.type} and the shape {self.cells.shape}")
        if not _within(self.cells, points):
            raise InputError(f"a cell or facet of {name} names a point outside 0 to {points - 1}; count from 0")
        for tag, label, members in self.parts:
            if not _within(members, len(self.cells)):
                raise InputError(f"the part {label or tag} of {name} lists a cell outside 0 to {len(self.cells) - 1}")
        check_rows(self.data, len(self.cells), "cells")


def _within(numbers: Indices, count: int) -> bool:
    return not numbers.size or bool(0 <= numbers.min() <= numbers.max() < count)


def check_rows(fields: dict[str, Floats], count: int, items: str) -> None:
    """Also makes each row flat."""
    for name, values in fields.items():
        if values.shape[:1] != (count,):
            raise InputError(f"the field {name} has the shape {values.shape} for {count} {items}; give a row for each")
        fields[name] = values.reshape(count, -1)


def type_of(dimension: int, nodes: int, name: str) -> str:
    """Of the cells with so many nodes, that of the highest dimension up to the given one."""
    fitting = [(own, kind) for kind, (_, own, count) in TYPES.items() if count == nodes and own <= dimension]
    if not fitting:
        raise InputError(f"{name} has cells of {nodes} points in {dimension}D; give them a type in a meshio.Mesh")
    return max(fitting)[1]


def of_meshio(mesh: meshio.Mesh, name: str) -> list[Block]:
    """Parts come from cell sets, and from an array of tags with the names in the field data."""
    names = {(int(own[1]), int(own[0])): label for label, own in mesh.field_data.items() if np.shape(own) == (2,)}
    tag_array = next((key for key in _TAG_ARRAYS if key in mesh.cell_data), None)
    arrays = [indices(own, f"the tags of {name}").reshape(-1) for own in mesh.cell_data.get(tag_array, [])]
    numbered = [int(label) for label in mesh.cell_sets if label.isdecimal()]
    free = max([0, *numbered, *(tag for _, tag in names), *(int(own.max(initial=0)) for own in arrays)]) + 1
    lent: dict[str, int] = {}

    def part(dimension: int, label: str, members: Indices) -> tuple[int, str, Indices]:
        known = [tag for (own, tag), other in names.items() if (own, other) == (dimension, label)]
        if label.isdecimal() and not known:
            return int(label), "", members
        return known[0] if known else lent.setdefault(label, free + len(lent)), label, members

    blocks = []
    for k, given in enumerate(mesh.cells):
        if given.type not in TYPES:
            raise InputError(f"{name} has cells of the type {given.type}; give one of {', '.join(TYPES)}")
        if not len(given.data):
            continue
        block = Block(given.type, indices(given.data, f"the cells of {name}"))
        for label, members in mesh.cell_sets.items():
            if not label.startswith("gmsh:") and members[k] is not None and len(members[k]):
                block.parts.append(part(block.dimension, label, indices(members[k], f"the set {label}")))
        covered = {0, *(tag for tag, _, _ in block.parts)}
        for tag in sorted(set(np.unique(arrays[k]).tolist()) - covered) if arrays else []:
            own = indices(np.flatnonzero(arrays[k] == tag), name)
            # In a MED file a tag is a family, and stands for groups.
            groups = [part(block.dimension, group, own) for group in getattr(mesh, "cell_tags", {}).get(tag, [])]
            block.parts += groups or [(tag, names.get((block.dimension, tag), ""), own)]
        for key, values in mesh.cell_data.items():
            if key == "gmsh:geometrical":
                block.entities = indices(values[k], key)
            elif key != tag_array and np.asarray(values[k]).dtype.kind in "biuf":
                block.data[key] = floats(values[k], key)
        blocks.append(block)
    return blocks
