"""Each technique by itself, since small cases would otherwise never get past the first."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairsuite as fs
from fairsuite.engine.lp.node import NodeLp
from fairsuite.engine.parameters import REDUCTIONS, ROW_FAMILIES, TECHNIQUES, Parameters
from fairsuite.engine.portfolio import Portfolio
from tests.engine.support import NAMES, assert_does_not_contradict, instances, medium_instance
from tests.support import assert_agrees_with_brute

EXACT = ("all", "tables", "lp_search")
switched_off = st.sets(
    st.sampled_from(["presolve", "local_search", *REDUCTIONS, *ROW_FAMILIES]), max_size=3
).map(lambda names: dict.fromkeys(names, False))


SHORT = Parameters(forced_work_per_edge=100_000)


@pytest.mark.parametrize("technique", EXACT)
@settings(max_examples=250)
@given(instances(11), switched_off)
def test_an_exact_technique_agrees_with_exhaustive_search(technique, instance, switches):
    assert_agrees_with_brute(instance, fs.solve(instance, technique=technique, **switches))


@pytest.mark.parametrize("technique", [name for name in TECHNIQUES if name not in EXACT])
@given(instances(11), switched_off)
def test_any_other_technique_never_contradicts_it(technique, instance, switches):
    result = fs.solve(instance, technique=technique, parameters=SHORT, **switches)
    assert_does_not_contradict(result, fs.solve(instance, "brute"))


@settings(max_examples=150)
@given(instances(11), st.sampled_from(list(TECHNIQUES)), st.sampled_from([1, 2, 8]))
def test_the_portfolio_agrees_with_any_one_technique_off(instance, technique, threads):
    off = {"presolve": False, technique: False}
    result = fs.solve(instance, threads=threads, parameters=Parameters(unthreaded_work=0), **off)
    assert_agrees_with_brute(instance, result)


@pytest.mark.parametrize("problem", NAMES)
@pytest.mark.parametrize("seed", range(8))
def test_on_larger_graphs_the_techniques_agree_with_the_ilp_oracle(seed, problem):
    instance = medium_instance(seed, problem)
    truth = fs.solve(instance, "ilp")
    for technique in TECHNIQUES:
        result = fs.solve(instance, technique=technique, parameters=SHORT)
        assert_does_not_contradict(result, truth)
        assert result.final or technique not in (*EXACT, *["clique_search"] * (problem == "vc"))
    assert_does_not_contradict(fs.solve(instance, threads=8), truth)


def two_colors(graph, problem):
    """The rule binds: the vertices of high degree are one group."""
    order = sorted(graph, key=graph.degree)
    colors = {v: 2 * place // len(order) for place, v in enumerate(order)}
    return fs.Instance.from_networkx(graph, problem, fs.Proportional(0.9, 1.1), color_by=colors)


def plain(graph, problem):
    return fs.Instance.from_networkx(graph, problem)


@pytest.mark.parametrize(
    ("technique", "instance", "finds", "proves"),
    [
        ("lp_search", plain(nx.petersen_graph(), "oct"), True, True),
        ("tables", two_colors(nx.grid_2d_graph(5, 40), "fvs"), True, True),
        ("clique_search", two_colors(nx.gnp_random_graph(70, 0.3, seed=1), "vc"), True, True),
        ("lp_search", two_colors(nx.powerlaw_cluster_graph(70, 3, 0.5, seed=1), "fvs"), True, True),
        ("lp_search", two_colors(nx.powerlaw_cluster_graph(50, 2, 0.5, seed=1), "fvs"), True, True),
        ("subproblems", two_colors(nx.powerlaw_cluster_graph(300, 3, 0.5, seed=1), "vc"), False, True),
        ("subproblems", plain(nx.disjoint_union_all([nx.hypercube_graph(5)] * 3), "vc"), True, True),
        ("degree_bound", plain(nx.heawood_graph(), "fvs"), False, True),
        ("lp_bound", plain(nx.petersen_graph(), "vc"), False, True),
        ("lp_bound", two_colors(nx.powerlaw_cluster_graph(100, 2, 0.9, seed=1), "vc"), False, True),
        ("lp_bound", two_colors(nx.powerlaw_cluster_graph(70, 3, 0.5, seed=1), "fvs"), True, True),
        ("large_bound", plain(nx.heawood_graph(), "fvs"), False, True),
        ("large_bound", plain(nx.complete_graph(7), "fvs"), True, True),
        ("large_bound", plain(nx.disjoint_union_all([nx.cycle_graph(41)] * 5), "oct"), True, True),
        ("large_bound", two_colors(nx.powerlaw_cluster_graph(100, 2, 0.9, seed=1), "vc"), False, True),
        ("large_bound", two_colors(nx.barabasi_albert_graph(100, 2, seed=1), "ds"), False, True),
        ("beliefs", two_colors(nx.barabasi_albert_graph(200, 2, seed=1), "vc"), True, False),
        ("beliefs", plain(nx.random_regular_graph(3, 60, seed=1), "fvs"), True, False),
        ("beliefs", plain(nx.gnm_random_graph(60, 110, seed=1), "oct"), True, False),
        ("local_search", plain(nx.grid_2d_graph(8, 8), "fvs"), True, False),
        ("local_search", two_colors(nx.gnm_random_graph(40, 110, seed=1), "oct"), True, False),
        ("neighborhoods", two_colors(nx.gnm_random_graph(60, 130, seed=1), "fvs"), True, False),
        ("weighting", plain(nx.gnm_random_graph(120, 400, seed=1), "vc"), True, False),
    ],
)
def test_each_technique_alone_does_its_part(technique, instance, finds, proves):
    optimum = fs.solve(instance).size
    parameters = Parameters(forced_work_per_edge=2_000_000)
    result = fs.solve(
        instance, technique=technique, parameters=parameters, presolve=False, local_search=False
    )
    assert not finds or result.size == optimum
    assert not proves or result.lower_bound == optimum


def test_the_lp_that_is_not_stored_prices_the_rule():
    graph = nx.barabasi_albert_graph(300, 2, seed=1)
    colors = {v: graph.degree(v) > 4 for v in graph}
    instance = fs.Instance.from_networkx(graph, "fvs", fs.Proportional(0.9, 1.1), color_by=colors)
    bound = fs.solve(instance, technique="large_bound", parameters=SHORT).lower_bound
    assert 1.5 * fs.solve(plain(graph, "fvs"), gap=0.1).size < bound <= fs.solve(instance, gap=0.1).size


@pytest.mark.parametrize("problem", ["vc", "fvs", "oct"])
def test_beliefs_steer_the_counts_into_the_rule(problem):
    """Padding the best solution of the plain problem would cost far more."""
    graph = nx.barabasi_albert_graph(2000, 3, seed=1)
    colors = {v: graph.degree(v) > 4 for v in graph}
    rule = fs.Proportional(0.9, 1.1)
    settings = {"technique": "beliefs", "parameters": Parameters(forced_work_per_edge=20_000)}
    instance = fs.Instance.from_networkx(graph, problem, rule, color_by=colors)
    hubs = sum(colors[v] for v in fs.solve(plain(graph, problem), **settings).solution)
    padded = hubs / (1.1 * sum(colors.values()) / len(graph))
    assert fs.solve(instance, local_search=False, **settings).size < 0.9 * padded


def test_annealing_meets_thousands_of_caps_at_once():
    graph = nx.gnm_random_graph(20_000, 40_000, seed=1)
    rule = fs.Bounds(at_most={f"g{group}": 6 for group in range(2000)})
    instance = fs.Instance.from_networkx(graph, "vc", rule, color_by=lambda v: f"g{v % 2000}")
    result = fs.solve(instance, technique="local_search", parameters=Parameters(forced_work_per_edge=5000))
    assert result.status == "feasible"


@settings(max_examples=60)
@given(instances(11))
def test_the_schedule_of_a_huge_core_agrees_with_exhaustive_search(instance):
    limits = ("least_sorted_vertices", "least_large_edges", "least_belief_vertices", "most_shared_edges")
    late = {name: TECHNIQUES[name]._replace(delay=5_000_000) for name in TECHNIQUES}
    early = {name: TECHNIQUES[name]._replace(delay=0) for name in ("beliefs", "large_bound", "local_search")}
    parameters = Parameters(techniques=late | early, **dict.fromkeys(limits, 0))
    assert_agrees_with_brute(instance, fs.solve(instance, presolve=False, threads=1, parameters=parameters))


@pytest.mark.parametrize("technique", ["lp_search", "lp_bound"])
def test_threads_that_share_a_tree_lose_no_subtree(technique, monkeypatch):
    parameters = Parameters(helped_work=0, unthreaded_work=0, least_first_order_edges=0, rounding_share=0)
    given, bounds_at = [], NodeLp.bounds_at
    monkeypatch.setattr(NodeLp, "bounds_at", lambda lp, length: given.append(lp) or bounds_at(lp, length))
    off = dict.fromkeys({*TECHNIQUES, *ROW_FAMILIES} - {technique, "clique_rows"}, False)
    for seed in range(6):
        instance = two_colors(nx.gnp_random_graph(80, 0.15, seed=seed), "vc")
        result, truth = (
            fs.solve(instance, threads=8, parameters=parameters, **off),
            fs.solve(instance, technique="clique_search"),
        )
        assert (result.status, result.size) == ("optimal", truth.size)
    assert given


@pytest.mark.parametrize("other", ["zero_half_rows", "local_rows"])
def test_zero_half_cuts_and_local_rows_each_close_what_cliques_leave(other):
    instance = plain(nx.disjoint_union_all([nx.cycle_graph(5)] * 12), "vc")
    settings = {"technique": "lp_search", "presolve": False, "cycle_rows": False, "rank_rows": False}
    assert "lp_search_nodes" not in fs.solve(instance, **settings, **{other: False}).stats
    neither = fs.solve(instance, zero_half_rows=False, local_rows=False, **settings)
    assert neither.stats["lp_search_nodes"] > 12


def test_one_thread_and_a_seed_give_one_answer():
    instance = fs.Instance.from_networkx(nx.random_regular_graph(3, 1500, seed=1), "fvs")
    first, again, other = (fs.solve(instance, seed=seed, threads=1) for seed in (5, 5, 6))
    assert first.status == "optimal"
    assert first.solution == again.solution != other.solution


def test_a_bound_from_one_color_alone_names_it():
    graph = nx.disjoint_union(nx.petersen_graph(), nx.path_graph(30))
    rule = fs.Proportional(0, 1, exempt=["path"])
    instance = fs.Instance.from_networkx(graph, "fvs", rule, color_by=lambda v: "ring" if v < 10 else "path")
    result = fs.solve(instance, technique="subproblems")
    assert (result.lower_bound, result.stats["bound_color"]) == (12, "ring")


@pytest.mark.parametrize("is_on", [True, False])
def test_the_stored_lp_steps_in_on_a_huge_core_only_if_the_other_is_off(is_on, monkeypatch):
    started = []
    monkeypatch.setattr(
        Portfolio, "_start", lambda portfolio, technique, copy: started.append(technique.name)
    )
    fs.solve(
        plain(nx.heawood_graph(), "fvs"),
        large_bound=is_on,
        parameters=Parameters(most_shared_edges=10, least_large_edges=10),
    )
    assert ("large_bound" in started, "lp_bound" in started) == (is_on, not is_on)


@pytest.mark.parametrize("name", ["branch_and_cut", "small_search"])
def test_the_name_of_a_retired_technique_is_still_an_option(name):
    instance = plain(nx.petersen_graph(), "oct")
    assert fs.solve(instance, technique=name).summary() == "optimal: 3 vertices, proved smallest"
    assert fs.solve(instance, **{name: False}).size == 3
