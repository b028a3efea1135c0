"""The implicit hitting set method (Moreno-Centeno and Karp, Operations Research 61, 2013), under a rule.

The known sets are a relaxation, so each bound on them holds for the whole problem, and a solution of them
that the function accepts is a witness. Exact solves are dear and most are in vain, so sets are gathered from
cheap solutions first: greedy ones, and then the best that the solver finds with little work. Each round gets
more work than the last, and starts from the bound and witness so far.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from fairsuite.implicit.finding import Finder, VertexSet
from fairsuite.model.instance import Instance
from fairsuite.model.run import Run, Stopped
from fairsuite.running.conclusion import is_final

# In the engine's steps of about a nanosecond.
_FIRST_PATIENCE = 2_000_000
_PATIENCE_GROWTH = 1.5
_PATIENCE_GROWTH_IF_ACCEPTED = 4


class Rounds:
    """Reports to `run`. `search` lets the chosen solver report to a run on an instance with listed sets."""

    def __init__(self, instance: Instance, run: Run, finder: Finder, search: Callable[[Instance, Run], None]):
        self._instance = instance
        self._run = run
        self._finder = finder
        self._search = search
        self._forbidden = frozenset(instance.forbidden)
        self._patience = float(_FIRST_PATIENCE)
        run.stats["rounds"] = 0

    def settle(self) -> None:
        run = self._run
        required = set(self._instance.required)
        self._complete(required, [*filter(required.isdisjoint, self._finder.known)])
        while not is_final(self._instance, run):
            run.check()
            run.stats["rounds"] += 1
            candidate = self._solve_known()
            if candidate is None:
                if not is_final(self._instance, run):
                    return  # the solver gave up
            elif missed := self._finder.missed_by(candidate):
                self._patience *= _PATIENCE_GROWTH
                self._complete(set(candidate), missed)
            else:
                self._patience *= _PATIENCE_GROWTH_IF_ACCEPTED
                run.offer(candidate)

    def _solve_known(self) -> Collection[int] | None:
        """A fair solution of the known sets that beats the witness: the best within the patience."""
        outer = self._run
        # Bounds are passed on as they come, since a gap or a listener may be waiting for them.
        inner = self._inner_run(outer.threads, lambda run: outer.prove(run.lower_bound))
        if outer.witness is not None:
            inner.offer(outer.witness)
        inner.prove(outer.lower_bound)
        self._ask(
            self._finder.instance(), inner, lambda: inner.value < outer.value and inner.work >= self._patience
        )
        return inner.witness if inner.value < outer.value else None

    def _complete(self, chosen: set[int], missed: list[VertexSet]) -> None:
        """Add vertices greedily until the function accepts them, and offer them if they can be made fair."""
        while True:
            if any(map(self._forbidden.issuperset, missed)):
                self._run.prove_infeasible()
                return
            chosen.update(self._greedy(missed))
            self._run.check()
            if not (missed := self._finder.missed_by(chosen)):
                break
        if self._run.value_of(chosen) >= self._run.value:
            return
        # With these vertices required and no sets, all that is left to the solver is to pad.
        padded = self._inner_run(1)
        question = replace(self._finder.without_sets(), required=tuple(chosen))
        self._ask(question, padded, lambda: padded.work >= _FIRST_PATIENCE)
        if padded.witness is None or padded.value >= self._run.value:
            return
        if len(padded.witness) == len(chosen) or not self._finder.missed_by(padded.witness):
            self._run.offer(padded.witness)

    def _greedy(self, sets: list[VertexSet]) -> Iterable[int]:
        """Vertices that hit these sets, each the one that hits most of the rest for its weight."""
        weights = self._instance.weights
        sets_of = defaultdict(set)
        for j, members in enumerate(sets):
            for v in members - self._forbidden:
                sets_of[v].add(j)

        def price(v: int) -> float:
            return (1 if weights is None else weights[v]) / len(sets_of[v])

        queue = sorted((price(v), v) for v in sets_of)
        while queue:
            old_price, v = heapq.heappop(queue)
            if sets_of[v] and price(v) > old_price:
                heapq.heappush(queue, (price(v), v))
            elif sets_of[v]:
                yield v
                for j in [*sets_of[v]]:
                    for u in sets[j]:
                        sets_of[u].discard(j)

    def _inner_run(self, threads: int, on_change: Callable[[Run], None] | None = None) -> Run:
        inner = Run(None, self._run.seed, threads, on_change, weights=self._run.weights)
        inner.deadline = self._run.deadline
        return inner

    def _ask(self, instance: Instance, inner: Run, has_enough: Callable[[], bool]) -> None:
        inner.stop = _Condition(lambda: has_enough() or self._run.stop_reason is not None)
        with suppress(Stopped):
            self._search(instance, inner)


class _Condition(NamedTuple):
    """A function as a stop event."""

    is_set: Callable[[], bool]
