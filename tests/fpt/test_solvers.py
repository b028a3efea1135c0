import itertools
import random
import sys

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.decomposition import TreeDecomposition, decompose
from fairsuite.model.run import Run, Stopped
from fairsuite.running.registry import SOLVERS
from tests.decomposition.test_decompositions import rerooted
from tests.support import assert_agrees_with_brute, random_instance

TASKS = [
    ("fpt", "vc"),
    ("kernel", "vc"),
    ("fpt", "fvs"),
    *(("treewidth", p) for p in SOLVERS["treewidth"].problems),
]


@pytest.mark.parametrize(("solver", "problem"), TASKS)
def test_each_agrees_with_exhaustive_search_under_any_switches(solver, problem):
    rng = random.Random(1)
    for case in range(400):
        instance = random_instance(rng, 9, problem, exempt=True)
        switches = {name: rng.choice(values) for name, values in SOLVERS[solver].choices.items() if case % 2}
        assert_agrees_with_brute(instance, fs.solve(instance, solver, **switches))


def test_any_valid_decomposition_gives_the_same_answers():
    rng = random.Random(2)
    for _ in range(150):
        instance = random_instance(rng, 7, SOLVERS["treewidth"].problems)
        one_bag = TreeDecomposition([[], range(instance.graph.n), []], [(0, 1), (1, 2)])
        for decomposition in (one_bag, rerooted(decompose(instance.graph), rng)):
            assert_agrees_with_brute(instance, fs.solve(instance, "treewidth", decomposition=decomposition))


def test_an_invalid_decomposition_is_refused():
    for decomposition in (TreeDecomposition([[0], [1]], [(0, 1)]), "x.td"):
        with pytest.raises(fs.InputError, match="condition"):
            fs.solve(fs.Instance.from_edges(["ab"], "vc"), "treewidth", decomposition=decomposition)


def test_the_rank_reduction_fires_and_changes_no_answer():
    rng, dropped = random.Random(3), 0
    for _ in range(12):
        network = nx.random_regular_graph(rng.choice([3, 4]), 16, rng)
        rule = fs.Bounds(at_most={"0": rng.randint(0, 2)}, at_least={"1": rng.randint(0, 3)})
        instance = fs.Instance.from_networkx(network, "fvs", rule, color_by=lambda v: v % 3)
        truth = fs.solve(instance, "treewidth", rank_reduction="never")
        for solver, mode in itertools.product(("fpt", "treewidth"), ("needed", "always")):
            result = fs.solve(instance, solver, rank_reduction=mode)
            assert (result.status, result.size) == (truth.status, truth.size)
            dropped += result.stats.get("partitions_dropped", 0) if mode == "needed" else 0
    assert dropped


def recurrence(k):
    values = [1, 1, 1]
    while len(values) <= k:
        values.append(values[-1] + values[-3])
    return values[k]


def test_the_search_tree_stays_within_the_papers_recurrence():
    rng, most = random.Random(4), 0
    for _ in range(200):
        network = nx.random_regular_graph(rng.choice([3, 3, 4, 6]), rng.randrange(8, 40, 2), rng)
        t = rng.randint(1, 3)
        budget = {c: rng.randint(0, 14 // t) for c in range(t)}
        instance = fs.Instance.from_networkx(network, "vc", fs.Exact(budget), color_by=lambda v, t=t: v % t)
        stats, k = fs.solve(instance, "fpt").stats, sum(budget.values())
        assert stats.get("search_leaves", 0) <= recurrence(k) <= 1.4656**k
        assert stats["search_nodes"] < 4 * recurrence(k)
        most = max(most, stats.get("search_leaves", 0) / recurrence(k) if k > 8 else 0)
    assert most > 0.9  # the bound is nearly met, so a larger tree would show


@pytest.mark.parametrize(
    ("solver", "problem", "counters"),
    [
        ("fpt", "vc", {"budgets", "search_nodes", "search_leaves", "base_cases"}),
        ("kernel", "vc", {"kernel_vertices", "kernel_edges", "search_nodes"}),
        ("fpt", "fvs", {"approximation", "width", "largest_table"}),
        ("treewidth", "vc", {"width", "nice_nodes", "largest_table", "table_entries"}),
    ],
)
def test_each_reports_its_counters(solver, problem, counters):
    stats = fs.solve(fs.Instance.from_networkx(nx.petersen_graph(), problem), solver).stats
    assert all(stats[counter] > 0 for counter in counters)


@pytest.mark.parametrize(("solver", "problem"), TASKS)
def test_a_path_far_longer_than_the_stack_is_solved(solver, problem):
    n = 5 * sys.getrecursionlimit()
    result = fs.solve(fs.Instance.from_networkx(nx.path_graph(n), problem), solver)
    assert result.size == {"vc": n // 2, "fvs": 0, "oct": 0, "ds": (n + 2) // 3}[problem]


def test_a_search_deeper_than_the_stack_is_solved():
    stars = sys.getrecursionlimit() + 100
    edges = [(hub, (hub, leaf)) for hub in range(stars) for leaf in range(3)]
    result = fs.solve(fs.Instance.from_edges(edges, "vc", fs.Exact({"all": stars})), "fpt")
    assert (result.status, result.stats["search_nodes"]) == ("feasible", stars + 1)


@pytest.mark.parametrize(("solver", "problem"), TASKS)
def test_stopping_at_any_check_leaves_only_true_reports(solver, problem):
    class Impatient(Run):
        def check(self):
            self.patience -= 1
            if self.patience < 0:
                raise Stopped

    instance = fs.Instance.from_networkx(nx.petersen_graph(), problem)
    least = fs.solve(instance, "brute").size
    assert fs.solve(instance, solver, time_limit=0).status == "unknown"
    for patience in itertools.count(0, 7):
        run = Impatient()
        run.patience = patience
        try:
            SOLVERS[solver].module.solve(instance, run)
            break
        except Stopped:
            assert run.lower_bound <= least
    assert patience > 14
    assert len(run.witness) == run.lower_bound == least


@pytest.mark.parametrize(("problem", "megabytes"), [("vc", 0.25), ("fvs", 2), ("oct", 0.5), ("ds", 0.5)])
def test_a_tight_memory_limit_is_met_by_computing_again(problem, megabytes):
    instance = fs.Instance.from_networkx(nx.grid_2d_graph(4, 30), problem)
    tight = fs.solve(instance, "treewidth", memory_limit=megabytes)
    assert tight.stats["checkpoints"] > 1
    assert tight.solution == fs.solve(instance, "treewidth").solution


@pytest.mark.parametrize(("solver", "problem"), TASKS[2:])
def test_tables_that_are_too_wide_are_refused_and_a_better_solver_is_named(solver, problem):
    instance = fs.Instance.from_networkx(nx.grid_2d_graph(25, 25), problem)
    with pytest.raises(fs.TooLargeError, match=r"memory limit.*solver auto"):
        fs.solve(instance, solver, memory_limit=1)


@pytest.mark.parametrize(("solver", "problem"), TASKS)
def test_too_many_count_vectors_are_refused_before_any_is_stored(solver, problem):
    rule = fs.Exact(dict.fromkeys(range(60), 1))
    instance = fs.Instance.from_networkx(nx.cycle_graph(120), problem, rule, color_by=lambda v: v // 2)
    with pytest.raises(fs.TooLargeError, match=r"10\^18 count vectors"):
        fs.solve(instance, solver)


@pytest.mark.parametrize("solver", ["fpt", "treewidth"])
def test_a_hopeless_width_is_refused_before_any_table(solver):
    with pytest.raises(fs.TooLargeError, match=r"width 109.*solver auto"):
        fs.solve(fs.Instance.from_networkx(nx.complete_graph(110), "fvs"), solver)


@pytest.mark.parametrize("limit", [0, -1, "2G", None, True, float("nan")])
def test_a_bad_memory_limit_is_refused(limit):
    with pytest.raises(fs.InputError, match="megabytes"):
        fs.solve(fs.Instance.from_edges(["ab"], "vc"), "fpt", memory_limit=limit)
