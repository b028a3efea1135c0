"""Where the answer goes, and that nothing is lost on the way."""

import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from fairsuite.cli import quick_solve
from fairsuite.cli.commands import cli
from fairsuite.cli.display import table

PEOPLE = ["--colors", "p.csv", "--color-by", "team", "--cost-by", "pay"]
SOLVE = [sys.executable, "-m", "fairsuite", "solve", "e.csv", "--solver", "brute"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "e.csv").write_text("from,to\nann,bo\nbo,=cy\n")
    (tmp_path / "p.csv").write_text("name,team,pay\nann,x,1.5\nbo,y,9\n=cy,x,2\n")


def run(*arguments):
    return CliRunner().invoke(cli, arguments)


def solve(*arguments):
    return run("solve", "e.csv", "--solver", "brute", *PEOPLE, *arguments)


def test_costs_are_shown_and_the_table_is_read_back(tmp_path):
    said = solve("--out", "r.csv").stdout
    assert "2 vertices at a cost of 3.5, proved cheapest" in said
    assert [line.split()[-1] for line in said.splitlines()[3:6]] == ["cost", "3.5", "0"]
    assert '"\'=cy","x","2",1' in (tmp_path / "r.csv").read_text()
    assert "valid: a fair solution of 2 vertices" in run("verify", "e.csv", "r.csv", *PEOPLE).stdout
    assert json.loads(solve("--start", "r.csv", "--gap", "1%", "--json").stdout)["cost"] == 3.5


@pytest.mark.parametrize(
    ("options", "solution"),
    [
        ("--forbid ann", ["bo"]),
        ("--require bo --within 50% --exempt y", ["ann", "bo"]),
        ("--problem ds --require ann", ["ann", "=cy"]),
        ("--bins pay=5 --intersect --max-size 1", ["bo"]),
    ],
)
def test_the_options_reach_the_solver(options, solution):
    assert json.loads(solve("--json", *options.split()).stdout)["solution"] == solution


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--out r.pdf", "use .json, .html, .csv"),
        ("--exempt x", "--exempt needs"),
        ("--within 10", "from 0% to 100%"),
        ("--within 10% --alpha 0.5", "either it or them"),
        ("--bins pay=5,1", "rising numbers"),
        ("--start p.csv --forbid ann", "start must be a fair solution"),
    ],
)
def test_refused(options, cause):
    done = solve(*options.split())
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr


@pytest.mark.parametrize("closed", ["stdout", "stderr"])
def test_a_closed_pipe_loses_nothing(closed, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: writer}
    done = subprocess.run([*SOLVE, "--out", "r.json"], **streams, check=False)
    os.close(writer)
    assert json.loads((tmp_path / "r.json").read_text())["solution"] == ["bo"]
    assert done.returncode == (3 if closed == "stdout" else 0)
    assert b"Traceback" not in (done.stderr or b"")


@pytest.mark.skipif(os.name != "posix", reason="needs a shell that can close a stream")
def test_a_closed_stream_loses_nothing():
    said = subprocess.check_output(["sh", "-c", '"$@" 2>&-', "sh", *SOLVE, "--json"])
    assert json.loads(said)["solution"] == ["bo"]


def test_a_plain_solve_with_json_imports_little_and_answers_as_the_full_command():
    run("export", "e.csv", *PEOPLE, "--out", "i.json")
    arguments = ["solve", "i.json", "--json", "--solver", "brute", "--time-limit", "9.5", "--problem", "ds"]
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "fairsuite", *arguments],
        capture_output=True,
        text=True,
        check=True,
    )
    loaded = {line.split()[-1] for line in done.stderr.splitlines()}
    assert "fairsuite.formats.reading" in loaded
    assert not loaded & {"click", "rich", "numpy", "networkx", "csv", "fairsuite.formats.tables.table"}
    assert json.loads(done.stdout) | {"seconds": 0} == json.loads(run(*arguments).stdout) | {"seconds": 0}


@pytest.mark.parametrize(
    "line", ["a", "a b --json", "a --json --seed", "a --json --threads 0", "a --json -h", "--json"]
)
def test_anything_unusual_is_left_to_the_full_command(line):
    assert quick_solve.parse(["solve", *line.split()]) is None


def test_a_table_keeps_names_as_text():
    assert table([("name", "n"), ("[red]:x:\x1b", 10), ("名", 2)]).splitlines() == [
        "name           n",
        "[red]:x:\\x1b  10",
        "名             2",
    ]
