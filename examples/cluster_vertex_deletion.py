"""Cluster vertex deletion: remove the fewest people, fairly, so that the rest fall into separate cliques."""

from itertools import combinations

import networkx as nx

import fairsuite as fs


def open_triples(graph):
    def find(chosen):
        for v in set(graph) - chosen:  # in a clique, any two neighbors of a vertex are tied
            for a, b in combinations(set(graph[v]) - chosen - {v}, 2):
                if not graph.has_edge(a, b):
                    yield {a, v, b}

    return find


if __name__ == "__main__":
    graph = nx.karate_club_graph()
    people = fs.Instance.from_sets([], fs.Proportional(rounded=True), colors=dict(graph.nodes("club")))
    print(fs.solve_implicit(people, open_triples(graph), time_limit=60).summary())
