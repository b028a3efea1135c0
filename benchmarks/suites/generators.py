"""Made-up groups, graphs and solutions that several suites use."""

import networkx as nx


def within(percent, **more):
    """The proportional rule with this tolerance."""
    return {"kind": "proportional", "alpha": f"{100 - percent}/100", "beta": f"{100 + percent}/100", **more}


def skewed_colors(graph, count, rng):
    """Groups that correlate with degree, so that the plain optimum is biased."""
    return colors_by_weight(dict(graph.degree), count, rng)


def colors_by_weight(weights, count, rng):
    """Groups that correlate with the vertices' weights. The lightest is the largest."""
    order = sorted(weights, key=lambda v: weights[v] * rng.uniform(0.4, 1.6))
    return {v: [f"g{int((i / len(order)) ** 1.5 * count)}"] for i, v in enumerate(order)}


def partial_ktree(n, width, rng):
    graph = nx.complete_graph(width + 1)
    bags = [list(range(width + 1))]
    for v in range(width + 1, n):
        bag = rng.sample(rng.choice(bags[-4:]), width)
        graph.add_edges_from((v, u) for u in bag)
        bags.append([*bag, v])
    graph.remove_edges_from([edge for edge in list(graph.edges) if rng.random() < 0.5])
    return graph


def greedy(problem, graph, rng):
    """Some minimal solution, a few percent above the optimum."""
    kept = set()
    trees = nx.utils.UnionFind()
    for v in sorted(graph, key=lambda v: graph.degree(v) * rng.uniform(0.9, 1.1)):
        near = [trees[u] for u in graph[v] if u in kept]
        if len(set(near)) == len(near) if problem == "fvs" else not near:
            kept.add(v)
            trees.union(v, *near)
    return [v for v in graph if v not in kept]
