"""Shrinking: keep each proposal that still fails in the same way, until none does."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import islice
from typing import Generic, TypeVar

from fairsuite.differential.drafts import Draft
from fairsuite.differential.passes import smaller
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance

T = TypeVar("T")


@dataclass(frozen=True)
class Sweep(Generic[T]):
    """How far shrinking has come, so that it can go on later and in another process."""

    best: T
    position: int = 0
    gained: bool = False
    done: bool = False

    def advanced(
        self, propose: Callable[[T], Iterable[T]], fails: Callable[[T], bool], deadline: float = math.inf
    ) -> "Sweep[T]":
        """After at least one test, and then as many as fit before the deadline on `time.time`."""
        sweep = self
        while not sweep.done:
            for proposal in islice(propose(sweep.best), sweep.position, None):
                kept = fails(proposal)
                sweep = Sweep(proposal, sweep.position, True) if kept else sweep._past_one()
                if time.time() >= deadline:
                    return sweep
                if kept:
                    break
            else:
                sweep = Sweep(sweep.best, done=not sweep.gained)
        return sweep

    def _past_one(self) -> "Sweep[T]":
        return replace(self, position=self.position + 1)


def shrink(instance: Instance, fails: Callable[[Instance], object]) -> Instance:
    """A smaller instance, with the same problem and kind of rule, for which `fails` is still true.

    Its vertices keep their names, as text.

    >>> import networkx as nx
    >>> shrink(Instance.from_networkx(nx.petersen_graph(), "fvs"), lambda i: i.graph.m >= i.graph.n > 0).graph
    <Graph of 3 vertices, 3 edges and 1 colors>
    """
    if not fails(instance):
        raise InputError("there is nothing to shrink: `fails` is false for the instance")
    return Sweep(instance).advanced(smaller_instances, lambda less: bool(fails(less))).best


def smaller_instances(instance: Instance) -> Iterable[Instance]:
    return (draft.instance() for draft in smaller(Draft.of(instance)))
