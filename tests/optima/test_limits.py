"""The list, the lottery and the audit stop when told to, and a draw depends on no order of the input."""

import random
import threading

import networkx as nx
import pytest

import fairsuite as fs
from tests.optima.test_lottery import assert_valid
from tests.support import hard_instance


class SetAfter:
    """An event that is set once it has been looked at so often."""

    def __init__(self, looks):
        self.looks = looks

    def is_set(self):
        self.looks -= 1
        return self.looks < 0


def ring(problem):
    ring = fs.Instance.from_networkx(
        nx.cycle_graph(10), "ds" if problem == "choose" else problem, color_by=lambda v: v % 2
    )
    return ring.choosing(2, "fairest") if problem == "choose" else ring


@pytest.mark.parametrize("problem", ["ds", "choose"])
@pytest.mark.parametrize("looks", [0, 3, 10, 30])
def test_a_stop_at_any_moment_is_named_and_leaves_valid_answers(problem, looks):
    instance = ring(problem)
    listed = fs.solutions(instance, stop=SetAfter(looks), threads=1)
    assert all(fs.verify(instance, solution) for solution in listed)
    assert listed.stopped == "stop"
    odds = fs.lottery(instance, stop=SetAfter(looks))
    assert (odds.final, odds.stats["stopped"]) == (False, "stop")
    if odds.solutions:
        assert_valid(odds)
    report = fs.audit(instance, stop=SetAfter(looks), threads=1)
    assert report.final or "was stopped" in report.summary()
    assert looks or not report.final


def test_a_stop_reaches_a_running_solve():
    stop = threading.Event()
    threading.Timer(0.2, stop.set).start()
    assert fs.lottery(hard_instance(), time_limit=None, stop=stop).stats["stopped"] == "stop"


@pytest.mark.parametrize("problem", ["vc", "fvs", "ds", "hs", "choose"])
def test_a_draw_does_not_depend_on_the_order_of_the_input(problem):
    rng, lotteries = random.Random(problem), set()
    ties = [[f"p{u}", f"p{v}"] for u, v in nx.petersen_graph().edges]
    for _ in range(4):
        rng.shuffle(ties)
        ties = [rng.sample(tie, 2) for tie in ties]
        colors = {name: int(name[1]) % 2 for tie in ties for name in tie}
        if problem == "hs":
            instance = fs.Instance.from_sets(ties, colors=colors)
        else:
            instance = fs.Instance.from_edges(ties, "ds" if problem == "choose" else problem, colors=colors)
        odds = fs.lottery(instance.choosing(2) if problem == "choose" else instance)
        lotteries.add((tuple(map(frozenset, odds.solutions)), odds.probabilities))
    assert len(lotteries) == 1


@pytest.mark.parametrize("hub_cost", [0, 1])
def test_people_who_cost_nothing_are_not_chosen_for_nothing(hub_cost):
    costs = {"hub": hub_cost, "a": 0, "b": 0, "c": 0}
    instance = fs.Instance.from_edges([("hub", v) for v in "abc"], "vc", costs=costs, required=["hub"])
    report = fs.audit(instance)
    assert report.plain.solution == report.fair.solution == ("hub",)
    assert fs.lottery(instance).solutions == (("hub",),)
