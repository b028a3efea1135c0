"""The search for an independent set that keeps enough vertices of each kind."""

from typing import NamedTuple

from fairsuite.engine.dense.clique_cover import Cover, remove_covered
from fairsuite.engine.native.arrays import Ints, Longs
from fairsuite.engine.native.functions import compiled, inlined

PAUSED, FOUND, EXHAUSTED = range(3)
DEPTH, NODES = range(2)


class Wanted(NamedTuple):
    """`total` vertices, with between `least` and `most` of each kind. `kind_sets` has each kind's bit set."""

    total: int
    least: Longs
    most: Longs
    kinds: Ints
    kind_sets: Longs


class Tree(NamedTuple):
    """For each depth: the candidates, those of them still to branch on, and the one that is being tried."""

    candidates: Longs
    branches: Longs
    path: Ints
    kept: Longs
    totals: Longs


@compiled
def explore(cover: Cover, wanted: Wanted, tree: Tree, node_limit: int) -> int:
    """Go on from a node whose candidates are set. When FOUND, the path up to the depth is the set."""
    words, totals = cover.words, tree.totals
    while totals[NODES] < node_limit:
        totals[NODES] += 1
        depth = totals[DEPTH]
        if depth == wanted.total:
            return FOUND
        _choose_branches(cover, wanted, tree, depth)
        v = _next_branch(tree, depth, words)
        while v < 0:
            if depth == 0:
                return EXHAUSTED
            depth -= 1
            tree.kept[wanted.kinds[tree.path[depth]]] -= 1
            v = _next_branch(tree, depth, words)
        tree.path[depth] = v
        tree.kept[wanted.kinds[v]] += 1
        for w in range(words):
            tree.candidates[(depth + 1) * words + w] = (
                tree.candidates[depth * words + w] & ~cover.near[v * words + w]
            )
        totals[DEPTH] = depth + 1
    return PAUSED


@inlined
def _choose_branches(cover: Cover, wanted: Wanted, tree: Tree, depth: int) -> None:
    words, at, missing, owed = cover.words, depth * cover.words, wanted.total - depth, 0
    for kind in range(len(tree.kept)):
        owed += max(0, wanted.least[kind] - tree.kept[kind])
    for kind in range(len(tree.kept)):
        if tree.kept[kind] >= (wanted.least[kind] if owed == missing else wanted.most[kind]):
            for w in range(words):
                tree.candidates[at + w] &= ~wanted.kind_sets[kind * words + w]
    for w in range(words):
        tree.branches[at + w] = tree.candidates[at + w]
    remove_covered(cover, tree.branches, at, missing - 1)


@inlined
def _next_branch(tree: Tree, depth: int, words: int) -> int:
    """The last vertex to branch on, which the later branches then leave out; −1 for none."""
    for w in range(words - 1, -1, -1):
        bits = tree.branches[depth * words + w]
        if bits:
            bit = int(bits).bit_length() - 1
            tree.branches[depth * words + w] ^= 1 << bit
            tree.candidates[depth * words + w] ^= 1 << bit
            return 64 * w + bit
    return -1
