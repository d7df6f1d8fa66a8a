from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pytest

matplotlib.use("Agg")

ROOT = Path(__file__).resolve().parents[3]

# The integral of sin(pi x) sin(pi y) over the unit square.
SINE = 4 / np.pi**2


def square(steps: int) -> tuple[np.ndarray, np.ndarray]:
    x, y = np.meshgrid(*[np.linspace(0, 1, steps + 1)] * 2)
    k = (np.arange(steps)[:, None] * (steps + 1) + np.arange(steps)).ravel()
    return np.c_[x.ravel(), y.ravel()], np.r_[np.c_[k, k + 1, k + steps + 2], np.c_[k, k + steps + 2, k + steps + 1]]


def sine(points: np.ndarray) -> np.ndarray:
    return np.sin(np.pi * points[..., 0]) * np.sin(np.pi * points[..., 1])


@pytest.fixture
def case() -> dict[str, Any]:
    """Its solution is the sine."""
    return {
        "mesh": square(4),
        "equation": {"source": "2 * pi^2 * sin(pi*x) * sin(pi*y)"},
        "goal": {"name": "total", "integrand": "u"},
        "adapt": {"target": "corrected", "tolerance": 1e-8},
    }
