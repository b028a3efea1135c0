"""A bound from counting edges, which is often exact on regular graphs and costs next to nothing."""

import numpy as np

from fairsuite.engine.board import Board
from fairsuite.engine.core import Core
from fairsuite.engine.native.arrays import Ints, ints
from fairsuite.engine.native.functions import compiled
from fairsuite.engine.native.tools import find_leader
from fairsuite.model.problem import Problem


def components(core: Core) -> Ints:
    """Each vertex's component, numbered from 0."""
    leader = np.arange(core.n, dtype=np.int32)
    label = ints(core.n, -1)
    label_components(core.tails, core.heads, leader, label)
    return label


@compiled
def label_components(tails: Ints, heads: Ints, leader: Ints, label: Ints) -> int:
    for edge in range(len(tails)):
        leader[find_leader(leader, tails[edge])] = find_leader(leader, heads[edge])
    count = 0
    for v in range(len(leader)):
        top = find_leader(leader, v)
        if label[top] < 0:
            label[top] = count
            count += 1
        label[v] = label[top]
    return count


def prove_by_degrees(core: Core, board: Board) -> None:
    """In each component, the taken vertices must remove all m edges, or bring m − n below 0.

    Taking v removes deg(v) edges at most, and lowers m − n by deg(v) − 1 at most.
    """
    label, is_forest = components(core), core.problem == Problem.FVS
    sizes = np.bincount(label)
    needed = np.bincount(label[core.tails], minlength=len(sizes)) - is_forest * (sizes - 1)
    order = np.lexsort((-core.degrees, label))
    gains = np.maximum(core.degrees[order] - is_forest, 0)
    gained_before = np.cumsum(gains) - gains
    gained_before -= np.repeat(gained_before[np.cumsum(sizes) - sizes], sizes)
    board.prove(int(core.taken.sum() + (gained_before < needed[label[order]]).sum()), "degree_bound")
