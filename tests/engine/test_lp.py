"""The LP solvers against HiGHS, and every kind of row against all solutions of small graphs."""

import itertools
import random
from array import array

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

import fairsuite as fs
from fairsuite.engine.core import Core
from fairsuite.engine.lagrangian import Master
from fairsuite.engine.lp.duality import DualBound
from fairsuite.engine.lp.first_order import FirstOrder
from fairsuite.engine.lp.local_cuts import LocalCuts
from fairsuite.engine.lp.node import SimplexLp
from fairsuite.engine.lp.ranks import Ranks
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.lp.simplex import INFEASIBLE, OPTIMAL, Simplex
from fairsuite.engine.lp.zero_half import ZeroHalf
from fairsuite.engine.stop import Stop
from tests.engine.support import NAMES, context, search_of


def random_lp(seed):
    rng = random.Random(seed)
    n, equalities, rows = rng.randint(1, 60), rng.randint(0, 2), Rows()
    upper = array("d", [rng.choice([1, 1, 5]) for _ in range(n)])
    for _ in range(rng.randint(2, 90)):
        terms = [(j, rng.choice([1, 1, 1, 2, -1])) for j in rng.sample(range(n), rng.randint(1, min(n, 7)))]
        rows.add(terms, sum(a for _, a in terms) // 3)
    return rows, equalities, array("q", [rng.randint(0, 9) for _ in range(n)]), array("d", [0] * n), upper


def optimum(rows, equalities, costs, lower, upper):
    matrix, least = np.zeros((rows.count, len(costs))), []
    for row, (terms, value) in enumerate(rows.each()):
        least.append(value)
        for j, factor in terms:
            matrix[row, j] = factor
    matrix, least = np.vstack([-matrix, matrix[:equalities]]), [-b for b in least] + least[:equalities]
    return linprog(costs, matrix, least, bounds=[*zip(lower, upper, strict=True)]).fun


@pytest.mark.parametrize("seed", range(60))
def test_the_simplex_finds_the_optimum_or_a_proof_of_none_also_after_a_branch(seed):
    rows, equalities, costs, lower, upper = lp = random_lp(seed)
    simplex = Simplex(rows, equalities, array("d", costs), lower, upper, Stop())
    for column in range(min(3, len(costs))):
        status, truth = simplex.solve(), optimum(*lp)
        assert status == (INFEASIBLE if truth is None else OPTIMAL)
        duals = simplex.duals(truth is None)
        priced = array("q", [0] * len(costs)) if truth is None else costs
        bound = DualBound(simplex.rows, equalities, duals, 1.0, priced, lower, upper)
        assert bound.total > 0 if truth is None else truth - 1e-5 <= bound.total / bound.scale <= truth + 1e-7
        lower[column] = upper[column] = column % 2


@pytest.mark.parametrize("seed", range(30))
def test_the_first_order_bound_comes_near_the_optimum_and_never_above(seed):
    rows, equalities, costs, lower, upper = lp = random_lp(seed)
    solver = FirstOrder(rows, equalities, array("d", costs), lower, upper, Stop())
    solver.start()
    for _ in range(200):
        solver.advance(20)
    solver.finish()
    bound, truth = DualBound(solver.rows, equalities, solver.duals(), 1.0, costs, lower, upper), optimum(*lp)
    assert truth is None or truth - 0.05 <= bound.total / bound.scale <= truth + 1e-7


@pytest.mark.parametrize("seed", range(30))
def test_rows_that_a_first_order_solve_left_out_come_back_when_they_are_violated(seed):
    rows, equalities, costs, lower, upper = lp = random_lp(seed)
    solver = FirstOrder(rows, equalities, array("d", costs), lower, upper, Stop())
    for turn in range(20):
        solver.start(equalities, 0.1)
        for _ in range(40):
            solver.advance(10)
        missed = solver.finish()
        if turn >= 4 and not missed:
            break
    bound, truth = DualBound(solver.rows, equalities, solver.duals(), 1.0, costs, lower, upper), optimum(*lp)
    assert truth is None or (not missed and truth - 0.05 <= bound.total / bound.scale <= truth + 1e-7)


def test_a_first_order_solve_starts_from_saved_duals_after_rows_have_come_and_gone():
    rows = Rows()
    for terms, least in [([(2, 1)], -1), ([(0, 1), (1, 1)], 1), ([(1, 1)], -1), ([(2, 1)], 1)]:
        rows.add(terms, least)
    upper = array("d", [1, 1, 2])
    solver = FirstOrder(rows, 0, array("d", [2, 3, 4]), array("d", [0, 0, 0]), upper, Stop())
    solver.start()
    solver.advance(200)
    solver.finish()
    saved, duals = solver.saved(), solver.duals()
    upper[0] = 0
    solver.start()
    solver.advance(200)
    solver.finish()
    assert solver.objective == pytest.approx(7, abs=0.01)
    new = Rows()
    new.add([(1, 1), (2, 1)], 1)
    assert list(solver.add_rows(new, 0, 0)) == [0, 1, 0, 1]
    solver.restore(saved)
    assert list(solver.duals()) == [duals[1], duals[3], 0]


@pytest.mark.parametrize("dual", [float("nan"), float("inf"), 1e300, -5.0])
def test_duals_that_make_no_sense_give_no_bound(dual):
    rows, one = Rows(), array("d", [1])
    rows.add([(0, 1)], 1)
    assert DualBound(rows, 0, array("d", [dual]), 1.0, array("q", [3]), array("d", [0]), one).value == 0


def assert_valid(rows, core):
    points = [bits for bits in itertools.product([0, 1], repeat=core.n) if core.is_solution(bytearray(bits))]
    for terms, least in rows.each():
        assert min(sum(factor * point[j] for j, factor in terms) for point in points) >= least


@pytest.mark.parametrize("problem", [name for name in NAMES if name != "hs"])
def test_every_row_and_cut_holds_for_every_solution(problem):
    cuts = 0
    for seed in range(25):
        rng = random.Random(seed)
        core = Core.of(
            fs.Instance.from_networkx(nx.gnp_random_graph(9, rng.uniform(0.2, 0.8), seed), problem)
        )
        enabled = None if seed % 2 else ()  # without the strong rows, more is left to the cuts
        formulation = core.part("separation").Formulation(core, context(enabled), seed, False)
        rows, lower, upper = formulation.fixed_rows(), array("d", [0] * 9), array("d", [1] * 9)
        simplex = Simplex(rows, 0, array("d", [rng.uniform(1, 2) for _ in range(9)]), lower, upper, Stop())
        for _ in range(4):
            simplex.solve()
            halves = ZeroHalf(simplex.rows, 0, simplex.values(), seed, context()).cuts(20, 9)
            cuts += halves.count
            simplex.add_rows(halves.extend(formulation.violated_rows(simplex.values())))
        assert_valid(Rows().extend(simplex.rows).extend(formulation.counting_rows()), core)
    assert cuts


@pytest.mark.parametrize(
    ("graph", "problem", "rank"),
    [(nx.octahedral_graph(), "fvs", 3), (nx.complement(nx.cycle_graph(7)), "vc", 2)],
)
def test_a_dense_subgraph_that_is_no_clique_gives_a_rank_row(graph, problem, rank):
    core = Core.of(fs.Instance.from_networkx(graph, problem))
    rows = Ranks(core, 0, context()).rows(array("d", [0.35] * core.n), rank, rank, 10**6)
    assert max(least for _, least in rows.each()) == core.n - rank
    assert_valid(rows, core)


@pytest.mark.parametrize("problem", ["vc", "fvs", "oct"])
def test_local_rows_are_violated_and_hold_for_every_solution(problem):
    found = 0
    for seed in range(20):
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(9, rng.uniform(0.3, 0.8), seed)
        core = Core.of(fs.Instance.from_networkx(graph, problem))
        point = array("d", [rng.uniform(0, 0.7) for _ in range(9)])
        tuned = context(local_sizes=(4, 9), most_local_arcs=rng.choice([60, 10_000]))
        rows = LocalCuts(core, seed, tuned).rows(point, 10**7)
        found += rows.count
        assert all(sum(factor * point[v] for v, factor in terms) < least for terms, least in rows.each())
        assert_valid(rows, core)
    assert found > 10


def test_a_local_row_weighs_the_hub_of_an_odd_wheel_twice():
    core = Core.of(fs.Instance.from_networkx(nx.wheel_graph(6), "vc"))
    rows = LocalCuts(core, 0, context()).rows(array("d", [0.8, *[0.6] * 5]), 10**7)
    assert list(rows.each()) == [([(0, 2), *((v, 1) for v in range(1, 6))], 5)]


def test_the_prices_of_a_root_prove_as_much_as_it_does_where_the_size_has_a_price():
    """Six of one group must be taken, and they may be half of all at most."""
    graph = nx.Graph([(v, v + 6) for v in range(6)])
    graph.add_nodes_from(range(12, 36))
    colors = {v: "abc"[v // 12] for v in graph}
    instance = fs.Instance.from_networkx(graph, "vc", fs.Proportional("1/2", "3/2"), color_by=colors)
    lp = SimplexLp(search_of(instance), 0)
    lp.add(lp.violated_rows(), 0)
    list(lp.solve(1000, 0))
    prices = lp.prices()
    search = search_of(instance)
    master = Master(search, "subproblems", search.core)
    weights = master.weights(prices)
    master.prove(prices, 6 * weights[0] + sum(min(weight, 0) for weight in weights[12:]))
    assert search.floor == round(lp.objective) == 12


@pytest.mark.parametrize("seed", range(8))
def test_roots_leave_every_forest_an_orientation(seed):
    rng = random.Random(seed)
    graph = nx.disjoint_union(nx.gnp_random_graph(5, 0.7, seed), nx.cycle_graph(3))
    core = Core.of(fs.Instance.from_networkx(graph, "fvs"))
    formulation = core.part("separation").Formulation(core, context(), 0, True)
    roots = formulation.symmetry_rows(array("d", [rng.uniform(0, 0.6) for _ in range(8)]))
    assert roots.count >= 2
    arcs = [(u, v) for u in range(8) for v in core.near[core.start[u] : core.start[u + 1]]]
    named = [arcs[terms[0][0] - 8][0] for terms, _ in roots.each()]
    rows = formulation.fixed_rows().extend(roots)
    rows.extend(formulation.violated_rows(array("d", [0] * formulation.columns)))
    for taken in itertools.product([0, 1], repeat=8):
        if core.is_solution(bytearray(taken)):
            forest = graph.subgraph(v for v in graph if not taken[v])
            tops = [min(tree, key=lambda v: v not in named) for tree in nx.connected_components(forest)]
            upward = {(v, u) for top in tops for u, v in nx.bfs_edges(forest, top)}
            point = [*taken, *(arc in upward for arc in arcs)]
            assert all(sum(f * point[j] for j, f in terms) >= least for terms, least in rows.each())


def test_the_oriented_lp_keeps_a_whole_cycle_only_without_a_root():
    core = Core.of(fs.Instance.from_networkx(nx.cycle_graph(6), "fvs"))
    formulation = core.part("separation").Formulation(core, context({"orientation_rows"}), 0, True)
    zeros = array("d", [0] * formulation.columns)
    rows = formulation.fixed_rows().extend(formulation.violated_rows(zeros))
    lp = [1] * 6 + [0] * 12, zeros, [1] * 18
    assert optimum(rows, 0, *lp) == pytest.approx(0)
    assert optimum(rows.extend(formulation.symmetry_rows(zeros)), 0, *lp) == pytest.approx(0.5)
