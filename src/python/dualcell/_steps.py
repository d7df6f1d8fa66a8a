"""The adaptive loop, driven from outside."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from numpy.typing import ArrayLike

from . import _cases, _marking
from ._calls import Answer, call
from ._cases import Case, File
from ._errors import InputError, ServerError
from ._mesh import Mesh, floats, from_message
from ._results import Result
from ._wire import Message

T = TypeVar("T")


class Run:
    """A case's run, which ``start`` begins. The loop needs a limit of its own.

    >>> with dualcell.start(case) as run:
    ...     while not run.estimate(my_solver(run.mesh)).converged:
    ...         run.refine()
    """

    mesh: Mesh
    """The current one."""

    def __init__(self, answer: Answer) -> None:
        self.mesh = from_message(answer.content["mesh"])
        self._handle = answer.handle

    def solve(self) -> Result:
        """Solves and estimates on the current mesh."""
        return self._step({"op": "level"}, Result)

    def estimate(self, values: ArrayLike, middles: ArrayLike | None = None) -> Result:
        """Judges another code's solution on the current mesh.

        Args:
            values: One for each point.
            middles: If it is quadratic, a row for each cell with the values in the middle of the edges
                between the corners 01, 02, 12, 03, 13 and 23, as far as the cell has those.
        """
        given = {"values": floats(values, "values"), "middles": None if middles is None else floats(middles, "middles")}
        return self._step({"op": "level", **given}, Result)

    def refine(self, marks: ArrayLike | None = None) -> Mesh:
        """Refines as the last estimate advises, or by marks such as a marking function returns."""

        def moved(answer: Answer) -> Mesh:
            self.mesh = from_message(answer.content["mesh"])
            return self.mesh

        return self._step(
            {"op": "refine", **({} if marks is None else _marking.marks(marks, len(self.mesh.cells)))}, moved
        )

    def close(self) -> None:
        """Frees its memory in the JVM. Its results stay usable."""
        self._handle = None

    def __enter__(self) -> Run:
        return self

    def __exit__(self, *fault: object) -> None:
        self.close()

    def _step(self, request: Message, make: Callable[[Answer], T]) -> T:
        if self._handle is None:
            raise InputError("this run is closed, or was interrupted; start another")
        if not self._handle.server.alive:
            raise ServerError("the JVM that had this run has ended, or is another process's; start another run")
        try:
            return call(request, make, about=self._handle, progress=None)
        except KeyboardInterrupt:
            self.close()  # the JVM may or may not have taken the step
            raise


def start(
    case: Case, *, set: Mapping[str, Any] | None = None, threads: int | None = None, plugins: Iterable[File] = ()
) -> Run:
    """Starts a run whose steps the caller takes. The arguments are those of ``solve``."""
    return call(_cases.request("start", case, set, plugins, threads=threads), Run)
