"""What is left of the graph after presolve, and the way back to the whole."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fairsuite.engine.board import Board
from fairsuite.engine.fairness import Fairness
from fairsuite.engine.native.arrays import Flags, Ints, Longs, flags, ints, offsets
from fairsuite.model.problem import Problem

_PADDING_STEPS = 200


class Adjacency(NamedTuple):
    """The neighbors of v are `near[start[v]:start[v + 1]]`, sorted; a double edge shows twice."""

    start: Ints
    near: Ints


class Choice(NamedTuple):
    """A vertex that presolve left open: `if_all` where all of `condition` are taken, else `otherwise`."""

    condition: list[int]
    if_all: int
    otherwise: int


class _GiveUpError(Exception):
    pass


@dataclass(frozen=True, eq=False)
class Core:
    """A loopless graph whose vertex v stands for `origin[v]` of the whole.

    The edges are sorted, with `tails < heads`; for FVS they may be double.

    A solution of the core, with `forced`, one vertex for each of `choices`, and any of the vertices that
    presolve set aside as `spare`, is a solution of the whole. Any counts per kind that a solution of the
    whole has can be had in that way.
    """

    problem: Problem
    fairness: Fairness
    whole_kinds: Ints
    origin: Ints
    tails: Ints
    heads: Ints
    forced: Ints
    choices: tuple[Choice, ...] = ()

    @classmethod
    def whole(cls, problem: Problem, fairness: Fairness, tails: Ints, heads: Ints) -> "Core":
        kinds = np.array(fairness.kind_of, np.int32)
        return cls(problem, fairness, kinds, np.arange(len(kinds), dtype=np.int32), tails, heads, kinds[:0])

    @property
    def n(self) -> int:
        return len(self.origin)

    @property
    def m(self) -> int:
        return len(self.tails)

    @cached_property
    def kinds(self) -> Ints:
        return self.whole_kinds[self.origin]

    @cached_property
    def taken(self) -> Longs:
        """How many vertices of each kind are in the solution already."""
        chosen = np.array([choice.if_all for choice in self.choices], np.int32)
        return self.per_kind(self.whole_kinds[np.concatenate([self.forced, chosen])])

    @cached_property
    def spare(self) -> Longs:
        """How many vertices of each kind are only padding."""
        return np.array(self.fairness.kind_sizes, np.int64) - self.taken - self.per_kind(self.kinds)

    @cached_property
    def degrees(self) -> Longs:
        return np.bincount(self.tails, minlength=self.n) + np.bincount(self.heads, minlength=self.n)

    @cached_property
    def adjacency(self) -> Adjacency:
        tails, heads = self.tails.astype(np.int64), self.heads.astype(np.int64)
        arcs = np.concatenate([tails << 32 | heads, heads << 32 | tails])
        arcs.sort()
        return Adjacency(offsets(self.degrees), (arcs & 0xFFFFFFFF).astype(np.int32))

    def per_kind(self, kinds: Ints) -> Longs:
        return np.bincount(kinds, minlength=len(self.fairness.kind_sizes))

    def without(self, taken: Flags, set_aside: Flags | None = None) -> "Core":
        """The core less some vertices, which are forced into the solution or become padding."""
        stays = (taken if set_aside is None else taken | set_aside) == 0
        renamed = (np.cumsum(stays) - 1).astype(np.int32)
        edges = stays[self.tails] & stays[self.heads]
        return replace(
            self,
            origin=self.origin[stays],
            tails=renamed[self.tails[edges]],
            heads=renamed[self.heads[edges]],
            forced=np.concatenate([self.forced, self.origin[taken != 0]]),
        )

    def lift(self, chosen: Flags) -> Flags:
        """The lean solution of the whole that a solution of the core stands for."""
        solution = flags(len(self.whole_kinds))
        solution[self.forced] = 1
        solution[self.origin[chosen != 0]] = 1
        view = solution.data
        for condition, if_all, otherwise in reversed(self.choices):
            view[if_all if all(map(view.__getitem__, condition)) else otherwise] = 1
        return solution

    def offer(self, board: Board, chosen: Flags, technique: str, padding: Longs | None = None) -> None:
        """Put a solution of the core on the board, with this `padding` per kind or else the least."""
        counts = self.taken + self.per_kind(self.kinds[chosen != 0])
        fair = _least_padded(board, counts.tolist()) if padding is None else (counts + padding).tolist()
        if fair is None or sum(fair) > board.ceiling:
            return
        solution = self.lift(chosen)
        for kind in np.flatnonzero(fair - counts):
            unused = np.flatnonzero((self.whole_kinds == kind) & (solution == 0))
            solution[unused[: fair[kind] - counts[kind]]] = 1
        board.offer(np.flatnonzero(solution).tolist(), technique)


class PaddedCore:
    """A core followed by its padding as isolated vertices, of each kind as many as `most` at most."""

    def __init__(self, core: Core, most: int) -> None:
        padding = np.repeat(np.arange(len(core.spare), dtype=np.int32), np.minimum(core.spare, max(most, 0)))
        start, near = core.adjacency
        self.core = core
        self.kinds = np.concatenate([core.kinds, padding])
        self.n = len(self.kinds)
        self.adjacency = Adjacency(np.concatenate([start, ints(len(padding), len(near))]), near)

    def offer_lean(self, board: Board, chosen: Flags, technique: str) -> None:
        """Offer a solution of the core with the least padding that makes it fair, if any does."""
        self.core.offer(board, chosen[: self.core.n], technique)

    def offer_fair(self, board: Board, chosen: Flags, technique: str) -> None:
        """Offer a solution that is fair with just its own padding."""
        n = self.core.n
        self.core.offer(board, chosen[:n], technique, self.core.per_kind(self.kinds[n:][chosen[n:] != 0]))


def _least_padded(board: Board, counts: Sequence[int]) -> list[int] | None:
    """With overlapping colors this is a short try; the exact techniques choose their padding themselves."""
    size = board.fairness.least_size(board.floor, counts)
    steps = iter(range(_PADDING_STEPS))

    def step() -> None:
        if next(steps, None) is None:
            raise _GiveUpError

    try:
        return board.fairness.padded(counts, size, step) if size <= board.ceiling else None
    except _GiveUpError:
        return None
