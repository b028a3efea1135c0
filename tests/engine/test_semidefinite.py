"""The semidefinite bound: its rows hold, its proof is exact, and it sees more than the LP."""

import itertools
import random
from array import array

import networkx as nx
import pytest
from hypothesis import given, settings

import fairsuite as fs
from fairsuite.engine.core import Core
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.semidefinite.cholesky import shortfall
from fairsuite.engine.semidefinite.products import Products, families
from fairsuite.engine.semidefinite.program import SemidefiniteProgram
from fairsuite.engine.semidefinite.proof import Prover
from fairsuite.engine.stop import Stop
from tests.engine.support import assert_does_not_contradict, context, instances

GRAPH_PROBLEMS = ["vc", "fvs", "oct"]
ALWAYS = Parameters(least_semidefinite_gap=0, fruitless_proofs=1, forced_work_per_edge=10**9)


def alone(instance, parameters=ALWAYS, **options):
    return fs.solve(instance, technique="semidefinite", parameters=parameters, threads=1, **options)


@pytest.mark.parametrize("size", [3, 2**20, 2**50])
def test_a_form_never_falls_short_by_more_than_is_proved(size):
    rng = random.Random(size)
    pairs = list(itertools.combinations(range(5), 2))
    tails, heads = (array("i", ends) for ends in zip(*pairs, strict=True))
    outcomes = set()
    for _ in range(100):
        factors = array("q", [rng.randint(-size, size) for _ in pairs])
        diagonal = array("q", [rng.randint(0, 3 * size) for _ in range(5)])
        missing = shortfall(tails, heads, factors, diagonal, Stop())
        least = min(
            sum(f * t[u] * t[v] for f, (u, v) in zip(factors, pairs, strict=True))
            + sum(d * s * s for d, s in zip(diagonal, t, strict=True))
            for t in itertools.product([-1, 0, 1], repeat=5)
        )
        outcomes.add(missing is None)
        assert missing is None or -least <= missing <= 1 + size // 10**6
    assert outcomes == {True, False}


@pytest.mark.parametrize(("diagonal", "is_proved"), [(501, True), (499, False), (0, False), (2**60, False)])
def test_the_form_of_a_triangle_needs_half_its_factor_on_the_diagonal(diagonal, is_proved):
    form = array("i", [0, 0, 1]), array("i", [1, 2, 2]), array("q", [1000] * 3), array("q", [diagonal] * 3)
    assert (shortfall(*form, Stop()) is not None) == is_proved


@pytest.mark.parametrize("problem", GRAPH_PROBLEMS)
def test_every_row_on_products_holds_for_every_solution(problem):
    graph = nx.wheel_graph(5)
    graph.add_edges_from([(1, 3), (4, 5)])
    core = Core.of(fs.Instance.from_networkx(graph, problem, forbidden=[5]))
    products = Products(core, 6, Stop())
    cliques = Rows()
    for clique in nx.enumerate_all_cliques(graph):
        cliques.add([(v, 1) for v in clique], 0)
    rows = products.fixed_rows()
    rng = random.Random(0)
    for family in families(core.problem) * 4:
        products.look_at(*(array("d", [rng.uniform(-1, 1) for _ in range(k * k)]) for k in (7, 6)))
        found = products.violated_rows(family, cliques, -100)
        assert found.count > 10
        rows.extend(found)
    if problem == "fvs":
        stars = products.star_rows(cliques, -100)
        assert stars.count > 10
        rows.extend(stars)
    for sides in itertools.product([0, 1, -1] if problem == "oct" else [0, 1], repeat=6):
        taken = bytearray(side == 0 for side in sides)
        is_proper = problem != "oct" or all(sides[u] * sides[v] < 1 for u, v in graph.edges)
        if is_proper and not taken[5] and core.is_solution(taken):
            point = [*taken, *(p for a in sides for b in sides for p in (abs(a * b), a * b))]
            assert all(sum(f * point[j] for j, f in terms) >= least for terms, least in rows.each())


@pytest.mark.parametrize("problem", GRAPH_PROBLEMS)
@pytest.mark.parametrize("steps", [0, 10, 600])
def test_multipliers_of_any_quality_prove_no_more_than_the_optimum(problem, steps):
    for seed in range(6):
        rng = random.Random(seed)
        core = Core.of(fs.Instance.from_networkx(nx.gnp_random_graph(8, 0.6, seed), problem))
        scale = 10 ** (3 * seed)
        weights = array("q", [rng.randint(-3 * scale, 9 * scale) for _ in range(8)])
        formulation = core.part("separation").Formulation(core, context(), 0, True)
        rows = Products(core, formulation.columns, Stop()).fixed_rows().extend(formulation.fixed_rows())
        rows.extend(formulation.violated_rows(array("d", [0] * formulation.columns)))
        program = SemidefiniteProgram(core, formulation.columns, rows, context())
        for _ in range(6):
            program.advance(steps // 6, array("d", [w / (4 * scale) for w in weights]))
        proof = Prover(program, context()).least_weight(weights, 4.0 * scale)
        with pytest.raises(StopIteration) as end:
            [next(proof) for _ in range(100)]
        optimum = min(
            sum(itertools.compress(weights, taken))
            for taken in itertools.product([0, 1], repeat=8)
            if core.is_solution(bytearray(taken))
        )
        assert end.value.value <= optimum
        lightest = sum(min(weight, 0) for weight in weights)
        assert steps < 600 or 3 * (end.value.value - lightest) >= optimum - lightest - 1


@settings(max_examples=60)
@given(instances(9, GRAPH_PROBLEMS))
def test_the_bound_never_contradicts_exhaustive_search(instance):
    assert_does_not_contradict(alone(instance, presolve=False), fs.solve(instance, "brute"))


def test_the_bound_of_a_paley_graph_is_its_theta_number():
    """No independent set has more than √61 < 8 vertices, while cliques of at most 5 allow 12."""
    graph = nx.Graph(nx.paley_graph(61))
    assert alone(fs.Instance.from_networkx(graph, "vc")).lower_bound >= 54


def test_the_sides_raise_the_bound_of_odd_cycle_transversal_above_the_lp():
    """With no triangle, the rows of cycles are met by taking a fifth of every vertex."""
    graph = nx.hoffman_singleton_graph()
    assert alone(fs.Instance.from_networkx(graph, "oct")).lower_bound > 50 // 5 + 5
