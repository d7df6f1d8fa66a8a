"""Times Dualcell against DOLFIN and FreeFem++, and against itself on larger meshes.

Start it with `benchmarks/run compare [PART...]`; docs/performance.md says what each part measures.
The peers need the Debian packages python3-dolfin, freefem++ and libfreefem++.
"""

import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import chart

HERE = Path(__file__).resolve().parent
LAUNCHER = HERE.parent / "dualcell"
CASES = HERE.parent / "testdata/cases"
PATIENCE = 180
# A run of fewer seconds is mostly the JVM's start, which the peers' times leave out.
STARTING = 3
LSHAPE = 0.2140758026877

# The JSON object that a run prints. Its keys depend on the program.
Figures = dict[str, Any]


def measured(*command: str | Path | float, options: str = "") -> tuple[str, float, int]:
    """The last line that a command prints, its wall seconds and its peak memory in MB."""
    start = time.perf_counter()
    environment = dict(os.environ, JAVA_OPTS=options)
    environment.setdefault("FF_LOADPATH", "/usr/lib/freefem++")
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True, env=environment) as process:
        assert process.stdout is not None
        lines = process.stdout.read().strip().splitlines()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
    if status:
        sys.exit(f"{command} failed")
    return lines[-1], time.perf_counter() - start, usage.ru_maxrss // 1024


def peer(*command: str | Path | float) -> Figures:
    return json.loads(measured(*command)[0])


def adaptive(tolerance: float) -> float:
    with tempfile.TemporaryDirectory() as out:
        _, seconds, _ = measured(
            LAUNCHER, "solve", CASES / "lshape.toml", "--set", f"adapt.tolerance={tolerance}", "--out", out
        )
        levels = json.loads(Path(out, "result.json").read_text())["levels"]
    error, vertices = abs(LSHAPE - levels[-1]["goals"][0]["value"]), levels[-1]["vertices"]
    phases = {name: round(sum(level["phases"][name] for level in levels), 2) for name in levels[0]["phases"]}
    print(
        f"Dualcell to {tolerance}: {seconds:.1f} s, {vertices} vertices, error {error:.2e}, "
        f"error x vertices {error * vertices:.2f}, phases {phases}"
    )
    return seconds


def versus(name: str, theirs: Figures, seconds: float) -> None:
    print(
        f"{name}: {theirs['seconds']:.1f} s, {theirs['vertices']} vertices, error {theirs.get('error', 'unknown')}; "
        f"{theirs['seconds'] / seconds:.1f} times Dualcell's time"
    )


def level(
    dimension: int, steps: int, diffusion: float = 1, threads: int = 2, job: str = "estimate", heap: str = "12g"
) -> Figures:
    line, whole, memory = measured(
        HERE / "run", "level", dimension, steps, diffusion, threads, job, options=f"-Xmx{heap}"
    )
    print(
        f"Dualcell, {dimension}D, diffusion {diffusion}, threads {threads}, heap {heap}: {memory} MB resident, "
        f"{whole:.1f} s as a process, {line}"
    )
    return dict(json.loads(line), memory=memory)


def process(
    case: str, truth: float, tolerance: float, target: str = "corrected", repeats: int = 3
) -> tuple[float, float]:
    """The median seconds of whole runs with all output, and the true error of their target."""
    with tempfile.TemporaryDirectory() as out:
        command = (
            LAUNCHER,
            "solve",
            CASES / case,
            "--set",
            f"adapt.tolerance={tolerance}",
            "--set",
            f"adapt.target={target}",
        )
        seconds = sorted(measured(*command, "--out", out)[1] for _ in range(repeats))[repeats // 2]
        last = json.loads(Path(out, "result.json").read_text())["levels"][-1]
    error = abs(truth - last["goals"][0][target])
    print(
        f"Dualcell, {case} to {tolerance}, target {target}: {seconds:.1f} s, {last['vertices']} vertices "
        f"of degree {last['degree']}, error {error:.1e}"
    )
    return seconds, error


def digits() -> None:
    curves = {
        "Dualcell, corrected": [
            process("lshape.toml", LSHAPE, tolerance) for tolerance in (1e-4, 1e-6, 1e-8, 1e-9, 1e-11)
        ],
        "Dualcell, value": [process("lshape.toml", LSHAPE, tolerance, "value", 1) for tolerance in (1e-3, 1e-4, 1e-5)],
    }
    eight, nine, eleven = (seconds for seconds, _ in curves["Dualcell, corrected"][2:])
    print(f"from 1e-8 to 1e-11 the time grows {eleven / eight:.1f}-fold")
    warm = peer(HERE / "run", "warm", CASES / "lshape.toml", 1e-9)["seconds"]
    for name, command in {
        "DOLFIN, degree 3": (
            "/usr/bin/python3",
            HERE / "peers/dolfin_adaptive.py",
            "--degree",
            3,
            "--solver",
            "lu",
            "lshape",
        ),
        "FreeFem++, degree 3": ("FreeFem++-nw", "-v", 0, "-ns", HERE / "peers/freefem_adapt.edp", "-order", 3, "-tol"),
    }.items():
        runs = [peer(*command, tolerance) for tolerance in (1e-5, 1e-7, 1e-9)]
        curves[name] = [(run["seconds"], abs(run["error"])) for run in runs]
        versus(name, runs[-1], nine)
        print(f"  and {runs[-1]['seconds'] / warm:.0f} times its {warm:.2f} s in a warm JVM")
    picture = HERE / "target/error-against-time.svg"
    picture.write_text(chart.draw(curves, "The L-shape: true error against seconds"))
    print(f"the chart is {picture}")
    for name, case, truth, tolerance, degree in (
        ("cube", "cube.toml", 0.02016850031879, 1e-6, 2),
        ("layers", "layers-1e-2.toml", 0.01130973235187, 1e-9, 3),
        ("layers", "layers-1e-2.toml", 0.01130973235187, 1e-9, 4),
    ):
        seconds, _ = process(case, truth, tolerance)
        words = ["/usr/bin/python3", str(HERE / "peers/dolfin_goal.py"), name, str(tolerance), str(degree)]
        try:
            lines = subprocess.run(
                words, stdout=subprocess.PIPE, text=True, check=True, timeout=PATIENCE
            ).stdout.splitlines()
        except subprocess.TimeoutExpired:
            print(f"DOLFIN, degree {degree}: not finished after {PATIENCE} s")
            continue
        theirs = json.loads(lines[-1])
        versus(f"DOLFIN, degree {degree}", dict(theirs, error=abs(truth - theirs["goal"])), seconds)


def dolfin() -> None:
    seconds = sorted(adaptive(6e-6) for _ in range(3))[1]
    versus("DOLFIN", peer("/usr/bin/python3", HERE / "peers/dolfin_adaptive.py", "lshape", 1e-5), seconds)


def freefem() -> None:
    versus(
        "FreeFem++",
        peer("FreeFem++-nw", "-v", 0, "-ns", HERE / "peers/freefem_adapt.edp", "-tol", 1e-6),
        adaptive(1e-6),
    )


def solve() -> None:
    for dimension, steps in ((2, 1000), (3, 64)):
        theirs = peer("/usr/bin/python3", HERE / "peers/dolfin_solve.py", steps, dimension)
        versus("DOLFIN with hypre", theirs, level(dimension, steps, job="solve")["seconds"])


def scaling() -> None:
    for dimension, steps, diffusion, megabytes in (
        (2, (315, 999), 1, 4096),
        (3, (45, 99), 1, 18432),
        (2, (315, 999), 1e-6, 6144),
    ):
        small = level(dimension, steps[0], diffusion, heap=f"{megabytes // 10}m")
        large = level(dimension, steps[1], diffusion, heap=f"{megabytes}m")
        print(", ".join(f"{key} x {large[key] / small[key]:.1f}" for key in ("vertices", "seconds", "memory")))


def threads() -> None:
    for dimension, steps in ((2, 999), (3, 64)):
        runs = [[level(dimension, steps, threads=count) for count in (1, 2)] for _ in range(3)]
        one, two = (sorted(series, key=lambda run: run["seconds"])[1] for series in zip(*runs, strict=False))
        ratio = one["seconds"] / two["seconds"]
        print(f"two threads are {ratio:.2f} times as fast; same bits: {one['bits'] == two['bits']}")
    with tempfile.TemporaryDirectory() as out:
        command = (LAUNCHER, "solve", CASES / "layers/edge.toml", "--out", out)
        alone, both = (measured(*command, "--threads", count)[1] for count in (1, 2))
    print(f"a whole run on the re-entrant edge: {alone:.1f} s and {both:.1f} s, {alone / both:.2f} times as fast")


def transients() -> None:
    for name, truth, tolerance in (
        ("square-shock", -0.536448368586149, 5e-5),
        ("block-quench", 25.6038546593543, 3e-3),
        ("rotating-gaussian", 0.711311570675374, 7e-5),
    ):
        seconds, _ = process(f"time/{name}.toml", truth, tolerance, repeats=1)
        if seconds < STARTING:
            seconds = peer(HERE / "run", "warm", CASES / f"time/{name}.toml", tolerance)["seconds"]
            print(f"in a warm JVM: {seconds:.2f} s")
        theirs = peer("/usr/bin/python3", HERE / "peers/dolfin_transient.py", name, tolerance, PATIENCE)
        print(
            f"DOLFIN: {theirs['seconds']:.2f} s, error {abs(theirs['goal'] - truth):.1e}, "
            f"{'agreed' if theirs['agreed'] else 'stopped'}; {theirs['seconds'] / seconds:.1f} times Dualcell's time"
        )


def layers() -> None:
    for name, theirs, truth, tolerance in (
        ("reactive-wall", "wall", -1.70831960403276e-05, 1e-9),
        ("mixing-layer", "mixing", 8.94584355953885e-06, 5e-8),
    ):
        seconds, error = process(f"layers/{name}.toml", truth, tolerance)
        script = HERE / "peers/freefem_layers.edp"
        options = ("-case", theirs, "-tol", str(error), "-patience", "18")
        figures = peer("FreeFem++-nw", "-v", 0, "-ns", script, *options)
        versus("FreeFem++", figures, seconds)
        warm = peer(HERE / "run", "warm", CASES / f"layers/{name}.toml", tolerance)["seconds"]
        print(f"  and {figures['seconds'] / warm:.1f} times its {warm:.2f} s in a warm JVM")
    with tempfile.TemporaryDirectory() as out:
        changes = ("--set=equation.diffusion=1e-13", "--set=boundary.wall.transfer=3e-7", "--set=adapt.tolerance=1e-11")
        case = CASES / "layers/reactive-wall.toml"
        thinner = sorted(measured(LAUNCHER, "solve", case, *changes, "--out", out)[1] for _ in range(3))[1]
    print(f"a wall layer 100 times thinner: {thinner:.1f} s")


def solids() -> None:
    for name in ("layers/wall-3d", "layers/edge", "layers/sheet-fin", "layers/disc-electrode", "tight/cube"):
        with tempfile.TemporaryDirectory() as out:
            _, seconds, memory = measured(LAUNCHER, "solve", CASES / f"{name}.toml", "--out", out)
            last = json.loads(Path(out, "result.json").read_text())["levels"][-1]
        print(f"{name}: {seconds:.1f} s, {memory} MB resident, {last['cells']} cells of degree {last['degree']}")


def wall(days: int, ambient: str, heap: str) -> float:
    """The seconds for the most heat that a layered wall loses in some days, from a steady start."""
    with tempfile.TemporaryDirectory() as out:
        noise = random.Random(1)
        Path(out, "air.csv").write_text(
            "t,air\n"
            + "".join(
                f"{3600 * hour},{8 * math.sin(hour / 1394) + 5 * math.sin(hour / 3.82) + noise.gauss(0, 1):.2f}\n"
                for hour in range(24 * days + 1)
            )
        )
        case = Path(out, "wall.toml")
        case.write_text((CASES / "time/daily-wall.toml").read_text() + '\n[table.air]\nfile = "air.csv"\n')
        keys = {
            "equation.initial": '"steady"',
            "boundary.xmax.ambient": f'"{ambient}"',
            "time.end": 86400 * days,
            "adapt.tolerance": 1e-3,
        }
        changes = (f"--set={key}={value}" for key, value in keys.items())
        _, seconds, memory = measured(LAUNCHER, "solve", case, *changes, "--out", out, options=f"-Xmx{heap}")
        last = json.loads(Path(out, "result.json").read_text())["levels"][-1]
    print(
        f"{days} days of {ambient}, heap {heap}: {seconds:.1f} s, {memory} MB resident, {last['steps']} slabs, "
        f"{last['goals'][0]['corrected']:.9f} +/- {last['goals'][0]['uncertainty']:.1e}"
    )
    return seconds


def cycles() -> None:
    few, many = (wall(days, "10*cos(2*pi*t/86400)", "4g") for days in (100, 1000))
    print(f"ten times the cycles take {many / few:.1f} times the time")
    for heap in ("8g", "600m", "200m"):
        wall(365, "air(t)", heap)


def main() -> None:
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]  # it is a TextIOWrapper
    parts = {
        part.__name__: part
        for part in (digits, layers, solids, dolfin, freefem, solve, scaling, threads, transients, cycles)
    }
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(f"the parts are {', '.join(parts)}")
    measured(HERE / "run", "level", 2, 10, 1, 1, "solve")  # builds, outside any timing
    for name in sys.argv[1:] or parts:
        print(f"== {name}")
        parts[name]()


if __name__ == "__main__":
    main()
