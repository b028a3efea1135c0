import itertools
import random

import networkx as nx
import pytest

from fairsuite.fpt.dp import partitions, rank


def all_partitions(elements):
    found = [()]
    for element in elements:
        found = [
            tuple(sorted((*p[:i], *p[i + 1 :], element | sum(p[i : i + 1]))))
            for p in found
            for i in range(len(p) + 1)
        ]
    return found


def components(elements, blocks):
    graph = nx.empty_graph(elements)
    for block in blocks:
        nx.add_path(graph, [e for e in elements if e & block])
    return tuple(sorted(map(sum, nx.connected_components(graph))))


def test_the_operations_meet_their_definitions():
    elements = [1, 4, 8, 32]
    every = all_partitions(elements)
    assert len(every) == 15
    for p in every:
        assert partitions.insert(p, 2) == components([*elements, 2], p)
        for u, v in itertools.combinations([*elements, 2], 2):
            assert partitions.glue(p, u | v) == components({*elements, u, v}, [*p, u | v])
        for v in elements:
            assert partitions.project(p, v) == (None if v in p else components({*elements} - {v}, p))
        for q in every:
            assert partitions.join(p, q) == components(elements, p + q)


@pytest.mark.parametrize("size", range(1, 7))
def test_the_reduction_keeps_few_partitions_and_every_completion(size):
    rng = random.Random(size)
    every = all_partitions([1 << i for i in sorted(rng.sample(range(12), size))])
    completions = {p: {q for q in every if len(partitions.join(p, q)) == 1} for p in every}
    shares = [1, *(rng.random() for _ in range(40))]
    families = [{p for p in every if rng.random() < share} for share in shares]
    # The coarse partitions complete the most, so also try families that lack them.
    families += [
        {p for p in family if len(p) == rng.choice([size // 2, size // 2 + 1])} for family in families
    ]
    reduced = rank.reduce({p: sum(1 << i for i, f in enumerate(families) if p in f) for p in every})
    for i, family in enumerate(families):
        kept = {p for p, members in reduced.items() if members >> i & 1}
        assert kept <= family
        assert len(kept) <= 2 ** (size - 1)
        assert {q for p in kept for q in completions[p]} == {q for p in family for q in completions[p]}


def test_two_rows_have_an_odd_product_exactly_if_their_partitions_join_to_one_block():
    for p, q in itertools.product(all_partitions([2, 4, 16, 32, 128]), repeat=2):
        assert (rank.cut_row(p) & rank.cut_row(q)).bit_count() % 2 == (len(partitions.join(p, q)) == 1)
