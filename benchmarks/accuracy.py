#!/usr/bin/env python3
"""Prints the effectivity of the three methods on testdata/cases, as a Markdown table.

Each cell gives the least, median and greatest effectivity over the levels of 1,000 vertices or more
whose true error is well above what is known of the reference value.
"""

import csv
import json
import statistics
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "testdata" / "cases"
METHODS = ("quadratic", "recovery", "recovery-fv")
MOST_VERTICES = 20_000


def effectivities(case: dict[str, str], method: str) -> list[float]:
    with tempfile.TemporaryDirectory() as out:
        subprocess.run(
            [
                ROOT / "dualcell",
                "solve",
                CASES / f"{case['case']}.toml",
                "--out",
                out,
                "--set",
                f"estimator.method={method}",
                "--set",
                f"adapt.max-vertices={MOST_VERTICES}",
            ],
            capture_output=True,
            check=False,
        )
        levels = json.loads(Path(out, "result.json").read_text())["levels"]
    goals = [level["goals"][0] for level in levels if level["vertices"] >= 1000 or level is levels[-1]]
    errors = [(goal["estimate"], float(case["reference"]) - goal["value"]) for goal in goals]
    return sorted(estimate / error for estimate, error in errors if abs(error) > 50 * float(case["known_to"]))


def summary(values: list[float]) -> str:
    if not values:
        return "no level"
    return f"{values[0]:.2f} / **{statistics.median(values):.3f}** / {values[-1]:.2f}"


def main() -> None:
    print("| case | " + " | ".join(f"`{method}`" for method in METHODS) + " |")
    print("|---" * (len(METHODS) + 1) + "|")
    for case in csv.DictReader((CASES / "expected.tsv").read_text().splitlines(), delimiter="\t"):
        cells = [summary(effectivities(case, method)) for method in METHODS]
        print(f"| {case['case']} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
