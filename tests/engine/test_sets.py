"""Worked cases for dominating set and hitting set: their core, reductions and rows."""

import itertools
import random
from array import array

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.presolve.reduction import presolve
from fairsuite.engine.techniques.sat_search import packings
from tests.engine.support import context, marked


def hitting(sets, rule=None, *, colors=None, costs=None, **pins):
    """Vertices are letters, and each set is a word. `colors` and `costs` go by the alphabet."""
    letters = sorted(set("".join(sets)))
    return fs.Instance.from_sets(
        [list(word) for word in sets],
        rule or fs.Bounds(),
        colors=dict(zip(letters, colors or "x" * len(letters), strict=True)),
        costs=costs and dict(zip(letters, costs, strict=True)),
        **pins,
    )


def reduced(instance, *rules):
    """What these reductions take, who can still be taken, and how many demands are left."""
    whole = Core.of(instance)
    reduction = presolve(whole, context(rules), marked(whole.n, instance.required))
    if reduction is None:
        return None
    core = reduction.core
    names = instance.graph.names
    taken = vectors.places_of(reduction.lift(bytearray(core.n)), 1)
    offered = [v for v, can in zip(reduction.origin, core.choosable, strict=True) if can]
    demands = core.part("separation").Formulation(core, context(), 0, False).fixed_rows().count
    return "".join(names[v] for v in taken), "".join(names[v] for v in offered), demands


def test_sets_are_barred_vertices_beside_their_members():
    core = Core.of(hitting(["abc", "cd"]))
    assert (core.problem, list(core.choosable)) == ("ds", [1, 1, 1, 1, 0, 0])
    assert [list(core.near[a:b]) for a, b in itertools.pairwise(core.start)] == [
        [4],
        [4],
        [4, 5],
        [5],
        [0, 1, 2],
        [2, 3],
    ]
    assert core.is_solution(marked(6, {2}))
    assert not core.is_solution(marked(6, {0, 1}))


def test_pairs_alone_are_a_vertex_cover_with_each_edge_once():
    core = Core.of(hitting(["ab", "ba", "bc"]))
    assert (core.problem, core.n, core.m) == ("vc", 3, 2)


def test_the_only_member_who_may_be_chosen_is_taken():
    assert reduced(hitting(["abc", "cde"], forbidden=["a", "b"]), "peel") == ("c", "", 0)
    assert reduced(hitting(["abc", "cde"], forbidden=["a"]), "peel") == ("", "bcde", 2)
    assert reduced(hitting(["abc", "cde"], forbidden=["a", "b", "c"]), "peel") is None


def test_a_required_vertex_leaves_the_others_of_its_sets_to_padding():
    assert reduced(hitting(["abc", "cde"], required=["a"]), "peel") == ("a", "cde", 1)


def test_a_set_that_holds_another_is_dropped_under_any_rule():
    instance = hitting(["abc", "abcd", "def"], fs.Proportional(), colors="uvwxyz")
    assert reduced(instance, "domination") == ("", "abcdef", 2)
    assert reduced(instance, "peel") == ("", "abcdef", 3)


@pytest.mark.parametrize(
    ("rule", "colors", "costs", "outcome"),
    [
        (None, None, None, ("c", "", 0)),
        (None, None, [2, 2, 2, 2, 2], ("c", "", 0)),
        (None, None, [1, 2, 3, 2, 1], ("", "ace", 2)),
        (fs.Proportional(0.5, 1.5), "xyzxy", None, ("", "abcde", 2)),
        (fs.Bounds(at_most={"x": 1}), "xxyxx", None, ("c", "", 0)),
        (fs.Bounds(at_least={"x": 1}), "xxyxx", [1, 2, 1, 2, 1], ("", "ace", 2)),
    ],
)
def test_a_vertex_gives_way_to_one_in_all_its_sets_if_cost_and_rule_allow(rule, colors, costs, outcome):
    instance = hitting(["abc", "cde"], rule, colors=colors, costs=costs)
    assert reduced(instance, "peel", "domination") == outcome


@pytest.mark.parametrize(("costs", "taken"), [(None, "ab"), ([3, 3, 1, 2, 2, 2], "")])
def test_of_a_triangle_of_pairs_those_are_taken_that_have_other_sets(costs, taken):
    """No vertex is in all sets of another, but without a, both b and c are taken, and c can become a."""
    instance = hitting(["ab", "bc", "ac", "ade", "bef", "adf", "bdf", "def"], costs=costs)
    assert reduced(instance, "domination")[0] == taken


def test_the_neighbor_of_a_leaf_dominates_in_its_place_unless_it_is_dearer():
    def path(middle):
        return fs.Instance.from_edges(["ab", "bc"], "ds", costs={"a": 2, "b": middle, "c": 2})

    assert reduced(path(2), "peel", "domination") == ("b", "", 0)
    assert reduced(path(3), "peel", "domination") == ("", "abc", 2)


def rows_at(core, values):
    formulation = core.part("separation").Formulation(core, context(), 0, False)
    rows = formulation.violated_rows(array("d", values + [0] * (core.n - len(values))))
    return [(sorted(terms), least) for terms, least in rows.each()]


def test_pairs_among_larger_sets_give_clique_rows():
    core = Core.of(hitting(["ab", "bc", "ac", "cde"]))
    assert ([(0, 1), (1, 1), (2, 1)], 2) in rows_at(core, [0.5, 0.5, 0.5, 1, 0])
    assert not rows_at(core, [1, 0.5, 0.5, 1, 0])


def test_counting_says_that_a_vertex_of_a_cycle_dominates_three():
    instance = fs.Instance.from_networkx(nx.cycle_graph(13), "ds")
    assert fs.solve(instance, technique="degree_bound", presolve=False).lower_bound == 5


def test_a_packing_has_disjoint_cliques_and_sets():
    sets = [[0, 1], [1, 2], [0, 2], [2, 3], [3, 4], [4, 5, 6], [5, 6, 7]]
    *_, packing = itertools.islice(packings(sets, random.Random(0)), 6)
    assert sorted(map(sorted, packing.cliques)) == [[0, 1, 2], [3, 4]]
    assert (packing.sets, packing.bound) == ([[5, 6, 7]], 4)


def formula(clauses, rule=None):
    """A pair for each variable, and a set for each clause. The positive literals are one group."""
    variables = {abs(literal) for clause in clauses for literal in clause}
    colors = {sign * v: "yes" if sign > 0 else "no" for v in variables for sign in (1, -1)}
    return fs.Instance.from_sets(
        [*clauses, *([v, -v] for v in variables)], rule or fs.Bounds(), colors=colors
    )


ALL_CLAUSES = [[a, 2 * b, 3 * c] for a, b, c in itertools.product([1, -1], repeat=3)]


@pytest.mark.parametrize(
    ("instance", "size", "bound"),
    [
        (formula(ALL_CLAUSES[:-1]), 3, 3),
        (formula(ALL_CLAUSES), 6, 4),
        (formula(ALL_CLAUSES[:-1], fs.Bounds(at_most={"yes": 2})), None, 4),
        (formula(ALL_CLAUSES[:-2], fs.Bounds(at_least={"no": 1})), 3, 3),
    ],
)
def test_the_sat_search_meets_the_packing_or_refutes_it(instance, size, bound):
    result = fs.solve(instance, technique="sat_search", presolve=False, local_search=False)
    assert (result.size, result.lower_bound) == (size, bound)


def dense_instance(seed):
    rng = random.Random(seed)
    sets = [rng.sample(range(30), 10) for _ in range(100)]
    colors = {v: [v % 3, *["odd" if v % 2 else "even"] * (seed % 2)] for v in range(30)}
    costs = {v: rng.randint(10, 14) for v in range(30)} if seed % 4 > 1 else None
    rule = fs.Proportional(1, 1, rounded=True) if seed % 3 else fs.Bounds()
    return fs.Instance.from_sets(sets, rule, colors=colors, costs=costs, required=[0], forbidden=[1, 2])


@pytest.mark.parametrize("seed", range(6))
def test_on_dense_sets_the_bit_search_proves_and_weighting_finds_the_optimum(seed):
    instance = dense_instance(seed)
    truth = fs.solve(instance, technique="lp_search")
    alone = {"presolve": False, "local_search": False}
    result = fs.solve(instance, technique="bit_search", **alone)
    assert (result.status, result.lower_bound) == ("optimal", truth.lower_bound)
    parameters = context(forced_work_per_edge=150_000).parameters
    result = fs.solve(instance, technique="weighting", parameters=parameters, **alone)
    assert (result.cost or result.size) == truth.lower_bound
