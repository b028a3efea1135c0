"""Branch and cut, depth first, with reliability branching (Achterberg, Koch and Martin, 2005).

A round looks for a solution of at most a target value, and so proves a bound if it finds none. The target
starts at the floor, where rounding and reduced costs decide much, and rises faster while rounds stay cheap.
With several threads, copies of a tree help it: each has an LP of its own, and takes over open subtrees.
"""

import math
import time
from collections.abc import Callable, Generator
from typing import NamedTuple

from fairsuite.engine import vectors
from fairsuite.engine.lp.node import NodeLp
from fairsuite.engine.lp.program import Narrowing
from fairsuite.engine.lp.pseudocosts import Pseudocosts
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.techniques import Steps, slowed
from fairsuite.model.arrays import Reals, reals


class _Branch(NamedTuple):
    """The narrowing, the parent's trail and objective, and how far the column has to move."""

    narrowing: Narrowing
    trail: int
    objective: float
    shift: float
    depth: int


class _Subtree(NamedTuple):
    """The bounds of a node's parent, and the branch from there; the root has none."""

    narrowings: list[Narrowing]
    branch: _Branch | None


class _Round(NamedTuple):
    """`unfinished` has an entry for each subtree that is `waiting` or being searched. Lists need no lock."""

    target: int
    waiting: list[_Subtree]
    unfinished: list[None]


class Tree:
    def __init__(self, search: Search, lp: NodeLp, name: str) -> None:
        self.search, self.name, self.core = search, name, search.core
        self.lp, self.taken = lp, self.core.fairness.limits.by_color(self.core.taken)
        self.pseudocosts = Pseudocosts(self.core, self._priorities(), search.parameters.pseudocost_doubt)
        self.target = search.ceiling
        self.nodes = self.probing_work = self.rounding_work = self.root_work = 0
        self.round = _Round(0, [], [])
        self.is_helped = False

    def _priorities(self) -> Reals:
        core, program = self.core, self.lp.program
        priority = reals(core.n, 1.0) + reals(program.first_padding - core.n)
        priority += reals(program.first_kind - program.first_padding, 1e-12)
        priority += reals(len(program.costs) - program.first_kind, self.lp.count_priority)
        if core.is_unit and not core.is_plain:
            priority[-1] = 0
        return priority

    def steps(self) -> Steps:
        search, lp = self.search, self.lp
        yield from self._root()
        self.root_work, search.trees[self.name] = lp.work, self
        step, before = max(1.0, self.core.mean_weight / 4), 0
        while not search.is_over:
            gap = search.ceiling - search.floor
            self.target = (
                search.floor + int(step) - 1 if search.minimizes and step < 0.7 * gap else search.ceiling
            )
            start = lp.work
            self.round = _Round(self.target, [_Subtree([], None)], [None])
            while self.round.unfinished and search.floor <= self.target:
                yield from self._search_subtree(self.round)
            search.prove(min(self.target, search.ceiling) + 1, self.name)
            if lp.work - start < 2 * before or not before:
                step *= 2
            before = lp.work - start

    def help(self, leader: "Tree") -> Steps:
        self.pseudocosts = leader.pseudocosts
        yield from self._root()
        self.is_helped = leader.is_helped = True
        while True:
            yield from self._search_subtree(leader.round)

    def hopelessness(self) -> float:
        """The gap that the root has left, against one that branching can be expected to close."""
        return (
            self.nodes
            and (self.search.ceiling + 1 - self.search.floor)
            / self.lp.unit
            / self.search.parameters.hopeful_gap
        )

    def _enter(self) -> bool:
        """Bring in the box of the sizes that the node may have."""
        self.target = min(self.target, self.search.ceiling)
        if self.core.is_plain:
            return True
        lp, (first, last) = self.lp, self.search.sizes.open_range(self.target)
        first, last = max(first, int(lp.lower[-1])), min(last, int(lp.upper[-1]))
        first = self.core.fairness.limits.least_size(self.taken, first)
        return first <= last and lp.narrow(lp.program.box(first, last))

    def _root(self) -> Steps:
        """Add cuts while they help. Every bound here holds for the whole search."""
        parameters = self.search.parameters
        search, lp = self.search, self.lp
        lp.add(lp.violated_rows(), 0)
        objectives = [-math.inf] * parameters.stalled_rounds
        while not search.is_over:
            bound = (yield from lp.solve(self.target, parameters.root_care)) if self._enter() else math.inf
            search.prove(int(min(bound, self.target + 1)), self.name)
            if search.is_over:
                return
            if lp.proof is not None:
                search.offer_root(lp.proof, lp.lower, lp.upper)
            search.guide, search.prices = lp.values[: self.core.n], lp.prices() or search.prices
            self._round_values()
            objectives.append(lp.objective)
            gap = min(search.ceiling + 1 - lp.objective, lp.reach)
            gain = lp.objective - objectives[-1 - parameters.stalled_rounds]
            if gain < parameters.root_gain * gap and not lp.is_huge:
                return
            rows = lp.violated_rows()
            if rows.count < self.core.n // 10 or lp.objective - objectives[-2] < parameters.root_gain * gap:
                rows.extend(lp.zero_half_rows())
            if not lp.add(rows, parameters.root_age) and not lp.is_huge:
                return
            yield lp.new_work()

    def _round_values(self) -> None:
        parameters = self.search.parameters
        lp, core = self.lp, self.core
        if core.n and self.rounding_work < parameters.rounding_share * lp.work:
            chosen = core.greedy(vectors.release_keys(core, lp.values, 0.5, self.nodes))
            padded = self.search.pad(chosen, self.name, parameters.padding_work)
            self.rounding_work += padded.work + 100 * core.n + 10 * core.m

    def _search_subtree(self, shared: _Round) -> Steps:
        """Take one that waits, and go on until it has no solution within the target that was not offered."""
        lp, search = self.lp, self.search
        try:
            narrowings, first = shared.waiting.pop()
        except IndexError:
            yield from idle(search.parameters)
            return
        lp.undo(0)
        self.target = shared.target
        is_open = lp.narrow(narrowings)
        pending = [first and first._replace(trail=len(lp.trail))] * is_open
        while pending and search.floor <= self.target:
            branch = pending.pop()
            if branch is not None:
                lp.undo(branch.trail)
            if (branch is None or lp.narrow([branch.narrowing])) and (yield from self._node(branch)):
                pending += self._branches(0 if branch is None else branch.depth + 1)
            if self.is_helped and not shared.waiting and len(pending) > 1 and (highest := pending[0]):
                shared.unfinished.append(None)
                shared.waiting.append(_Subtree(lp.bounds_at(highest.trail), pending.pop(0)))
            self.nodes += 1
            search.context.count(f"{self.name}_nodes")
            if self.nodes % 8 == 0:
                yield lp.new_work()
        shared.unfinished.pop()

    def _node(self, branch: _Branch | None) -> Generator[int, None, bool]:
        """Whether the node stays open."""
        parameters = self.search.parameters
        lp, rounds, before = self.lp, 0, -math.inf
        while self._enter():
            is_open = (yield from lp.solve(self.target, parameters.node_care)) <= self.target
            if branch is not None and rounds == 0 and branch.shift:
                gain = min(lp.objective, self.target + 1) if is_open else self.target + 1
                self._record(branch.narrowing[0], branch.shift, gain - branch.objective)
            if not is_open:
                return False
            lp.fix_by_reduced_costs(self.target)
            rows, rounds = Rows(), rounds + 1
            if not self.pseudocosts.candidates(lp.values, 1):
                if (found := lp.program.rounded(lp.values)) is not None:
                    self.search.offer(*found, self.name)
                    if self.search.is_settled:
                        return False
                    if self.search.ceiling < self.target:
                        continue
                rows = lp.missed_rows()
            elif lp.may_separate and lp.objective - before > parameters.node_gain * max(
                self.target + 1 - lp.objective, 0.1
            ):
                rows, before = lp.violated_rows(), lp.objective
                if branch is None or branch.depth % parameters.zero_half_depths == 0:
                    rows.extend(lp.zero_half_rows())
            if not lp.add(rows, parameters.node_age):
                self._round_values()
                return True
            yield lp.new_work()
        return False

    def _record(self, column: int, shift: float, gain: float) -> None:
        self.pseudocosts.record(column, shift > 0, max(gain, 0.0) / abs(shift) / self.lp.unit)

    def _branches(self, depth: int) -> list[_Branch]:
        """The node's children; the last is to be searched first."""
        lp = self.lp
        if not (candidates := self.pseudocosts.candidates(lp.values, self.search.parameters.most_candidates)):
            return self._split_any(depth)
        objective, (column, is_up_first) = lp.objective, self._choose(candidates)
        value, whole = lp.values[column], math.floor(lp.values[column])
        down = _Branch((column, 0, whole), len(lp.trail), objective, whole - value, depth)
        up = _Branch((column, whole + 1, math.inf), len(lp.trail), objective, whole + 1 - value, depth)
        if not lp.lower[column] <= whole < lp.upper[column]:
            return self._split_any(depth)
        return [down, up] if is_up_first else [up, down]

    def _split_any(self, depth: int) -> list[_Branch]:
        """Where rounding errors leave an integral node open, fix a column, or at last test the point."""
        lp, program = self.lp, self.lp.program
        for column in (
            *range(self.core.n),
            *range(program.first_padding, program.first_kind + len(self.core.taken)),
        ):
            if column < len(lp.lower) and (low := lp.lower[column]) < lp.upper[column]:
                halves = (column, low + 1, math.inf), (column, low, low)
                return [_Branch(half, len(lp.trail), 0.0, 0.0, depth) for half in halves]
        if (found := program.rounded(lp.lower)) is not None:
            self.search.offer(*found, self.name)
        return []

    def _choose(self, candidates: list[tuple[int, float]]) -> tuple[int, bool]:
        parameters = self.search.parameters
        lp, start, objective = self.lp, self.lp.work, self.lp.objective
        best, best_score, idle = candidates[0][0], -1.0, 0
        for column, score in candidates:
            is_known = self.pseudocosts.tried(column) >= parameters.reliable
            if not is_known and self.probing_work < parameters.probing_share * lp.work:
                (down, up), part = lp.probe(column, self.target), lp.values[column] % 1
                self._record(column, -part, min(down, self.target + 1) - objective)
                self._record(column, 1 - part, min(up, self.target + 1) - objective)
                if math.inf in (down, up):
                    self.probing_work += lp.work - start
                    return column, up == math.inf
                score = self.pseudocosts.score(column, part)
            best, best_score, idle = (
                (column, score, 0) if score > best_score else (best, best_score, idle + 1)
            )
            if idle > parameters.probing_patience:
                break
        self.probing_work += lp.work - start
        return best, lp.values[best] % 1 > 0.5


def idle(parameters: Parameters) -> Steps:
    time.sleep(parameters.idle_seconds)
    yield parameters.idle_work


def tree_steps(
    search: Search, name: str, copy: int, new_lp: Callable[[], NodeLp], slowness: Callable[[Tree], float]
) -> Steps:
    """The tree itself, or for a further copy a helper, once the tree has branched for a while."""
    parameters = search.parameters
    if copy:
        while (leader := search.trees.get(name)) is None or (
            leader.lp.work - leader.root_work < parameters.helped_work
        ):
            yield from idle(search.parameters)
        steps = Tree(search, new_lp(), name).help(leader)
    else:
        leader = Tree(search, new_lp(), name)
        steps = leader.steps()

    def doubt() -> float:
        return min(slowness(leader), 1 + leader.lp.work / parameters.trial_work)

    yield from slowed(slowed(steps, doubt, parameters), leader.hopelessness, parameters)
