"""Directed feedback vertex set: remove the fewest people, fairly, so that no directed cycle is left."""

import networkx as nx

import fairsuite as fs


def directed_cycles(graph):
    def find(chosen):
        left = nx.DiGraph(graph.subgraph(set(graph) - chosen))
        if mutual := [(u, v) for u, v in left.edges if left.has_edge(v, u)]:
            return mutual  # the shortest cycles say most, and are quickest to find
        # Each arc within a strongly connected part closes a cycle.
        parts = map(left.subgraph, nx.strongly_connected_components(left))
        return [nx.shortest_path(left, v, u) for part in parts for u, v in part.edges]

    return find


if __name__ == "__main__":
    graph = nx.gnm_random_graph(40, 120, seed=1, directed=True)
    teams = {v: "day" if v % 3 else "night" for v in graph}
    people = fs.Instance.from_sets([], fs.Proportional(rounded=True), colors=teams)
    print(fs.solve_implicit(people, directed_cycles(graph), time_limit=60).summary())
