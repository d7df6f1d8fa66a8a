"""Times small runs against DOLFIN, and what the Python package adds.

Start it with `benchmarks/run instant`. It needs the Debian package python3-dolfin.
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import dualcell
from compare import HERE, LAUNCHER, measured, peer
from dualcell import _calls, _server

LSHAPE = HERE.parent / "examples/lshape.toml"
ROUNDS = 7


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def lshape() -> None:
    """The three take turns, so that a busy machine slows them alike."""
    print(f"the first call, with the JVM's start: {seconds(lambda: dualcell.solve(LSHAPE)):.2f} s")
    print("the next ones:", *(f"{seconds(lambda: dualcell.solve(LSHAPE)):.2f}" for _ in range(5)))
    times: dict[str, list[float]] = {"DOLFIN": [], "a new command": [], "Python": []}
    with tempfile.TemporaryDirectory() as out:
        for _ in range(ROUNDS):
            script = HERE / "peers/dolfin_adaptive.py"
            times["DOLFIN"].append(
                peer(sys.executable, script, "--degree", 3, "--solver", "lu", "lshape", 1e-9)["seconds"]
            )
            times["a new command"] += [measured(LAUNCHER, "solve", LSHAPE, "--out", out)[1] for _ in range(3)]
            times["Python"] += [seconds(lambda: dualcell.solve(LSHAPE)) for _ in range(3)]
    for name, own in times.items():
        middle = statistics.median(own)
        print(f"{name}: {middle:.2f} s, {statistics.median(times['DOLFIN']) / middle:.1f} times as fast as DOLFIN")


def crossing(side: int = 1000) -> None:
    x, y = np.meshgrid(*[np.linspace(0, 1, side)] * 2)
    k = (np.arange(side - 1)[:, None] * side + np.arange(side - 1)).ravel()
    mesh = np.c_[x.ravel(), y.ravel()], np.r_[np.c_[k, k + 1, k + side + 1], np.c_[k, k + side + 1, k + side]]
    print(f"{side**2} vertices, there and back:", *(f"{seconds(lambda: dualcell.mesh(mesh)):.2f}" for _ in range(5)))


def memory() -> None:
    """Each solve has a formula of its own, and its result is kept."""
    dualcell.shutdown()
    kept = []
    for count in range(1, 1001):
        kept.append(dualcell.solve(LSHAPE, set={"equation.source": f"1 + x / {count}", "adapt.tolerance": 1e-6}))
        if count in (100, 250, 500, 750, 1000):
            heap = _calls.call({"op": "status"}, lambda answer: answer.content["heap"])
            status = Path(f"/proc/{_server.current().process.pid}/status").read_text()
            resident = int(status.split("VmRSS:")[1].split()[0])
            print(f"after {count} solves: {heap / 2**20:.1f} MB alive, {resident / 2**10:.0f} MB resident")


if __name__ == "__main__":
    measured(LAUNCHER, "--version")  # builds, outside any timing
    lshape()
    crossing()
    memory()
