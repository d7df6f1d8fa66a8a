#!/usr/bin/env python3
"""Times a flux to 1% through rough conductivity rasters, against their closed form."""

import itertools
import json
import math
import os
import random
import resource
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CASE = """mesh = {mesh}
data.k.file = "k.asc"
equation.diffusion = "k"
boundary.left.value = 0
boundary.right.value = 1
boundary.default.flux = 0
goal = {{ type = "flux", boundary = "right" }}
adapt = {{ target = "corrected", relative-tolerance = 0.01 }}
"""


def profile(count: int) -> list[float]:
    """The exponential of a random walk of unit spread, with 2% of white noise."""
    walk = itertools.accumulate(random.gauss(0, count**-0.5) for _ in range(count))
    return [math.exp(place + random.gauss(0, 0.02)) for place in walk]


def measure(count: int, folder: Path) -> None:
    random.seed(count)
    across, down = profile(count), profile(count)
    with open(folder / "k.asc", "w") as raster:
        raster.write(f"ncols {count}\nnrows {count}\nxllcorner 0\nyllcorner 0\ncellsize {1 / count!r}\n")
        raster.writelines(" ".join(f"{a * b:.9g}" for a in across) + "\n" for b in down)
    (folder / "case.toml").write_text(CASE.format(mesh=json.dumps(str(ROOT / "testdata/cases/square.msh"))))
    start = time.time()
    subprocess.run(
        [ROOT / "dualcell", "solve", folder / "case.toml", "--out", folder / "out"],
        check=True,
        stdout=subprocess.DEVNULL,
        env=dict(os.environ, JAVA_OPTS="-Xmx8g"),
    )
    seconds = time.time() - start
    level = json.loads((folder / "out/result.json").read_text())["levels"][-1]
    goal, exact = level["goals"][0], sum(down) / sum(1 / a for a in across)
    print(
        f"{count} x {count}: {seconds:.0f} s, {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6:.1f} GB, "
        f"{level['vertices']} vertices, error {abs(goal['corrected'] / exact - 1):.2%}, "
        f"uncertainty {goal['uncertainty'] / exact:.2%}",
        flush=True,
    )


if __name__ == "__main__":
    subprocess.run([ROOT / "dualcell", "--version"], check=True, stdout=subprocess.DEVNULL)
    with tempfile.TemporaryDirectory() as scratch:
        for pixels in 632, 2000:
            measure(pixels, Path(scratch))
