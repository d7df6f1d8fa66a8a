"""What a call raises or warns of. The messages are the command line's."""

import sys
import warnings
from types import FrameType
from typing import Any


class DualcellError(Exception):
    """Any fault of a call."""


class InputError(DualcellError, ValueError):
    """The case, a mesh or an argument cannot be used. The message gives the place and the remedy."""


class ProviderError(DualcellError):
    """A plug-in threw, or broke its contract."""


class SolverError(DualcellError):
    """An iteration failed before any level was finished."""


class OutOfMemoryError(DualcellError, MemoryError):
    """The JVM's memory ran short."""


class ServerError(DualcellError):
    """The JVM has died, or has a defect. The next call starts another if need be."""


class JavaNotFoundError(ServerError):
    """There is no Java, or only an old one."""


class Gone(DualcellError):
    """The JVM no longer has what a request refers to."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C has cancelled a call. ``result`` is what had been finished, if anything."""

    result: Any = None


class DualcellWarning(UserWarning):
    """Something may be wrong with the case or its answer."""


class ToleranceWarning(DualcellWarning):
    """The work has ended short of what was asked."""


BY_KIND: dict[str, type[DualcellError]] = {
    "input": InputError,
    "provider": ProviderError,
    "solver": SolverError,
    "cancelled": SolverError,
    "memory": OutOfMemoryError,
    "gone": Gone,
}


def warn(text: str, category: type[DualcellWarning] = DualcellWarning) -> None:
    """Warns at the line that has called this package."""
    frame: FrameType | None = sys._getframe()
    depth = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    warnings.warn(text, category, stacklevel=depth)
