import hashlib
import json
import random
from collections import Counter
from fractions import Fraction

import highspy
import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.optima import master
from fairsuite.optima.leximin import Leximin
from tests.optima.support import (
    PROBLEMS,
    QUESTIONS,
    all_optima,
    any_instance,
    any_question,
    make_brute_give_up,
    value_of,
)
from tests.support import ROOT, run_command


def least_chance(optima, targets, ceilings):
    """The least that the highest chance among `targets` can be, by one LP over all optima."""
    lp = highspy.Highs()
    lp.silent()
    odds, highest = [lp.addVariable() for _ in optima], lp.addVariable()
    lp.addConstr(sum(odds) == 1)
    for name, ceiling in [*ceilings.items(), *((name, highest) for name in targets)]:
        if shares := [p for p, solution in zip(odds, optima, strict=True) if name in solution]:
            lp.addConstr(sum(shares) <= ceiling)
    lp.minimize(highest)
    return lp.getObjectiveValue()


def leximin(optima, names):
    """With no dual prices: a vertex is settled when it cannot go below the level."""
    settled = {}
    while rest := [name for name in names if name not in settled]:
        level = least_chance(optima, rest, settled) + 1e-9
        ceilings = settled | dict.fromkeys(rest, level)
        settled |= {name: level for name in rest if least_chance(optima, [name], ceilings) > level - 1e-6}
    return settled


def assert_valid(lottery):
    assert sum(lottery.probabilities) == 1
    assert min(lottery.probabilities) > 0
    for solution in lottery.solutions:
        assert fs.verify(lottery.instance, solution)
    for name, chance in lottery.chances.items():
        assert chance == sum(
            p for p, s in zip(lottery.probabilities, lottery.solutions, strict=True) if name in s
        )


@pytest.mark.parametrize("problem", QUESTIONS)
@pytest.mark.parametrize(("solver", "cases"), [("brute", 25), ("auto", 15)])
def test_the_chances_agree_with_an_lp_over_all_optima(problem, solver, cases):
    rng, mixed = random.Random(problem + solver), 0
    while mixed < cases:
        instance = any_question(rng, problem, 8)
        lottery, optima = fs.lottery(instance, solver=solver), all_optima(instance)
        assert lottery.final
        assert set(lottery.solutions) <= set(optima)
        assert bool(lottery.solutions) == bool(optima)
        if len(optima) > 1:
            assert_valid(lottery)
            assert lottery.chances == pytest.approx(leximin(optima, instance.graph.names), abs=1e-6)
            assert max(chance.denominator for chance in lottery.chances.values()) < 1000
            mixed += 1


def test_a_lottery_that_was_cut_short_is_valid_and_its_bound_is_true(monkeypatch):
    rng, short = random.Random(1), 0
    make_brute_give_up(monkeypatch, rng, 0.25)
    while short < 40:
        instance = any_instance(rng, rng.choice(PROBLEMS), 6)
        lottery, optima = fs.lottery(instance, solver="brute"), all_optima(instance)
        if lottery.solutions and not lottery.final:
            assert_valid(lottery)
            assert len({value_of(instance, s) for s in lottery.solutions}) == 1 or not instance.minimizes
            truth = leximin(optima, instance.graph.names)
            for name in truth.keys() - lottery.unsettled:
                assert lottery.chances[name] == pytest.approx(truth[name], abs=1e-6)
            assert lottery.bound <= max([0, *map(truth.get, lottery.unsettled)]) + 1e-6
            assert "stopped early" in lottery.summary() or "not proved" in lottery.summary()
            short += 1


def test_a_lottery_with_no_time_to_settle_still_spreads_the_chances(monkeypatch):
    monkeypatch.setattr(Leximin, "run", lambda leximin, prove: None)
    lottery = fs.lottery(fs.Instance.from_networkx(nx.cycle_graph(12), "vc"))
    assert_valid(lottery)
    assert (lottery.final, lottery.bound) == (False, Fraction(1, 2))
    assert lottery.gap < 1e-6


def test_a_large_support_is_rounded_to_a_valid_lottery(monkeypatch):
    monkeypatch.setattr(master, "_MOST_EXACT_COLUMNS", 0)
    lottery = fs.lottery(fs.Instance.from_networkx(nx.cycle_graph(7), "vc"))
    assert_valid(lottery)
    assert all(abs(chance - Fraction(4, 7)) < 1e-9 for chance in lottery.chances.values())


def test_anyone_can_repeat_the_draw():
    lottery = fs.lottery(fs.Instance.from_networkx(nx.complete_graph(4), "vc"))
    assert lottery.probabilities == (Fraction(1, 4),) * 4
    for seed in ("2031-05-17", "é", 7):
        assert lottery.draw(seed) == lottery.solutions[hashlib.sha256(str(seed).encode()).digest()[0] // 64]
    assert min(Counter(map(lottery.draw, range(400))).values()) > 70
    with pytest.raises(fs.InputError, match="text or a whole number"):
        lottery.draw(None)


def test_without_a_solution_there_is_nothing_to_draw():
    lottery = fs.lottery(fs.Instance.from_networkx(nx.complete_graph(4), "vc", fs.Bounds(max_size=1)))
    assert (lottery.final, lottery.solutions, lottery.chances) == (True, (), {})
    with pytest.raises(fs.InputError, match="infeasible"):
        lottery.draw(1)


def test_the_command_draws_by_the_seed_and_writes_the_chances(tmp_path):
    tables = [ROOT / "examples/friends.csv", "--colors", ROOT / "examples/people.csv", "--color-by", "team"]
    files = ["--out", tmp_path / "lottery.json", "--annotate", tmp_path / "people.csv"]
    done = run_command("lottery", *tables, "--problem", "vc", "--seed", "May 17", *files)
    assert done.returncode == 0
    stored = json.loads((tmp_path / "lottery.json").read_text())
    assert f"drawn with the seed 'May 17': {', '.join(stored['draw']['solution'])}" in " ".join(
        done.stdout.split()
    )
    assert (tmp_path / "people.csv").read_text().startswith('"name","team","gender","chance","drawn"')
    again = json.loads(run_command("lottery", *tables, "--problem", "vc", "--json").stdout)
    assert (again["solutions"], again["probabilities"]) == (stored["solutions"], stored["probabilities"])
    assert sum(map(Fraction, stored["chances"].values())) == 13
