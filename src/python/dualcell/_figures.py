"""The figures of result.json, fit.json and sweep.json, as objects and tables."""

from __future__ import annotations

import dataclasses
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _plots
from ._wire import Message

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

T = TypeVar("T")
Columns = dict[str, NDArray[Any]]

# JSON has null for what is not finite. For these that means unbounded, and for others unknown.
_UNBOUNDED = {"uncertainty": math.inf, "bound": math.inf, "deviation": math.inf, "upper": math.inf, "lower": -math.inf}


def _number(name: str, value: object) -> object:
    return _UNBOUNDED.get(name, math.nan) if value is None else value


def columns(rows: list[Message]) -> Columns:
    """A place becomes x, y and z. What a row lacks is NaN."""
    flat = [
        dict(zip("xyz", row.get("place", []), strict=False))
        | {name: _number(name, value) for name, value in row.items() if not isinstance(value, list | dict)}
        for row in rows
    ]
    names = dict.fromkeys(name for row in flat for name in row)
    return {name: np.array([row.get(name, math.nan) for row in flat]) for name in names}


def read(kind: type[T], fields: Message) -> T:
    """The dataclass with those of the fields that it has."""
    known = {own.name for own in dataclasses.fields(kind)}  # type: ignore[arg-type]
    values: dict[str, object] = {}
    for key, value in fields.items():
        name = re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), key)
        if name == "series":
            value = columns(value)
        elif isinstance(value, dict):
            own = "uncertainty" if "uncertaint" in name else ""
            value = {part: _number(own, number) for part, number in value.items()}
        if name in known:
            values[name] = _number(name, value)
    return kind(**values)


def frame(items: Iterable[object]) -> pandas.DataFrame:
    """A row for each dataclass, by its name."""
    import pandas

    rows = [{name: own for name, own in vars(item).items() if isinstance(own, str | float | int)} for item in items]
    return pandas.DataFrame(rows).set_index("name") if rows else pandas.DataFrame()


def lookup(items: Mapping[str, T], name: str, kind: str) -> T:
    if name not in items:
        raise KeyError(f"there is no {kind} {name!r}; there are {', '.join(items) or 'none'}")
    return items[name]


@dataclass(frozen=True, eq=False, kw_only=True)
class _Quantity:
    name: str
    value: float
    corrected: float
    uncertainty: float
    """The truth is within this of ``corrected``, as far as the discretization goes."""
    reliable: bool
    unit: str = ""
    reached: bool = field(default=True, repr=False)
    """False for a time that is never reached."""
    series: Columns = field(default_factory=dict, repr=False)
    """For several times or places: ``time`` or ``x``, ``y`` and ``z``, and the figures there."""

    def to_pandas(self) -> pandas.DataFrame:
        """Its series, or else one row."""
        import pandas

        return pandas.DataFrame(self.series) if self.series else frame([self])

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws its series, with the uncertainty as a band."""
        return _plots.series(self.series, self.name, self.unit, ax)


@dataclass(frozen=True, eq=False, kw_only=True)
class Goal(_Quantity):
    """A goal's figures, named as in result.json. ``corrected`` is ``value`` plus ``estimate``."""

    estimate: float
    bound: float
    """The truth is within this of ``value``."""
    met: bool
    proved: bool
    target: str = field(repr=False)
    tolerance: float = field(repr=False)
    lower: float = field(repr=False)
    upper: float = field(repr=False)
    discretization: float = field(repr=False)
    nonconformity: float = field(repr=False)
    model: float = field(repr=False)
    geometry: float = field(repr=False)
    upstream: float = field(repr=False)
    temporal: float = field(default=0.0, repr=False)
    time: float | None = field(default=None, repr=False)
    """When an extreme value over time occurs."""
    place: list[float] | None = field(default=None, repr=False)
    """Where an extreme value lies."""
    uncertainty_parts: dict[str, float] = field(repr=False)
    sensitivities: dict[str, float] = field(default_factory=dict, repr=False)
    sensitivity_uncertainties: dict[str, float] = field(default_factory=dict, repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Prediction(_Quantity):
    """A goal at the fitted parameters."""

    deviation: float
    """The standard deviation that those of the observations cause."""


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """A fitted parameter."""

    name: str
    value: float
    deviation: float
    """The standard deviation that those of the observations cause."""
    uncertainty: float
    """The most that the discretization has moved it by."""
    tolerance: float
    on_bound: bool


@dataclass(frozen=True, kw_only=True)
class Statistics:
    """A goal over the runs of a sweep."""

    name: str
    mean: float
    deviation: float
    sampling_error: float
    discretization_error: float
    unit: str = ""
    quantiles: dict[str, float] = field(repr=False)
    importance: dict[str, float] = field(repr=False)
