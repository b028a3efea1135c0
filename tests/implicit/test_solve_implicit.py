"""`solve_implicit` against exhaustive search, and what it promises about the user's function."""

import itertools
import random
import threading

import networkx as nx
import pytest

import fairsuite as fs
from examples.cluster_vertex_deletion import open_triples
from examples.directed_fvs import directed_cycles
from examples.total_domination import lonely_neighborhoods
from tests.support import SOLVES, is_fair, objective, random_instance


def cycles(graph):
    return lambda chosen: nx.cycle_basis(graph.subgraph(set(graph) - chosen))


def odd_cycles(graph):
    return lambda chosen: [cycle for cycle in cycles(graph)(chosen) if len(cycle) % 2]


def is_cliques(graph, rest):
    left = graph.subgraph(rest)
    return all(nx.density(left.subgraph(p)) == 1 for p in nx.connected_components(left) if len(p) > 1)


# Each problem's function, and a definition that does not use it.
PROBLEMS = {
    "directed fvs": (directed_cycles, lambda graph, rest: nx.is_directed_acyclic_graph(graph.subgraph(rest))),
    "clusters": (open_triples, is_cliques),
    "total domination": (lonely_neighborhoods, lambda graph, rest: all({*graph[v]} - rest for v in graph)),
    "fvs": (cycles, SOLVES["fvs"]),
    "oct": (odd_cycles, SOLVES["oct"]),
}


def people_of(graph, rule=None):
    return fs.Instance.from_sets([], rule, colors={v: v % 2 for v in graph})


@pytest.mark.parametrize("name", PROBLEMS)
def test_it_agrees_with_exhaustive_search(name):
    function_of, solves = PROBLEMS[name]
    rng = random.Random(name)
    statuses = set()
    for seed in range(60):
        base = random_instance(rng, 7, "ds", costs=True, pins=True, shares=True)
        n = base.graph.n
        graph = nx.gnp_random_graph(n, rng.choice([0.3, 0.6]), seed, directed=name == "directed fvs")
        graph = nx.relabel_nodes(graph, dict(enumerate(base.graph.names)))
        colors = {v: base.graph.color_names(i) for i, v in enumerate(base.graph.names)}
        people = base.replace(graph=fs.Instance.from_sets([], colors=colors).graph, problem="hs")
        names = people.graph.names
        values = [
            objective(people, [names[v] for v in chosen])
            for size in range(n + 1)
            for chosen in map(set, itertools.combinations(range(n), size))
            if chosen >= set(people.required) and chosen.isdisjoint(people.forbidden)
            if is_fair(people, chosen) and solves(graph, set(graph) - {names[v] for v in chosen})
        ]
        result = fs.solve_implicit(people, function_of(graph), rng.choice(["auto", "auto", "sat"]), seed=seed)
        statuses.add(result.status)
        assert result.final
        assert (result.solution is not None) == bool(values)
        if values:
            assert solves(graph, set(graph) - set(result.solution))
            assert fs.verify(result.instance, result)
        if values and people.minimizes:
            assert objective(people, result.solution) == result.lower_bound == min(values)
        assert fs.solve(result.instance, "brute").lower_bound == result.lower_bound
    assert {"optimal", "infeasible"} <= statuses


def test_the_function_runs_in_the_callers_thread_and_has_accepted_each_witness():
    graph = nx.karate_club_graph()
    threads = set()
    accepted = []

    def find(chosen):
        threads.add(threading.get_ident())
        missed = cycles(graph)(chosen)
        accepted.extend([chosen] * (not missed))
        return missed

    heard = []
    result = fs.solve_implicit(people_of(graph), find, threads=2, on_progress=lambda *b: heard.append(b))
    assert threads == {threading.get_ident()}
    assert frozenset(result.solution) in accepted
    assert {best for _, best in heard} <= {None, *map(len, accepted)}
    assert heard[-1] == (7, 7)


def test_a_stop_keeps_the_witness_and_a_true_bound():
    graph = nx.gnm_random_graph(200, 900, seed=1)
    stop = threading.Event()
    result = fs.solve_implicit(
        people_of(graph), cycles(graph), stop=stop, on_progress=lambda bound, best: best and stop.set()
    )
    assert (result.status, result.stats["stopped"]) == ("feasible", "stop")
    assert nx.is_forest(graph.subgraph(set(graph) - set(result.solution)))
    assert result.lower_bound < result.size


def test_a_gap_ends_the_search_in_the_middle_of_a_round(monkeypatch):
    def search(solver, options, instance, run):
        if instance.graph.sets:
            run.prove(9)
            assert run.stop_reason
        else:
            run.offer(instance.required)

    monkeypatch.setattr("fairsuite.implicit.solve.search_with", search)
    graph = nx.complete_graph(12)
    result = fs.solve_implicit(people_of(graph), cycles(graph), gap=0.25)
    assert (result.lower_bound, result.stats["stopped"]) == (9, "gap")


def test_no_time_gives_unknown():
    graph = nx.petersen_graph()
    result = fs.solve_implicit(people_of(graph), cycles(graph), time_limit=0)
    assert (result.status, result.stats["stopped"]) == ("unknown", "time limit")


@pytest.mark.parametrize("error", [KeyError, MemoryError, TimeoutError])
def test_an_exception_of_the_function_reaches_the_caller(error):
    def find(chosen):
        raise error("mine")

    with pytest.raises(error, match="mine"):
        fs.solve_implicit(people_of(range(3)), find)


@pytest.mark.parametrize(
    ("find", "message"),
    [
        (lambda chosen: [[0, 1]], "already hit, by [01]"),
        (lambda chosen: [[0, "ann"]], "'ann', which is no vertex"),
        (lambda chosen: [[[0]]], "which is no vertex"),
        (lambda chosen: [0, 1], "put a single set in a list"),
        (lambda chosen: None, "or an empty list for a solution, not None"),
        ([[0]], "must be a function"),
    ],
)
def test_a_wrong_function_is_named(find, message):
    with pytest.raises(fs.InputError, match=message):
        fs.solve_implicit(people_of(range(3)), find)


def test_a_start_must_be_accepted():
    graph = nx.cycle_graph(4)
    assert fs.solve_implicit(people_of(graph), cycles(graph), start=[0, 1]).size == 1
    with pytest.raises(fs.InputError, match="start must be a solution, but find says that it misses 0, 1"):
        fs.solve_implicit(people_of(graph), cycles(graph), start=[])


def test_sets_known_beforehand_keep_their_names_and_hold():
    graph = nx.cycle_graph(4)
    people = fs.Instance.from_sets({"found 1": [4]}, colors=dict.fromkeys(range(5), "all"))
    result = fs.solve_implicit(people, cycles(graph))
    assert (result.size, tuple(result.instance.graph.sets.names)) == (2, ("found 1", "found 2"))


def test_only_a_hitting_set_with_no_fixed_number_is_taken():
    with pytest.raises(fs.InputError, match="needs an instance of the problem hs"):
        fs.solve_implicit(fs.Instance.from_edges([(0, 1)], "vc"), lambda chosen: [])
    with pytest.raises(fs.InputError, match="all of them must be listed"):
        fs.solve_implicit(people_of(range(3)).choosing(1), lambda chosen: [])
