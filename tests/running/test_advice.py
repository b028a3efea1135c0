"""The causes that `solve` gives for a blown-up answer or for none, each true of its instance."""

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.running import advice

# One cover of 1, and one person who is a group alone.
STAR = [("hub", leaf) for leaf in range(19)]
GROUPS = {"hub": "x"} | {leaf: "x" if leaf else "lone" for leaf in range(19)}
PAIRS = [(v, v + 1) for v in range(0, 8, 2)]
HALVES = {v: "low" if v < 4 else "high" for v in range(8)}


@pytest.fixture(autouse=True)
def _time_enough_on_a_busy_machine(monkeypatch):
    monkeypatch.setattr(advice, "_LEAST_SECONDS", 60)
    monkeypatch.setattr(advice, "_MOST_SECONDS", 60)


def said(instance):
    result = fs.solve(instance)
    return "\n".join([result.summary(), *advice.advise(instance, result)])


def test_rounding_and_a_tiny_group_are_named_with_what_they_would_give():
    text = said(fs.Instance.from_edges(STAR, "vc", fs.Proportional.within("20%"), colors=GROUPS))
    assert "optimal: 17 vertices" in text
    assert "with --within 20% --rounded, 1 is enough" in text
    assert "'lone' is tiny, with 1 of 20 people" in text
    assert "with --exempt lone, 1 is enough" in text


def test_an_ordinary_answer_gets_no_advice():
    instance = fs.Instance.from_edges(PAIRS, "vc", fs.Proportional.within("20%"), colors=HALVES)
    assert said(instance) == "optimal: 4 vertices, proved smallest"


@pytest.mark.parametrize(
    ("rule", "pins", "cause"),
    [
        (fs.Bounds(max_size=3), {}, "without it, 4 are enough; --choose 3 in its place"),
        (fs.Bounds(at_most={"low": 1}), {}, "--at-most cannot all be kept; without them, 4 are enough"),
        (fs.Bounds(at_least={"low": 5}), {}, "needs more of color 'low' than the 4 that there are"),
        (fs.Exact({"low": 1, "high": 3}), {}, "the budget is too tight"),
        (None, {"forbidden": [0, 1]}, "0 - 1 is not covered even if all are chosen but those you forbid"),
        (fs.Bounds(at_most={"low": 2}), {"required": [0, 1]}, "without --require and --forbid, 4 are enough"),
    ],
)
def test_no_solution_comes_with_its_cause(rule, pins, cause):
    text = said(fs.Instance.from_edges(PAIRS, "vc", rule, colors=HALVES, **pins))
    assert text.startswith("infeasible")
    assert cause in text


def test_a_size_limit_that_limits_nothing_is_not_blamed():
    rule = fs.Bounds(at_most={"low": 1}, max_size=9)
    assert "--max-size" not in said(fs.Instance.from_edges(PAIRS, "vc", rule, colors=HALVES))


def test_an_empty_set_is_named():
    assert "'driving'" in said(fs.Instance.from_sets({"first aid": ["ann"], "driving": []}))


def test_a_reach_that_cannot_be_met_gets_the_highest_that_can():
    instance = fs.Instance.from_edges(PAIRS, "ds", colors=HALVES).choosing(2, reach="60%")
    assert "the highest reach that can be met is 50%" in said(instance)


def test_a_number_above_the_population_is_explained():
    path = fs.Instance.from_networkx(nx.path_graph(8), "ds")
    assert "is 8, but those you forbid leave 7" in said(path.with_pins(forbidden=[0]).choosing(8))
    assert "is 1, but you require 2" in said(path.with_pins(required=[0, 1]).choosing(1))
    assert "is 3, but the rule allows at most 2" in said(path.with_rule(fs.Bounds(max_size=2)).choosing(3))
    with pytest.raises(fs.InputError, match="cannot choose 9 from a population of 8"):
        path.choosing(9)
