import json
import os
import pty
import signal
import subprocess
import sys

import psutil
import pytest

import fairsuite as fs
from tests.support import DATA, ROOT, hard_instance, is_running, needs_data, run_command, wait_until

TABLES = [ROOT / "examples/friends.csv", "--colors", ROOT / "examples/people.csv", "--color-by", "team"]


@pytest.fixture
def hard_file(tmp_path):
    fs.write_instance(hard_instance(), tmp_path / "hard.json")
    return tmp_path / "hard.json"


def start(*arguments, **options):
    command = [sys.executable, "-m", "fairsuite", "solve", *arguments]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options)


def test_json_is_all_that_standard_output_has_and_out_holds_the_same(tmp_path):
    done = run_command("solve", *TABLES, "--problem", "fvs", "--json", "--out", tmp_path / "result.json")
    printed = json.loads(done.stdout)
    assert list(printed) == [
        "format",
        "status",
        "solution",
        "size",
        "counts",
        "lower_bound",
        "solver",
        "seconds",
        "stats",
    ]
    assert (done.returncode, printed["format"], printed["status"]) == (0, "fairsuite-result/1", "optimal")
    assert json.loads((tmp_path / "result.json").read_text()) == printed


def test_a_person_gets_a_table_in_which_names_cannot_drive_the_terminal(tmp_path):
    colors = {"a\x1b[2J": "x", "b": "y\n", "c": "y\n", "d": "y\n"}
    rule = fs.Bounds(at_least={"x": 1}, at_most={"x": 2})
    fs.write_instance(fs.Instance.from_edges([], "vc", rule, colors=colors), tmp_path / "i.json")
    lines = [" ".join(line.split()) for line in run_command("solve", tmp_path / "i.json").stdout.splitlines()]
    assert lines[0].startswith("optimal: 1 vertex, proved smallest")
    assert lines[1].startswith("rule: ")
    assert lines[3:] == [
        "color population solution allowed",
        "x 1 ( 25.0%) 1 (100.0%) 1 to 2",
        r"y\n 3 ( 75.0%) 0 ( 0.0%) any",
        "",
        r"solution: a\x1b[2J",
    ]


def test_infeasible_is_a_final_answer():
    done = run_command("solve", *TABLES, "--max-size", "1")
    assert (done.returncode, done.stdout.split(":")[0]) == (0, "infeasible")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--solver", "brute"], "at most 24 vertices"),
        (["--solver", "kernel"], "does not solve fvs"),
        (["--option", "tables=maybe"], "tables must be one of True, False"),
        (["--option", "seed=1"], "the solver's own options"),
        (["--out", "no/such/folder/r.json"], "there is no folder"),
    ],
)
def test_bad_usage_exits_2_with_its_cause(hard_file, arguments, cause):
    done = run_command("solve", hard_file, *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_terminal_shows_live_bounds_and_a_signal_gives_the_best_so_far(hard_file, number):
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    with start(hard_file, "--json", stderr=terminal, env=environment) as process:
        try:
            wait_until(lambda: b"s: best " in os.read(screen, 4096))
        finally:
            process.send_signal(number)
        result = json.loads(process.stdout.read())
    os.close(screen)
    os.close(terminal)
    assert (process.returncode, result["status"], result["stats"]["stopped"]) == (3, "feasible", "interrupt")
    assert fs.verify(fs.read_instance(hard_file), result["solution"])


@pytest.mark.parametrize(
    "solver",
    [["ilp"], ["sat", "--option", "backend=kissat404"]],
    ids=["highs", "kissat"],
)
def test_killing_the_command_ends_its_child(hard_file, solver):
    with start(hard_file, "--solver", *solver) as process:
        try:
            (child,) = wait_until(psutil.Process(process.pid).children)
            wait_until(lambda: child.cpu_times().user > 1)
        finally:
            process.kill()
    wait_until(lambda: not is_running(child.pid))


@needs_data
@pytest.mark.parametrize(("problem", "size"), [("vc", 62), ("fvs", 38)])
def test_the_political_books(problem, size):
    rule = ["--color-by", "value", "--proportional", "--alpha", "0.9", "--beta", "1.1"]
    done = run_command("solve", DATA / "social/polbooks/polbooks.gml", *rule, "--problem", problem)
    assert done.stdout.startswith(f"optimal: {size} vertices")
