"""Meshes that need an import, as a binary Gmsh file of version 2.2.

The reader of those splits other cells into simplices, drops unused points, mends hanging nodes and finds
curved parts. So a mesh in memory is treated just as its file is.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._blocks import TYPES, Block
from ._errors import InputError
from ._mesh import Floats

# Where Gmsh orders nodes otherwise than VTK and meshio do: the place there of each of Gmsh's.
_HEXAHEDRON = [*range(8), 8, 11, 16, 9, 17, 10, 18, 19, 12, 15, 13, 14]
_ORDERS = {
    "tetra10": [*range(8), 9, 8],
    "hexahedron20": _HEXAHEDRON,
    "hexahedron27": [*_HEXAHEDRON, 24, 22, 20, 21, 23, 25, 26],
    "wedge15": [*range(6), 6, 8, 12, 7, 13, 14, 9, 11, 10],
    "pyramid13": [*range(5), 5, 8, 9, 6, 10, 7, 11, 12],
}


def content(points: Floats, blocks: list[Block], point_data: dict[str, Floats]) -> NDArray[np.uint8]:
    """The file. Nodes are numbered from 1, and so are the cells of the first block."""
    names, rows = _elements(blocks)
    places = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
    nodes = np.arange(1, len(points) + 1)
    pieces = [b"$MeshFormat\n2.2 1 8\n\1\0\0\0\n$EndMeshFormat\n"]
    lines = [f'{dimension} {tag} "{_quotable(label)}"\n' for (dimension, tag), label in names.items()]
    pieces.append(f"$PhysicalNames\n{len(lines)}\n{''.join(lines)}$EndPhysicalNames\n".encode())
    pieces += [b"$Nodes\n%d\n" % len(points), _numbered(nodes, places), b"\n$EndNodes\n"]
    pieces.append(b"$Elements\n%d\n" % sum(len(cells) for cells, _ in rows))
    fields: dict[str, list[tuple[NDArray[Any], Floats]]] = {}
    count = 0
    for block, (cells, tags) in zip(blocks, rows, strict=True):
        numbers = count + 1 + np.arange(len(cells))
        count += len(cells)
        entities = np.zeros(len(cells), int) if block.entities is None else block.entities[cells]
        corners = block.cells[cells][:, _ORDERS.get(block.type, slice(None))] + 1
        pieces.append(np.array([TYPES[block.type][0], len(cells), 2], "<i4").tobytes())
        pieces.append(np.column_stack([numbers, tags, entities, corners]).astype("<i4").tobytes())
        for key, values in block.data.items():
            fields.setdefault(key, []).append((numbers, values[cells]))
    pieces.append(b"\n$EndElements\n")
    for key, values in point_data.items():
        pieces += _field("NodeData", key, nodes, values)
    for key, own in fields.items():
        pieces += _field("ElementData", key, *(np.concatenate(column) for column in zip(*own, strict=True)))
    return np.frombuffer(b"".join(pieces), np.uint8)


def _elements(blocks: list[Block]) -> tuple[dict[tuple[int, int], str], list[tuple[NDArray[Any], NDArray[Any]]]]:
    """The names by dimension and tag, and by block each element's cell and tag. A cell recurs for each part."""
    most = max([0, *(tag for block in blocks for tag, _, _ in block.parts)])
    names, rows = {}, []
    for block in blocks:
        cells, tags = [np.arange(len(block.cells))], [np.zeros(len(block.cells), int)]
        for tag, label, members in block.parts:
            if tag <= 0:  # Gmsh has no such tags, so it becomes a name
                tag, label = most + 1 - tag, label or str(tag)
            if label:
                names[block.dimension, tag] = label
            taken = tags[0][members] != 0
            tags[0][members[~taken]] = tag
            cells.append(members[taken])
            tags.append(np.full(np.count_nonzero(taken), tag))
        rows.append((np.concatenate(cells), np.concatenate(tags)))
    return names, rows


def _quotable(name: str) -> str:
    if '"' in name or not name.isprintable():
        raise InputError(f"the name {name!r} in a mesh holds a double quote or a control character; rename it")
    return name


def _numbered(numbers: NDArray[Any], values: Floats) -> bytes:
    records = np.empty(len(numbers), [("number", "<i4"), ("values", "<f8", (values.shape[1],))])
    records["number"], records["values"] = numbers, values
    return records.tobytes()


def _field(section: str, name: str, numbers: NDArray[Any], values: Floats) -> list[bytes]:
    header = f'${section}\n1\n"{_quotable(name)}"\n1\n0\n3\n0\n{values.shape[1]}\n{len(numbers)}\n'
    return [header.encode(), _numbered(numbers, values), f"\n$End{section}\n".encode()]
