"""Shrinking: keep each proposal that still fails in the same way, until none does."""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Generic, TypeVar

from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.shrinking.escapes import escapes
from fairsuite.differential.shrinking.passes import passes
from fairsuite.differential.shrinking.vertices import Clues
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance

T = TypeVar("T")
P = TypeVar("P")

_MOST_ESCAPES = 6


@dataclass(frozen=True)
class ShrinkState(Generic[T]):
    """How far shrinking has come, so that it can go on later and in another process.

    The passes run in turn, and after one that gained, they start again from the first. When none gains,
    shrinking `is_stuck`, and tries to escape.
    """

    best: T
    stage: int = 0
    position: int = 0
    gained: bool = False
    is_stuck: bool = False
    escaped: int = 0
    done: bool = False

    def advanced(
        self,
        propose: Callable[[T], Sequence[Iterable[P]]],
        escape: Callable[[T, int], Iterable[P]],
        attempt: Callable[[T, P], T | None],
        deadline: float = math.inf,
    ) -> "ShrinkState[T]":
        """The state after at least one test, and as many more as fit before the deadline on `time.time`.

        `propose` gives the passes, and `attempt` the new best if a proposal still fails.
        """
        state = self
        while not state.done:
            stages = [escape(state.best, state.escaped)] if state.is_stuck else propose(state.best)
            for proposal in islice(stages[state.stage], state.position, None):
                kept = attempt(state.best, proposal)
                state = replace(state, position=state.position + 1) if kept is None else state._with(kept)
                if time.time() >= deadline:
                    return state
                if kept is not None:
                    break
            else:
                state = state._after_pass(len(stages))
        return state

    def _with(self, best: T) -> "ShrinkState[T]":
        if self.is_stuck:
            return ShrinkState(best, escaped=self.escaped + 1)
        return replace(self, best=best, gained=True)

    def _after_pass(self, stages: int) -> "ShrinkState[T]":
        fresh = ShrinkState(self.best, escaped=self.escaped)
        if self.gained:
            return fresh
        if self.stage + 1 < stages:
            return replace(fresh, stage=self.stage + 1)
        return replace(fresh, is_stuck=True, done=self.is_stuck or self.escaped == _MOST_ESCAPES)


def shrink(instance: Instance, fails: Callable[[Instance], object]) -> Instance:
    """A smaller instance, with the same problem and kind of rule, for which `fails` is still true.

    A combined rule may become one of its parts. Vertices and sets keep their names, as text.

    >>> import networkx as nx
    >>> shrink(Instance.from_networkx(nx.petersen_graph(), "fvs"), lambda i: i.graph.m >= i.graph.n > 0).graph
    <Graph of 3 vertices, 3 edges and 1 colors>
    """
    if not fails(instance):
        raise InputError("there is nothing to shrink: `fails` is false for the instance")

    def attempt(best: Instance, proposal: Draft) -> Instance | None:
        return less if fails(less := proposal.instance()) else None

    return (
        ShrinkState(instance)
        .advanced(
            lambda best: passes(Draft.of(best), Clues()), lambda best, k: escapes(Draft.of(best), k), attempt
        )
        .best
    )
