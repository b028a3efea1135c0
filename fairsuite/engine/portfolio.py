"""Which technique runs when: always the one that has had least of its share.

Work is counted in steps of about a nanosecond and never in seconds, so a run with one thread can be repeated.
"""

import heapq
import threading
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import count

from fairsuite.engine.components import component_searches
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import TECHNIQUES
from fairsuite.engine.parameters.technique import Technique
from fairsuite.engine.restarts import Restarter
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps, limited
from fairsuite.model.run import Run

_NO_ROOM = ("failed to map segment", "cannot map zero-fill", "annot allocate memory")


@dataclass(order=True)
class _Task:
    """A technique at work on a search. `clock` is its work so far, divided by its share."""

    clock: float
    number: int
    name: str = field(compare=False)
    search: Search = field(compare=False)
    steps: Steps = field(compare=False)
    share: float = field(compare=False)


class Portfolio:
    """The tasks that work on one search, by stride scheduling (Waldspurger and Weihl, 1995).

    The techniques in `names` work on the main search: the given one, its largest component, or a successor of
    either. Each smaller group of components is one task, with a portfolio of its own.
    """

    def __init__(self, search: Search, wanted: Collection[str] = ()) -> None:
        self.search = search
        self.names: list[str] = []
        self._wanted = wanted
        self._main = search
        self._restarts: list[tuple[Search, Search]] = []
        self._restarter: Restarter | None = None
        self._threads = 1
        self._now = 0.0
        self._waiting: list[_Task] = []
        self._running = 0
        self._numbers = count()
        self._turn = threading.Condition()

    @classmethod
    def of(cls, search: Search, names: Collection[str] = TECHNIQUES) -> "Portfolio":
        """A portfolio of the named techniques, as far as they are on and suit the core."""
        portfolio = cls(search, names)
        portfolio._schedule(search)
        return portfolio

    @classmethod
    def alone(cls, search: Search, name: str) -> "Portfolio":
        """One technique, even on a core that it does not suit. One that may never end gets limited work."""
        parameters = search.parameters
        technique = TECHNIQUES[name]
        portfolio = cls(search)
        _begin(search)
        if technique.module.supports(search.core, parameters):
            steps = technique.module.steps(search, 0)
            most = parameters.forced_work_per_edge * (search.core.n + search.core.m + 1)
            portfolio._add(name, search, steps if technique.ends else limited(steps, most, parameters), 1, 0)
        return portfolio

    def _schedule(self, search: Search) -> None:
        """Start the techniques on this search: the portfolio's own, or a successor."""
        enabled = search.context.enabled
        self._main = search
        self.names = []
        _begin(search)
        if search.is_over:
            return
        if search.core.is_plain and "subproblems" in enabled and (parts := component_searches(search)):
            self._main = parts.pop()
            for part in parts:
                self._add("subproblems", part, nested(part, self._wanted), search.parameters.part_share, 0)
        self.names = _worthwhile(self._main, self._wanted)
        for name in self.names:
            self._start(search.parameters.techniques[name], 0)
        self.add_copies(self._threads)
        self._restarter = Restarter(self._main) if "restarts" in enabled else None

    def _start(self, technique: Technique, copy: int) -> None:
        core = self._main.core
        # To set up a technique, a kind costs about as much as an edge.
        edges = min(core.m + len(core.taken), self.search.parameters.huge_edges)
        delay = technique.delay + technique.delay_per_edge * edges
        self._add(technique.name, self._main, _if_suited(technique, self._main, copy), technique.share, delay)

    def _add(self, name: str, search: Search, steps: Steps, share: float, delay: float) -> None:
        task = _Task(self._now + delay, next(self._numbers), name, search, steps, share)
        heapq.heappush(self._waiting, task)

    def add_copies(self, threads: int) -> None:
        """With enough threads, some techniques run several times over."""
        self._threads = threads
        for technique in (self.search.parameters.techniques[name] for name in self.names):
            for copy in range(1, 0 if technique.copies_from is None else threads + 2 - technique.copies_from):
                self._start(technique, copy)

    @property
    def has_work(self) -> bool:
        return bool(self._waiting) and not self.search.is_over

    def step(self) -> int:
        """Advance one technique, in a portfolio that has work and no threads. Returns the work."""
        task = heapq.heappop(self._waiting)
        work = self._advance(task)
        self._put_back(task, work)
        return work

    def steps(self) -> Steps:
        while self.has_work:
            yield self.step()

    def work(self, run: Run) -> None:
        """Advance techniques until none is left, and count their work. Several threads may do so at once."""
        try:
            while (task := self._next_task()) is not None:
                work = self._advance(task)
                with self._turn:
                    self._put_back(task, work)
                    self._running -= 1
                    run.work += work
                    self._turn.notify_all()
        except BaseException as error:
            self.search.context.stop.set(error)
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

    def _advance(self, task: _Task) -> int:
        """The work of the task's next step, or 0 if it has ended."""
        try:
            work = None if task.search.is_over else next(task.steps, None)
        except (MemoryError, ImportError) as error:
            # Techniques are imported at their first turn, and a library that finds no room says so in words.
            if isinstance(error, ImportError) and not any(words in str(error) for words in _NO_ROOM):
                raise
            self.search.context.stats.setdefault("failed", {})[task.name] = "out of memory"
            return 0
        if work is None:
            return 0
        work += self.search.parameters.step_work
        task.clock += work / task.share
        return work

    def _put_back(self, task: _Task, work: int) -> None:
        """Let a task wait for its next turn, unless it has ended or a restart has replaced its search."""
        if work and task.search.successor is None:
            heapq.heappush(self._waiting, task)
        if self._restarter is None:
            return
        main = self._restarter.search
        # A task that was running during a restart, or whoever made this portfolio, may have lowered a
        # ceiling.
        for earlier, later in self._restarts:
            later.lower_ceiling(earlier.ceiling)
        self._restarter.look(work)
        if main.successor is not None:
            self._restarter = None
            self._restarts.append((main, main.successor))
            self._waiting[:] = sorted(other for other in self._waiting if other.search is not main)
            self._now = min([task.clock, *(other.clock for other in self._waiting)])
            self._schedule(main.successor)


def nested(search: Search, names: Collection[str]) -> Steps:
    """The steps of a portfolio within a technique. It is set up only at its first turn."""
    yield from Portfolio.of(search, names).steps()


def _begin(search: Search) -> None:
    """Prove what counting does, and offer a greedy solution."""
    core = search.core
    search.prove(core.offset if core.is_solution(core.choosable) else search.ceiling + 1, "presolve")
    if not search.is_settled and "local_search" in search.context.enabled:
        pad(search, search.greedy, "greedy", search.parameters.first_padding_work)


def _worthwhile(search: Search, names: Collection[str]) -> list[str]:
    """The named techniques that are on. Other LPs would only take the time of one that stores less."""
    core = search.core
    parameters = search.parameters
    enabled = [name for name in names if name in search.context.enabled and name not in core.unsuited]
    is_huge = core.m > parameters.most_shared_edges
    if "coverage_search" in enabled and core.coverage is not None:
        return [name for name in enabled if name != "lp_search" and (name != "lp_bound" or not is_huge)]
    if is_huge and "large_bound" in enabled:
        large_bound = TECHNIQUES["large_bound"].module
        if large_bound.supports(core, parameters) and large_bound.suits(core, parameters):
            return [name for name in enabled if name != "lp_bound"]
    return enabled


def _if_suited(technique: Technique, search: Search, copy: int) -> Steps:
    """The technique's steps if it suits the core. As a generator, this imports it only at its first turn."""
    module = technique.module
    core = search.core
    parameters = search.parameters
    # `lp_search` suits every small core. Where it is switched off, the others that can finish must step in.
    must = (
        technique.ends
        and "lp_search" not in search.context.enabled
        and core.n <= parameters.least_neighborhood
    )
    if module.supports(core, parameters) and (must or module.suits(core, parameters)):
        yield from module.steps(search, copy)
