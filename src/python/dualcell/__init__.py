"""A quantity of a convection-diffusion-reaction problem, and how wrong it is.

>>> result = dualcell.solve("roof.toml")
>>> result.status, result["loss"].corrected, result["loss"].uncertainty

The work is done by one JVM, which the first call starts. Any thread may call.
"""

from ._cases import Case, Raster
from ._commands import estimate, fit, mesh, solve, sweep
from ._errors import (
    DualcellError,
    DualcellWarning,
    InputError,
    Interrupted,
    JavaNotFoundError,
    OutOfMemoryError,
    ProviderError,
    ServerError,
    SolverError,
    ToleranceWarning,
)
from ._figures import Goal, Parameter, Prediction, Statistics
from ._marking import MarkingRequest
from ._mesh import Mesh
from ._results import Fit, Result
from ._server import shutdown
from ._steps import Run, start
from ._sweeps import Sweep

__version__ = "0.1.0"

__all__ = [
    "Case",
    "DualcellError",
    "DualcellWarning",
    "Fit",
    "Goal",
    "InputError",
    "Interrupted",
    "JavaNotFoundError",
    "MarkingRequest",
    "Mesh",
    "OutOfMemoryError",
    "Parameter",
    "Prediction",
    "ProviderError",
    "Raster",
    "Result",
    "Run",
    "ServerError",
    "SolverError",
    "Statistics",
    "Sweep",
    "ToleranceWarning",
    "estimate",
    "fit",
    "mesh",
    "shutdown",
    "solve",
    "start",
    "sweep",
]

for _name in __all__:  # tracebacks and pickles then use the public names
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
