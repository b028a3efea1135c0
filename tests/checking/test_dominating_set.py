import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

import fairsuite as fs
from tests.support import instances


@given(instances(problem="ds"), st.randoms(use_true_random=True))
def test_the_verdict_is_networkx_s_and_names_an_undominated_vertex(instance, rng):
    chosen = [name for name in instance.graph.names if rng.random() < 0.4]
    graph = nx.empty_graph(instance.graph.n)
    graph.add_edges_from(instance.graph.edges())
    verdict = fs.verify(instance.with_rule(fs.Bounds()), chosen)
    assert bool(verdict) == nx.is_dominating_set(graph, chosen)
    for violation in verdict.violations:
        (v,) = violation.subject
        assert {v, *graph[v]}.isdisjoint(chosen)
        assert violation.message == f"the vertex {v} is not dominated"
