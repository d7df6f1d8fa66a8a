"""What a sweep has found."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _figures
from ._calls import Answer
from ._errors import InputError
from ._figures import Columns, Statistics
from ._results import framed

if TYPE_CHECKING:
    import pandas


class Sweep:
    """``sweep[name]`` has the statistics of a goal. A sweep that was cancelled has only its runs."""

    runs: Columns
    """The columns of sweep.csv."""
    failed: int
    """How many runs fell short; their status and message say why."""
    goals: dict[str, Statistics]
    figures: dict[str, Any]
    """All of sweep.json."""
    warnings: list[str]
    notes: list[str]

    def __init__(self, answer: Answer) -> None:
        headings, *rows = csv.reader(io.StringIO(answer.content["runs"]))
        self.runs = {}
        for k, heading in enumerate(headings):
            cells = [row[k] for row in rows]
            if heading in ("status", "message"):
                self.runs[heading] = np.array(cells, str)
            else:
                self.runs[heading] = np.array([cell or "nan" for cell in cells], int if k == 0 else float)
        self.failed = sum(status not in ("converged", "solved") for status in self.runs["status"])
        self.figures = answer.content.get("figures", {})
        self.goals = {own["name"]: _figures.read(Statistics, own) for own in self.figures.get("goals", [])}
        self.warnings, self.notes = answer.warnings, answer.notes
        self._report: str | None = answer.content.get("report")

    def __getitem__(self, name: str) -> Statistics:
        return _figures.lookup(self.goals, name, "goal")

    def __iter__(self) -> Iterator[str]:
        return iter(self.goals)

    def __repr__(self) -> str:
        return "\n".join(
            [f"{len(self.runs['run'])} runs, of which {self.failed} failed", *map(repr, self.goals.values())]
        )

    def _repr_html_(self) -> str | None:
        return self._report and framed(self._report)

    def report(self) -> str:
        """The text of report.html."""
        if self._report is None:
            raise InputError("this sweep has no report: it was cancelled, or its case sets output.report to false")
        return self._report

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each run."""
        import pandas

        return pandas.DataFrame(self.runs).set_index("run")
