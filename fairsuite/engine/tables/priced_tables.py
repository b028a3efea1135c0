"""Solving a narrow core: price the colors for a bound, then count on the few arcs that the bound leaves."""

from collections.abc import Iterator

import numpy as np

from fairsuite.engine.board import Board
from fairsuite.engine.core import PaddedCore
from fairsuite.engine.native.arrays import Flags, Longs, flags, floats, ints, longs
from fairsuite.engine.prices import Market, Quote
from fairsuite.engine.tables import counting
from fairsuite.engine.tables.codes import COVER_SLOTS, FOREST_SLOTS
from fairsuite.engine.tables.ordering import Orderer
from fairsuite.engine.tables.passes import cheapest, usable
from fairsuite.engine.tables.states import Arcs, StateGraph, build_states
from fairsuite.model.problem import Problem

NAME = "tables"

# The widest scope worth trying, and about how many times more states a further vertex brings.
_SHAPE = {Problem.VC: (min(32, COVER_SLOTS - 1), 1.6), Problem.FVS: (FOREST_SLOTS - 1, 3.0)}
_ARCS_PER_ORDERED_EDGE = 100
_ARCS_PER_COST = 50
_MOST_ORDERINGS = 200
_PRICING_ROUNDS = 300
_MOST_BYTES = 2**29
_MOST_CANDIDATES = 2**22
_WORK_PER_CALL = 2_000_000


def narrow_states(padded: PaddedCore, board: Board, most_arcs: int) -> StateGraph | None:
    """The states of a core, unless they take more than `most_arcs` arcs."""
    core = padded.core
    widest, growth = _SHAPE[core.problem]
    orderer = Orderer(padded.adjacency, widest, growth, board.run.seed)
    if orderer.try_once().sum() > 2 * widest:
        return None
    # Look for a better ordering as long as that costs less than the tables would.
    for tries in range(1, _MOST_ORDERINGS):
        board.check()
        if tries * (padded.n + core.m + 1) * _ARCS_PER_ORDERED_EDGE > min(4 * orderer.cost, most_arcs):
            break
        orderer.try_once()
    if orderer.best is None or orderer.cost > 30 * most_arcs:
        return None
    board.run.stats["width"] = orderer.width
    # Small tables get small buffers first: setting up large ones would take longer than filling them.
    for room in sorted({min(most_arcs, _ARCS_PER_COST * int(orderer.cost + 1)), most_arcs}):
        states = build_states(padded.adjacency, orderer.best, core.problem == Problem.FVS, room, board.check)
        if states is not None:
            break
    return states


class PricedTables:
    def __init__(self, padded: PaddedCore, board: Board, states: StateGraph) -> None:
        self.padded, self.board, self.states = padded, board, states
        self.inside = longs(states.tables.start[-1])
        self.best_arc = ints(len(self.inside))
        self.market = Market(padded, board, self.quote, NAME)
        board.count("table_arcs", len(states.arcs.made))

    def quote(self, weights: Longs) -> Quote:
        n = self.padded.n
        self.inside[:n], chosen = weights, flags(n)
        least = cheapest(self.states.arcs, self.inside, self.best_arc, chosen, ints(2 * n + 3))
        self.padded.offer_lean(self.board, chosen, NAME)
        return Quote(least, chosen.astype(np.float64))

    def steps(self) -> Iterator[None]:
        """Work up from the floor, with a pause before each round of counting. Ends where memory would."""
        while (size := self.market.haggle(_PRICING_ROUNDS)) is not None:
            counter, beam = _Counter(self, size), 4
            while self.board.floor == size:
                yield
                if not counter.search(beam):
                    return
                beam *= 4


class _Counter:
    """The search for a fair solution of one size."""

    def __init__(self, tables: PricedTables, size: int) -> None:
        self.padded, self.board, self.size = tables.padded, tables.board, size
        market, arcs = tables.market, tables.states.arcs
        prices = market.tightest(size).prices
        taken = self.padded.core.taken @ market.kind_vectors
        self.vectors = market.kind_vectors[self.padded.kinds]
        self.weights = self.vectors @ prices
        tables.quote(self.weights)
        allowance, is_usable = longs(len(tables.inside)), flags(len(arcs.made))
        usable(arcs, tables.inside, allowance, market.dearest(prices, size) - int(taken @ prices), is_usable)
        kept = np.flatnonzero(is_usable)
        kept = kept[np.argsort(arcs.made[kept], kind="stable")]
        self.arcs = Arcs(arcs.made[kept], arcs.left[kept], arcs.right[kept])
        self.board.run.stats["usable_arcs"] = len(kept)
        start, width = tables.states.tables.start, len(prices)
        table_of = np.repeat(np.arange(-1, len(start) - 1, dtype=np.int32), np.diff(start, prepend=0))
        mixed = sum(share * offer.chosen for share, offer in zip(market.mix, market.offers, strict=True))
        expected = floats(len(start) * width)
        counting.expect(tables.states.tables, (self.vectors.T * mixed).T.ravel(), expected, width)
        low, high = market.box(size)
        self.goal = counting.Goal(allowance, low - taken, high - taken, table_of, expected)

    def search(self, beam: int) -> bool:
        """Report a solution, or that there is none, unless the beam is too narrow. False if out of room."""
        candidates = min(_MOST_CANDIDATES, 1024 * beam)
        entries = self._leaves(len(self.arcs.made) * beam + candidates)
        sieve = counting.Sieve(
            ints(2 * candidates), ints(candidates), floats(beam + 1), ints(beam + 1), flags(candidates)
        )
        totals = longs(4)
        totals[counting.ENTRIES] = self.padded.n + 1
        while totals[counting.NEXT_ARC] < len(self.arcs.made):
            self.board.check()
            work_limit = totals[counting.WORK] + _WORK_PER_CALL
            if (
                counting.combine(self.arcs, self.goal, beam, entries, sieve, totals, work_limit)
                == counting.OUT_OF_ROOM
            ):
                return False
        self.board.run.stats["beam"] = beam
        if entries.begin[-1] < entries.end[-1]:
            self.padded.offer_fair(self.board, self._vertices(entries), NAME)
        elif not totals[counting.CUT_SHORT]:
            self.board.prove(self.size + 1, NAME)
        return self.board.floor > self.size or beam < _MOST_CANDIDATES

    def _leaves(self, most_entries: int) -> counting.Entries:
        """Entry v takes vertex v, and entry n nothing."""
        (n, width), states = self.vectors.shape, len(self.goal.allowance)
        room = n + 1 + min(most_entries, _MOST_BYTES // (4 * width + 16))
        entries = counting.Entries(
            ints(states), ints(states), ints(room * width), longs(room), ints(room), ints(room)
        )
        entries.begin[: n + 1], entries.end[: n + 1] = np.arange(n + 1), np.arange(1, n + 2)
        entries.counts[: n * width], entries.weight[:n] = self.vectors.ravel(), self.weights
        return entries

    def _vertices(self, entries: counting.Entries) -> Flags:
        n, left, right = self.padded.n, entries.left.data, entries.right.data
        chosen, pending = flags(n), [int(entries.begin[-1])]
        for entry in pending:
            if entry < n:
                chosen[entry] = 1
            elif entry > n:
                pending += left[entry], right[entry]
        return chosen
