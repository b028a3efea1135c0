"""Whatever name the checker accepts, its row holds for every fair solution."""

import itertools
import random
from collections import Counter

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.checking.finding import RejectedError
from fairsuite.checking.rows import Rows
from tests.certificates.support import solutions
from tests.support import random_instance

LENGTHS = {
    **{kind: [1] for kind in ("lower", "upper", "sumlow", "sumhigh", "loop", "orient", "parent")},
    "sharelow": [3],
    "sharehigh": [3],
    "edge": [2],
    "clique": [0, 1, 3, 4],
    "cycle": [0, 1, 2, 3, 4],
    "degree": [0, 1, 2, 4, 6],
}


def point_of(rows, chosen):
    graph = rows.graph
    point = Counter(
        dict(enumerate([*(v in chosen for v in range(graph.n)), len(chosen), *graph.counts(chosen)]))
    )
    forest = nx.Graph(edge for edge in graph.edges() if chosen.isdisjoint(edge))
    parent = {child: above for above, child in nx.dfs_edges(forest)}
    for e, (u, v) in enumerate(graph.edges()):
        point[rows.first_arc + 2 * e] = parent.get(u) == v
        point[rows.first_arc + 2 * e + 1] = parent.get(v) == u
    return point


def test_accepted_rows_cut_off_no_solution():
    rng, accepted = random.Random(0), Counter()
    for _ in range(200):
        instance = random_instance(rng, 6)
        n = instance.graph.n
        rows = Rows(instance, rng.randint(n // 2, n))
        points = [point_of(rows, s) for s in solutions(instance) if len(s) <= rows.max_size]
        for kind, _ in itertools.product(LENGTHS, range(25)):
            length = rng.choice(LENGTHS[kind])
            numbers = [rng.randint(-1, 2 * n + 3 if length == 1 else n) for _ in range(length)]
            if 1 < length <= n and rng.random() < 0.5:
                numbers = rng.sample(range(n), length)
            try:
                terms, bound = rows.row(kind, numbers)
            except RejectedError:
                continue
            accepted[kind] += bool(points)
            assert all(sum(a * p[j] for j, a in terms.items()) >= bound for p in points), (kind, numbers)
    assert set(+accepted) == set(LENGTHS)


@pytest.mark.parametrize(
    ("problem", "kind", "numbers"),
    [
        ("fvs", "cycle", [0, 1, 2]),
        ("fvs", "cycle", [0, 2, 1, 3]),
        ("fvs", "cycle", [0, 1]),
        ("fvs", "cycle", [0, 1, 0, 1]),
        ("fvs", "cycle", [0, 1, 2, -1]),
        ("fvs", "degree", []),
        ("fvs", "degree", [0, 1, 1, 0]),
        ("fvs", "degree", [0, 2]),
        ("vc", "clique", [0, 1, 2]),
        ("vc", "clique", [0, 0]),
        ("vc", "edge", [0, 2]),
        ("vc", "loop", [0]),
        ("vc", "sharelow", [0, 1, 1]),
        ("vc", "cycle", [0, 1, 2, 3]),
        ("vc", "oracle", []),
    ],
)
def test_false_evidence_on_a_square(problem, kind, numbers):
    with pytest.raises(RejectedError):
        Rows(fs.Instance.from_networkx(nx.cycle_graph(4), problem), 4).row(kind, numbers)
