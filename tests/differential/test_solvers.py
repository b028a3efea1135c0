"""Whatever a solver does, the harness comes back with an answer and can go on."""

import os
import signal
import sys
import threading
import time

import psutil
import pytest

import fairsuite as fs
from fairsuite.differential.solvers.adapter import Conditions
from fairsuite.differential.solvers.built_in import BuiltIn
from fairsuite.differential.solvers.command import Command
from fairsuite.differential.solvers.function import Function
from fairsuite.differential.solvers.harness import Harness
from tests.differential.helpers import is_gone, wait_until

EDGE = fs.Instance.from_edges([("1", "2")], "vc")
RESULT = '{"status": "optimal", "solution": [1]}'
PATIENT, HASTY = Conditions(60), Conditions(0.5)


@pytest.fixture(scope="module")
def harness():
    with Harness() as harness:
        yield harness


def script(text):
    return Command.of(["sh", "-c", text, "sh", "{}"])


@pytest.mark.parametrize(
    ("text", "status", "note"),
    [
        (f"grep -q fairsuite-instance/1 \"$1\" && echo '{RESULT}'", "optimal", ""),
        (f"echo working; echo '{RESULT}'; exit 10", "optimal", ""),
        (f"sleep 600 & echo '{RESULT}'", "optimal", ""),
        (f"cat; head -c 300000 /dev/zero >&2; echo '{RESULT}'", "optimal", ""),
        ("echo 'out of cheese' >&2; exit 7", "crash", "code 7: out of cheese"),
        (f"echo '{RESULT}'; kill -SEGV $$", "crash", "signal 11"),
        ("true", "unreadable", "nothing"),
        (r"printf '\377\033[2J'", "unreadable", r"\x1b"),
        ("echo '[1]'", "unreadable", "expected an object"),
        ("""echo '{"status": "yes"}'""", "unreadable", "status"),
        ("""echo '{"status": ["optimal"]}'""", "unreadable", "status"),
        ("""echo '{"status": "optimal"}'""", "unreadable", "needs a solution"),
        ("""echo '{"status": "unknown", "lower_bound": NaN}'""", "unreadable", "lower_bound"),
        ("cat /dev/zero", "unreadable", "MiB"),
    ],
)
def test_what_a_command_does_becomes_an_answer(harness, text, status, note):
    answer = harness.ask(script(text), EDGE, PATIENT)
    assert answer.status == status
    assert note in answer.note
    assert answer.solution == (("1",) if status == "optimal" else None)


def test_a_hanging_command_is_killed_with_its_children_and_its_file(harness, tmp_path):
    hanging = script(f'sleep 600 & echo "$! $1" > {tmp_path}/left; wait')
    assert harness.ask(hanging, EDGE, Conditions(1)).status == "hang"
    pid, path = (tmp_path / "left").read_text().split()
    wait_until(lambda: not psutil.pid_exists(int(pid)) or is_gone(psutil.Process(int(pid))))
    assert not os.path.lexists(path)


def test_no_shell_sees_the_command(harness, tmp_path):
    answer = harness.ask(Command.of(f"echo $HOME {{}} ; touch {tmp_path}/made"), EDGE, PATIENT)
    assert "$HOME" in answer.note
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize("command", ["", "cat", "{}", "no-such-solver {}", "cat '{}", 5])
def test_a_command_that_cannot_work_is_refused_at_once(command):
    with pytest.raises(fs.InputError):
        Command.of(command)


@pytest.mark.parametrize(
    ("function", "conditions", "status"),
    [
        (lambda instance: 1 / 0, PATIENT, "crash"),
        (lambda instance: sys.exit(0), PATIENT, "crash"),
        (lambda instance: os.kill(os.getpid(), signal.SIGKILL), PATIENT, "crash"),
        (lambda instance: sum(range(10**15)), HASTY, "hang"),
        (lambda instance: None, PATIENT, "unreadable"),
        (lambda instance: {"status": "feasible", "solution": "1"}, PATIENT, "unreadable"),
        (lambda instance: print("noise") or {"status": "feasible", "solution": {1}}, PATIENT, "feasible"),
        (lambda instance: fs.solve(instance, "brute"), PATIENT, "optimal"),
    ],
)
def test_what_a_function_does_becomes_an_answer(harness, function, conditions, status):
    assert harness.ask(Function.of(function), EDGE, conditions).status == status


def test_a_function_that_cannot_leave_this_process_is_refused():
    lock = threading.Lock()
    with pytest.raises(fs.InputError, match="picklable"):
        Function.of(lambda instance: lock)


def test_a_slow_import_is_no_hang(harness, tmp_path):
    (tmp_path / "slow_to_load.py").write_text("import time; time.sleep(2)")

    def solver(instance):
        sys.path.append(str(tmp_path))
        import slow_to_load  # noqa: F401

        return {"status": "unknown"}

    assert harness.ask(Function.of(solver), EDGE, Conditions(1)).status == "unknown"


def test_a_hang_that_does_not_recur_is_no_fault(harness, tmp_path):
    once = script(f"mkdir {tmp_path}/seen && sleep 600; echo '{RESULT}'")
    assert harness.ask(once, EDGE, Conditions(1)).status == "optimal"


@pytest.mark.parametrize(
    ("search", "status"),
    [
        (lambda run: run.offer([0, 1]), "gave-up"),
        (lambda run: fs.Exact(5), "gave-up"),
        (lambda run: time.sleep(run.seconds_left), "hang"),
    ],
)
def test_our_own_solver_must_settle_a_tiny_case(monkeypatch, search, status):
    monkeypatch.setattr("fairsuite.oracles.brute.solve", lambda instance, run: search(run))
    assert BuiltIn("brute").answer(EDGE, Conditions(1)).status == status


def test_a_built_in_solver_declines_what_it_does_not_take(harness):
    large = fs.Instance.from_edges([(str(v), "hub") for v in range(30)], "fvs")
    assert [harness.ask(BuiltIn(name), large, PATIENT).status for name in ("brute", "kernel")] == [
        "declined"
    ] * 2
