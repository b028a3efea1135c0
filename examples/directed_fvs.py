"""Directed feedback vertex set: remove the fewest people, fairly, so that no directed cycle is left."""

import networkx as nx

import fairsuite as fs


def directed_cycles(graph):
    def find(chosen):
        left = nx.DiGraph(graph.subgraph(set(graph) - chosen))
        for part in nx.strongly_connected_components(left):
            for v in part:  # a shortest cycle through each vertex that is on one
                paths = nx.shortest_path(left, v) if len(part) > 1 else {v: [v]}
                if cycles := [paths[u] for u in left.predecessors(v) if u in part]:
                    yield min(cycles, key=len)

    return find


if __name__ == "__main__":
    graph = nx.gnm_random_graph(40, 120, seed=1, directed=True)
    teams = {v: "day" if v % 3 else "night" for v in graph}
    people = fs.Instance.from_sets([], fs.Proportional(rounded=True), colors=teams)
    print(fs.solve_implicit(people, directed_cycles(graph), time_limit=60).summary())
