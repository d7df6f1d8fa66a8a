"""Whatever stands for a mesh or an outline, as a message."""

import json
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _blocks, _gmsh
from ._blocks import Block
from ._errors import InputError
from ._mesh import Floats, Indices, Mesh, floats, indices
from ._wire import KIND, Message

_WKT = re.compile(r"\s*(SRID=\d+;)?\s*(MULTIPOLYGON|POLYGON|GEOMETRYCOLLECTION)\s*(Z|M|ZM)?\s*\(", re.IGNORECASE)
_GEOJSON = ("FeatureCollection", "Feature", "Polygon", "MultiPolygon", "GeometryCollection")


def held(value: Any, name: str, meant: bool) -> Message | None:  # noqa: ANN401 - any value of a case
    """None if it is no mesh or outline. Pairs, texts and dicts count only where one is meant."""
    if isinstance(value, Mesh):
        return _arrays(value, name)
    if hasattr(value, "cells") and hasattr(value, "cell_sets"):
        data = {key: floats(own, key) for key, own in value.point_data.items() if not key.startswith("gmsh:")}
        return _message(_points(value.points, name), _blocks.of_meshio(value, name), data, name)
    if not meant:
        return None
    if isinstance(value, tuple | list) and len(value) == 2:
        return _arrays(Mesh(*value), name)
    if isinstance(value, str) and _WKT.match(value):
        return _file("wkt", value.encode())
    outline = getattr(value, "__geo_interface__", value)
    if is_geojson(outline):
        return _file("geojson", json.dumps(outline, default=_plain).encode())
    return None


def is_geojson(value: object) -> bool:
    return isinstance(value, Mapping) and value.get("type") in _GEOJSON


def _plain(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)


def _file(extension: str, content: Any) -> Message:  # noqa: ANN401 - any buffer
    return {KIND: "file", "extension": extension, "content": np.frombuffer(content, np.uint8)}


def _points(given: Floats, name: str) -> Floats:
    points = floats(given, f"the points of {name}")
    if points.ndim == 1:
        points = points[:, None]
    if points.ndim != 2 or not 1 <= points.shape[1] <= 3 or not len(points):
        raise InputError(f"the points of {name} have the shape {points.shape}; give a row of 1 to 3 numbers for each")
    while points.shape[1] > 1 and not points[:, -1].any():
        points = points[:, :-1]
    return points


def _arrays(mesh: Mesh, name: str) -> Message:
    points, cells = _points(mesh.points, name), indices(mesh.cells, f"the cells of {name}")
    if cells.ndim != 2 or not cells.size:
        raise InputError(f"the cells of {name} have the shape {cells.shape}; give a row of vertices for each")
    main = Block(_blocks.type_of(points.shape[1], cells.shape[1], name), cells, mesh._regions())
    main.data = {str(key): floats(values, f"the field {key}") for key, values in mesh.cell_data.items()}
    blocks = [main]
    for tag, label, facets in mesh._boundaries(main.dimension if main.simplices else 0):
        if len(facets):
            kind = _blocks.type_of(main.dimension - 1, facets.shape[1], name)
            blocks.append(Block(kind, facets, [(tag, label, np.arange(len(facets), dtype=np.int32))]))
    data = {str(key): floats(values, f"the field {key}") for key, values in mesh.point_data.items()}
    return _message(points, blocks, data, name)


def _message(points: Floats, blocks: list[Block], point_data: dict[str, Floats], name: str) -> Message:
    """One block of simplices that uses all points crosses as it is, with its facets; any other mesh as a file."""
    _blocks.check_rows(point_data, len(points), "points")
    for block in blocks:
        block.check(len(points), name)
    main = [block for block in blocks if block.dimension >= points.shape[1]]
    used = np.zeros(len(points), bool)
    if len(main) == 1 and main[0].dimension == points.shape[1]:
        used[main[0].cells] = True
    if not (used.all() and all(block.simplices and block.entities is None for block in blocks)):
        return _file("msh", _gmsh.content(points, blocks, point_data))
    sides = [block for block in blocks if block.dimension == points.shape[1] - 1]
    return {
        KIND: "mesh",
        "points": points,
        "cells": main[0].cells,
        "regions": _joined(main[0].parts),
        "boundaries": _joined([(tag, label, side.cells[own]) for side in sides for tag, label, own in side.parts]),
        "pointData": point_data,
        "cellData": main[0].data,
    }


def _joined(parts: list[tuple[int, str, Indices]]) -> list[Message]:
    pieces: dict[tuple[int, str], list[Indices]] = {}
    for tag, label, members in parts:
        pieces.setdefault((tag, label), []).append(members)
    return [{"tag": tag, "name": label, "members": np.concatenate(own)} for (tag, label), own in pieces.items()]
