"""A case and the options of a call, as a request. It holds copies, so it can be sent again."""

import numbers
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _meshes
from ._errors import InputError
from ._mesh import floats
from ._wire import KIND, Message

File = str | os.PathLike[str]

Case = File | Mapping[str, Any]
"""The path of a case file, its text, or a dict with its keys."""

# A deeper key shows a dict that holds itself.
_DEEPEST = 32


@dataclass(frozen=True, eq=False)
class Raster:
    """Data on pixels, for a case's ``data``. Rows run from north to south; NaN or a mask marks a gap."""

    values: ArrayLike
    west: float
    """The x of the first column's outer edge."""
    north: float
    """The y of the first row's outer edge."""
    width: float
    """Of a pixel."""
    height: float


def request(
    op: str,
    case: Case,
    changes: Mapping[str, Any] | None = None,
    plugins: Iterable[File] = (),
    **options: object,
) -> Message:
    """The options that are None are left out."""
    if isinstance(case, str) and "\n" in case:
        stated: object = {KIND: "toml", "text": case}
    elif isinstance(case, str | os.PathLike | Mapping):
        stated = plain(case, "")
    else:
        raise InputError(f"a case cannot be a {type(case).__name__}; give a path, a text in TOML, or a dict")
    return {
        "op": op,
        "case": stated,
        "folder": os.getcwd(),
        "set": plain(changes or {}, ""),
        "plugins": plain([plugins] if isinstance(plugins, str | os.PathLike) else list(plugins), "plugins"),
        **{name: plain(value, name) for name, value in options.items() if value is not None},
    }


def plain(value: Any, key: str) -> object:  # noqa: ANN401 - any value of a case
    """The value of a dotted key, as the protocol has it."""
    if key.count(".") > _DEEPEST:
        raise InputError(f"{key:.60}...: it is nested too deeply; flatten it")
    last = key.rpartition(".")[2]
    if mesh := _meshes.held(value, key, meant=last == "mesh" or (last == "file" and _is_geographic(value))):
        return mesh
    if value is None or isinstance(value, str | bool):
        return value
    if getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M"):
        raise InputError(f"{key}: a case has no units, so it cannot hold dates or durations; give numbers")
    if isinstance(value, np.generic):
        return plain(value.item(), key)
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value).replace(os.sep, "/")
    if re.fullmatch(r"(data|table)\.[^.]+", key) and hasattr(value, "__array__") and not hasattr(value, "columns"):
        raise InputError(f"{key}: an array has no places; give a DataFrame with those, a Raster, or a mesh's field")
    if isinstance(value, Raster):
        return _raster(value, key)
    if hasattr(value, "columns") and hasattr(value, "items"):
        return columns(value, key)
    if isinstance(value, Mapping):
        if KIND in value:
            raise InputError(f"{key or 'the case'}: no key may be called {KIND}; rename it")
        return {str(name): plain(own, f"{key}.{name}".removeprefix(".")) for name, own in value.items()}
    if hasattr(value, "__array__"):
        array = np.asanyarray(value)
        return floats(array, key) if array.dtype.kind == "f" and array.ndim else plain(array.tolist(), key)
    if isinstance(value, list | tuple | range):
        return [plain(item, f"{key}.{k + 1}") for k, item in enumerate(value)]
    raise InputError(f"{key}: a case cannot hold a {type(value).__name__}; give a number, or a formula as text")


def _is_geographic(value: object) -> bool:
    return not hasattr(value, "columns") and _meshes.is_geojson(getattr(value, "__geo_interface__", value))


def columns(table: Any, key: str) -> Message:  # noqa: ANN401 - a DataFrame, or a dict like one
    def column(heading: object, cells: ArrayLike) -> object:
        array = np.asanyarray(cells)
        if array.dtype.kind in "iuf":
            return floats(array, f"{key}.{heading}")
        return ["" if str(cell) in ("nan", "None", "<NA>", "NaT") else str(cell) for cell in array.reshape(-1)]

    index = getattr(table, "index", None)
    if index is not None and any(name is not None for name in index.names):
        table = table.reset_index()
    elif index is not None and index.dtype.kind == "f":
        raise InputError(f"{key}: the index holds numbers but has no name; name it, or drop it with reset_index")
    headings = [str(heading) for heading, _ in table.items()]
    if len(set(headings)) < len(headings):
        raise InputError(f"{key}: some of the columns {', '.join(headings)} share a name; keep one of each")
    return {KIND: "columns", "columns": {str(heading): column(heading, cells) for heading, cells in table.items()}}


def _raster(raster: Raster, key: str) -> Message:
    values = floats(raster.values, key)
    if values.ndim != 2:
        raise InputError(f"{key}: a raster has the shape {values.shape}; give rows of pixels")
    place = {name: float(getattr(raster, name)) for name in ("west", "north", "width", "height")}
    return {KIND: "raster", "values": values, **place}
