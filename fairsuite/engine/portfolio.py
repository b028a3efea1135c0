"""Which technique runs when: always the one that has had least of its share.

Work is counted in steps of about a nanosecond and never in seconds, so a run with one thread can be repeated.
"""

import heapq
import threading
from array import array
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import count

from fairsuite.engine import subgraphs
from fairsuite.engine.parameters import TECHNIQUES, Parameters
from fairsuite.engine.parameters.technique import Technique
from fairsuite.engine.search import Search
from fairsuite.engine.techniques import Steps
from fairsuite.model.arrays import Flags, Ints
from fairsuite.model.errors import SolverError
from fairsuite.model.run import Run


@dataclass(order=True)
class _Task:
    """`clock` is the work done so far, divided by the share."""

    clock: float
    number: int
    name: str = field(compare=False)
    search: Search = field(compare=False)
    steps: Steps = field(compare=False)
    share: float = field(compare=False)


class Portfolio:
    def __init__(self, search: Search, wanted: Collection[str] = ()) -> None:
        self._wanted = wanted
        self._threads = 1
        self._now = 0.0
        self.search, self.names = search, list[str]()
        self._waiting: list[_Task] = []
        self._running = 0
        self._numbers = count()
        self._turn = threading.Condition()
        self._main = search

    @classmethod
    def of(cls, search: Search, names: Collection[str] = TECHNIQUES) -> "Portfolio":
        """Those of these techniques that are on. A plain core is worked on component by component."""
        portfolio = cls(search, names)
        portfolio._schedule(search)
        return portfolio

    def _schedule(self, search: Search) -> None:
        """Start the techniques on this search: the portfolio's own, or a successor."""
        self._main = search
        self.names = []
        search.begin()
        if search.is_over:
            return
        if search.core.is_plain and "subproblems" in search.context.enabled and (parts := _parts(search)):
            self._main = parts.pop()
            for part in parts:
                self._add("subproblems", part, nested(part, self._wanted), search.parameters.part_share, 0)
        self.names = _worthwhile(self._main, self._wanted)
        for name in self.names:
            self._start(search.parameters.techniques[name], 0)
        self.add_copies(self._threads)

    @classmethod
    def alone(cls, search: Search, name: str) -> "Portfolio":
        """One technique, even on a core that it does not suit. One that may never end gets limited work."""
        parameters = search.parameters
        portfolio, technique = cls(search), TECHNIQUES[name]
        search.begin()
        if technique.module.supports(search.core, search.parameters):
            steps = technique.module.steps(search, 0)
            most = parameters.forced_work_per_edge * (search.core.n + search.core.m + 1)
            portfolio._add(name, search, steps if technique.ends else limited(steps, most, parameters), 1, 0)
        return portfolio

    def _start(self, technique: Technique, copy: int) -> None:
        delay = technique.delay + technique.delay_per_edge * min(
            self._main.core.m, self.search.parameters.huge_edges
        )
        self._add(technique.name, self._main, _if_suited(technique, self._main, copy), technique.share, delay)

    def _add(self, name: str, search: Search, steps: Steps, share: float, delay: float) -> None:
        heapq.heappush(
            self._waiting, _Task(self._now + delay, next(self._numbers), name, search, steps, share)
        )

    def add_copies(self, threads: int) -> None:
        """With more than two threads, some techniques run several times over. Two are busy without."""
        self._threads = threads
        for technique in (self.search.parameters.techniques[name] for name in self.names):
            for copy in range(1, threads - 1 if technique.has_copies else 0):
                self._start(technique, copy)

    @property
    def has_work(self) -> bool:
        return bool(self._waiting) and not self.search.is_over

    def step(self) -> int:
        """Advance one technique, in a portfolio that has work and no threads. Returns the work."""
        task = heapq.heappop(self._waiting)
        if work := self._advance(task):
            heapq.heappush(self._waiting, task)
        return work

    def steps(self) -> Steps:
        while self.has_work:
            yield self.step()

    def work(self, run: Run) -> None:
        """Advance techniques until none is left, and count their work. Several threads may do so at once."""
        try:
            while (task := self._next_task()) is not None:
                work = 0
                try:
                    work = self._advance(task)
                finally:
                    with self._turn:
                        self._running -= 1
                        run.work += work
                        if work:
                            heapq.heappush(self._waiting, task)
                        self._turn.notify_all()
        finally:
            self.search.context.stop.set()
            with self._turn:
                self._turn.notify_all()

    def _next_task(self) -> _Task | None:
        with self._turn:
            self._turn.wait_for(lambda: self._waiting or not self._running or self.search.is_over)
            if not self.has_work:
                return None
            self._running += 1
            return heapq.heappop(self._waiting)

    def _move_on(self, now: float) -> None:
        """Replace the tasks of a search that has a successor. Those that are running end after their step."""
        with self._turn:
            if (successor := self._main.successor) is not None:
                self._waiting[:] = sorted(task for task in self._waiting if task.search is not self._main)
                self._now = now
                self._schedule(successor)

    def _advance(self, task: _Task) -> int:
        """The work of the task's next step, or 0 if it has ended."""
        try:
            work = None if task.search.is_over else next(task.steps, None)
        except (MemoryError, SolverError) as error:
            failures = self.search.context.stats.setdefault("failed", {})
            failures[task.name] = str(error) or "out of memory"
            return 0
        if self._wanted and self._main.successor is not None:
            self._move_on(task.clock)
        if work is None or (self._wanted and task.search.successor is not None):
            return 0
        work += self.search.parameters.step_work
        task.clock += work / task.share
        return work


def limited(steps: Steps, most_work: float, parameters: Parameters) -> Steps:
    for work in steps:
        yield work
        if (most_work := most_work - work - parameters.step_work) < 0:
            return


def _worthwhile(search: Search, names: Collection[str]) -> list[str]:
    """Those that are on. Beside the LP that is not stored, others would only take its time and memory."""
    core, enabled = (
        search.core,
        [name for name in names if name in search.context.enabled - search.core.unsuited],
    )
    is_huge = core.m > search.parameters.most_shared_edges
    if (
        is_huge
        and "large_bound" in enabled
        and TECHNIQUES["large_bound"].module.supports(core, search.parameters)
    ):
        return [name for name in enabled if name not in ("lp_bound", "subproblems")]
    return enabled


def _if_suited(technique: Technique, search: Search, copy: int) -> Steps:
    """A generator, so that the technique is not even imported before its turn."""
    module = technique.module
    # Where the one that suits every small core is switched off, the others that can finish must step in.
    must = (
        technique.ends
        and "lp_search" not in search.context.enabled
        and search.core.n <= search.parameters.least_neighborhood
    )
    if module.supports(search.core, search.parameters) and (
        must or module.suits(search.core, search.parameters)
    ):
        yield from module.steps(search, copy)


def nested(search: Search, names: Collection[str]) -> Steps:
    yield from Portfolio.of(search, [name for name in names if not TECHNIQUES[name].needs_worker]).steps()


def _parts(search: Search) -> list[Search]:
    """Searches for groups of components, the largest last, which report to `search`; none for just one."""
    core = search.core
    groups = sorted(_groups(*subgraphs.components(core), search.parameters), key=len)
    if len(groups) < 2:
        return []
    parts: list[Search] = []
    combined, floors, lock = search.greedy[:], [0] * len(groups), threading.Lock()

    def part_of(place: int, members: Ints) -> Search:
        def on_solution(chosen: Flags, _: object, technique: str) -> None:
            with lock:
                subgraphs.copy_to(combined, members, chosen)
                search.offer(combined, None, technique)

        def on_bound(bound: int, technique: str, _: object) -> None:
            floors[place] = bound
            search.prove(core.offset + sum(floors), technique)

        part = Search(subgraphs.plain_part(core, members), search.context, on_bound=on_bound)
        part.offer(Flags(map(combined.__getitem__, members)), None, "greedy")
        part.on_solution = on_solution
        return part

    parts += map(part_of, count(), groups)
    search.offer(combined, None, "greedy")
    return parts


def _groups(order: Ints, ends: list[int], parameters: Parameters) -> Iterator[Ints]:
    """Each large component by itself, the tiny ones together, and the others in a few batches."""
    tiny, batch, begin = array("i"), array("i"), 0
    for end in ends:
        members, begin = order[begin:end], end
        if len(members) <= parameters.tiny_component:
            tiny += members
        elif len(members) * parameters.most_parts >= len(order):
            yield members if len(ends) == 1 else array("i", sorted(members))
        elif len(batch := batch + members) * parameters.most_parts >= len(order):
            yield array("i", sorted(batch))
            batch = array("i")
    yield from (array("i", sorted(rest)) for rest in (tiny, batch) if rest)
