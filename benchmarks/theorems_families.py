"""Seeded instances for benchmarks/theorems.py. Vertices are 0..n-1, and colors are dealt at random."""

import itertools
import random

import networkx as nx

import fairsuite as fs
from fairsuite.decomposition import TreeDecomposition
from fairsuite.fpt import approximate_fvs
from fairsuite.model.graph import Graph


def colored(n, edges, t, rng):
    tails, heads = zip(*edges, strict=True)
    return Graph.build(range(n), tails, heads, [[rng.choice("abc"[:t])] for _ in range(n)])


def planted(graph, problem, solution):
    """The instance whose exact budget is the counts of `solution`."""
    return fs.Instance(graph, problem, fs.Exact(dict(zip(graph.colors, graph.counts(solution), strict=True))))


def with_greedy_solution(graph, problem):
    """A yes-instance, so that the walk back for a witness is timed too."""
    if problem == "fvs":
        return planted(graph, problem, approximate_fvs(fs.Instance(graph, problem)))
    outside = set()
    for v in sorted(range(graph.n), key=lambda v: len(graph.neighbors[v])):
        if outside.isdisjoint(graph.neighbors[v]):
            outside.add(v)
    return planted(graph, problem, set(range(graph.n)) - outside)


def partial_k_tree(n, width, problem, shape, seed, keep=0.5):
    """A share `keep` of a k-tree's edges, and its decomposition. `shape` is "bushy" or "long"."""
    rng = random.Random(seed)
    bags = [tuple(range(width + 1))]
    tree = []
    edges = list(itertools.combinations(bags[0], 2))
    for v in range(width + 1, n):
        parent = rng.randrange(len(bags)) if shape == "bushy" else len(bags) - 1
        clique = rng.sample(bags[parent], width)
        edges += [(u, v) for u in clique]
        tree.append((parent, len(bags)))
        bags.append((*clique, v))
    graph = colored(n, [edge for edge in edges if rng.random() < keep], 2, rng)
    return with_greedy_solution(graph, problem), TreeDecomposition(bags, tree)


def grid(n, width, problem, seed):
    edges = nx.convert_node_labels_to_integers(nx.grid_2d_graph(n // width, width)).edges
    return with_greedy_solution(colored(n, edges, 2, random.Random(seed)), problem)


def proportional_grid(n, width, problem, seed):
    """With a diagonal in each square, since a plain grid has no odd cycle."""
    edges = [
        (v, v + step)
        for v in range(n)
        for step in (1, width, width + 1)
        if v + step < n and (step == width or (v + 1) % width)
    ]
    return fs.Instance(colored(n, edges, 2, random.Random(seed)), problem, fs.Proportional(0.9, 1.1))


def hubs(n, k, seed):
    """VC with a cover of k hubs. Every other vertex has two of them as neighbors."""
    rng = random.Random(seed)
    edges = [(hub, v) for v in range(k, n) for hub in rng.sample(range(k), 2)]
    return planted(colored(n, edges, 2, rng), "vc", range(k))


def tree_and_hubs(n, k, degree, seed):
    """FVS with a solution of k hubs, each with `degree` neighbors in a random tree."""
    rng = random.Random(seed)
    edges = [(rng.randrange(k, v), v) for v in range(k + 1, n)]
    edges += [(hub, v) for hub in range(k) for v in rng.sample(range(k, n), degree)]
    return planted(colored(n, edges, 2, rng), "fvs", range(k))


def too_many_hubs(n, k, seed):
    """FVS with a budget of k and about 2k hubs: the widest decomposition that Theorem 5 can meet."""
    return planted(tree_and_hubs(n, 2 * k, 5, seed).graph, "fvs", range(k))


def regular_no_instance(k, degree, seed):
    """VC with t = 3 on the first of ever larger random regular graphs that has no cover of k vertices.

    The budget is the counts of k vertices of a least cover: a near miss is what makes the search go deep.
    """
    rng = random.Random(seed)
    for n in itertools.count(k + 2 + k % 2, 2):
        for _ in range(3):
            graph = colored(n, nx.random_regular_graph(degree, n, rng).edges, 3, rng)
            cover = fs.solve(fs.Instance(graph, "vc"), "sat").solution
            if len(cover) > k:
                return planted(graph, "vc", cover[:k])
    raise AssertionError("unreachable")
