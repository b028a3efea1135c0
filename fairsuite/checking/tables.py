"""The least price of any solution, fair or not, by bucket elimination (Dechter, 1999).

The vertices outside a given order are free of charge and taken; adding vertices never spoils a solution. A
table maps the labels of its vertices, and a trace of what lies behind them, to a node of a circuit. Label 0
is for a vertex of the solution. The problem says what labels and traces mean.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from fairsuite.checking.caps import Caps
from fairsuite.checking.circuit import Circuit
from fairsuite.checking.evidence import places_in
from fairsuite.checking.finding import require
from fairsuite.checking.problems import ProblemChecks, Trace
from fairsuite.model.graph import Graph

MAX_WIDTH = 30

_ARC_BYTES = 24
_STATE_BYTES = 300


class _Table(NamedTuple):
    """Vertices that share a table have distinct slots of two bits, which `slots` has set.

    `states` gives the node for the labels, each in its slot, and the number of a trace.
    """

    slots: int
    states: dict[int, dict[int, int]]
    size: int


def unroll(graph: Graph, checks: ProblemChecks, order: Sequence[int], caps: Caps) -> Circuit:
    """Its input i is the price of `order[i]`, and its output is the least price of a solution."""
    place = places_in(graph, order)
    later = [{place[u] for u in graph.neighbors[v] if place.get(u, -1) > i} for i, v in enumerate(order)]
    bags = [set(near) for near in later]
    for bag in bags:
        require(len(bag) <= MAX_WIDTH, "the order is too wide")
        if bag:
            bags[min(bag)] |= bag - {min(bag)}
    slot = [0] * len(order)
    for i in reversed(range(len(order))):
        slot[i] = min(set(range(0, 2 * len(bags[i]) + 1, 2)) - {slot[j] for j in bags[i]})
    tables = _Tables(checks, Circuit(len(order)), caps)
    buckets: list[list[_Table]] = [
        [] for _ in range(len(order) + 1)
    ]  # the last has what no vertex is left for
    for i, v in enumerate(order):
        own = tables.vertex(slot[i], 1 + i, any(u not in place for u in graph.neighbors[v]))
        bucket = [own, *(tables.edge(slot[i], slot[j]) for j in later[i]), *buckets[i]]
        buckets[i].clear()
        buckets[min(bags[i], default=-1)].append(tables.join_all(bucket, slot[i]))
    tables.circuit.output = tables.join_all(buckets[-1], -1).states[0][0]
    return tables.circuit


class _Tables:
    def __init__(self, checks: ProblemChecks, circuit: Circuit, caps: Caps) -> None:
        self.checks, self.circuit, self.caps = checks, circuit, caps
        self.traces: list[Trace] = [()]
        self.numbers: dict[Trace | None, int] = {None: -1, (): 0}
        self.merged: dict[int, dict[int, int]] = {}
        self.forgotten: dict[tuple[int, int], dict[int, int]] = {}

    def number(self, trace: Trace | None) -> int:
        """The number of a trace, or -1 for None."""
        self.caps.bytes_left -= _STATE_BYTES  # for the caller's memo
        if trace is not None and trace not in self.numbers:
            self.numbers[trace] = len(self.traces)
            self.traces.append(trace)
        return self.numbers[trace]

    def edge(self, u: int, v: int) -> _Table:
        states = {
            a << u | b << v: {self.number(trace): 0}
            for a, b in product(range(self.checks.LABELS), repeat=2)
            if (trace := self.checks.edge_trace(1 << u, a, 1 << v, b)) is not None
        }
        return _Table(3 << u | 3 << v, states, 0)

    def vertex(self, v: int, price: int, has_taken_neighbor: bool) -> _Table:
        states = {}
        for a in range(self.checks.LABELS):
            trace = self.checks.edge_trace(1 << v, a, 0, 0) if has_taken_neighbor else ()
            states[a << v] = {self.number(trace): 0 if a else price}
        return _Table(3 << v, states, 0)

    def join_all(self, tables: list[_Table], v: int) -> _Table:
        """The smallest first. The vertex in slot v, unless that is -1, then leaves the boundary."""
        tables = sorted(tables, key=lambda table: table.size)
        while len(tables) < 2:
            tables.append(_Table(0, {0: {0: 0}}, 0))
        total = tables[0]
        for table in tables[1:-1]:
            total = self.join(total, table, -1)
        return self.join(total, tables[-1], v)

    def join(self, left: _Table, right: _Table, v: int) -> _Table:
        common, staying = left.slots & right.slots, (left.slots | right.slots) & ~(3 << v if v >= 0 else 0)
        fitting = defaultdict(list)
        for labels, traces in right.states.items():
            fitting[labels & common].append((labels, traces))
        states: dict[int, dict[int, int]] = {}
        first = self.circuit.nodes
        for labels, traces in left.states.items():
            arcs: list[int] = []
            for others, other_traces in fitting[labels & common]:
                size = self.circuit.nodes - first + len(traces) * len(other_traces)
                self.caps.require_room(_STATE_BYTES * size)
                found = states.setdefault((labels | others) & staying, {})
                self.combine(traces, other_traces, v, (labels | others) >> max(v, 0) & 3, found, arcs)
            self.caps.spend(_ARC_BYTES * len(arcs) // 3)
            self.circuit.arcs.fromlist(arcs)
        return _Table(staying, {k: found for k, found in states.items() if found}, self.circuit.nodes - first)

    def combine(
        self,
        left: dict[int, int],
        right: dict[int, int],
        v: int,
        label: int,
        found: dict[int, int],
        arcs: list[int],
    ) -> None:
        forgotten: dict[int, int] = self.forgotten.setdefault((v, label), {})
        for s, a in left.items():
            merged: dict[int, int] = self.merged.setdefault(s, {})
            for t, b in right.items():
                if (both := merged.get(t)) is None:
                    both = merged[t] = self.number(self.checks.merge_traces(self.traces[s], self.traces[t]))
                if both != -1 and v >= 0:
                    if both not in forgotten:
                        forgotten[both] = self.number(
                            self.checks.forget_in_trace(self.traces[both], 1 << v, label)
                        )
                    both = forgotten[both]
                if both != -1:
                    if both not in found:
                        found[both] = self.circuit.nodes
                        self.circuit.nodes += 1
                    arcs.append(found[both])
                    arcs.append(a)
                    arcs.append(b)
