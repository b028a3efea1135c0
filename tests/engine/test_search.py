"""The search's bookkeeping, the integer program, the tree, restarts and components."""

import random
from array import array
from itertools import islice
from types import SimpleNamespace

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.engine import auto
from fairsuite.engine.lp.duality import DualBound
from fairsuite.engine.lp.node import FirstOrderLp, SimplexLp
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.lp.tree import Tree
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.restarts import fixings
from fairsuite.model.run import Run
from tests import support
from tests.engine.support import NAMES, fair_solutions, marked, medium_instance, search_of, small_instances

EAGER_RESTARTS = Parameters(first_restart_work=0, restart_pause=0, least_fixed_share=0, restart_share=0.99)
NO_HEURISTICS = dict.fromkeys(["local_search", "weighting", "neighborhoods"], False)


def path(costs):
    return fs.Instance.from_networkx(nx.path_graph(len(costs)), "vc", cost_by=dict(enumerate(costs)))


def finish(steps):
    """Run a generator to its end, and give what it returns."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def test_a_search_keeps_the_best_offer_and_is_settled_when_the_bound_meets_it():
    search = search_of(path([2, 5, 2]))
    for chosen, ceiling in (({0, 1}, 6), ({0, 1, 2}, 6), ({1}, 4), ({0, 2}, 3)):
        search.offer(marked(3, chosen), None, "test")
        assert search.ceiling == ceiling
    search.prove(3, "test")
    search.prove(1, "test")
    assert (search.floor, search.is_settled, search.best) == (3, False, marked(3, {0, 2}))
    search.prove(4, "test")
    assert search.is_settled


def test_duals_give_a_bound_and_fix_what_would_pass_the_target():
    """Minimize 3a + 5b + 9c with a + b + c ≥ 1. The dual 3 leaves the reduced costs 0, 2 and 6."""
    rows = Rows()
    rows.add([(0, 1), (1, 1), (2, 1)], 1)
    lower = array("d", [0, 0, 0])
    upper = array("d", [1, 4, 1])
    bound = DualBound(rows, 0, array("d", [1.5]), 2.0, array("q", [3, 5, 9]), lower, upper)
    assert bound.value == 3
    assert bound.fixings(4, lower, upper) == [(1, 0, 0), (2, 0, 0)]
    assert bound.fixings(8, lower, upper) == [(1, 0, 2), (2, 0, 0)]
    assert bound.fixings(9, lower, upper) == [(1, 0, 3)]
    # The dual 4 is too high for a, which is then best at its upper bound.
    bound = DualBound(rows, 0, array("d", [4]), 1.0, array("q", [3, 5, 9]), lower, upper)
    assert (bound.value, bound.fixings(3, lower, upper)[0]) == (3, (0, 1, 1))


def test_the_program_of_two_colors_counts_each_and_states_the_share():
    colors = {0: "a", 1: "a", 2: "b"}
    instance = fs.Instance.from_edges([(0, 1)], "vc", fs.Bounds(at_least={"b": "50%"}), colors=colors)
    program = SimplexLp(search_of(instance), 0).program
    # The columns are the vertices, the counts of b and of the others, and the size.
    assert [*program.upper] == [1, 1, 1, 1, 2, 3]
    assert [*program.rows.each()][: program.first_free] == [
        ([(2, -1), (3, 1)], 0),
        ([(0, -1), (1, -1), (4, 1)], 0),
        ([(5, 1), (3, -1), (4, -1)], 0),
        ([(3, 2), (5, -1)], 0),
    ]
    assert program.rounded(array("d", [1, 0, 1, 1, 1, 2])) == (marked(3, {0, 2}), array("q", [1, 1]))
    assert program.rounded(array("d", [1, 0, 0, 0, 1, 1])) is None
    assert program.rounded(array("d", [0, 0, 1, 1, 0, 1])) is None


def test_the_trail_undoes_narrowings_and_can_restate_them():
    lp = SimplexLp(search_of(path([1, 1, 1])), 0)
    assert lp.narrow([(0, 1, 5)])
    assert lp.narrow([(1, 0, 0), (2, 0, 1)])
    assert not lp.narrow([(0, 0, 0)])
    assert (lp.bounds_at(1), sorted(lp.bounds_at(2))) == ([(0, 1, 1)], [(0, 1, 1), (1, 0, 0)])
    lp.undo(1)
    assert ([*lp.lower], [*lp.upper]) == ([1, 0, 0], [1, 1, 1])


def test_a_vertex_that_a_cover_leaves_out_forces_its_neighbors():
    lp = SimplexLp(search_of(path([1, 1, 1, 1])), 0)
    assert lp.narrow([(1, 0, 0)])
    assert [*lp.lower] == [1, 0, 1, 0]
    assert not lp.narrow([(2, 0, 0)])


def with_a_hole_in_the_sizes(graph, seed):
    """A color of two has no whole count within 20% of its share, unless about half or most are chosen."""
    rng = random.Random(seed)
    colors = {v: "few" if v < 2 else "many" for v in graph}
    costs = {v: rng.randint(10, 60) for v in graph}
    return fs.Instance.from_networkx(graph, "vc", fs.Proportional(0.8, 1.2), color_by=colors, cost_by=costs)


@pytest.mark.parametrize("solver", [SimplexLp, FirstOrderLp])
def test_the_root_does_not_stay_at_a_size_that_no_fair_set_has(solver):
    instance = with_a_hole_in_the_sizes(nx.connected_caveman_graph(20, 3), 0)
    optimum = fs.solve(instance).cost
    search = search_of(instance, optimum)
    finish(Tree(search, solver(search, 0), "test")._root())
    assert 0.99 * optimum < search.floor <= optimum


@pytest.mark.parametrize("solver", [SimplexLp, FirstOrderLp])
def test_a_tree_loses_nothing_on_either_side_of_a_hole(solver):
    for seed in range(12):
        instance = with_a_hole_in_the_sizes(nx.gnp_random_graph(13, 0.25 + seed / 40, seed), seed)
        search = search_of(instance)
        finish(Tree(search, solver(search, 0), "test").steps())
        assert search.ceiling + 1 == fs.solve(instance, "brute").cost


def test_a_node_ends_although_its_rough_lp_does_not_heed_a_new_row():
    """The duals would have to grow to the dear costs, which takes the first-order method all but forever."""
    graph = nx.empty_graph(10)
    graph.update(nx.Graph({1: [3, 6, 7, 9], 6: [0, 3, 9], 3: [4], 5: [8, 9], 8: [9]}))
    dear = 8 * 10**13
    costs = dict(enumerate([2, dear + 5, 9, dear + 9, dear + 3, dear, dear + 5, 6, 3, 1]))
    colors = {v: "a" if v < 3 else "b" for v in graph}
    instance = fs.Instance.from_networkx(graph, "ds", fs.Proportional(1, 1), color_by=colors, cost_by=costs)
    search = search_of(instance)
    tree = Tree(search, FirstOrderLp(search, 81), "test")
    assert len([*islice(tree.steps(), 2000)]) < 2000
    assert search.ceiling + 1 == fs.solve(instance, "brute").cost


def test_the_clique_search_knows_the_size_that_an_exact_budget_fixes():
    """With overlapping colors and no witness, no other demand says how many must be left out."""
    graph = nx.gnp_random_graph(90, 0.2, 1)
    plain = fs.solve(fs.Instance.from_networkx(graph, "vc"), technique="clique_search", presolve=False)
    size = plain.size - 1
    colors = {v: [f"a{v % 3}", f"b{v // 30}"] for v in graph}
    budget = {f"{letter}{k}": (size + k) // 3 for letter in "ab" for k in range(3)}
    instance = fs.Instance.from_networkx(graph, "vc", fs.Exact(budget), color_by=colors)
    result = fs.solve(instance, technique="clique_search", presolve=False)
    assert result.status == "infeasible"
    assert result.stats["clique_search_nodes"] <= 2 * plain.stats["clique_search_nodes"]


@pytest.mark.parametrize("solver", [SimplexLp, FirstOrderLp])
def test_a_tree_alone_finds_the_optimum_also_right_at_the_ceiling(solver):
    """With no rounding and no cuts but those that are needed, every solution must come from a node."""
    for instance in small_instances(120 if solver is SimplexLp else 30):
        optimum = min((weight for _, weight in fair_solutions(instance)), default=None)
        for ceiling in (None,) if optimum is None else (None, optimum):
            search = search_of(instance, ceiling, enabled=())
            finish(Tree(search, solver(search, 0), "test").steps())
            assert search.is_settled
            assert (None if search.best is None else search.ceiling + 1) == optimum


def test_a_restart_fixes_only_what_every_solution_within_the_ceiling_agrees_on():
    rng = random.Random(1)
    fixed = 0
    for instance in small_instances(120):
        solutions = fair_solutions(instance)
        if not solutions:
            continue
        ceiling = sorted(weight for _, weight in solutions)[min(rng.randrange(3), len(solutions) - 1)]
        search = search_of(instance, ceiling)
        finish(Tree(search, SimplexLp(search, 0), "test")._root())
        taken, barred = fixings(search)
        fixed += sum(taken) + sum(barred)
        for chosen, weight in solutions:
            assert weight > ceiling or not any(
                barred[v] if v in chosen else taken[v] for v in range(len(taken))
            )
    assert fixed > 100


def test_restarts_leave_the_optimum_as_it_is():
    restarts = 0
    for problem in NAMES:
        for seed in range(8):
            instance = medium_instance(seed, problem)
            truth = fs.solve(instance, threads=1, restarts=False)
            for off in ({}, NO_HEURISTICS):
                only_lp = {"tables": False, "clique_search": False, "bit_search": False, **off}
                result = fs.solve(instance, threads=1, parameters=EAGER_RESTARTS, **only_lp)
                assert (result.status, result.lower_bound) == (truth.status, truth.lower_bound)
                restarts += result.stats.get("restarts", 0)
    assert restarts > 10


def test_the_optima_of_components_add_up():
    graph = nx.disjoint_union_all([nx.hypercube_graph(5), nx.petersen_graph(), nx.cycle_graph(31)])
    result = fs.solve(fs.Instance.from_networkx(graph, "vc"), threads=1, presolve=False)
    assert (result.status, result.size) == ("optimal", 16 + 6 + 16)


def test_a_bound_that_the_run_has_is_believed_and_work_is_counted():
    instance = fs.Instance.from_networkx(nx.gnm_random_graph(50, 90, seed=1), "fvs")
    first, again, helped = Run(), Run(), Run()
    auto.solve(instance, first)
    auto.solve(instance, again)
    helped.prove(first.value)
    auto.solve(instance, helped)
    assert first.value == helped.value == helped.lower_bound
    assert 0 < helped.work < first.work == again.work


def test_everyone_is_the_witness_where_no_technique_found_one():
    instance = fs.Instance.from_networkx(nx.cycle_graph(9), "fvs", forbidden=[0])
    result = fs.solve(instance, technique="degree_bound", presolve=False, local_search=False)
    assert (result.size, result.stats["witness_by"]) == (8, "everyone")


@pytest.mark.parametrize("problem", ["ds", "oct"])
@pytest.mark.parametrize("dear", [1, 65])
def test_huge_costs_do_not_hide_the_small_ones(problem, dear):
    rng = random.Random(1)
    graph = nx.gnm_random_graph(100, 170, seed=1)
    costs = {v: rng.randint(1, 9) for v in graph} | dict.fromkeys(rng.sample(range(100), dear), 10**12)
    instance = fs.Instance.from_networkx(graph, problem, cost_by=costs)
    run = Run(weights=instance.weights, stop=SimpleNamespace(is_set=lambda: run.work > 10**9))
    auto.solve(instance, run, tables=False)
    assert run.lower_bound == run.value


@pytest.mark.parametrize("technique", ["all", "tables", "lp_search"])
def test_from_the_second_best_value_a_technique_finds_the_best(technique):
    """A bound that is one too high shows only where no heuristic has found the optimum before."""
    for instance in small_instances(100):
        by_weight = {weight: chosen for chosen, weight in fair_solutions(instance)}
        if len(by_weight) > 1 and instance.minimizes:
            start = [instance.graph.names[v] for v in by_weight[sorted(by_weight)[1]]]
            off = {"presolve": False, **NO_HEURISTICS}
            result = fs.solve(
                instance, start=start, technique=technique, parameters=EAGER_RESTARTS, threads=1, **off
            )
            support.assert_agrees_with_brute(instance, result)


def test_large_factors_and_ranges_do_not_overflow_a_dual_bound():
    rows = Rows()
    rows.add([(0, 2**30)], 0)
    bound = DualBound(rows, 0, array("d", [1]), 1.0, array("q", [1]), array("d", [0]), array("d", [2**20]))
    assert bound.value == (1 - 2**30) * 2**20
