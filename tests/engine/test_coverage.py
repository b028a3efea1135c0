"""A fixed number inside the engine: its recognition, its rows, and each technique alone."""

import itertools
import random
from array import array

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.problems.ds.coverage_lp import CoverageLp
from fairsuite.engine.techniques import coverage_search
from fairsuite.model.translation import translate
from tests import support
from tests.engine.support import assert_does_not_contradict, context, marked

ALONE = {"presolve": False, "local_search": False}


def core_of(graph, problem, size, reach=None):
    instance = fs.Instance.from_networkx(graph, problem, color_by=lambda v: v % 2)
    return Core.of(translate(instance.choosing(size, reach)))


def each(rows):
    return [(sorted(terms), least) for terms, least in rows.each()]


def test_a_translation_is_recognized():
    coverage = core_of(nx.path_graph(3), "vc", 1).coverage
    assert (list(coverage.people), list(coverage.demands), coverage.size) == ([0, 1, 2], [5, 6], 1)
    assert [coverage.further[j] for j in coverage.demands] == [3, 4]


@pytest.mark.parametrize(
    ("sets", "at_least", "is_coverage"),
    [
        (["aby", "bz"], {"free": 1}, True),
        (["aby", "ab"], {"free": 1}, True),
        (["aby", "bz"], {}, False),
        (["aby", "by"], {"free": 1}, False),
        (["abyz"], {"free": 1}, False),
        (["aby", "bz"], {"free": 1, "paid": 1}, False),
    ],
)
def test_only_a_fixed_size_and_private_further_vertices_are_coverage(sets, at_least, is_coverage):
    instance = fs.Instance.from_sets(
        [list(word) for word in sets],
        fs.Bounds(at_least, {"free": 1}),
        colors={"a": "free", "b": "free", "y": "paid", "z": "paid"},
        costs={"a": 0, "b": 0, "y": 1, "z": 2},
    )
    assert (Core.of(instance).coverage is not None) == is_coverage


def test_half_of_each_person_violates_a_clique_row():
    core = core_of(nx.complete_graph(4), "vc", 2)
    values = array("d", [0.5] * 4 + [0] * (core.n - 4))
    rows = each(core.part("separation").Formulation(core, context(), 0, False).violated_rows(values))
    assert rows == [([(v, 2) for v in range(4)] + [(z, 1) for z in range(4, 10)], 5)]


@pytest.mark.parametrize("seed", range(5))
def test_every_clique_row_holds_for_every_team(seed):
    rng = random.Random(seed)
    graph = nx.gnp_random_graph(8, 0.8, seed)
    core = core_of(graph, "vc", 3)
    ties = [core.near[core.start[j] : core.start[j + 1]] for j in core.coverage.demands]
    values = [rng.uniform(0.1, 0.7) for _ in graph]
    values += [max(0, 1 - values[u] - values[v]) for u, v, _ in ties] + [0] * len(ties)
    rows = each(
        core.part("separation").Formulation(core, context(), seed, False).violated_rows(array("d", values))
    )
    assert rows
    for team in itertools.product([0, 1], repeat=8):
        point = [*team, *(not team[u] and not team[v] for u, v, _ in ties)]
        assert all(sum(factor * point[j] for j, factor in terms) >= least for terms, least in rows)


def test_a_demand_is_linear_until_the_values_are_on_its_other_piece():
    """On the path 0-1-2-3, the team of 0 and 1 meets the first tie twice, which so counts as met."""
    core = core_of(nx.path_graph(4), "vc", 2)
    lp = CoverageLp(core, core.coverage.people, core.choosable, marked(core.n, {0, 1}), 2)
    first = lp.first_correction
    assert (lp.constant, list(lp.costs[:4])) == (2, [0, -1, -2, -1])

    def violated(*people):
        return each(lp.violated_rows(vectors.as_reals(marked(len(lp.costs), people))))

    assert violated(0, 2) == []
    assert violated(2, 3) == [([(0, 1), (1, 1), (first, 1)], 1), ([(2, -1), (3, -1), (first + 1, 1)], -1)]
    assert list(lp.costs[first:]) == [1, 1]
    assert violated(2, 3, first, first + 1) == []


@pytest.mark.parametrize("technique", ["coverage_search", "bit_search", "swaps"])
def test_each_technique_agrees_with_exhaustive_search(technique):
    rng = random.Random(technique)
    # So few columns and corrections leave some people without one, and make the simplex start afresh.
    scarce = Parameters(forced_work_per_edge=20_000, most_coverage_columns=4, first_corrections=1)
    for case in range(150):
        instance = support.random_instance(rng, 9, ("vc", "ds", "hs"), pins=True, shares=True, choose=True)
        parameters = scarce if case % 2 or technique == "swaps" else Parameters()
        result = fs.solve(instance, technique=technique, presolve=case % 3 > 0, parameters=parameters)
        assert_does_not_contradict(result, fs.solve(instance, "brute"))


def team_instance(problem, size, reach=None, seed=1):
    """Two attributes, of which one follows the degrees, so that the rule binds."""
    graph = nx.powerlaw_cluster_graph(60, 4, 0.8, seed)
    colors = {v: ["early" if v < 20 else "late", v % 3] for v in graph}
    instance = fs.Instance.from_networkx(graph, problem, fs.Proportional(1, 1, rounded=True), color_by=colors)
    return instance.with_pins(required=[50], forbidden=[0]).choosing(size, reach)


@pytest.mark.parametrize("question", [("vc", 7), ("ds", 5), ("ds", 4, "60%"), ("ds", 4, "fairest")])
def test_each_technique_alone_does_its_part(question):
    instance = team_instance(*question)
    truth = fs.solve(instance, technique="lp_search", clique_rows=False)
    assert truth.status == "optimal"
    for technique in ("coverage_search", "bit_search"):
        result = fs.solve(instance, technique=technique, **ALONE)
        assert (result.status, result.missed) == ("optimal", truth.missed)
    if "fairest" not in question:
        short = Parameters(forced_work_per_edge=20_000)
        assert fs.solve(instance, technique="swaps", parameters=short, **ALONE).missed == truth.missed


def test_the_first_team_is_the_greedy_one_within_the_box():
    graph = nx.disjoint_union_all(nx.star_graph(leaves) for leaves in (5, 4, 3, 2))
    colors = {v: "x" if v < 11 else "y" for v in graph}
    instance = fs.Instance.from_networkx(graph, "ds", fs.Bounds(at_least={"y": 1}), color_by=colors)
    one_step = Parameters(forced_work_per_edge=0)
    result = fs.solve(instance.choosing(2), technique="swaps", parameters=one_step, **ALONE)
    assert set(result.solution) == {0, 11}


def test_people_without_a_column_count_at_their_best():
    instance = fs.Instance.from_networkx(nx.barabasi_albert_graph(400, 2, seed=1), "ds").choosing(5)
    few = Parameters(most_coverage_columns=60)
    result = fs.solve(instance, technique="coverage_search", parameters=few, **ALONE)
    optimum = fs.solve(instance).missed
    assert 0.98 * optimum <= result.lower_bound <= optimum


def test_the_general_search_steps_in_if_the_simplex_fails(monkeypatch):
    def fail(*_):
        raise coverage_search._NumericalError

    monkeypatch.setattr(coverage_search._Tree, "_optimize", fail)
    result = fs.solve(team_instance("ds", 5), technique="coverage_search", **ALONE)
    assert (result.status, result.stats["bound_by"]) == ("optimal", "lp_search")
