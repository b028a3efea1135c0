import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fairsuite as fs
from fairsuite.checking.witness import verify_vertices
from fairsuite.engine.fairness import Fairness
from fairsuite.engine.presolve.pipeline import peeled, reduced
from fairsuite.engine.switches import RULES
from tests.support import instances


def presolved(instance, rules):
    return reduced(peeled(instance, Fairness.of(instance), rules), rules, lambda: None)


def solves(core, chosen):
    rest = nx.MultiGraph(
        (u, v) for u, v in zip(core.tails, core.heads, strict=True) if not chosen[u] + chosen[v]
    )
    return not rest or (core.problem == "fvs" and nx.is_forest(rest))


def fair_counts(instance, core):
    """All fair counts per kind that the core reaches with padding. Each solution is lifted and checked."""
    fairness, lean = core.fairness, set()
    for bits in itertools.product([0, 1], repeat=core.n):
        if solves(core, bits):
            chosen = np.array(bits, np.uint8)
            lifted = np.flatnonzero(core.lift(chosen))
            counts = core.taken + core.per_kind(core.kinds[chosen != 0])
            assert verify_vertices(instance.with_rule(fs.Bounds()), set(lifted.tolist()))
            assert (core.per_kind(core.whole_kinds[lifted]) == counts).all()
            lean.add(tuple(counts))
    paddings = list(itertools.product(*(range(spare + 1) for spare in core.spare)))
    padded = {tuple(np.add(counts, padding).tolist()) for counts in lean for padding in paddings}
    return {counts for counts in padded if fairness.quota.allows(sum(counts), fairness.color_counts(counts))}


@given(instances(8), st.sets(st.sampled_from(RULES), max_size=3))
def test_presolve_keeps_every_fair_count_and_adds_none(instance, off):
    assert fair_counts(instance, presolved(instance, set(RULES) - off)) == fair_counts(
        instance, presolved(instance, ())
    )


@pytest.mark.parametrize(
    ("rule", "graph", "problem"),
    [
        ("domination", nx.complete_graph(4), "vc"),
        ("funnel", nx.cycle_graph(7), "vc"),
        ("unconfined", nx.cycle_graph(5), "vc"),
        ("bypass", nx.cycle_graph(5), "fvs"),
    ],
)
def test_an_exchange_is_made_within_a_kind_only(rule, graph, problem):
    alike = fs.Instance.from_networkx(graph, problem)
    all_different = fs.Instance.from_networkx(graph, problem, fs.Proportional(), color_by=str)
    assert presolved(alike, {"peel", rule}).n == 0
    assert presolved(alike, {"peel"}).n == presolved(all_different, {"peel", rule}).n == len(graph)


def test_a_vertex_with_too_many_neighbors_of_a_color_is_taken():
    rule = fs.Bounds(at_most={"leaf": 2})
    instance = fs.Instance.from_networkx(
        nx.star_graph(3), "vc", rule, color_by=lambda v: "leaf" if v else "hub"
    )
    assert presolved(instance, {"high_degree"}).forced.tolist() == [0]
