"""Fair Odd Cycle Transversal by the paper's Theorem 8, as a pattern for a problem of your own.

All that we write is a solver for exact budgets. `solve_by_exact_budgets` makes every rule work with it.
"""

from itertools import combinations

import networkx as nx

import fairsuite as fs
from fairsuite.fpt import solve_by_exact_budgets


def odd_cycle(graph):
    """The vertices of a closed walk of odd length, or None if the graph is bipartite."""
    for component in nx.connected_components(graph):
        paths = nx.single_source_shortest_path(graph, next(v for v in graph if v in component))
        for u, v in graph.edges(paths):
            if len(paths[u]) == len(paths[v]):
                return list(dict.fromkeys(paths[u] + paths[v]))
    return None


def exact_transversal(graph, coloring, budget):
    """Vertices with exactly the budget's counts whose removal leaves a bipartite graph, or None."""
    if min(budget.values(), default=0) < 0:
        return None
    cycle = odd_cycle(graph)
    if cycle is None:
        return padding(graph, coloring, budget)
    for v in cycle:
        rest = graph.subgraph(u for u in graph if u != v).copy()
        found = exact_transversal(rest, coloring, {c: k - (c in coloring[v]) for c, k in budget.items()})
        if found is not None:
            return [v, *found]
    return None


def padding(vertices, coloring, budget):
    """Any vertices that spend what is left of the budget."""
    useful = [v for v in vertices if all(budget[c] for c in coloring[v])]
    for size in range(sum(budget.values()) + 1):
        for chosen in combinations(useful, size):
            if all(sum(c in coloring[v] for v in chosen) == k for c, k in budget.items()):
                return list(chosen)
    return None


def fair_transversal(graph, colors, rule):
    return solve_by_exact_budgets(
        colors, rule, lambda coloring, budget: exact_transversal(graph, coloring, budget)
    )


if __name__ == "__main__":
    petersen = nx.petersen_graph()
    rings = {v: "outer" if v < 5 else "inner" for v in petersen}
    for rule in (
        fs.Bounds(),
        fs.Proportional(),
        fs.Relaxed({"outer": 2, "inner": 1}, "1/2", 2),
        fs.Bounds(at_most={"inner": 0}),
    ):
        result = fair_transversal(petersen, rings, rule)
        print(f"{rule.kind:12}  {result.summary():40}  {result.counts or ''}")
