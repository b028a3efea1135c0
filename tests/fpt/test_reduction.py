import itertools
import random
import runpy

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fairsuite as fs
from fairsuite.fpt import solve_by_exact_budgets
from fairsuite.fpt.budgets.enumeration import vectors
from tests.support import ROOT, random_instance

EXAMPLE = str(ROOT / "examples" / "odd_cycle_transversal.py")
TEAMS = {"ann": "red", "bo": "red", "cy": "blue", "di": "green"}


@given(
    st.lists(st.tuples(st.integers(0, 2), st.integers(0, 4)), max_size=4),
    st.integers(0, 9),
    st.integers(0, 12),
)
def test_vectors_lists_each_one_in_range_once(ranges, least, most):
    box = itertools.product(*(range(low, high + 1) for low, high in ranges))
    found = vectors([low for low, _ in ranges], [high for _, high in ranges], least, most)
    assert list(found) == [vector for vector in box if least <= sum(vector) <= most]


def test_fair_odd_cycle_transversal_agrees_with_exhaustive_search():
    fair_transversal, rng = runpy.run_path(EXAMPLE)["fair_transversal"], random.Random(0)
    for _ in range(200):
        instance = random_instance(rng, 6)
        graph, network = instance.graph, nx.empty_graph(instance.graph.n)
        network.add_edges_from(graph.edges())
        colors = {v: graph.color_names(v) for v in network}
        only_the_rule = fs.Instance.from_edges([], "vc", instance.rule, colors=colors)
        solutions = [
            chosen
            for size in range(graph.n + 1)
            for chosen in itertools.combinations(network, size)
            if fs.verify(only_the_rule, chosen) and nx.is_bipartite(network.subgraph({*network} - {*chosen}))
        ]
        result = fair_transversal(network, colors, instance.rule)
        assert result.final
        assert result.solution in (solutions or [None])
        if solutions and instance.minimizes:
            assert result.size == result.lower_bound == len(solutions[0])


def test_the_example_runs(capsys):
    runpy.run_path(EXAMPLE, run_name="__main__")
    verdicts = [line.split()[1] for line in capsys.readouterr().out.splitlines()]
    assert verdicts == ["optimal:", "optimal:", "feasible:", "infeasible:"]


def budgets_asked(colors, rule, **options):
    asked = []
    result = solve_by_exact_budgets(colors, rule, lambda coloring, budget: asked.append(budget), **options)
    assert (result.status, result.stats["budgets"]) == ("infeasible", len(asked))
    return asked


def test_budgets_that_cannot_matter_are_skipped():
    assert budgets_asked(TEAMS, fs.Bounds(), least_size=3) == [{"(rest)": 3}, {"(rest)": 4}]
    assert [sum(budget.values()) for budget in budgets_asked(TEAMS, fs.Proportional())] == [0, 4]
    assert budgets_asked(TEAMS, fs.Bounds(at_least={"red": 2}, max_size=2)) == [{"red": 2, "(rest)": 0}]
    assert budgets_asked(TEAMS, fs.Bounds(at_least={"red": 3})) == []


def test_the_added_color_clashes_with_none_of_the_users():
    rule = fs.Bounds(at_least={"(size)": 1, "b": 1})
    assert budgets_asked({"v": ["(size)", "b"]}, rule) == [{"(size)": 1, "b": 1, "(size)'": 1}]


@pytest.mark.parametrize("answer", [["ann"], ["nobody"], True])
def test_an_answer_off_the_budget_is_withheld(answer):
    with pytest.raises(fs.SolverError, match="exact solver"):
        solve_by_exact_budgets(TEAMS, fs.Bounds(), lambda coloring, budget: answer)


def test_the_time_limit_gives_unknown():
    result = solve_by_exact_budgets(TEAMS, fs.Bounds(), lambda coloring, budget: None, time_limit=0)
    assert (result.status, result.stats["stopped"]) == ("unknown", "time limit")
