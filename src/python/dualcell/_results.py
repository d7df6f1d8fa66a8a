"""What a run or a fit has found. Figures and the last level's fields are here; the rest stays in the JVM."""

from __future__ import annotations

import html
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _figures, _plots
from ._calls import Answer, call
from ._cases import File
from ._errors import Gone, InputError, ServerError, SolverError
from ._figures import Columns, Goal, Parameter, Prediction
from ._mesh import Floats, Indices, Mesh, floats, from_message
from ._wire import Message

if TYPE_CHECKING:
    import meshio
    import pandas
    from matplotlib.axes import Axes


def framed(page: str) -> str:
    """A report for a notebook, whose page its script cannot reach."""
    return (
        f'<iframe sandbox="allow-scripts" srcdoc="{html.escape(page)}" title="Dualcell report"'
        ' style="width:100%;height:720px;border:0;background:white"></iframe>'
    )


class _Findings:
    status: str
    """converged, solved if no tolerance was asked, limit, or failed."""
    message: str
    """The cause and the remedy, if it fell short."""
    figures: dict[str, Any]
    """All of result.json or fit.json."""
    warnings: list[str]
    notes: list[str]
    times: Floats
    """Those at which fields were saved."""

    def __init__(self, answer: Answer, recipe: Message | None = None) -> None:
        content = answer.content
        self.figures = content["figures"]
        self.status, self.message = self.figures["status"], self.figures["message"]
        self.warnings, self.notes = self.figures["warnings"], answer.notes
        self.times = np.array(content["times"], float)
        self._mesh = from_message(content["mesh"]) if "mesh" in content else None
        self._summary: str = content["summary"]
        self._handle = answer.handle
        self._recipe = recipe

    def __repr__(self) -> str:
        return "\n".join(text for text in (self._summary, self.message) if text)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_handle": None}

    def _repr_html_(self) -> str:
        return framed(self.report())

    @property
    def converged(self) -> bool:
        return self.status == "converged"

    @property
    def mesh(self) -> Mesh:
        """The last level's, with its parts and the fields of solution.vtu."""
        if self._mesh is None:
            raise SolverError(f"no level was finished: {self.message}")
        return self._mesh

    @property
    def points(self) -> Floats:
        return self.mesh.points

    @property
    def cells(self) -> Indices:
        return self.mesh.cells

    def field(self, name: str = "u", time: float | None = None) -> Floats:
        """One with a row for each of ``points`` or of ``cells``; at the end, or at one of ``times``."""
        mesh = self.mesh if time is None else self._fields(time)
        return _figures.lookup(mesh.point_data | mesh.cell_data, name, "field")

    def evaluate(self, points: ArrayLike, field: str = "u", time: float | None = None) -> Floats:
        """A field at any points, whose last axis holds their coordinates. It is NaN outside the domain.

        An unknown and its gradient come from the polynomials that the answers come from. A flux is constant in
        each cell of improved.vtu, and an upstream case is its finite volume solution.
        """
        dimension, table = self.points.shape[1], cast(Any, points)
        if set("xyz"[:dimension]) <= set(getattr(table, "columns", ())):
            points = table[list("xyz"[:dimension])]
        places = floats(points, "points")
        if dimension == 1 and places.ndim < 2:
            places = places[..., None]
        if places.shape[-1:] == (3,) and not places[..., dimension:].any():
            places = places[..., :dimension]
        if places.shape[-1:] != (dimension,):
            raise InputError(f"points have the shape {places.shape}; give {dimension} coordinates for each")
        values: Floats = self._ask(op="evaluate", points=places.reshape(-1, dimension), field=field, time=time)[
            "values"
        ]
        return values.reshape(places.shape[:-1] + values.shape[1:])[()]

    def plot(
        self,
        field: str = "u",
        ax: Axes | None = None,
        *,
        time: float | None = None,
        edges: bool = False,
        cut: tuple[str, float] | None = None,
        **style: object,
    ) -> Axes:
        """Draws a field, or a vector's length. A solid is cut, as by ``("z", 0.5)``. The style goes to matplotlib."""
        mesh = self._fields(time)
        name = next(
            (own for own in (f"{field}.improved", "improved" * (field == "u")) if own in mesh.point_data), field
        )
        if time is None and name not in mesh.point_data | mesh.cell_data:
            mesh = self.mesh
        values = _figures.lookup(mesh.cell_data | mesh.point_data, name, "field")
        on_cells = name not in mesh.point_data
        if self.points.shape[1] == 3:
            normal, place = _plots.plane_of(self.mesh, cut)
            ax = _plots.flat(*_plots.section(mesh, values, on_cells, normal, place), on_cells, field, ax, style)
            first, second = (name for axis, name in enumerate("xyz") if axis != normal)
            ax.set(xlabel=first, ylabel=second, title=f"{'xyz'[normal]} = {place:g}")
        else:
            ax = _plots.flat(mesh, values, on_cells, field, ax, style)
        if edges:
            _plots.edges(self.mesh, ax)
        return ax

    def report(self) -> str:
        """The text of report.html. A notebook shows it for a result that ends a cell."""
        page: str = self._ask(op="report")["report"]
        return page

    def save(self, folder: File) -> list[str]:
        """Writes the command line's files, and returns their names."""
        files: list[str] = self._ask(op="save", out=os.path.abspath(folder))["files"]
        return files

    def to_meshio(self) -> meshio.Mesh:
        return self.mesh.to_meshio()

    def _fields(self, time: float | None) -> Mesh:
        return from_message(self._ask(op="fields", time=time)["mesh"])

    def _ask(self, time: float | None = None, **request: object) -> Message:
        """Asks the JVM, which first solves again if it has dropped the findings, or is another."""
        request["time"] = None if time is None else floats(time, "time").item()
        if self._handle and self._handle.server.alive:
            try:
                return call(request, lambda answer: answer.content, about=self._handle)
            except Gone:
                pass
        if self._recipe is None:
            raise ServerError("the JVM that had this result has ended, or is another process's; solve again")
        again = call(self._recipe | {"repeatable": False}, lambda answer: answer, progress=None, quiet=True)
        if "mesh" not in again.content or _gist(again.content["figures"]) != _gist(self.figures):
            raise InputError("the JVM no longer has this result, and the files of its case have changed; solve again")
        self._handle = again.handle
        return call(request, lambda answer: answer.content, about=self._handle)


def _gist(figures: Message) -> object:
    """What a second solve must repeat. No result depends on timing or threads."""
    return [level["goals"] for level in figures.get("levels", [])], figures.get("parameters")


class Result(_Findings):
    """The end of a run, or one level. ``result[name]`` is a goal."""

    goals: dict[str, Goal]

    def __init__(self, answer: Answer, recipe: Message | None = None) -> None:
        super().__init__(answer, recipe)
        last = self.figures["levels"][-1:]
        self.goals = {goal["name"]: _figures.read(Goal, goal) for level in last for goal in level["goals"]}

    def __getitem__(self, name: str) -> Goal:
        return _figures.lookup(self.goals, name, "goal")

    def __iter__(self) -> Iterator[str]:
        return iter(self.goals)

    @property
    def levels(self) -> Columns:
        """A row for each level and goal."""
        levels = enumerate(self.figures["levels"])
        return _figures.columns([{"level": k} | level | goal for k, level in levels for goal in level["goals"]])

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each goal. A goal's own ``to_pandas`` gives its series."""
        return _figures.frame(self.goals.values())


class Fit(_Findings):
    """The end of a fit, with the fields at its parameters. ``fit[name]`` is a parameter, or else a goal."""

    parameters: dict[str, Parameter]
    goals: dict[str, Prediction]
    correlation: Floats
    residuals: Columns
    """A row for each observation."""
    misfit: float

    def __init__(self, answer: Answer, recipe: Message | None = None) -> None:
        super().__init__(answer, recipe)
        self.parameters = {own["name"]: _figures.read(Parameter, own) for own in self.figures["parameters"]}
        self.goals = {own["name"]: _figures.read(Prediction, own) for own in self.figures["goals"]}
        self.correlation = np.array(self.figures["correlation"], float)
        self.residuals = _figures.columns(self.figures["residuals"])
        self.misfit = float(np.array(self.figures["misfit"], float))

    def __getitem__(self, name: str) -> Parameter | Prediction:
        both: dict[str, Parameter | Prediction] = {**self.goals, **self.parameters}
        return _figures.lookup(both, name, "parameter or goal")

    def __iter__(self) -> Iterator[str]:
        return iter([*self.parameters, *self.goals])

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each parameter."""
        return _figures.frame(self.parameters.values())
