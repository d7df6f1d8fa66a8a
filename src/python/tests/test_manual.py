"""The example and the manual's code run, and give what they say."""

import re
import runpy
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg")
def test_the_notebook_goes_from_gmsh_to_a_plot() -> None:
    names = runpy.run_path(str(ROOT / "examples/notebook.py"))
    radius, depth, spacing, table = (names[name] for name in ("radius", "depth", "spacing", "table"))
    # Faxen's formula for a row of thin pipes, in which the air is a further layer of the floor.
    reach = depth + 1.4 / table["h"]
    resistance = np.log(spacing / (np.pi * radius) * np.sinh(2 * np.pi * reach / spacing)) / (2 * np.pi * 1.4)
    assert list(table["heat.corrected"]) == pytest.approx(list(15 / resistance), rel=0.01)
    surface = names["result"]["surface"].series
    assert 10.8 * np.trapezoid(surface["corrected"] - 20, surface["x"]) == pytest.approx(
        names["result"]["heat"].corrected, abs=0.01
    )
    assert names["left"].collections[0].get_array().max() == pytest.approx(35, abs=0.05)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_code_of_a_page_runs_and_prints_what_its_comments_say(
    page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    code = "".join(re.findall(r"(?s)```python\n(.*?)```", (ROOT / page).read_text()))
    exec(code, {})
    promised = re.findall(r"(?m)^print\(.*\)  # (.*)$", code)
    printed = capsys.readouterr().out.splitlines()
    assert promised and len(printed) == len(promised)
    for line, words in zip(printed, promised, strict=True):
        assert re.fullmatch(re.escape(words).replace(r"\.\.\.", r"\S*"), line)
