import json

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.running.registry import SOLVERS
from tests.differential.helpers import denies_three_edges
from tests.support import run_command

STAR = fs.Instance.from_networkx(nx.star_graph(3), "vc", fs.Exact({"all": 2}))


def test_every_solver_that_applies_is_heard_in_the_users_own_nodes():
    instance = fs.Instance.from_networkx(nx.relabel_nodes(nx.wheel_graph(6), lambda v: object()), "fvs")
    comparison = fs.crosscheck(instance, time_limit=None)
    assert comparison
    assert [answer.solver for answer in comparison.answers] == [name for name in SOLVERS if name != "kernel"]
    assert all(fs.verify(instance, answer.solution) for answer in comparison.answers)


def test_a_function_is_checked_beside_the_named_solvers():
    comparison = fs.crosscheck(STAR, [denies_three_edges, "brute"])
    assert [(fault.solver, fault.kind) for fault in comparison.faults] == [
        ("tests.differential.helpers:denies_three_edges", "wrong-status")
    ]


def test_one_solver_named_twice_does_not_agree_with_itself():
    assert not fs.crosscheck(STAR, ["brute", "brute"])


def test_without_time_everything_is_unknown():
    comparison = fs.crosscheck(STAR, time_limit=0)
    assert (comparison.passed, comparison.unknown) == (False, len(SOLVERS))


@pytest.mark.parametrize(
    "arguments", [{"solvers": "gurobi"}, {"solvers": [3]}, {"time_limit": -1}, {"seed": 0.5}]
)
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(fs.InputError):
        fs.crosscheck(STAR, **arguments)


def test_the_command_shows_who_is_wrong_and_exits_accordingly(tmp_path):
    fs.write_instance(STAR, path := tmp_path / "star.json")
    wrong = run_command("crosscheck", path, "--solver", "brute", "--solver", "planted:paper-kernel-reserve")
    assert wrong.returncode == 1
    assert "WRONG: wrong-status" in wrong.stdout.splitlines()[2]
    right = run_command("crosscheck", path, "--solver", "brute", "--solver", "kernelized", "--json")
    assert (right.returncode, json.loads(right.stdout)["passed"]) == (0, True)
    assert run_command("crosscheck", path, "--solver", "brute").returncode == 3
