"""The paper's faulty steps as they are printed, so that the tests can show them to be wrong."""

import itertools
import math

import fairsuite as fs


def count_vectors(graph, vertices, edges):
    """Those of every vertex cover."""
    return {
        graph.counts(chosen)
        for size in range(len(vertices) + 1)
        for chosen in itertools.combinations(vertices, size)
        if all(u in chosen or v in chosen for u, v in edges)
    }


def kernel_says(instance, late_reserve=False, size_test=True):
    """Algorithms 2 and 3, then exhaustive search on their kernel. The options each mend one fault."""
    graph, colors = instance.graph, instance.graph.vertex_colors
    budget, left = [instance.rule.budget[c] for c in graph.colors], set(range(graph.n))
    k_max = max(budget)

    def near(v):
        return left.intersection(graph.neighbors[v])

    def reserve():
        isolated = [v for v in sorted(left) if not near(v)]
        return {
            v for i, v in enumerate(isolated) if sum(colors[u] == colors[v] for u in isolated[:i]) < k_max
        }

    def is_large(v):
        return any(count > k for count, k in zip(graph.counts(near(v)), budget, strict=True))

    first_reserve = reserve()
    while large := [v for v in sorted(left) if near(v) and is_large(v)]:
        left.remove(large[0])
        budget = [k - (c in colors[large[0]]) for c, k in enumerate(budget)]
    left = {v for v in left if near(v)} | (reserve() if late_reserve else first_reserve)
    edges, k = [edge for edge in graph.edges() if left.issuperset(edge)], sum(budget)
    if size_test and (len(left) > k * k + k * (1 + 2 ** len(budget)) or len(edges) > k * k):
        return False
    return tuple(budget) in count_vectors(graph, left, edges)


def reduction_says(instance, bound_the_sum):
    """The proof of Theorem 6, or with `bound_the_sum` the observation before it."""
    graph, rule = instance.graph, instance.rule
    ranges = [
        range(math.ceil(rule.alpha * rule.budget[c]), math.floor(rule.beta * rule.budget[c]) + 1)
        for c in graph.colors
    ]
    possible = count_vectors(graph, range(graph.n), list(graph.edges()))
    return any(
        budget in possible and not (bound_the_sum and sum(budget) > sum(rule.budget.values()))
        for budget in itertools.product(*ranges)
    )


def every_instance(n, rules):
    """Every simple graph on n vertices with up to three colors, under `rules(budget)` for every budget."""
    color_sets = [colors for size in (1, 2, 3) for colors in itertools.combinations("abc", size)]
    pairs = list(itertools.combinations(range(n), 2))
    for coloring in itertools.combinations_with_replacement(color_sets, n):
        palette = sorted(set().union(*coloring))
        for present in itertools.product([False, True], repeat=len(pairs)):
            edges = itertools.compress(pairs, present)
            plain = fs.Instance.from_edges(edges, "vc", colors=dict(enumerate(coloring)))
            for budget in itertools.product(range(n + 1), repeat=len(palette)):
                yield from map(plain.with_rule, rules(dict(zip(palette, budget, strict=True))))
