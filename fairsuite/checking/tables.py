"""The least price of any solution, fair or not, by bucket elimination (Dechter, 1999).

The vertices outside a given order are free of charge and taken; adding vertices never spoils a solution. A
table maps the labels of its vertices, and a trace of what lies behind them, to a node of a circuit. Label 0
is for a vertex of the solution. The problem says what labels and traces mean. The sets of a hitting set
instance are eliminated like vertices, and one that is outside the order need not be hit.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from fairsuite.checking.caps import Caps
from fairsuite.checking.circuit import Circuit
from fairsuite.checking.conclusion import require
from fairsuite.checking.evidence import places_in
from fairsuite.checking.problems import SET_LABEL, Links, ProblemChecks, Trace

MAX_WIDTH = 30

# The memory of an arc of the circuit, of one that is still in a list, of a table's entry for one tuple of
# labels, of one state under those, and of a trace that is remembered.
_ARC_BYTES = 24
_LISTED_ARC_BYTES = 40
_LABELS_BYTES = 500
_STATE_BYTES = 100
_TRACE_BYTES = 300
# The same for each vertex of the order, and each member of its bag.
_VERTEX_BYTES = 1000
_BAG_BYTES = 100


class _Table(NamedTuple):
    """Vertices that share a table have distinct slots of two bits, which `slots` has set.

    `states` gives the node for the labels, each in its slot, and the number of a trace. `size` counts the
    nodes that were made for the table, and `memory` is what was spent on it.
    """

    slots: int
    states: dict[int, dict[int, int]]
    size: int = 0
    memory: int = 0


class Buckets(NamedTuple):
    """An elimination order, and for each place in it, by their places: the listed neighbors, and the bag.

    `slot` gives a node two bits that no other node of its bag has. `parent` is the first of that bag, or -1.
    """

    order: Sequence[int]
    neighbors: list[set[int]]
    bags: list[set[int]]
    slot: list[int]
    parent: list[int]

    @classmethod
    def of(cls, links: Links, order: Sequence[int], caps: Caps) -> "Buckets":
        place = places_in(order, len(links))
        neighbors = []
        bags: list[set[int]] = []
        inherited: dict[int, set[int]] = defaultdict(set)
        for i, v in enumerate(order):
            neighbors.append({place[u] for u in links[v] if u in place})
            bag = inherited.pop(i, set()).union(j for j in neighbors[i] if j > i)
            require(len(bag) <= MAX_WIDTH, "the order is too wide")
            caps.spend(_VERTEX_BYTES + _BAG_BYTES * (2 * len(bag) + len(neighbors[i])))
            bags.append(bag)
            if bag:
                inherited[min(bag)] |= bag - {min(bag)}
        slot = [0] * len(bags)
        for i in reversed(range(len(bags))):
            caps.work(1 + len(bags[i]))
            slot[i] = min(set(range(0, 2 * len(bags[i]) + 1, 2)) - {slot[j] for j in bags[i]})
        return cls(order, neighbors, bags, slot, [min(bag, default=-1) for bag in bags])


def unroll(links: Links, vertices: int, checks: ProblemChecks, plan: Buckets, caps: Caps) -> Circuit:
    """The circuit whose input i is the price of the order's node i, and whose output is the least price.

    The nodes of `links` from `vertices` on are sets.
    """
    order, neighbors, _, slot, parent = plan
    labels = [range(checks.LABELS) if v < vertices else (SET_LABEL,) for v in order]
    tables = _Tables(checks, Circuit(len(order)), caps)
    # The last bucket has the tables that no vertex is left for.
    buckets: list[list[_Table]] = [[] for _ in range(len(order) + 1)]
    for i, v in enumerate(order):
        own = tables.vertex(slot[i], labels[i], 1 + i, len(neighbors[i]) < len(links[v]))
        edges = (tables.edge(slot[i], labels[i], slot[j], labels[j]) for j in sorted(neighbors[i]) if j > i)
        buckets[parent[i]].append(tables.join_all([own, *edges, *buckets[i]], slot[i]))
        buckets[i].clear()
    total = tables.join_all(buckets[-1], -1)
    require(bool(total.states), "nothing is a solution, at any price")
    tables.circuit.output = total.states[0][0]
    return tables.circuit


class _Tables:
    """Makes and joins tables, and writes the arcs of each join into the circuit."""

    def __init__(self, checks: ProblemChecks, circuit: Circuit, caps: Caps) -> None:
        self.checks = checks
        self.circuit = circuit
        self.caps = caps
        self.traces: list[Trace] = [()]
        self.numbers: dict[Trace | None, int] = {None: -1, (): 0}
        self.merged: dict[int, dict[int, int]] = {}
        self.forgotten: dict[tuple[int, int], dict[int, int]] = {}

    def number(self, trace: Trace | None) -> int:
        """The number of a trace, or -1 for None."""
        if trace is not None and trace not in self.numbers:
            self.caps.bytes_left -= _TRACE_BYTES
            self.numbers[trace] = len(self.traces)
            self.traces.append(trace)
        return self.numbers[trace]

    def edge(self, u: int, u_labels: Sequence[int], v: int, v_labels: Sequence[int]) -> _Table:
        states = {
            a << u | b << v: {self.number(trace): 0}
            for a, b in product(u_labels, v_labels)
            if (trace := self.checks.edge_trace(1 << u, a, 1 << v, b)) is not None
        }
        return _Table(3 << u | 3 << v, states)

    def vertex(self, v: int, labels: Sequence[int], price: int, has_taken_neighbor: bool) -> _Table:
        states = {}
        for a in labels:
            trace = self.checks.edge_trace(1 << v, a, 0, 0) if has_taken_neighbor else ()
            states[a << v] = {self.number(trace): 0 if a else price}
        return _Table(3 << v, states)

    def join_all(self, tables: list[_Table], v: int) -> _Table:
        """Join the smallest first. The vertex in slot v, unless that is -1, then leaves the boundary."""
        tables = sorted(tables, key=lambda table: table.size)
        while len(tables) < 2:
            tables.append(_Table(0, {0: {0: 0}}))
        given = sum(table.memory for table in tables)
        total = tables[0]._replace(memory=0)
        for i, table in enumerate(tables[1:], 2):
            replaced = total.memory
            total = self.join(total, table, v if i == len(tables) else -1)
            self.caps.spend(-replaced)
        self.caps.spend(-given)
        return total

    def join(self, left: _Table, right: _Table, v: int) -> _Table:
        caps = self.caps
        common = left.slots & right.slots
        staying = (left.slots | right.slots) & ~(3 << v if v >= 0 else 0)
        caps.spend(_LABELS_BYTES * len(right.states))
        fitting = defaultdict(list)
        for labels, traces in right.states.items():
            fitting[labels & common].append((labels, traces))
        states: dict[int, dict[int, int]] = {}
        first = self.circuit.nodes
        memory = 0
        for labels, traces in left.states.items():
            arcs: list[int] = []
            for others, other_traces in fitting.get(labels & common, ()):
                size = self.circuit.nodes - first + len(traces) * len(other_traces)
                memory = _LABELS_BYTES * (len(states) + 1) + _STATE_BYTES * size
                caps.require_room(memory + _LISTED_ARC_BYTES * len(arcs) // 3)
                found = states.setdefault((labels | others) & staying, {})
                self.combine(traces, other_traces, v, (labels | others) >> max(v, 0) & 3, found, arcs)
            caps.spend(_ARC_BYTES * len(arcs) // 3)
            self.circuit.arcs.fromlist(arcs)
        caps.spend(memory - _LABELS_BYTES * len(right.states))
        states = {labels: found for labels, found in states.items() if found}
        return _Table(staying, states, self.circuit.nodes - first, memory)

    def combine(
        self,
        left: dict[int, int],
        right: dict[int, int],
        v: int,
        label: int,
        found: dict[int, int],
        arcs: list[int],
    ) -> None:
        """Give each pair of traces that merge an arc, to the node that `found` has for the merged trace."""
        forgotten: dict[int, int] = self.forgotten.setdefault((v, label), {})
        for s, a in left.items():
            merged: dict[int, int] = self.merged.setdefault(s, {})
            if len(right) > 100:
                self.caps.require_room(0)
            for t, b in right.items():
                if (both := merged.get(t)) is None:
                    self.caps.spend(_STATE_BYTES)
                    both = self.number(self.checks.merge_traces(self.traces[s], self.traces[t]))
                    merged[t] = both
                if both != -1 and v >= 0:
                    if both not in forgotten:
                        self.caps.spend(_STATE_BYTES)
                        rest = self.checks.forget_in_trace(self.traces[both], 1 << v, label)
                        forgotten[both] = self.number(rest)
                    both = forgotten[both]
                if both != -1:
                    if both not in found:
                        found[both] = self.circuit.nodes
                        self.circuit.nodes += 1
                    arcs.append(found[both])
                    arcs.append(a)
                    arcs.append(b)
