# cython: boundscheck=True
"""The least price of a dominating or a hitting set, by tables that keep only the states that may be best.

`tables` unrolls every state, so that it can take any prices. Here the prices are known, and a state is
dropped if another is no dearer even after paying for what it lacks. So few stay that far wider orders fit.

A state says which vertices of the bag the eliminated part of a solution needs to be taken, and which demands
of the bag it meets. A vertex is paid for when it is eliminated. A further vertex never spoils a solution, so
any two states can be joined: their needs are united, and so are their met demands.
"""

from collections.abc import Sequence

import cython

from fairsuite.checking.caps import Caps
from fairsuite.checking.conclusion import require
from fairsuite.checking.problems import Links
from fairsuite.checking.tables import Buckets
from fairsuite.model.arrays import longs
from fairsuite.model.graph import Graph

if cython.compiled:
    from cython.cimports.fairsuite.model.arrays import Bool, Longs, i64
else:
    from fairsuite.model.arrays import Bool, Longs, i64

# From this width on, thinning is quicker than unrolling, even for many rows with one order.
LEAST_WIDTH = 10

# The price of each state. A node of the bag has two bits: that it is needed, and above it that it is met.
_Table = dict[int, int]
_NEEDED = cython.declare(i64, 0x1555_5555_5555_5555)
_STATE_BYTES = 400
# Sorting cannot be interrupted, and takes at least this long for each state.
_SORTING_SECONDS = 1e-6
# Each power of two below 2^64 has a remainder of its own, by which a bit's entry in a list is found.
_MODULUS = cython.declare(i64, 67)


def least_price(graph: Graph, links: Links, plan: Buckets, prices: Sequence[int], caps: Caps) -> int:
    """The least price of a solution. For hitting set, the sets are the last nodes of `links`."""
    order = plan.order
    vertices = graph.n
    has_sets = graph.sets is not None
    unaffordable = sum(prices) + 1
    buckets: list[list[_Table]] = [[] for _ in range(len(order) + 1)]
    for i, node in enumerate(order):
        bag = _Bag(caps)
        members = {i, *plan.bags[i]}
        for j in members:
            caps.work(len(members) + len(plan.neighbors[j]))
            helpers = [prices[k] for k in plan.neighbors[j] if k > i]
            helpers += [] if has_sets else [prices[j]]
            met = sum([2 << plan.slot[k] for k in members if k == j or k in plan.neighbors[j]])
            bag.add(plan.slot[j], prices[j], min(helpers, default=unaffordable), met)
        table: _Table = {0: 0}
        while buckets[i]:
            other = buckets[i].pop()
            table = bag.thinned(_joined(table, other, caps))
            caps.spend(-_STATE_BYTES * len(other))
        is_met = (has_sets and node < vertices) or len(plan.neighbors[i]) < len(links[node])
        later = [1 << plan.slot[j] for j in plan.neighbors[i] if j > i]
        price = prices[i] if node < vertices else None
        caps.require_room(_STATE_BYTES * len(table) * (2 + len(later)))
        table = bag.thinned(_eliminated(table, 1 << plan.slot[i], price, is_met, later))
        caps.spend(_STATE_BYTES * len(table))
        buckets[plan.parent[i]].append(table)
    require(all(buckets[-1]), "nothing is a solution, at any price")
    return sum([table[0] for table in buckets[-1]])


def _joined(left: _Table, right: _Table, caps: Caps) -> _Table:
    found: _Table = {}
    for state, price in left.items():
        caps.require_room(_STATE_BYTES * (len(left) + len(found) + len(right)))
        for other, other_price in right.items():
            total = price + other_price
            if total <= found.get(state | other, total):
                found[state | other] = total
    return found


def _eliminated(table: _Table, own: int, price: int | None, is_met: bool, later: list[int]) -> _Table:
    """`own` is the bit that needs the node, and `later` has those of its neighbors. A set has no price."""
    found: _Table = {}
    neighbors = sum(later)
    for state, paid in table.items():
        rest = state & ~(3 * own)
        options = [] if price is None else [(rest | 2 * neighbors, paid + price)]
        if not state & own:
            needs = [0] if is_met or state & (2 * own | neighbors) else later
            options += [(rest | need, paid) for need in needs]
        for option, total in options:
            found[option] = min(total, found.get(option, total))
    return found


@cython.final
@cython.cclass
class _Bag:
    """By bit: what it costs to make up for that bit, and for a need, which demands of the bag it meets."""

    caps: Caps
    costs: Longs
    meets: Longs

    def __init__(self, caps: Caps) -> None:
        self.caps = caps
        self.costs = longs(_MODULUS)
        self.meets = longs(_MODULUS)

    def add(self, slot: int, price: int, remedy: int, met: int) -> None:
        """`remedy` is the least price of a vertex that meets the node's demand, and is not eliminated."""
        self.costs[(1 << slot) % _MODULUS] = price
        self.costs[(2 << slot) % _MODULUS] = remedy
        self.meets[(1 << slot) % _MODULUS] = met

    def thinned(self, table: _Table) -> _Table:
        """A state is compared with the kept ones only, so of two that are as good, one stays."""
        self.caps.require_room(0, _SORTING_SECONDS * len(table))
        kept: _Table = {}
        kept_prices: Longs = longs(len(table))
        kept_flaws: Longs = longs(len(table))
        count: i64 = 0
        at: i64
        state: i64
        price: i64
        ranked = [(paid, _rank(key), key) for key, paid in table.items()]
        for price, _, state in sorted(ranked):
            self.caps.work(1 + count // 64)
            met: i64 = self._met_by_needs(state)
            state &= ~met
            # A merit is to meet a demand, or not to need a vertex. A flaw is the opposite.
            merits: i64 = state ^ _NEEDED
            at = 0
            while at < count and not self._can_afford(merits & kept_flaws[at], price - kept_prices[at]):
                at += 1
            if at == count:
                kept[state] = price
                kept_prices[count] = price
                kept_flaws[count] = ~(merits | met)
                count += 1
        return kept

    @cython.cfunc
    def _met_by_needs(self, state: i64) -> i64:
        met: i64 = 0
        needs: i64 = state & _NEEDED
        while needs:
            met |= self.meets[(needs & -needs) % _MODULUS]
            needs &= needs - 1
        return met

    @cython.cfunc
    def _can_afford(self, bits: i64, budget: i64) -> Bool:
        while bits and budget >= 0:
            budget -= self.costs[(bits & -bits) % _MODULUS]
            bits &= bits - 1
        return budget >= 0


def _rank(state: int) -> int:
    """Of states with one price, those with few needs and many met demands come first."""
    return 2 * (state & _NEEDED).bit_count() - state.bit_count()
