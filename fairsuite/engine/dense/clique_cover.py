"""Which vertices an independent set must use to grow by a given number.

Fewer cliques than that number cannot give enough, so only the vertices outside them need a branch. A vertex
is spared too if keeping it would, by unit propagation, leave some clique with no vertex; the cliques involved
then serve no other vertex. After Li, Jiang and Manyà, "On minimization of the number of branches in
branch-and-bound algorithms for the maximum clique problem" (2017).
"""

from typing import NamedTuple

from fairsuite.engine.native.arrays import Ints, Longs
from fairsuite.engine.native.functions import inlined


class Cover(NamedTuple):
    """Bit sets are `words` long, and `near` has one for each vertex. The rest is scratch space."""

    words: int
    near: Longs
    pool: Longs
    usable: Longs
    alive: Longs
    clique_of: Ints
    members: Longs
    size: Ints
    left: Ints
    killer: Ints
    queue: Ints
    trail: Ints


@inlined
def lowest(bits: int) -> int:
    return int(bits & -bits).bit_length() - 1


@inlined
def remove_covered(cover: Cover, sets: Longs, at: int, cliques: int) -> None:
    """Shrink the set at `sets[at:]` to vertices without which it has no `cliques` + 1 independent ones."""
    words = cover.words
    for w in range(words):
        cover.usable[w] = sets[at + w]
    for clique in range(cliques):
        if not _take_clique(cover, sets, at, clique):
            return
    for w in range(words):
        cover.usable[w] ^= sets[at + w]
    for w in range(words):
        bits = sets[at + w]
        while bits:
            v = 64 * w + lowest(bits)
            bits &= bits - 1
            if _fails(cover, v):
                sets[at + w] ^= 1 << (v & 63)


@inlined
def _take_clique(cover: Cover, sets: Longs, at: int, clique: int) -> bool:
    words, size = cover.words, 0
    for w in range(words):
        cover.pool[w], cover.members[clique * words + w] = sets[at + w], 0
    for w in range(words):
        while cover.pool[w]:
            v = 64 * w + lowest(cover.pool[w])
            sets[at + w] ^= 1 << (v & 63)
            cover.members[clique * words + w] |= 1 << (v & 63)
            cover.clique_of[v] = clique
            size += 1
            for later in range(w, words):
                cover.pool[later] &= cover.near[v * words + later]
    cover.size[clique] = cover.left[clique] = size
    return size > 0


@inlined
def _fails(cover: Cover, v: int) -> bool:
    words = cover.words
    for w in range(words):
        cover.alive[w] = cover.usable[w]
    cover.queue[0], done, queued, killed, empty = v, 0, 1, 0, -1
    while done < queued and empty < 0:
        u = cover.queue[done]
        done += 1
        for w in range(words):
            bits = cover.near[u * words + w] & cover.alive[w]
            while bits and empty < 0:
                lost = 64 * w + lowest(bits)
                bits &= bits - 1
                clique = cover.clique_of[lost]
                cover.alive[w] ^= 1 << (lost & 63)
                cover.killer[lost], cover.trail[killed] = u, clique
                killed += 1
                cover.left[clique] -= 1
                if cover.left[clique] == 0:
                    empty = clique
                elif cover.left[clique] == 1:
                    cover.queue[queued] = _survivor(cover, clique)
                    queued += 1
    for i in range(killed):
        cover.left[cover.trail[i]] = cover.size[cover.trail[i]]
    if empty >= 0:
        _use_up(cover, empty, v)
    return empty >= 0


@inlined
def _survivor(cover: Cover, clique: int) -> int:
    w = 0
    while not cover.members[clique * cover.words + w] & cover.alive[w]:
        w += 1
    return 64 * w + lowest(cover.members[clique * cover.words + w] & cover.alive[w])


@inlined
def _use_up(cover: Cover, empty: int, v: int) -> None:
    """Retire the emptied clique, and those whose last vertices emptied it."""
    words = cover.words
    cover.queue[0], cover.size[empty], top = empty, 0, 1
    while top:
        top -= 1
        clique = cover.queue[top]
        for w in range(words):
            cover.usable[w] &= ~cover.members[clique * words + w]
            bits = cover.members[clique * words + w] & ~cover.alive[w]
            while bits:
                killer = cover.killer[64 * w + lowest(bits)]
                bits &= bits - 1
                if killer != v and cover.size[cover.clique_of[killer]]:
                    cover.queue[top], cover.size[cover.clique_of[killer]] = cover.clique_of[killer], 0
                    top += 1
