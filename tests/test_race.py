"""The race is where the headline comes from, so it must notice wrong answers and score as it says."""

import json
import os
import shlex
import subprocess
import sys

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.skipif(not hasattr(os, "killpg"), reason="the race needs process groups")


def run_script(name, *arguments, data=""):
    command = [sys.executable, ROOT / "benchmarks" / name, *map(str, arguments)]
    environment = {**os.environ, "FAIRSUITE_DATA": str(data)}
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=environment, check=False)


def printing(name, output):
    return "--outside", f"{name}={shlex.join([sys.executable, '-c', f'print({output!r})'])}"


def test_a_race_checks_every_answer_and_saves_what_the_report_reads(tmp_path):
    (tmp_path / "pace-vc").mkdir()
    (tmp_path / "pace-vc" / "path.gr").write_text("c a path\np td 4 2\n1 2\n2 3\n")
    outside = [
        *printing("right", "c found\ns vc 4 1\n2"),
        *printing("large", "s vc 4 2\n1\n3"),
        *printing("uncovered", "s vc 4 1\n1"),
    ]
    saved = tmp_path / "race.json"
    race = run_script(
        "race.py", "--suite", "pace-vc", "--peers", "highs", *outside, "--save", saved, data=tmp_path
    )
    assert race.returncode == 0, race.stderr
    row = json.loads(saved.read_text())["outcomes"]["plain-path-vc"]
    sizes = {who: outcome["size"] for who, outcome in row.items()}
    assert sizes == {"right": 1, "large": 2, "uncovered": None, "highs": 1, "fairsuite": 1}
    for output in (race.stdout, run_script("race_report.py", saved).stdout):
        assert "WRONG: large on plain-path-vc, uncovered on plain-path-vc\n" in output


def test_the_report_scores_by_family(tmp_path):
    def outcome(seconds):
        status = "optimal" if seconds else "feasible"
        return {
            "status": status,
            "solved": bool(seconds),
            "size": 10,
            "lower_bound": 9,
            "seconds": seconds or 4,
        }

    times = {"a-x": (3, 0, 1), "a-y": (0, 3, 1), "b-x": (2, 0, 0)}
    solvers = ("highs", "scip", "fairsuite")
    outcomes = {name: dict(zip(solvers, map(outcome, row), strict=True)) for name, row in times.items()}
    (path := tmp_path / "bare.json").write_text(json.dumps(outcomes))
    assert "give --limit" in run_script("race_report.py", path).stderr
    report = run_script("race_report.py", path, "--limit", 4).stdout
    assert "| HiGHS | 1, 5.00 s | 1, 2.00 s |" in report
    assert "| best peer ÷ fairsuite | 3.0 | 0.2 |" in report
    assert "| b-x | lost | [9, 10] | 10.0% | 10 in 2 s |" in report


def test_a_missing_public_file_is_named(tmp_path):
    race = run_script("race.py", "--suite", "wide", "--peers", data=tmp_path)
    assert race.returncode == 1
    assert "Hospital.dat is missing" in race.stderr
