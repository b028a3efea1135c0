"""The suite `classic`: one attribute and a proportional rule, and large graphs with a small exact budget."""

import random

import networkx as nx
from definitions import make_instance

from suites.data import pairs, social
from suites.generators import partial_ktree, skewed_colors


def planted(problem, n, k, shifted, rng):
    """A large graph with a planted solution of size k; `shifted` moves one unit of budget."""
    colors = {v: [f"g{rng.randrange(3)}"] for v in range(n)}
    if problem == "vc":
        hubs = k // 2
        edges = [(v, hub) for v in range(3 * k, n) for hub in rng.sample(range(hubs), 2)]
        edges += [(v, u) for v in range(hubs, k) for u in rng.sample(range(v + 1, 3 * k), 4)]
    else:
        edges = [(v, rng.randrange(k, v)) for v in range(k + 1, n)]
        edges += [(v, u) for v in range(k) for u in rng.sample(range(k, n), 8)]
    budget = {f"g{i}": sum(colors[v] == [f"g{i}"] for v in range(k)) for i in range(3)}
    if shifted:
        budget[max(budget, key=budget.get)] -= 1
        budget[min(budget, key=budget.get)] += 1
    return colors, edges, {"kind": "exact", "budget": budget}


def instances(seed):
    rng = random.Random(seed)

    def finish(name, problem, colors, edges, fairness=None):
        if fairness is None:
            slack = rng.choice([5, 8, 12, 15, 20]) if seed else 10
            fairness = {"kind": "proportional", "alpha": f"{100 - slack}/100", "beta": f"{100 + slack}/100"}
        order = rng.sample(list(colors), len(colors))
        edges = sorted({tuple(sorted(map(str, edge))) for edge in edges if edge[0] != edge[1]})
        rng.shuffle(edges)
        if not name.startswith("social"):  # a generator's numbering gives its structure away
            new = {str(v): i for i, v in enumerate(order)}
            colors = {new[str(v)]: colors[v] for v in order}
            edges = [(new[u], new[v]) for u, v in edges]
            order = list(colors)
        return f"{name}-{problem}", make_instance(problem, {v: colors[v] for v in order}, edges, fairness)

    for name, (edges, colors) in social().items():
        for problem in ("vc", "fvs"):
            yield finish(f"social-{name}", problem, colors, edges)
    contest = [
        ("fvs", n, f"pace-fvs/{n}.graph") for n in ("005", "009", "015", "019", "027", "031", "049", "065")
    ]
    contest += [("vc", n, f"pace-vc/vc-exact_{n}.gr") for n in ("001", "005", "007", "013", "031", "033")]
    for problem, number, path in contest:
        graph = nx.Graph(pairs(path))
        yield finish(f"pace-{number}", problem, skewed_colors(graph, 3, rng), graph.edges)
    narrow = {
        "road377": (nx.Graph(pairs("pace-td/ex005.gr")), 3),
        "road1212": (nx.Graph(pairs("pace-td/ex109.gr")), 2),
        "grid5x60": (nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 60)), 2),
        "ktree300": (partial_ktree(300, 6, rng), 3),
        "ktree5000": (partial_ktree(5000, 5, rng), 2),
    }
    for name, (graph, count) in narrow.items():
        colors = skewed_colors(graph, count, rng)
        for problem in ("vc", "fvs"):
            yield finish(f"narrow-{name}", problem, colors, graph.edges)
    for problem, n, k in (("vc", 100_000, 80), ("fvs", 20_000, 20)):
        for shifted in (False, True):
            name = "budget-shifted" if shifted else "budget-planted"
            yield finish(name, problem, *planted(problem, n, k, shifted, rng))
