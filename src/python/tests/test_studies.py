"""Sweeps and fits of a rod whose u is f x (1 - x) / (2 k)."""

from pathlib import Path

import numpy as np
import pandas
import pytest

import dualcell

ROD = {
    "parameters": {"k": 1, "f": 8},
    "domain": {"x": [0, 1]},
    "equation": {"diffusion": "k", "source": "f"},
    "goal": {"name": "top", "type": "point", "at": [0.5]},
    "adapt": {"target": "corrected", "tolerance": 1e-8},
}


def test_a_sweep_takes_lists_and_tables(tmp_path: Path) -> None:
    table = dualcell.sweep(ROD, set={"vary.k": np.array([1.0, 2, 4])}).to_pandas()
    assert list(table["top.corrected"]) == pytest.approx([1, 0.5, 0.25]) and set(table["status"]) == {"converged"}
    runs = pandas.DataFrame({"k": [2, -1], "f": [4, 4]})
    runs.to_csv(tmp_path / "runs.csv", index=False)
    for given in (runs, runs.to_dict("list"), tmp_path / "runs.csv"):
        with pytest.warns(dualcell.DualcellWarning):
            sweep = dualcell.sweep(ROD, table=given)
        assert sweep.failed == 1 and "diffusion" in sweep.runs["message"][1]
        assert sweep.runs["top.corrected"] == pytest.approx([0.25, np.nan], nan_ok=True)


def test_a_sweep_goes_on_in_its_folder_and_in_no_other(tmp_path: Path) -> None:
    case = ROD | {"vary": {"f": {"distribution": "normal", "mean": 8, "deviation": 2}}}
    first = dualcell.sweep(case, out=tmp_path)
    assert (first["top"].mean, first["top"].deviation) == pytest.approx((1, 0.25))
    assert "<iframe" in str(first._repr_html_()) and first.report() == (tmp_path / "report.html").read_text()
    assert "already" in dualcell.sweep(case, out=tmp_path).notes[0]
    with pytest.raises(dualcell.InputError, match="another sweep"):
        dualcell.sweep(case, set={"parameters.k": 2}, out=tmp_path)


def test_a_fit_finds_the_conductivity() -> None:
    x = np.linspace(0.1, 0.9, 9)
    shape = 4 * x * (1 - x)
    observations = {"file": pandas.DataFrame({"x": x, "value": shape / 5}), "deviation": 0.01}
    fit = dualcell.fit(ROD | {"fit": {"k": {"from": 0.1, "to": 100, "spacing": "log"}}, "observations": observations})
    assert fit.converged and abs(fit["k"].value - 5) <= max(fit["k"].uncertainty, 1e-9)
    assert fit["k"].deviation == pytest.approx(0.01 * 25 / np.linalg.norm(shape), rel=1e-2)
    assert fit["top"].value == pytest.approx(0.2, rel=1e-3) and fit.evaluate(0.5) == pytest.approx(0.2, rel=1e-3)
    assert list(fit.residuals["x"]) == list(x) and fit.correlation.shape == (1, 1)
    assert list(fit.to_pandas().index) == ["k"] and "k = " in fit.report()
