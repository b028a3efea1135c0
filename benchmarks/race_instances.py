"""Generated instances for the race, so that it runs without any data."""

import random

import networkx as nx

import fairsuite as fs

GRAPHS = {
    "social-clustered": lambda seed: nx.powerlaw_cluster_graph(400, 3, 0.7, seed),
    "social-caves": lambda seed: nx.relaxed_caveman_graph(15, 9, 0.15, seed),
    "social-hubs": lambda seed: nx.barabasi_albert_graph(3000, 2, seed),
    "random-cubic": lambda seed: nx.random_regular_graph(3, 120, seed),
    "random-dense": lambda seed: nx.gnm_random_graph(70, 400, seed),
    "narrow-grid": lambda seed: nx.grid_2d_graph(6, 80),
    "narrow-ring": lambda seed: nx.watts_strogatz_graph(2000, 6, 0, seed),
    "narrow-geometric": lambda seed: nx.random_geometric_graph(1000, 0.035, seed=seed),
}


def write_instances(folder, seed):
    """Both problems on each graph, within 10% of proportional, with three groups that lean on the degree."""
    rng = random.Random(seed)
    for name, make in GRAPHS.items():
        graph = make(seed)
        ranked = sorted(graph, key=lambda v: graph.degree(v) * rng.lognormvariate(0, 0.5))
        groups = {v: f"g{3 * rank // len(ranked)}" for rank, v in enumerate(ranked)}
        shuffled = {v: groups[v] for v in rng.sample(ranked, len(ranked))}
        for problem in fs.Problem:
            instance = fs.Instance.from_edges(
                graph.edges, problem, fs.Proportional(0.9, 1.1), colors=shuffled
            )
            fs.write_instance(instance, folder / f"{name}-{problem}.json")
