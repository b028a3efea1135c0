import itertools
import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairsuite as fs
from fairsuite.checking.witness import verify_vertices
from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.parameters import REDUCTIONS
from fairsuite.engine.presolve.reduction import presolve
from tests.engine.support import context, instances
from tests.support import assert_agrees_with_brute


def presolved(instance, rules):
    forced = {*instance.required, *(instance.graph.loops if instance.problem.loop_forces else ())}
    return presolve(
        Core.of(instance), context(rules), bytearray(v in forced for v in range(instance.graph.n))
    )


@settings(max_examples=300)
@given(instances(8), st.sets(st.sampled_from(REDUCTIONS), max_size=3))
def test_every_solution_of_the_core_lifts_to_one_that_is_no_dearer(instance, off):
    if (reduction := presolved(instance, set(REDUCTIONS) - off)) is None:
        assert fs.solve(instance, "brute").status == "infeasible"
        return
    core, whole = reduction.core, Core.of(instance)
    for bits in itertools.product(*([0, 1][: 1 + choosable] for choosable in core.choosable)):
        if core.is_solution(chosen := bytearray(bits)):
            lifted = reduction.lift(chosen)
            assert verify_vertices(instance.with_rule(fs.Bounds()), set(vectors.places_of(lifted, 1)))
            assert vectors.weight_of(whole.weights, lifted) <= core.offset + vectors.weight_of(
                core.weights, chosen
            )
            assert core.is_plain or whole.counts(lifted) == core.counts(chosen)


@settings(max_examples=400)
@given(instances(11), st.sets(st.sampled_from(REDUCTIONS), max_size=4), st.booleans())
def test_no_choice_of_rules_changes_the_answer(instance, off, is_plain):
    instance = instance.with_rule(fs.Bounds()) if is_plain else instance
    assert_agrees_with_brute(instance, fs.solve(instance, **dict.fromkeys(off, False)))


@pytest.mark.parametrize("seed", range(30))
def test_the_weighted_rules_keep_the_optimum_of_sparse_graphs(seed):
    rng = random.Random(seed)
    graph = nx.gnm_random_graph(60, rng.randint(70, 130), seed)
    instance = fs.Instance.from_networkx(
        graph, "vc", cost_by={v: rng.randint(1, 2 + seed % 7) for v in graph}
    )
    assert fs.solve(instance).cost == fs.solve(instance, technique="tables", presolve=False).cost


@pytest.mark.parametrize(
    ("rule", "graph", "problem"),
    [
        ("domination", nx.complete_graph(4), "vc"),
        ("funnel", nx.cycle_graph(7), "vc"),
        ("unconfined", nx.cycle_graph(5), "vc"),
        ("weight_transfer", nx.complete_graph(4), "vc"),
        ("bypass", nx.cycle_graph(5), "fvs"),
    ],
)
def test_an_exchange_is_made_within_a_kind_only(rule, graph, problem):
    alike = fs.Instance.from_networkx(graph, problem)
    all_different = fs.Instance.from_networkx(graph, problem, fs.Proportional(), color_by=str)
    assert presolved(alike, {"peel", rule}).core.n == 0
    assert presolved(alike, {"peel"}).core.n == presolved(all_different, {"peel", rule}).core.n == len(graph)


def test_an_odd_cycle_shrinks_to_one_vertex():
    instance = fs.Instance.from_networkx(nx.cycle_graph(9), "oct")
    core = presolved(instance, {"peel", "domination", "bypass"}).core
    assert (core.n, core.offset) == (0, 1)
    assert presolved(instance, {"peel", "domination"}).core.n == 9


def test_a_vertex_without_a_cap_replaces_one_with_a_cap():
    instance = fs.Instance.from_edges(
        ["ab", "cd"], "vc", fs.Bounds(at_most={"x": 1}), colors=dict(zip("abcd", "xyxy", strict=True))
    )
    assert presolved(instance, {"peel", "domination"}).lift(bytearray()) == bytearray([0, 1, 0, 1])


def test_a_vertex_with_too_many_neighbors_of_a_color_is_taken():
    rule = fs.Bounds(at_most={"leaf": 2})
    instance = fs.Instance.from_networkx(
        nx.star_graph(3), "vc", rule, color_by=lambda v: "leaf" if v else "hub"
    )
    assert presolved(instance, {"high_degree"}).origin.tolist() == [1, 2, 3]
