"""pip installs the package from the folder, from git and from a wheel. No test reaches an index."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from conftest import ROOT

OFFLINE = ["--quiet", "--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]

SOLVE = """
import dualcell, sys
print(dualcell.__file__, dualcell.solve(sys.argv[1])["goal"].corrected, len(dualcell.mesh(sys.argv[2]).cells))
"""


def pip(*words: object) -> None:
    subprocess.run([sys.executable, "-m", "pip", *map(str, words), *OFFLINE], check=True)


def check(site: Path, **environment: str) -> None:
    command = [sys.executable, "-c", SOLVE, ROOT / "examples/lshape.toml", ROOT / "testdata/formats/plate.med"]
    settings = os.environ | {"PYTHONPATH": str(site), "XDG_CACHE_HOME": str(site / "cache")} | environment
    file, value, cells = subprocess.check_output(command, cwd=site, env=settings, text=True).rsplit(maxsplit=2)
    assert Path(file).is_relative_to(site) and int(cells) > 0
    assert float(value) == pytest.approx(0.2140758027, abs=1e-9)


def test_a_wheel_of_the_folder_holds_all_and_needs_only_java(tmp_path: Path) -> None:
    pip("wheel", ROOT / "src/python", "--wheel-dir", tmp_path)
    (wheel,) = tmp_path.glob("dualcell-*-py3-none-any.whl")
    assert {"dualcell/py.typed", "dualcell/_java/lib/dualcell-cli.jar"} <= set(zipfile.ZipFile(wheel).namelist())
    site = tmp_path / "site packages"
    pip("install", wheel, "--target", site)
    check(site)
    java = Path(os.environ.get("JAVA_HOME") or Path(str(shutil.which("java"))).resolve().parents[1])
    check(site, PATH=str(java / "bin"))  # as on a system without Bash
    printed = subprocess.check_output(
        [sys.executable, "-m", "dualcell", "--version"],
        cwd=site,
        text=True,
        env=os.environ | {"XDG_CACHE_HOME": str(site / "cache")},
    )
    assert printed.split() == ["dualcell", wheel.name.split("-")[1]]


def test_a_git_url_builds_the_jars(tmp_path: Path) -> None:
    """The repository is made of the work tree, which need not be a clone."""
    git = [
        "git",
        f"--git-dir={tmp_path / 'origin'}",
        f"--work-tree={ROOT}",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@localhost",
    ]
    subprocess.run(["git", "init", "--quiet", "--bare", tmp_path / "origin"], check=True)
    subprocess.run([*git, "add", "--all"], check=True, cwd=ROOT)
    subprocess.run([*git, "commit", "--quiet", "--no-gpg-sign", "--message", "All"], check=True, cwd=ROOT)
    pip("install", f"git+{(tmp_path / 'origin').as_uri()}#subdirectory=src/python", "--target", tmp_path / "site")
    check(tmp_path / "site")
