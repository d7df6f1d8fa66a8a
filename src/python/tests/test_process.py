"""The JVM's life: signals, deaths, threads, forks and memory."""

import concurrent.futures
import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from conftest import ROOT, SINE

import dualcell
from dualcell import _calls, _server

# It would refine for minutes.
ENDLESS = {"adapt": {"tolerance": 1e-12}}


def at_third_line(action: Callable[[], object]) -> Callable[[str], None]:
    """After the table's heading and two levels."""
    lines = []

    def progress(text: str) -> None:
        if "vertices:" not in text and text != "reading":
            lines.append(text)
            if len(lines) == 3:
                action()

    return progress


def status() -> dict[str, int]:
    gc.collect()
    return _calls.call({"op": "status"}, lambda answer: answer.content)


def running(pid: int) -> bool:
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return bool(state) and not state.startswith("Z")


def soon(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def script(text: str, **environment: str) -> subprocess.Popen[str]:
    return subprocess.Popen(
        [sys.executable, "-c", "import dualcell, os, sys, time\n" + text],
        env=os.environ | {"PYTHONPATH": str(ROOT / "src/python")} | environment,
        cwd=ROOT / "examples",
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )


def test_ctrl_c_on_the_terminal_cancels_one_call_and_keeps_the_jvm() -> None:
    with script(
        """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
pid = dualcell._server.current().process.pid
try:
    dualcell.solve("lshape.toml", set={"adapt.target": "value"}, progress=lambda text: print(text, flush=True))
except KeyboardInterrupt:
    print("then", dualcell.solve("lshape.toml").status, pid == dualcell._server.current().process.pid)
"""
    ) as child:
        assert child.stdout and any(line.split()[:1] == ["1"] for line in child.stdout)
        os.killpg(child.pid, signal.SIGINT)
        assert child.stdout.read().endswith("then converged True\n")


def test_an_interruption_holds_the_last_level(case: dict[str, Any]) -> None:
    def interrupt() -> None:
        raise KeyboardInterrupt

    with pytest.raises(dualcell.Interrupted) as raised:
        dualcell.solve(case | ENDLESS, progress=at_third_line(interrupt))
    partial = raised.value.result
    assert partial.status == "limit" and abs(partial["total"].value - SINE) <= partial["total"].bound


def test_a_death_is_explained_and_the_next_call_starts_another(case: dict[str, Any]) -> None:
    before, run = dualcell.solve(case), dualcell.start(case)
    with pytest.raises(dualcell.ServerError, match="killed by signal 9"):
        dualcell.solve(case | ENDLESS, progress=at_third_line(_server.current().process.kill))
    assert dualcell.solve(case).converged
    assert before.evaluate([0.5, 0.5]) == pytest.approx(1, abs=1e-4)
    with pytest.raises(dualcell.ServerError, match="start another run"):
        run.solve()


@pytest.mark.parametrize("end", ["sys.exit()", "os.kill(os.getpid(), 9)"])
def test_no_jvm_outlives_its_parent(end: str) -> None:
    with script(
        f"""
import ctypes, threading
started = threading.Event()
options = dict(set={{"adapt.target": "value"}}, progress=lambda text: started.set())
threading.Thread(target=dualcell.solve, args=["lshape.toml"], kwargs=options, daemon=True).start()
started.wait()
holder = ctypes.PyDLL(None).fork()  # past Python's handlers, so it keeps the pipes open
if holder == 0:
    ctypes.PyDLL(None).sleep(60)
    os._exit(0)
print(dualcell._server.current().process.pid, holder, flush=True)
{end}
"""
    ) as child:
        assert child.stdout
        jvm, holder = map(int, child.stdout.readline().split())
    try:
        assert soon(lambda: not running(jvm))
    finally:
        os.kill(holder, signal.SIGKILL)


def scaled(case: dict[str, Any], diffusion: float) -> tuple[dualcell.Result, int]:
    return dualcell.solve(case, set={"equation.diffusion": diffusion}), _server.current().process.pid


def test_threads_share_the_jvm_and_forked_workers_get_their_own(case: dict[str, Any]) -> None:
    _, own = scaled(case, 1)
    with concurrent.futures.ThreadPoolExecutor(8) as threads:
        futures = [threads.submit(scaled, case, k) for k in range(1, 25)]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            forked = pool.starmap(scaled, [(case, k) for k in range(1, 5)])
        shared = [future.result() for future in futures]
    for answers in (shared, forked):
        totals = [result["total"].corrected for result, _ in answers]
        assert totals == pytest.approx(SINE / np.arange(1, len(answers) + 1), abs=1e-8)
    assert {pid for _, pid in shared} == {own} and running(own)
    assert soon(lambda: not any(running(pid) for _, pid in forked))
    assert forked[1][0].evaluate([0.5, 0.5]) == pytest.approx(0.5, abs=1e-4)


def test_the_jvm_keeps_only_the_latest_quick_results_and_none_that_is_dropped(case: dict[str, Any]) -> None:
    del case["adapt"]
    before = status()["handles"]
    kept = [dualcell.solve(case, set={"equation.source": k}) for k in range(60)]
    assert status()["handles"] <= before + 16
    assert kept[2].evaluate(kept[2].points) == pytest.approx(2 * kept[1].field())
    del kept
    assert status()["handles"] <= before


@pytest.mark.parametrize("trouble", ["none", "old", "options"])
def test_a_jvm_that_cannot_start_is_explained(trouble: str, tmp_path: Path) -> None:
    old = tmp_path / "bin/java"
    old.parent.mkdir()
    old.write_text("#!/bin/sh\necho java.lang.UnsupportedClassVersionError >&2; exit 1\n")
    old.chmod(0o755)
    environment = {
        "none": {"PATH": str(tmp_path), "JAVA_HOME": ""},
        "old": {"JAVA_HOME": str(tmp_path)},
        "options": {"JAVA_OPTS": "-Xmx1k"},
    }[trouble]
    text = "try: dualcell.solve('lshape.toml')\nexcept dualcell.ServerError as fault: print(type(fault), fault)"
    said = script(text, **environment).communicate()[0]
    if trouble == "options":
        assert "did not start" in said and "heap" in said
    else:
        assert "JavaNotFoundError" in said and "apt install" in said and said.count("\n") == 1
