"""Branch and cut, depth first, with reliability branching.

A round looks for a solution of at most a target value, and so proves a bound if it finds none. The target
starts at the floor, where rounding and reduced costs decide much, and rises faster while rounds stay cheap.
With several threads, copies of a tree help it: each has an LP of its own, and takes over open subtrees.
"""

import math
from collections.abc import Callable, Generator
from typing import NamedTuple

from fairsuite.engine import vectors
from fairsuite.engine.checked import CHECKED
from fairsuite.engine.lp.branching import Brancher
from fairsuite.engine.lp.node import NodeLp
from fairsuite.engine.lp.program import Narrowing
from fairsuite.engine.lp.rows import Rows
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps, idle
from fairsuite.model.arrays import Flags, Reals, reals


class _Branch(NamedTuple):
    """A node's child: its narrowing, the parent's trail and objective, and how far the column must move.

    `start` is what the parent's LP has saved, for a child that is not searched right after it.
    """

    narrowing: Narrowing
    trail: int
    objective: float
    shift: float
    depth: int
    start: object = None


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
    """Branch and cut on one LP, which reports to the search under this name.

    `offer_rounded` is given solutions of the problem that were rounded from the LP's values, and that need
    not be fair. It returns the work that it took.
    """

    def __init__(
        self, search: Search, lp: NodeLp, name: str, offer_rounded: Callable[[Flags], int] | None = None
    ) -> None:
        self.search = search
        self.core = search.core
        self.parameters = search.parameters
        self.lp = lp
        self.name = name
        self.offer_rounded = offer_rounded
        self.brancher = Brancher(lp, self.core, self._priorities(), self.parameters, lp.is_rough)
        self.target = search.ceiling
        self.round = _Round(0, [], [])
        self.cuts = Rows()  # as they were when the round began; another thread may not read the LP's own
        self.is_helped = False
        self._own_bound = 0.0
        self._root_objective = -math.inf
        self.nodes = 0
        self.root_work = 0
        self.rounding_work = 0

    def _priorities(self) -> Reals:
        """How much a branch on each column is preferred: vertices, the problem's others, padding, counts."""
        core = self.core
        program = self.lp.program
        priority = reals(core.n, 1.0) + reals(program.first_padding - core.n)
        priority += reals(program.first_kind - program.first_padding, 1e-12)
        priority += reals(len(program.costs) - program.first_kind, self.lp.count_priority)
        if core.is_unit and not core.is_plain:
            priority[-1] = 0  # the size is the objective
        return priority

    @property
    def branching_work(self) -> int:
        return self.lp.work - self.root_work

    @property
    def own_bound(self) -> float:
        """Roughly the bound that this tree has reached by itself: by its root's LP, or by a whole round."""
        return self._own_bound if self.root_work else max(self._own_bound, self.lp.objective)

    def hopelessness(self) -> float:
        """The gap that the root has left, as a multiple of one that branching can be expected to close."""
        gap = self.search.highest_open(self.search.ceiling) + 1 - self.search.floor
        return gap / self.lp.unit / self.parameters.hopeful_gap if self.nodes else 0.0

    def steps(self) -> Steps:
        """The root, and then rounds with rising targets until the search is settled."""
        search = self.search
        lp = self.lp
        yield from self._root()
        self._own_bound = self.own_bound
        self._root_objective = lp.objective
        self.root_work = lp.work
        search.trees[self.name] = self
        stride = max(1.0, self.core.mean_weight / 4)
        last_work = 0
        # A round on a single size has that size's box, with all its rounding.
        has_sized_boxes = search.minimizes and self.core.is_unit and self.core.fairness.limits.has_shares
        while not search.is_over:
            is_partial = search.minimizes and stride < self.parameters.longest_stride * (
                search.ceiling - search.floor
            )
            target = search.floor + int(stride) - 1 if is_partial else search.ceiling
            if has_sized_boxes and search.ceiling - search.floor <= self.parameters.single_sizes:
                target = search.floor
            start = lp.work
            self.cuts = lp.cuts()
            self.round = _Round(target, [_Subtree([], None)], [None])
            while self.round.unfinished and search.floor <= min(target, search.ceiling):
                yield from self._search_subtree(self.round)
            if search.floor <= target:
                self._own_bound = target + 1
            search.prove(min(target, search.ceiling) + 1, self.name)
            work = lp.work - start
            if work < self.parameters.least_round_growth * last_work or not last_work:
                stride *= 2
            elif work > self.parameters.most_round_growth * last_work:
                stride = max(1.0, stride / 2)
            last_work = work

    def help(self, leader: "Tree") -> Steps:
        """Search the subtrees that another tree on the same search hands out, starting with its cuts."""
        self.brancher.pseudocosts = leader.brancher.pseudocosts
        self.lp.add(leader.cuts, 0)
        self._root_objective = leader._root_objective
        self.is_helped = True
        leader.is_helped = True
        while True:
            yield from self._search_subtree(leader.round)

    def _enter(self) -> bool:
        """Narrow the counts to the box of the sizes that the node may have. False if there are none."""
        self.target = self.search.highest_open(self.target)
        if self.core.is_plain:
            return True
        lp = self.lp
        first, last = self.search.sizes.open_range(self.target, int(lp.lower[-1]), int(lp.upper[-1]))
        return first <= last and lp.narrow_to_sizes(first, last)

    def _sides_of_hole(self) -> list[Narrowing]:
        """The sizes below and above the LP's, if that is in a hole: rounding leaves no fair set near it."""
        lp = self.lp
        if self.core.is_plain or self.core.is_unit:
            return []
        size = math.floor(lp.values[-1])
        first, last = self.search.sizes.open_range(self.target, size, size + 1)
        if first <= last or not lp.lower[-1] <= size < lp.upper[-1]:
            return []
        column = len(lp.values) - 1
        return [(column, lp.lower[-1], size), (column, size + 1, lp.upper[-1])]

    def _sides_of_size(self) -> list[Narrowing]:
        """The open sizes in two parts, the one nearer to the LP's last, if the root has left a narrow gap.

        Under shares, only a single size has a box with all its rounding, and that gains about half a vertex.
        """
        lp = self.lp
        is_narrow = self.target - self._root_objective < self.parameters.narrow_gap * lp.unit
        if self.core.is_unit or not self.core.fairness.limits.has_shares or not is_narrow:
            return []
        first, last = self.search.sizes.open_range(self.target, int(lp.lower[-1]), int(lp.upper[-1]))
        if first >= last:
            return []
        size = min(max(math.floor(lp.values[-1]), first), last - 1)
        column = len(lp.values) - 1
        sides: list[Narrowing] = [(column, first, size), (column, size + 1, last)]
        return sides if lp.values[-1] > size + 0.5 else sides[::-1]

    def _bound_sides(self) -> Steps:
        """At the root, bound the sizes on either side of a hole. That often rules out one side."""
        lp = self.lp
        trail = len(lp.trail)
        for side in self._sides_of_hole():
            if lp.narrow([side]) and self._enter():
                bound = yield from lp.solve(self.target, self.parameters.root_care)
                proved = int(min(bound, self.target + 1))
                _, first, last = side
                self.search.prove_for_sizes(int(first), int(last), proved, self.name)
            lp.undo(trail)

    def _root(self) -> Steps:
        """Add cuts while they help. Every bound here holds for the whole search."""
        parameters = self.parameters
        search = self.search
        lp = self.lp
        lp.add(lp.violated_rows(), 0)
        objectives = [-math.inf] * parameters.stalled_rounds
        is_symmetric = True
        while not search.is_over:
            bound = (yield from lp.solve(self.target, parameters.root_care)) if self._enter() else math.inf
            search.prove(int(min(bound, self.target + 1)), self.name)
            if search.is_over:
                return
            if (root := lp.as_root()) is not None:
                search.offer_root(root)
            search.guide = lp.values[: self.core.n]
            search.prices = lp.prices() or search.prices
            self._round_values()
            objectives.append(lp.objective)
            least_gain = parameters.root_gain * min(max(search.ceiling + 1 - lp.objective, 0.1), lp.reach)
            if lp.objective - objectives[-1 - parameters.stalled_rounds] < least_gain and not lp.is_huge:
                return
            rows = lp.violated_rows()
            if rows.count < self.core.n // 10 or lp.objective - objectives[-2] < least_gain:
                rows.extend(lp.costly_rows())
                if is_symmetric:
                    # Two sets of these rows could contradict each other, so a helping tree copies them.
                    rows.extend(lp.formulation.symmetry_rows(lp.values))
                    is_symmetric = False
            if not lp.add(rows, parameters.root_age) and not lp.is_huge and not self._sides_of_hole():
                return
            yield from self._bound_sides()
            yield lp.new_work()

    def _round_values(self) -> None:
        """Offer a greedy solution that follows the LP's values, unless that has had its share of the work."""
        core = self.core
        if (
            self.offer_rounded
            and core.n
            and self.rounding_work < self.parameters.rounding_share * self.lp.work
        ):
            chosen = core.greedy(vectors.release_keys(core, self.lp.values, 0.5, self.nodes))
            self.rounding_work += self.offer_rounded(chosen) + 100 * core.n + 10 * core.m

    def _search_subtree(self, shared: _Round) -> Steps:
        """Take a waiting subtree, and search it until every solution within the target has been offered."""
        lp = self.lp
        search = self.search
        try:
            narrowings, first = shared.waiting.pop()
        except IndexError:
            yield from idle(self.parameters)
            return
        lp.undo(0)
        self.target = shared.target
        pending = [first and first._replace(trail=len(lp.trail), start=None)] if lp.narrow(narrowings) else []
        while pending and search.floor <= self.target:
            branch = pending.pop()
            if branch is not None:
                lp.undo(branch.trail)
                if branch.start is not None:
                    lp.restore(branch.start)
            if (branch is None or lp.narrow([branch.narrowing])) and (yield from self._node(branch)):
                pending += self._branches(0 if branch is None else branch.depth + 1)
            if self.is_helped and not shared.waiting and len(pending) > 1 and (highest := pending[0]):
                shared.unfinished.append(None)
                shared.waiting.append(_Subtree(lp.bounds_at(highest.trail), pending.pop(0)))
            self.nodes += 1
            search.context.count(f"{self.name}_nodes")
            if self.nodes % 8 == 0 or lp.is_slice_over:
                yield lp.new_work()
        shared.unfinished.pop()

    def _node(self, branch: _Branch | None) -> Generator[int, None, bool]:
        """Solve the node's LP, with rounds of cuts while they help. Returns whether the node stays open."""
        parameters = self.parameters
        lp = self.lp
        is_first_solve = True
        separated_at = -math.inf
        missed: set[bytes] = set()
        while self._enter():
            is_open = (yield from lp.solve(self.target, parameters.node_care)) <= self.target
            if is_first_solve and branch is not None and branch.shift:
                reached = min(lp.objective, self.target + 1) if is_open else self.target + 1
                self.brancher.record(branch.narrowing[0], branch.shift, reached - branch.objective)
            is_first_solve = False
            if not is_open:
                return False
            if not lp.fix_by_reduced_costs(self.target):
                return False
            rows = Rows()
            least_gain = parameters.node_gain * max(self.target + 1 - lp.objective, 0.1)
            if not self.brancher.has_choice():
                if (found := lp.program.rounded(lp.values)) is not None:
                    self.search.offer(*found, self.name)
                    if self.search.is_settled:
                        return False
                    if self.search.ceiling < self.target:
                        continue
                # A rough LP may come back to a point that it has rows against. Only a branch ends that.
                if (point := bytes(vectors.between(lp.values, self.core.n, 0.5, 2.0))) not in missed:
                    missed.add(point)
                    rows = lp.missed_rows()
            elif lp.may_separate and lp.objective - separated_at > least_gain:
                separated_at = lp.objective
                rows = lp.violated_rows()
                if branch is None or branch.depth % parameters.zero_half_depths == 0:
                    rows.extend(lp.costly_rows())
            if not lp.add(rows, parameters.node_age):
                self._round_values()
                return True
            yield lp.new_work()
        return False

    def _branches(self, depth: int) -> list[_Branch]:
        """The node's children; the last is to be searched first."""
        lp = self.lp
        objective = lp.objective
        if sides := self._sides_of_hole() or self._sides_of_size():
            return [_Branch(side, len(lp.trail), 0.0, 0.0, depth) for side in sides]
        if (choice := self.brancher.choose(self.target)) is None:
            return self._split_any(depth)
        column, is_up_first = choice
        value = lp.values[column]
        whole = math.floor(value)
        if not lp.lower[column] <= whole < lp.upper[column]:
            return self._split_any(depth)
        if CHECKED:
            assert whole < value < whole + 1, "a branch cuts off the node's values"
        down = _Branch((column, 0, whole), len(lp.trail), objective, whole - value, depth)
        up = _Branch((column, whole + 1, math.inf), len(lp.trail), objective, whole + 1 - value, depth)
        later, first = (down, up) if is_up_first else (up, down)
        return [later._replace(start=lp.saved()), first]

    def _split_any(self, depth: int) -> list[_Branch]:
        """Where rounding errors leave an integral node open, fix a column, or at last test the point."""
        lp = self.lp
        program = lp.program
        counts = range(program.first_padding, min(program.first_kind + len(self.core.taken), len(lp.lower)))
        for column in (*range(self.core.n), *counts):
            if (low := lp.lower[column]) < lp.upper[column]:
                halves = (column, low + 1, math.inf), (column, low, low)
                return [_Branch(half, len(lp.trail), 0.0, 0.0, depth) for half in halves]
        if (found := program.rounded(lp.lower)) is not None:
            self.search.offer(*found, self.name)
        return []
