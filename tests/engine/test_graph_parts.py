"""Worked cases for the reductions, separators and moves of vertex cover, FVS and odd cycle transversal."""

import itertools
from array import array

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.local.annealing import Annealer
from fairsuite.engine.lp.cliques import Cliques
from fairsuite.engine.lp.cycles import Cycles
from fairsuite.engine.lp.ranks import Ranks
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.lp.zero_half import ZeroHalf
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.presolve.reduction import presolve
from fairsuite.engine.problems.oct.doubling import Doubling
from tests.engine.support import context, medium_instance


def core_of(edges, problem, costs=None, forbidden=(), rule=None, colors=None):
    """The vertices are the digits that the edges name, and each is its own position."""
    graph = nx.empty_graph(max(int(v) for edge in edges.split() for v in edge) + 1)
    graph.add_edges_from(tuple(map(int, edge)) for edge in edges.split())
    instance = fs.Instance.from_networkx(
        graph,
        problem,
        rule or fs.Bounds(),
        color_by=colors and dict(enumerate(colors)),
        cost_by=costs and dict(enumerate(costs)),
        forbidden=forbidden,
    )
    return Core.of(instance)


def reduced(core, *rules):
    return presolve(core, context({"peel", *rules}), bytearray(core.n))


def taken(reduction):
    """What a reduction that leaves nothing has taken."""
    assert reduction.core.n == 0
    return [v for v, is_taken in enumerate(reduction.lift(bytearray())) if is_taken]


def said(rows):
    return {(tuple(sorted(terms)), least) for terms, least in rows.each()}


def at_least(least, *vertices):
    return tuple((v, 1) for v in vertices), least


def values(*numbers):
    return array("d", numbers)


K4 = "01 02 03 12 13 23"
C5 = "01 12 23 34 04"


def test_domination_takes_the_hub_of_a_star_only_if_a_leaf_is_no_cheaper():
    assert taken(reduced(core_of("01 02", "vc", [3, 3, 1]), "domination")) == [0]
    assert reduced(core_of("01 02", "vc", [3, 2, 2]), "domination").core.n == 3


def test_a_forbidden_vertex_puts_its_neighbors_into_a_cover():
    assert taken(reduced(core_of("01 02 23", "vc", [1, 9, 9, 1], forbidden=[0]))) == [1, 2]
    assert reduced(core_of("01", "vc", forbidden=[0, 1])) is None


@pytest.mark.parametrize(
    ("edges", "costs", "cover"),
    [("01 02", [5, 2, 2], [1, 2]), ("01 02", [3, 2, 2], [0]), ("01 02 12", [4, 2, 3], [1, 2])],
)
def test_weight_transfer_leaves_out_the_heavy(edges, costs, cover):
    reduction = reduced(core_of(edges, "vc", costs), "weight_transfer")
    assert taken(reduction) == cover
    assert reduction.core.offset == sum(costs[v] for v in cover)


def test_a_funnel_folds_a_cycle_only_where_a_neighbor_is_as_cheap():
    reduction = reduced(core_of(C5, "vc"), "funnel")
    assert (len(taken(reduction)), reduction.core.offset) == (3, 3)
    assert reduced(core_of("01 02 03 14 24 34", "vc", [9, 1, 1, 1, 9]), "funnel").core.n == 5


def test_an_unconfined_vertex_is_taken_where_no_neighbor_dominates():
    core = core_of(C5, "vc")
    assert reduced(core, "domination").core.n == 5
    assert reduced(core, "unconfined").core.offset == 3


def test_high_degree_counts_each_color_against_its_own_cap():
    star = {"edges": "01 02 03", "problem": "vc", "costs": [9, 1, 1, 1], "colors": "haab"}
    assert taken(reduced(core_of(**star, rule=fs.Bounds(at_most={"a": 1})), "high_degree")) == [0]
    assert (
        reduced(core_of(**star, rule=fs.Bounds(at_most={"a": 2, "h": 1}, max_size=3)), "high_degree").core.n
        == 4
    )


@pytest.mark.parametrize(("problem", "rules"), [("fvs", ["bypass"]), ("oct", ["bypass", "domination"])])
@pytest.mark.parametrize(("forbidden", "cheapest"), [([], 2), ([2], 3), ([0, 1, 2, 3], 4)])
def test_a_cycle_shrinks_to_its_cheapest_free_vertex(problem, rules, forbidden, cheapest):
    assert taken(reduced(core_of(C5, problem, [5, 4, 1, 2, 6], forbidden), *rules)) == [cheapest]


def test_an_even_cycle_needs_no_vertex_to_be_bipartite():
    assert taken(reduced(core_of("01 12 23 03", "oct", [4, 3, 2, 1]), "bypass", "domination")) == []


def test_a_double_edge_to_a_forbidden_vertex_takes_its_other_end():
    """Bypassing 4 doubles the edge 01 of a clique."""
    core = core_of(K4 + " 04 14", "fvs", [1, 9, 1, 1, 9], forbidden=[0])
    assert reduced(core, "bypass").core.offset == 0
    assert 1 in taken(reduced(core, "bypass", "domination"))


@pytest.mark.parametrize(("spared", "value", "rows"), [(1, 0.7, 1), (1, 0.75, 0), (2, 0.45, 1), (2, 0.5, 0)])
def test_a_clique_gives_its_row_just_while_that_is_violated(spared, value, rows):
    found = Cliques(core_of(K4, "vc"), 0, context()).rows(values(*[value] * 4), spared)
    assert list(said(found)) == [at_least(4 - spared, 0, 1, 2, 3)] * rows


def test_a_clique_with_arcs_allows_one_more_vertex_for_each_kept_edge():
    cliques = Cliques(core_of("01 02 12", "fvs"), 0, context())
    assert said(cliques.rows(values(0.5, 0.5, 0.5, *[0] * 6), 1, with_arcs=True)) == {at_least(2, *range(9))}
    assert not cliques.rows(values(0.5, 0.5, 0.5, *[0.1] * 6), 1, with_arcs=True).count


def test_an_even_cycle_gives_a_row_for_forests_only():
    core = core_of(C5 + " 05 56 67 07", "fvs")
    point = values(0, 0.2, 0.2, 0.2, 0.2, 0.3, 0.3, 0.3)
    odd = at_least(1, 0, 1, 2, 3, 4)
    assert said(Cycles(core, 0, context(), only_odd=True).rows(point, 100)) == {odd}
    assert said(Cycles(core, 0, context(), only_odd=False).rows(point, 100)) == {odd, at_least(1, 0, 5, 6, 7)}


@pytest.mark.parametrize(("value", "rows"), [(0.5, 1), (0.6, 0)])
def test_a_cover_takes_more_than_half_of_an_odd_cycle(value, rows):
    cycles = Cycles(core_of(C5, "vc"), 0, context(), only_odd=True, needs_half=True)
    assert list(said(cycles.rows(values(*[value] * 5), 100))) == [at_least(3, 0, 1, 2, 3, 4)] * rows


@pytest.mark.parametrize(("problem", "rank"), [("vc", 2), ("fvs", 3), ("oct", 4)])
def test_the_rank_of_an_octahedron_depends_on_what_may_be_kept(problem, rank):
    core = Core.of(fs.Instance.from_networkx(nx.octahedral_graph(), problem))
    point = values(*[0.1] * 6)
    assert said(Ranks(core, 0, context()).rows(point, rank, rank, 10**6)) == {at_least(6 - rank, *range(6))}
    assert all(
        len(terms) < 6 for terms, _ in Ranks(core, 0, context()).rows(point, rank - 1, rank - 1, 10**6).each()
    )


def test_half_of_the_edges_of_an_odd_cycle_round_up():
    rows = Rows()
    for v in range(5):
        rows.add([(v, 1), ((v + 1) % 5, 1)], 1)
    finder = ZeroHalf(rows, 0, values(*[0.5] * 5), 0, context())
    assert said(finder.cuts(5, 5)) == {at_least(3, 0, 1, 2, 3, 4)}
    assert sorted(finder.sources(0)) == [0, 1, 2, 3, 4]


@pytest.mark.parametrize(("problem", "best"), [("vc", [0, 2, 3]), ("fvs", [2, 3]), ("oct", [2, 3])])
def test_annealing_trades_dear_vertices_for_cheap_ones_but_takes_none_that_is_forbidden(problem, best):
    core = core_of(K4, problem, [9, 1, 2, 3], forbidden=[1])
    annealer = Annealer(core, core.part("moves").Moves(core, core.choosable, 0), 14, context())
    annealer.run(200_000, 0.5, 0.0, 14, 0, 0)
    assert annealer.has_found
    assert [v for v, is_taken in enumerate(annealer.found()[0]) if is_taken] == best


def test_annealing_finds_a_fair_solution_among_thousands_of_groups():
    """Each edge is a household, of which at most one member may be taken."""
    graph = nx.Graph((2 * house, 2 * house + 1) for house in range(2000))
    rule = fs.Bounds(at_most=dict.fromkeys(map(str, range(2000)), 1))
    core = Core.of(fs.Instance.from_networkx(graph, "vc", rule, color_by=lambda v: str(v // 2)))
    annealer = Annealer(core, core.part("moves").Moves(core, core.choosable, 0), 4000, context())
    annealer.run(3_000_000, 20.0, 1e-5, 4000, 0, 4000)
    assert annealer.has_found
    assert sum(annealer.found()[0]) == 2000


def test_a_cover_of_two_copies_has_the_value_and_the_counts_of_its_transversal():
    core = core_of(
        "01 02 12 23", "oct", [5, 2, 3, 4], forbidden=[1], rule=fs.Proportional(0.5, 2), colors="aabb"
    )
    doubling = Doubling(core, core.n, barred_factor=4)
    lifted = set()
    for cover in map(bytearray, itertools.product([0, 1], repeat=8)):
        if doubling.core.is_solution(cover) and (chosen := doubling.lift(cover)) is not None:
            lifted.add(bytes(chosen))
            value = doubling.core.offset + vectors.weight_of(doubling.core.weights, cover)
            assert (value, doubling.core.counts(cover)) == (
                vectors.weight_of(core.weights, chosen),
                core.counts(chosen),
            )
    everything = map(bytearray, itertools.product([0, 1], [0], [0, 1], [0, 1]))
    assert lifted == {bytes(chosen) for chosen in everything if core.is_solution(chosen)}


@pytest.mark.parametrize("seed", range(4))
def test_edge_weighting_finds_the_cheapest_fair_transversal(seed):
    instance = medium_instance(seed, "oct")
    short = Parameters(forced_work_per_edge=300_000)
    found = fs.solve(instance, technique="weighting", parameters=short, local_search=False, threads=1)
    best = fs.solve(instance, weighting=False, threads=1)
    assert (found.cost, found.size)[seed // 2] == best.lower_bound
