"""Times Dualcell against DOLFIN and FreeFem++, and against itself on larger meshes.

Start it with `benchmarks/run compare [PART...]`; docs/performance.md says what each part measures.
The peers need the Debian packages python3-dolfin and freefem++.
"""
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
LAUNCHER = HERE.parent / "dualcell"
LSHAPE = 0.2140758026877


def measured(*command, options=""):
    """The last line that a command prints, its wall seconds and its peak memory in MB."""
    start = time.perf_counter()
    environment = dict(os.environ, JAVA_OPTS=options)
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True, env=environment) as process:
        lines = process.stdout.read().strip().splitlines()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
    if status:
        sys.exit(f"{command} failed")
    return lines[-1], time.perf_counter() - start, usage.ru_maxrss // 1024


def peer(*command):
    return json.loads(measured(*command)[0])


def adaptive(tolerance):
    with tempfile.TemporaryDirectory() as out:
        _, seconds, _ = measured(LAUNCHER, "solve", HERE.parent / "examples/lshape.toml",
                                 "--set", f"adapt.tolerance={tolerance}", "--out", out)
        levels = json.loads(Path(out, "result.json").read_text())["levels"]
    error, vertices = abs(LSHAPE - levels[-1]["goals"][0]["value"]), levels[-1]["vertices"]
    phases = {name: round(sum(level["phases"][name] for level in levels), 2) for name in levels[0]["phases"]}
    print(f"Dualcell to {tolerance}: {seconds:.1f} s, {vertices} vertices, error {error:.2e}, "
          f"error x vertices {error * vertices:.2f}, phases {phases}")
    return seconds


def versus(name, theirs, seconds):
    print(f"{name}: {theirs['seconds']:.1f} s, {theirs['vertices']} vertices, error {theirs.get('error', 'unknown')}; "
          f"{theirs['seconds'] / seconds:.1f} times Dualcell's time")


def level(dimension, steps, diffusion=1, threads=2, job="estimate", heap="12g"):
    line, whole, memory = measured(HERE / "run", "level", dimension, steps, diffusion, threads, job, options=f"-Xmx{heap}")
    print(f"Dualcell, {dimension}D, diffusion {diffusion}, threads {threads}, heap {heap}: {memory} MB resident, {whole:.1f} s as a process, {line}")
    return dict(json.loads(line), memory=memory)


def dolfin():
    seconds = sorted(adaptive(6e-6) for _ in range(3))[1]
    versus("DOLFIN", peer("/usr/bin/python3", HERE / "peers/dolfin_adaptive.py", "lshape", 1e-5), seconds)


def freefem():
    versus("FreeFem++", peer("FreeFem++-nw", "-v", 0, "-ns", HERE / "peers/freefem_adapt.edp", "-tol", 1e-6), adaptive(1e-6))


def solve():
    for dimension, steps in ((2, 1000), (3, 64)):
        theirs = peer("/usr/bin/python3", HERE / "peers/dolfin_solve.py", steps, dimension)
        versus("DOLFIN with hypre", theirs, level(dimension, steps, job="solve")["seconds"])


def scaling():
    for dimension, steps, diffusion, megabytes in ((2, (315, 999), 1, 2048), (3, (45, 99), 1, 12288), (2, (315, 999), 1e-6, 6144)):
        small = level(dimension, steps[0], diffusion, heap=f"{megabytes // 10}m")
        large = level(dimension, steps[1], diffusion, heap=f"{megabytes}m")
        print(", ".join(f"{key} x {large[key] / small[key]:.1f}" for key in ("vertices", "seconds", "memory")))


def threads():
    runs = [[level(2, 999, threads=count) for count in (1, 2)] for _ in range(5)]
    one, two = (sorted(series, key=lambda run: run["seconds"])[2] for series in zip(*runs))
    print(f"two threads are {one['seconds'] / two['seconds']:.2f} times as fast; same bits: {one['bits'] == two['bits']}")


def main():
    sys.stdout.reconfigure(line_buffering=True)
    parts = {part.__name__: part for part in (dolfin, freefem, solve, scaling, threads)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(f"the parts are {', '.join(parts)}")
    measured(HERE / "run", "level", 2, 10, 1, 1, "solve")  # builds, outside any timing
    for name in sys.argv[1:] or parts:
        print(f"== {name}")
        parts[name]()


if __name__ == "__main__":
    main()
