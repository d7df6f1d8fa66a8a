"""What a solve takes and gives, against closed forms and against the command line."""

import json
import pickle
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import pandas
import pytest
import tomllib
from conftest import ROOT, SINE, sine

import dualcell

ROD = {
    "domain": {"x": [0, 1]},
    "equation": {"storage": 1, "initial": "sin(pi*x)"},
    "time": {"end": 0.2, "save": [0.1, 0.2]},
    "goal": {"name": "middle", "unit": "$K$", "type": "point", "at": [0.5], "time": np.linspace(0.05, 0.2, 4)},
    "adapt": {"target": "corrected", "tolerance": 1e-5},
}


def test_the_bar_holds_the_closed_form(case: dict[str, Any]) -> None:
    result = dualcell.solve(case)
    total = result["total"]
    assert result.status == "converged" and total.met and list(result) == ["total"]
    assert abs(total.corrected - SINE) <= total.uncertainty <= 1e-8
    assert total.corrected == pytest.approx(total.value + total.estimate)
    assert result.field("u").shape == (len(result.points),) and result.field("flux").shape == (len(result.cells), 3)
    assert result.to_pandas().loc["total", "corrected"] == total.corrected
    assert pandas.DataFrame(result.levels)["vertices"].iloc[-1] == len(result.points)
    assert "total = 0.40528" in repr(result)
    with pytest.raises(KeyError, match="there are total"):
        result["totl"]


def test_a_path_a_text_and_a_dict_give_what_the_command_does(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    file = ROOT / "examples/roof.toml"
    subprocess.run([ROOT / "dualcell", "solve", file, "--out", tmp_path / "cli"], check=True, capture_output=True)
    expected = json.loads((tmp_path / "cli/result.json").read_text())
    monkeypatch.chdir(file.parent)
    for stated in (file, file.name, file.read_text(), tomllib.loads(file.read_text())):
        result = dualcell.solve(stated)
        assert result.figures["levels"][-1]["goals"] == expected["levels"][-1]["goals"]
    written = set(result.save(tmp_path / "later"))
    assert written == set(expected["files"]) - {"checkpoint.vtu"}
    assert set(dualcell.solve(file, out=tmp_path / "now").figures["files"]) == written
    assert (tmp_path / "now/solution.vtu").read_bytes() == (tmp_path / "cli/solution.vtu").read_bytes()


def test_fields_are_evaluated_anywhere(case: dict[str, Any]) -> None:
    result = dualcell.solve(case)
    points = np.random.default_rng(1).random((5, 7, 2))
    assert result.evaluate(points) == pytest.approx(sine(points), abs=1e-4)
    slope = np.pi * np.cos(np.pi * points[..., 0]) * np.sin(np.pi * points[..., 1])
    assert result.evaluate(points, "gradient")[..., 0] == pytest.approx(slope, abs=5e-3)
    assert result.evaluate([0.5, 0.5, 0]) == pytest.approx(1, abs=1e-4)
    assert result.evaluate(pandas.DataFrame({"y": [0.5], "x": [0.1]}), "gradient")[0, 1] == pytest.approx(0, abs=5e-3)
    assert np.isnan(result.evaluate([[2, 0.5], [np.nan, 0.5]])).all()
    assert result.evaluate(np.empty((0, 2))).shape == (0,)
    assert result.evaluate(result.points, "dual_weight") == pytest.approx(result.field("dual_weight"))
    assert result.evaluate(result.points[result.cells].mean(axis=1), "indicator") == pytest.approx(
        result.field("indicator"), rel=1e-12, abs=0
    )
    with pytest.raises(dualcell.InputError, match="flux"):
        result.evaluate(points, "flx")


def test_a_series_and_the_saved_times_follow_the_decay() -> None:
    result = dualcell.solve(ROD)
    table = result["middle"].to_pandas()
    assert (abs(table["corrected"] - np.exp(-(np.pi**2) * table["time"])) <= table["uncertainty"]).all()
    assert len(table) == 4 and list(result.times) == [0.1, 0.2]
    x = np.linspace(0, 1, 9)
    decayed = np.exp(-(np.pi**2) / 10)
    assert result.evaluate(x, time=0.1) == pytest.approx(decayed * np.sin(np.pi * x), abs=1e-3)
    assert result.field("improved", time=0.1) == pytest.approx(decayed * np.sin(np.pi * result.points[:, 0]), abs=1e-3)
    assert result["middle"].plot().lines[0].get_ydata() == pytest.approx(table["corrected"])
    assert result.plot(time=0.1).lines[0].get_ydata().max() == pytest.approx(decayed, abs=0.02)
    with pytest.raises(dualcell.InputError, match=r"time\.save"):
        result.field(time=0.15)


def test_each_of_several_fields_is_known_by_its_name() -> None:
    result = dualcell.solve(
        {
            "domain": {"x": [0, 1]},
            "field": {
                "V": {"equation": {"source": 0}, "boundary": {"xmin": {"value": 0}, "xmax": {"value": 2}}},
                "T": {"equation": {"source": "V_x^2"}},
            },
            "goal": {"field": "T", "type": "point", "from": [0.1], "to": [0.9], "steps": 4},
            "adapt": {"target": "corrected", "tolerance": 1e-8},
        }
    )
    x = result["goal"].series["x"]
    assert result["goal"].series["corrected"] == pytest.approx(2 * x * (1 - x))
    assert result.evaluate(x, "T") == pytest.approx(2 * x * (1 - x))
    assert result.evaluate(x, "V") == pytest.approx(2 * x)
    assert result.evaluate(x, "T.gradient")[:, 0] == pytest.approx(2 - 4 * x)


def test_data_may_be_rasters_tables_and_fields(case: dict[str, Any]) -> None:
    rows = np.array([[1.0, 2.0], [3.0, 5.0]])
    points, cells = case["mesh"]
    result = dualcell.solve(
        case,
        set={
            "mesh": dualcell.Mesh(points, cells, point_data={"tilt": points[:, 0]}),
            "data.pixels": {"file": dualcell.Raster(rows, 0, 1, 0.5, 0.5), "interpolation": "nearest"},
            "data.wells": pandas.DataFrame({"x": [0, 1, 0, 1], "y": [0, 0, 1, 1], "value": [6.5, 7.5] * 2}).set_index(
                ["x", "y"]
            ),
            "data.tilt": {"field": "tilt"},
            "equation.source": 0,
            "goal": [
                {"name": "north", "integrand": "u + pixels * (y > 0.5)"},
                {"name": "wells", "integrand": "u + wells"},
                {"name": "tilt", "integrand": "u + tilt"},
            ],
        },
    )
    assert [goal.corrected for goal in result.goals.values()] == pytest.approx([0.75, 7, 0.5])


def test_sensitivities_come_with_their_bars(case: dict[str, Any]) -> None:
    changes = {"parameters.k": np.float32(2), "equation.diffusion": "k", "sensitivity.parameters": ["k"]}
    total = dualcell.solve(case, set=changes)["total"]
    assert abs(total.sensitivities["k"] + SINE / 4) <= total.sensitivity_uncertainties["k"] < 1e-5


def test_pictures_show_the_solution_of_the_answer(case: dict[str, Any]) -> None:
    result = dualcell.solve(case)
    assert result.plot(edges=True).collections[0].get_array().max() == pytest.approx(1, abs=1e-3)
    assert len(result.plot("indicator", cmap="magma").collections[0].get_array()) == len(result.cells)
    block = {"x": [0, 1], "y": [0, 1], "z": [0, 0.2]}
    solid = dualcell.solve(
        {"domain": block, "boundary": {"default": {"value": "x + 10*z"}}, "goal": {"integrand": "u"}},
    )
    for cut, ends in ((None, (1, 2)), (("x", 0.23), (0.23, 2.23)), (("z", 0), (0, 1)), (("z", 0.2), (2, 3))):
        assert solid.plot(cut=cut).collections[0].get_clim() == pytest.approx(ends)
    corners = np.array([path.vertices[:3] for path in solid.plot("flux", cut=("y", 0.4)).collections[0].get_paths()])
    assert abs(np.linalg.det(corners[:, 1:] - corners[:, :1])).sum() / 2 == pytest.approx(0.2)
    with pytest.raises(dualcell.InputError, match="misses"):
        solid.plot(cut=("z", 9))


def test_a_notebook_gets_the_report_with_users_text_as_text(case: dict[str, Any]) -> None:
    result = dualcell.solve(case, set={"report.title": '"><script>alert(1)</script>'})
    assert "How the error was found" in result.report() and "<script>alert" not in result.report()
    shown = result._repr_html_()
    assert shown.startswith('<iframe sandbox="allow-scripts" ') and shown.count("<") == 2


def test_faults_are_typed_and_worded_as_on_the_command_line(case: dict[str, Any], tmp_path: Path) -> None:
    file = tmp_path / "bad.toml"
    file.write_text('[domain]\nx = [0, 1]\n[equation]\nsorce = 1\n[goal]\nintegrand = "u"\n')
    printed = subprocess.run([ROOT / "dualcell", "solve", file], capture_output=True, text=True).stderr
    with pytest.raises(dualcell.InputError) as raised:
        dualcell.solve(file)
    assert printed == f"error: {raised.value}\n"
    itself: dict[str, Any] = {}
    itself["again"] = itself
    for changes, words in [
        ({"equation.source": "sin("}, "equation.source"),
        ({"equation.source": np.sin}, "formula as text"),
        ({"adapt.tolerance": float("nan")}, "adapt.tolerance"),
        ({"time.end": np.timedelta64(2, "ns")}, "durations"),
        ({"table.c": pandas.DataFrame({"a": [1, 2], "c": [1, 3]}, index=[0.0, 1.0])}, "index"),
        ({"table.c": pandas.DataFrame([[0, 1, 2], [1, 2, 3]], columns=["T", "c", "c"])}, "share a name"),
        ({"mesh": dualcell.Mesh(*case["mesh"], regions={"a": np.arange(32) % 2})}, "booleans"),
        ({"equation": itself}, "too deeply"),
        ({"mesh": (np.zeros((3, 2)), [[0, 1, 3]])}, "count from 0"),
        ({"mesh": (np.eye(3, 2), [[0, 1, 1.5]])}, "whole numbers"),
        ({"mesh": "no\0where.msh"}, "mesh"),
    ]:
        with pytest.raises(dualcell.InputError, match=words):
            dualcell.solve(case, set=changes)


def test_a_parameter_that_nothing_reads_is_warned_of() -> None:
    with pytest.warns(dualcell.DualcellWarning, match="'K' is set"):
        dualcell.solve({"domain": {"x": [0, 1]}, "parameters": {"k": 1}}, set={"parameters.K": 2})


def test_a_run_that_falls_short_warns_and_keeps_its_level(case: dict[str, Any]) -> None:
    with pytest.warns(dualcell.ToleranceWarning, match="max-levels") as caught:
        result = dualcell.solve(case, set={"adapt.max-levels": 1, "adapt.target": "value"})
    assert result.status == "limit" and not result["total"].met and caught[0].filename == __file__


def test_progress_goes_to_stderr_or_to_a_function(case: dict[str, Any], capsys: pytest.CaptureFixture[str]) -> None:
    dualcell.solve(case, progress=False)
    assert capsys.readouterr() == ("", "")
    lines: list[str] = []
    result = dualcell.solve(case, progress=lines.append)
    dualcell.solve(case, progress=True)
    assert str(len(result.points)) in capsys.readouterr().err and any(str(len(result.points)) in own for own in lines)


def test_a_result_that_the_jvm_lacks_is_solved_again_unless_its_files_changed(tmp_path: Path) -> None:
    file = tmp_path / "rod.toml"
    file.write_text('[domain]\nx = [0, 1]\n[equation]\nsource = 8\n[goal]\nintegrand = "u"\n')
    saved = pickle.dumps(dualcell.solve(file))
    assert pickle.loads(saved).evaluate(0.5) == pytest.approx(1, abs=0.1)
    file.write_text(file.read_text().replace("8", "9"))
    with pytest.raises(dualcell.InputError, match="have changed"):
        pickle.loads(saved).evaluate(0.5)
