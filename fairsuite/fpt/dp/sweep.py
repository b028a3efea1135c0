"""Filling tables over a nice tree decomposition, and walking back through them for a witness.

The walk back needs the tables again. When they outgrow a share of the memory limit, only a checkpoint of the
stack is kept for each stretch of nodes, and the stretch is computed again on the way back.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Generic, TypeVar

from fairsuite.decomposition.nice import Kind, NiceDecomposition, Node
from fairsuite.fpt.budgets.enumeration import Coloring
from fairsuite.fpt.dp.count_sets import ONLY_ZERO, CountSpace
from fairsuite.fpt.effort import Effort

Key = TypeVar("Key")

_STRETCH_SHARE = 4  # a stretch may take this fraction of the memory limit
_TABLE_BYTES = 300
_BYTES_BETWEEN_CHECKS = 4_000_000


class Recurrence(ABC, Generic[Key]):
    """A table maps each state of the bag to its set of count vectors, and leaves out the empty sets.

    A cell is a state and the index of one vector. Each `before_` method takes a true cell of a node and the
    child's table, and gives a true cell of the child that it follows from.
    """

    empty_state: Key  # the one state of an empty bag
    entry_bytes: int  # what a table's entry takes without its set
    # The nodes that make no new sets, and are walked back through without their child's table.
    plain_kinds: Collection[Kind]

    def __init__(
        self,
        nice: NiceDecomposition,
        coloring: Coloring,
        forced: Collection[int],
        space: CountSpace,
        effort: Effort,
    ) -> None:
        self.nice = nice
        self.coloring = coloring
        self.forced = forced
        self.space = space
        self.effort = effort
        self.chosen: list[int] = []  # the witness, which the `before_` methods add to
        self._full_entry_bytes = self.entry_bytes + space.set_bytes
        self._batch = 1 + _BYTES_BETWEEN_CHECKS // self._full_entry_bytes
        self._too_wide = f"the width is {nice.width} and an entry takes {self._full_entry_bytes:,} bytes"

    def leaf(self) -> dict[Key, int]:
        return {self.empty_state: ONLY_ZERO}

    @abstractmethod
    def introduce(self, table: dict[Key, int], v: int) -> dict[Key, int]: ...

    @abstractmethod
    def introduce_edge(self, table: dict[Key, int], u: int, v: int) -> dict[Key, int]: ...

    @abstractmethod
    def forget(self, table: dict[Key, int], v: int) -> dict[Key, int]: ...

    @abstractmethod
    def join(self, left: dict[Key, int], right: dict[Key, int], bag: Sequence[int]) -> dict[Key, int]: ...

    @abstractmethod
    def before_introduce(self, state: Key, index: int, v: int) -> tuple[Key, int]: ...

    @abstractmethod
    def before_edge(
        self, state: Key, index: int, table: dict[Key, int], u: int, v: int
    ) -> tuple[Key, int]: ...

    @abstractmethod
    def before_forget(self, state: Key, index: int, table: dict[Key, int], v: int) -> tuple[Key, int]: ...

    @abstractmethod
    def before_join(
        self, state: Key, index: int, left: dict[Key, int], right: dict[Key, int], bag: Sequence[int]
    ) -> tuple[tuple[Key, int], tuple[Key, int]]: ...

    def entries(self, table: dict[Key, int]) -> Iterable[tuple[Key, int]]:
        """A table's items, with an eye on the clock."""
        return table.items() if len(table) <= self._batch else chain.from_iterable(self._batches(table))

    def _batches(self, table: dict[Key, int]) -> Iterator[Iterable[tuple[Key, int]]]:
        items = iter(table.items())
        for _ in range(0, len(table), self._batch):
            self.effort.check()
            yield islice(items, self._batch)

    def reserve(self, entries: int) -> None:
        """Refuse to go on unless this many more entries fit."""
        self.effort.require(entries * self._full_entry_bytes + self.space.spare_bytes, self._too_wide)

    def weigh(self, table: dict[Key, int], shares_sets: bool = False) -> int:
        sets = 0 if shares_sets else sum(map(int.__sizeof__, table.values()))
        return _TABLE_BYTES + len(table) * self.entry_bytes + sets


class Sweep(Generic[Key]):
    """One run of a recurrence. `counts` is the root's set: the count vectors of all solutions."""

    def __init__(self, recurrence: Recurrence[Key]) -> None:
        self._recurrence = recurrence
        self._effort = recurrence.effort
        self._nodes = recurrence.nice.nodes
        # Where each stretch starts, the stack there, and the bytes of the checkpoints so far.
        self._checkpoints: list[tuple[int, list[dict[Key, int]], int]] = [(0, [], 0)]
        self._inputs: list[Sequence[dict[Key, int]]] = []  # the children's tables, for each node of a stretch
        self._nothing: Sequence[dict[Key, int]] = ({},)
        stack = self._fill_stretch()
        while stack[-1] and (end := self._checkpoints[-1][0] + len(self._inputs)) < len(self._nodes):
            self._add_checkpoint(end, stack)
            stack = self._fill_stretch()
        self.counts = stack[-1].get(recurrence.empty_state, 0)
        self._effort.held = 0

    def witness(self, index: int) -> list[int]:
        """A solution with the count vector `index`, which `counts` must hold. This uses the tables up."""
        cells = [(self._recurrence.empty_state, index)]
        while self._checkpoints:
            if not self._inputs:
                self._fill_stretch()
            start = self._checkpoints.pop()[0]
            while self._inputs:
                self._effort.check()
                inputs = self._inputs.pop()
                cells += self._step_back(self._nodes[start + len(self._inputs)], *cells.pop(), inputs)
        return self._recurrence.chosen

    def _add_checkpoint(self, position: int, stack: list[dict[Key, int]]) -> None:
        _, earlier, held = self._checkpoints[-1]
        known = set(map(id, earlier))
        held += sum(self._recurrence.weigh(table) for table in stack if id(table) not in known)
        self._checkpoints.append((position, stack, held))
        self._effort.count("checkpoints")

    def _fill_stretch(self) -> list[dict[Key, int]]:
        """Go on from the last checkpoint until the stretch is full, a table is empty, or the root is done."""
        recurrence = self._recurrence
        effort = self._effort
        self._inputs = []
        start, saved, effort.held = self._checkpoints[-1]
        stack = list(saved)
        full = effort.held + effort.memory // _STRETCH_SHARE
        total = 0
        largest = 0
        try:
            for position in range(start, len(self._nodes)):
                effort.check()
                node = self._nodes[position]
                table = self._step(node, stack)
                stack.append(table)
                effort.held += recurrence.weigh(table, node.kind in recurrence.plain_kinds)
                total = total + len(table)
                largest = max(largest, len(table))
                if not table or effort.held > full:
                    break
        finally:
            effort.count("tables", len(self._inputs))
            effort.count("table_entries", total)
            effort.record_peak("largest_table", largest)
        return stack

    def _step(self, node: Node, stack: list[dict[Key, int]]) -> dict[Key, int]:
        recurrence = self._recurrence
        kind, vertices = node
        if kind is Kind.LEAF:
            self._inputs.append(())
            return recurrence.leaf()
        table = stack.pop()
        recurrence.reserve(2 * len(table))
        if kind is Kind.JOIN:
            left = stack.pop()
            self._inputs.append((left, table))
            return recurrence.join(left, table, vertices)
        if kind in recurrence.plain_kinds:
            self._effort.held -= recurrence.weigh(table, shares_sets=True)
            self._inputs.append(self._nothing)
        else:
            self._inputs.append((table,))
        if kind is Kind.INTRODUCE:
            return recurrence.introduce(table, *vertices)
        if kind is Kind.EDGE:
            return recurrence.introduce_edge(table, *vertices)
        return recurrence.forget(table, *vertices)

    def _step_back(
        self, node: Node, state: Key, index: int, inputs: Sequence[dict[Key, int]]
    ) -> Sequence[tuple[Key, int]]:
        recurrence = self._recurrence
        kind, vertices = node
        match kind:
            case Kind.INTRODUCE:
                return [recurrence.before_introduce(state, index, *vertices)]
            case Kind.EDGE:
                return [recurrence.before_edge(state, index, inputs[0], *vertices)]
            case Kind.FORGET:
                return [recurrence.before_forget(state, index, inputs[0], *vertices)]
            case Kind.JOIN:
                return recurrence.before_join(state, index, inputs[0], inputs[1], vertices)
        return []
