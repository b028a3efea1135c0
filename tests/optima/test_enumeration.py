import json
import random
from itertools import islice

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.optima.problems import needs_of
from fairsuite.optima.solution import Solution
from fairsuite.oracles import brute
from tests.optima.support import (
    PROBLEMS,
    QUESTIONS,
    all_optima,
    any_instance,
    any_question,
    make_brute_give_up,
    valid_sets,
)
from tests.support import run_command


@pytest.mark.parametrize("problem", QUESTIONS)
@pytest.mark.parametrize(("solver", "cases"), [("brute", 60), ("auto", 20)])
def test_the_list_agrees_with_exhaustive_search(problem, solver, cases):
    rng, several = random.Random(problem + solver), 0
    while several < cases:
        instance = any_question(rng, problem)
        listed, truth = fs.solutions(instance, solver=solver), all_optima(instance)
        assert sorted(listed) == sorted(truth)
        assert (listed.complete, listed.stopped) == (True, None)
        several += len(truth) > 1


def test_a_list_that_was_cut_short_has_only_optima_and_says_so(monkeypatch):
    rng, short = random.Random(1), 0
    make_brute_give_up(monkeypatch, rng, 0.3)
    for _ in range(150):
        instance = any_instance(rng, rng.choice(PROBLEMS), 6)
        listed, truth = fs.solutions(instance, solver="brute"), all_optima(instance)
        found = list(listed)
        assert len(set(found)) == len(found)
        assert set(found) == set(truth) if listed.complete else set(found) <= set(truth)
        short += len(found) < len(truth)
    assert short > 10


@pytest.mark.parametrize("problem", PROBLEMS)
def test_who_is_needed_and_who_can_stand_in(problem):
    rng, swaps = random.Random(problem), 0
    for _ in range(60):
        instance = fs.Instance(any_instance(rng, problem, 8).graph, problem)
        solutions = valid_sets(instance)
        for chosen in map(set, rng.sample(solutions, min(6, len(solutions)))):
            needs = needs_of(instance, Solution.of(instance, chosen))
            for u in chosen:
                assert needs.is_needed(u) == (not fs.verify(instance, chosen - {u}))
                for v in needs.substitutes(u) if needs.is_needed(u) else ():
                    assert v not in chosen
                    assert fs.verify(instance, chosen - {u} | {v})
                    swaps += 1
    assert swaps > 20


def pairs(number):
    return fs.Instance.from_edges([(v, -v) for v in range(1, number + 1)], "vc")


@pytest.mark.parametrize(("limit", "complete"), [(0, False), (7, False), (8, True), (9, True)])
def test_a_limit_says_whether_there_are_more(limit, complete):
    listed = fs.solutions(pairs(3), limit=limit)
    assert len(list(listed)) == min(limit, 8)
    assert (listed.complete, listed.stopped) == (complete, None if complete else "limit")


def test_the_list_is_lazy():
    listed = fs.solutions(pairs(60))
    assert len(set(islice(listed, 50))) == 50
    assert not listed.complete


def test_ctrl_c_ends_the_list(monkeypatch):
    def interrupted(instance, run):
        raise KeyboardInterrupt

    monkeypatch.setattr(brute, "solve", interrupted)
    listed = fs.solutions(pairs(2), solver="brute")
    assert (list(listed), listed.complete, listed.stopped) == ([], False, "interrupt")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"limit": -1}, "limit"), ({"solver": "x"}, "unknown solver"), ({"instance": 1}, "Instance")],
)
def test_bad_input_is_named_at_the_call(arguments, message):
    with pytest.raises(fs.InputError, match=message):
        fs.solutions(**{"instance": pairs(2)} | arguments)


def test_the_command_lists_them(tmp_path):
    fs.write_instance(fs.Instance.from_networkx(nx.cycle_graph(4), "vc"), path := tmp_path / "square.json")
    done = run_command("solve", path, "--all")
    assert done.returncode == 0
    assert sorted(done.stdout.splitlines()) == ["0, 2", "1, 3", "2 solutions; the list is complete"]
    done = run_command("solve", path, "--all", "--limit", 1, "--json")
    listed = json.loads(done.stdout)
    assert (done.returncode, len(listed["solutions"]), listed["complete"]) == (0, 1, False)
    assert run_command("solve", path, "--all", "--time-limit", 0).returncode == 3
