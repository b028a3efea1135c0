"""The suite `midsize`: made-up graphs of 50 to 130 vertices, of many shapes, colorings and rules."""

import networkx as nx
from definitions import make_instance

from suites.generators import greedy, partial_ktree, skewed_colors

TOLERANCES = [("1", "1"), ("0.9", "1.1"), ("0.8", "1.25"), ("0.5", "inf"), ("0", "1.05"), ("0.97", "1.03")]


def twins(n, rng):
    graph = nx.gnm_random_graph(n // 2, n * 3 // 5, rng)
    for v in range(n // 2, n):
        u = rng.randrange(v)
        near = [*graph[u], *[u] * rng.randint(0, 1)]
        graph.add_node(v)
        graph.add_edges_from((v, w) for w in near)
    return graph


SHAPES = {
    "random": lambda n, rng: nx.gnm_random_graph(n, int(n * rng.uniform(0.7, 1.9)), rng),
    "power-law": lambda n, rng: nx.powerlaw_cluster_graph(n, rng.randint(1, 3), rng.random(), rng),
    "geometric": lambda n, rng: nx.random_geometric_graph(n, rng.uniform(0.9, 1.5) / n**0.5, seed=rng),
    "grid": lambda n, rng: nx.grid_2d_graph(width := rng.randint(2, 5), n // width),
    "k-tree": lambda n, rng: partial_ktree(n, rng.randint(2, 6), rng),
    "parts": lambda n, rng: nx.disjoint_union_all(
        [nx.gnp_random_graph(rng.randint(1, 9), rng.uniform(0.3, 0.9), rng) for _ in range(n // 5)]
    ),
    "twins": twins,
    "ring": lambda n, rng: nx.watts_strogatz_graph(n, 4, 0.1, rng),
    "caves": lambda n, rng: nx.relaxed_caveman_graph(n // 5, 5, 0.15, rng),
}


def random_colors(graph, rng):
    style = rng.choice(["skewed", "uniform", "crossed", "overlapping", "tiny"])
    count = rng.choice([2, 2, 3, 4, 6, 9])
    colors = skewed_colors(graph, count, rng)
    for v in graph:
        if style == "uniform":
            colors[v] = [f"g{rng.randrange(count)}"]
        elif style == "crossed":
            colors[v].append(f"h{rng.randrange(3)}")
        elif style == "overlapping":
            colors[v] = sorted({*colors[v], *(f"g{c}" for c in range(count) if rng.random() < 0.2)})
        elif style == "tiny" and rng.random() < 0.05:
            colors[v] = [f"t{rng.randrange(2)}"]
    return f"{count} {style}", colors


def random_instance(rng):
    shape = rng.choice(list(SHAPES))
    problem = rng.choice(["vc", "fvs"])
    graph = nx.convert_node_labels_to_integers(SHAPES[shape](rng.randint(50, 130), rng))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    style, colors = random_colors(graph, rng)
    solution = greedy(problem, graph, rng)
    budget = {
        c: max(0, sum(c in colors[v] for v in solution) + rng.choice([0, 0, 0, -1, -1, 1, -2]))
        for c in sorted(set().union(*colors.values()))
    }
    alpha, beta = rng.choice(TOLERANCES)
    caps = {c: int(k * rng.uniform(0.6, 1.1)) for c, k in budget.items() if rng.random() < 0.4}
    floors = {c: k + rng.randint(0, 5) for c, k in budget.items() if c not in caps and rng.random() < 0.3}
    rule = rng.choice(
        [
            {"kind": "exact", "budget": budget},
            {"kind": "relaxed", "budget": budget, "alpha": alpha, "beta": beta},
            {"kind": "bounds", "at_most": caps, "at_least": floors},
            *[{"kind": "proportional", "alpha": alpha, "beta": beta}] * 2,
        ]
    )
    return f"{problem}, {shape}, {style}, {rule['kind']}", make_instance(problem, colors, graph.edges, rule)
