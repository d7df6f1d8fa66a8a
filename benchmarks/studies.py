#!/usr/bin/env python3
"""Times features as whole processes against runs without them, and tries a sweep on a Spark cluster."""

import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MESH = f"mesh = {json.dumps(str(ROOT / 'testdata/cases/square.msh'))}\noutput.report = false\n"
SMALL = (
    MESH
    + """parameters.k = 1
equation = { diffusion = "1 + k * x", source = 1 }
adapt = { target = "corrected", tolerance = 1e-6 }
vary.k = { distribution = "lognormal", median = 2, sigma = 0.5 }
"""
)
OPENS = [f"--add-opens=java.base/{name}=ALL-UNNAMED" for name in ("sun.nio.ch", "java.io", "sun.security.action")]


def write(name: str, text: str) -> str:
    Path(name).write_text(text)
    return name


def seconds(*words: str | int, options: str = "") -> tuple[float, Path]:
    """Runs a command into a new folder, and returns its time and that folder."""
    out = Path(tempfile.mkdtemp(dir="."))
    start = time.time()
    subprocess.run(
        [ROOT / "dualcell", *map(str, words), "--out", out],
        check=True,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=dict(os.environ, JAVA_OPTS=options),
    )
    return time.time() - start, out


def level_seconds(case: str) -> float:
    return json.loads((seconds("solve", case)[1] / "result.json").read_text())["levels"][0]["seconds"]


def chain() -> None:
    fine = MESH + "meshing.size = 0.004\n"
    write(
        "flow.toml",
        'equation.diffusion = "1 + x * y"\nboundary.left.value = 1\nboundary.right.value = 0\n'
        "boundary.default.flux = 0\n",
    )
    transport = "equation = {{ diffusion = 0.1, source = 1, {} }}\n"
    one = write("one.toml", fine + transport.format('velocity = ["1 + y", "x * y / 9"]'))
    two = write("two.toml", fine + 'upstream.head.case = "flow.toml"\n' + transport.format('carrier = "head"'))
    alone, both = (min(level_seconds(case) for _ in range(2)) for case in (one, two))
    print(f"one equation {alone:.1f} s, a chain of two {both:.1f} s: {both / alone:.2f} times")


def time_and_memory(case: str) -> tuple[float, float]:
    """The seconds of a case's level, and the most heap that a collection has left, in MB."""
    out = seconds("solve", case, options="-Xmx14g -Xlog:gc:file=gc.log")[1]
    left = re.findall(r"->(\d+)M", Path("gc.log").read_text())
    return json.loads((out / "result.json").read_text())["levels"][0]["seconds"], max(map(float, left))


def fields() -> None:
    """A conductivity that falls with u, against one that falls with a second field, which u feeds."""
    one = 'equation = { diffusion = "1 / (1 + u)", source = 5 }\n'
    two = 'field.a.equation = { diffusion = "1 / (1 + b)", source = 5 }\nfield.b.equation.source = "20 * a"\n'
    for size in 0.0046, 0.00146:
        start = MESH + f"meshing.size = {size}\n"
        alone, both = (time_and_memory(write("fields.toml", start + text)) for text in (one, two))
        print(
            f"size {size}: one field {alone[0]:.1f} s and {alone[1]:.0f} MB;"
            f" two take {both[0] / alone[0]:.2f} and {both[1] / alone[1]:.2f} times that"
        )


def sensitivities() -> None:
    text = (
        MESH
        + "".join(f"parameters.p{k} = {1 + k / 10}\n" for k in range(20))
        + 'equation.diffusion = "p0 + p1 * x + p2 * y + p3 * x * y + p4 * x^2"\n'
        + 'equation.velocity = ["p5 + p6 * y", "p7 + p8 * x"]\nequation.reaction = "p9 + p10 * x"\n'
        + 'equation.source = "p11 + p12 * x + p13 * y"\nboundary.left.value = "p14 + p15 * y"\n'
        + 'boundary.default = { transfer = "p16", ambient = "p17", flux = "p18" }\ngoal.integrand = "p19 * u"\n'
    )
    for adapt in "tolerance = 1e-5", 'target = "corrected", tolerance = 1e-10':
        case = write("twenty.toml", text + f"adapt = {{ {adapt} }}\n")
        plain, asked = (
            min(seconds("solve", case, *more)[0] for _ in range(2))
            for more in ([], ["--set", "sensitivity.parameters=all"])
        )
        print(f"{adapt}: {plain:.1f} s, and {asked:.1f} s with twenty parameters: {asked / plain - 1:+.0%}")


def profiles() -> None:
    for name, tolerance, start, point, end in (
        ("lshape", 1e-8, [-0.9, -0.9], [-0.5, 0.5], [0.9, 0.95]),
        ("roof", 1e-4, [0, 0.02], [0.25, 0.02], [0.5, 0.02]),
        ("chip", 0.1, [0, 0, 5e-4], [2e-3, 2e-3, 5e-4], [5e-3, 5e-3, 5e-4]),
    ):
        case = [str(ROOT / f"examples/{name}.toml"), f"--set=adapt={{target='corrected', tolerance={tolerance}}}"]
        one, many = (
            min(seconds("solve", *case, f"--set=goal={{type='point', {place}}}")[0] for _ in range(3))
            for place in (f"at={point}", f"from={start}, to={end}, steps=200")
        )
        print(f"{name}: one point {one:.1f} s, 200 points {many:.1f} s: {many / one:.2f} times")


def report() -> None:
    """Runs to the finite volume value that end near 100,000 vertices."""
    for name, tolerance in ("lshape", 1.3e-5), ("heat-sink", 0.016):
        case = [str(ROOT / f"examples/{name}.toml"), f"--set=adapt={{tolerance={tolerance}}}"]
        pairs = [[seconds("solve", *case, f"--set=output.report={own}") for own in ("false", "true")] for _ in range(5)]
        without, whole = (sum(pair[k][0] for pair in pairs) / len(pairs) for k in (0, 1))
        out = pairs[0][1][1]
        print(
            f"{name}: {json.loads((out / 'result.json').read_text())['levels'][-1]['vertices']} vertices in "
            f"{without:.1f} s; the report adds {whole / without - 1:.1%} and "
            f"{(out / 'report.html').stat().st_size / 1e6:.1f} MB"
        )


CATCHMENT = f"""mesh = {json.dumps(str(ROOT / "testdata/cases/catchment.geojson"))}
output.report = false
equation.source = "R"
region = {{ sand.diffusion = "Ks * 30", gravel.diffusion = "Kg * 30", clay.diffusion = "Kc * 30" }}
well = [{{ at = [499500, 5601000], rate = -1500 }}, {{ at = [499000, 5599000], rate = -800 }}]
interface.river.source = "C * (50 - (x - 500000) / 1000 - u)"
boundary.default.flux = 0
"""


def fitted(text: str, truth: dict[str, float], wrong: dict[str, float]) -> float:
    """Fits some parameters, each started off by a factor, prints their errors, and returns the time."""
    case = write("fit.toml", text + "[fit]\n" + "".join(f'{name} = {{ spacing = "log" }}\n' for name in wrong))
    starts = (f"--set=parameters.{name}={value * wrong.get(name, 1)}" for name, value in truth.items())
    taken, out = seconds("fit", case, *starts)
    for own in json.loads((out / "fit.json").read_text())["parameters"]:
        error = abs(own["value"] - truth[own["name"]])
        print(f"  {own['name']} off by {error:.1e}, bar {own['uncertainty']:.1e}, deviation {own['deviation']:.1e}")
        assert error <= own["uncertainty"]
    return taken


def fits() -> None:
    """To exact data: 200 heads of a catchment from a far finer run, and Theis's solution."""
    truth = {"Ks": 10.0, "Kg": 60.0, "Kc": 1.0, "R": 5.5e-4, "C": 5.0}
    true = CATCHMENT + "".join(f"parameters.{name} = {value}\n" for name, value in truth.items())
    lines = [(f"[498400, {y}]", f"[502100, {y + 100}]") for y in range(5598350, 5601600, 740)]
    goals = ", ".join(f'{{ type = "point", from = {start}, to = {end}, steps = 40 }}' for start, end in lines)
    adapt = 'adapt = {{ target = "corrected", tolerance = {} }}\n'
    out = seconds("solve", write("true.toml", true + f"goal = [{goals}]\n" + adapt.format(1e-4)))[1]
    rows = [row for file in sorted(out.glob("goal-*.csv")) for row in csv.DictReader(file.open())]
    write("heads.csv", "x,y,value\n" + "".join(f"{row['x']},{row['y']},{row['corrected']}\n" for row in rows))
    observed = CATCHMENT + 'observations = { file = "heads.csv", deviation = 0.02 }\n'
    print("three soils:")
    fitted(observed, truth, {"Ks": 10, "Kg": 0.1, "Kc": 10})
    print(f"five parameters and {len(rows)} heads:")
    taken = fitted(observed, truth, {"Ks": 10, "Kg": 0.1, "Kc": 10, "R": 0.1, "C": 10})
    # A tenth of a deviation asks each of n heads for a tenth of its own, over the root of n.
    one = true + 'goal = { type = "point", at = [501200, 5599500] }\n' + adapt.format(0.002 / len(rows) ** 0.5)
    solve = seconds("solve", write("one.toml", one))[0]
    print(f"  {taken:.1f} s, against {solve:.1f} s for one head: {taken / solve:.1f} times")

    theis = ROOT / "testdata/cases/time/theis-recovery.toml"
    values = next(row for row in theis.with_name("expected.tsv").open() if row.startswith(theis.stem)).split()[1]
    text = theis.read_text().replace('"theis-recovery.msh"', json.dumps(str(theis.with_suffix(".msh"))))
    text, goal = text.split("[goal]")
    text += (
        "[[observation]]" + goal.split("[adapt]")[0] + f"measured = [{values.replace(';', ', ')}]\ndeviation = 0.005\n"
    )
    print("the pumping test:")
    taken = fitted(text, {"T": 462.6, "S": 1.779e-4}, {"T": 10, "S": 0.1})
    solve = seconds("solve", str(theis))[0]
    print(f"  {taken:.1f} s, against {solve:.1f} s for the case: {taken / solve:.1f} times")


def sweeps() -> None:
    case = write("small.toml", SMALL)
    process = sum(seconds("solve", case)[0] for _ in range(5)) / 5
    hundred = seconds("sweep", case, "--samples", 100)[0]
    print(f"100 runs: {hundred:.1f} s, against {process:.2f} s a process: {100 * process / hundred:.0f} times")
    one, two = (seconds("sweep", case, "--samples", 1000, "--jobs", jobs)[0] for jobs in (1, 2))
    print(f"1,000 runs: {one:.1f} s on one job, {two:.1f} s on two: {one / two:.2f} times")


def memory() -> None:
    case = write("small.toml", SMALL)
    for runs in 1000, 10000:
        seconds(
            "sweep",
            case,
            "--samples",
            runs,
            "--set",
            "adapt.tolerance=1e-3",
            options="-Xmx64m -Xms64m -Xlog:gc:file=gc.log::filecount=0",
        )
        live = [int(line.split("->")[1].split("M")[0]) for line in open("gc.log") if "Pause Full" in line]
        print(f"{runs} runs in a heap of 64 MB: at most {max(live, default=0)} MB after a full collection")


def spark() -> None:
    case = write("small.toml", SMALL)
    cost = {}
    seconds("sweep", case, "--samples", 2, "--spark", "local")  # fetches Spark
    for name, more in ("threads", []), ("Spark", ["--spark", "local[2]"]):
        few, many = (
            seconds("sweep", case, "--samples", runs, "--set", "adapt.tolerance=1e-2", *more)[0] for runs in (200, 1200)
        )
        cost[name] = many - few
        print(f"{name}: {few:.1f} s for 200 runs, and {many - few:.1f} ms for each further one")
    print(f"overhead: {2 * (cost['Spark'] - cost['threads']):.0f} ms of one core per run")


def cluster() -> None:
    """A standalone master and two workers on the loopback address; one worker is killed halfway."""
    runs, case, address = 200, write("small.toml", SMALL), "spark://127.0.0.1:17077"
    seconds("sweep", case, "--samples", 2, "--spark", "local")  # fetches Spark
    home = Path("spark").resolve()
    home.mkdir()
    (home / "RELEASE").touch()
    (home / "jars").symlink_to(ROOT / "src/target/launcher/spark")
    env = dict(
        os.environ,
        SPARK_HOME=str(home),
        SPARK_SCALA_VERSION="2.13",
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_LOCAL_DIRS=str(home / "scratch"),
    )
    with ExitStack() as daemons:

        def start(kind: str, *words: str) -> subprocess.Popen[bytes]:
            daemon = subprocess.Popen(
                [
                    "java",
                    "-Xmx512m",
                    "-XX:TieredStopAtLevel=1",
                    *OPENS,
                    "-Dspark.master.rest.enabled=false",
                    "-cp",
                    f"{home}/jars/*",
                    f"org.apache.spark.deploy.{kind}",
                    "--host",
                    "127.0.0.1",
                    "--webui-port",
                    "0",
                    *words,
                ],
                env=env,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            daemons.callback(os.killpg, daemon.pid, 9)
            return daemon

        start("master.Master", "--port", "17077")
        workers = [
            start("worker.Worker", "--cores", "1", "--memory", "1g", "--work-dir", f"{home}/work{k}", address)
            for k in (1, 2)
        ]
        sweep = subprocess.Popen(
            [ROOT / "dualcell", "sweep", case, "--samples", str(runs), "--spark", address, "--out", "cluster"],
            env=env,
            stdout=subprocess.DEVNULL,
        )
        daemons.callback(sweep.kill)
        table = Path("cluster/sweep.csv")
        while sweep.poll() is None and (not table.exists() or table.read_text().count("\n") <= runs // 2):
            time.sleep(0.1)
        os.killpg(workers[0].pid, 9)
        print(f"killed a worker and its executor after {table.read_text().count(chr(10)) - 1} of {runs} rows")
        assert sweep.wait() == 0
    assert [int(row["run"]) for row in csv.DictReader(table.open())] == list(range(1, runs + 1))
    assert table.read_text() == (seconds("sweep", case, "--samples", runs)[1] / "sweep.csv").read_text()
    print("every row is there once, and equals that of a local sweep")


if __name__ == "__main__":
    subprocess.run([ROOT / "dualcell", "--version"], check=True, stdout=subprocess.DEVNULL)
    every = chain, fields, sensitivities, profiles, report, fits, sweeps, memory, spark, cluster
    parts = {part.__name__: part for part in every}
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for chosen in sys.argv[1:] or parts:
            parts[chosen]()
