"""Bounds from prices on the colors.

Under prices the problem is the plain weighted one. If its cheapest solution costs more than any counts in the
rule's box for some size, no fair solution has that size. A tiny LP proposes the prices (column generation);
it only guides, for they are rounded to integers and the comparison is exact.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from fairsuite.engine.board import Board
from fairsuite.engine.core import PaddedCore
from fairsuite.engine.native.arrays import Floats, Longs, floats, longs

UNIT = 2**20
_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Quote:
    """What a weighted solver says: a proved least weight, and a cheap solution, which may be fractional."""

    least: int
    chosen: Floats


@dataclass(frozen=True)
class Offer:
    """A quote for the whole graph. Its vectors have an entry per color and then one for the size."""

    prices: Longs
    least: int
    counts: Floats
    chosen: Floats


class Market:
    """Asks `cheapest(weights)`, with a weight per vertex, and raises the board's floor."""

    def __init__(
        self, padded: PaddedCore, board: Board, cheapest: Callable[[Longs], Quote], technique: str
    ) -> None:
        self.core = core = padded.core
        self.kinds, self.board, self.cheapest, self.technique = padded.kinds, board, cheapest, technique
        self.kind_vectors = np.zeros((len(core.spare), core.fairness.color_count + 1), np.int64)
        for kind, colors in enumerate(core.fairness.kind_colors):
            self.kind_vectors[kind, [*colors, -1]] = 1
        self.offers: list[Offer] = []
        self.mix = floats(0)

    def box(self, size: int) -> tuple[Longs, Longs]:
        low, high = self.core.fairness.quota.box(size)
        return np.array([*low, size], np.int64), np.array([*high, size], np.int64)

    def dearest(self, prices: Longs, size: int) -> int:
        """The most that a fair solution of this size can cost."""
        low, high = self.box(size)
        return int(np.maximum(prices * low, prices * high).sum())

    def ask(self, prices: Longs | None = None) -> Offer:
        """Get a quote, by default for the plain problem."""
        core = self.core
        if prices is None:
            prices = longs(self.kind_vectors.shape[1])
            prices[-1] = UNIT
        weights = self.kind_vectors @ prices
        quote = self.cheapest(weights[self.kinds])
        per_kind = core.taken + np.bincount(self.kinds, quote.chosen, len(weights))
        least = quote.least + int(weights @ core.taken)
        self.offers.append(offer := Offer(prices, least, per_kind @ self.kind_vectors, quote.chosen))
        self.board.count("pricing_rounds")
        self.raise_floor(offer)
        return offer

    def raise_floor(self, offer: Offer) -> None:
        board = self.board
        if not offer.prices[:-1].any() and offer.prices[-1] > 0:
            board.prove(-(-offer.least // int(offer.prices[-1])), self.technique)
        size = board.floor
        while size <= board.ceiling and self.dearest(offer.prices, size) < offer.least:
            size = self.core.fairness.least_size(size + 1)
        board.prove(size, self.technique)

    def tightest(self, size: int) -> Offer:
        """The offer that comes nearest to ruling out this size."""

        def slack(offer: Offer) -> float:
            dearest_vertex = np.abs(self.kind_vectors @ offer.prices).max(initial=1)
            return (self.dearest(offer.prices, size) - offer.least) / float(dearest_vertex)

        return min(self.offers, key=slack)

    def haggle(self, rounds: int) -> int | None:
        """Seek prices that rule out the floor, again and again.

        Returns the size at which the offers so far mix into fair counts, so that no prices can; `mix` then
        has their proportions. None if the rounds ran out first.
        """
        if not self.offers:
            self.ask()
        for _ in range(rounds):
            self.board.check()
            size = self.board.floor
            prices = self._separating_prices(size)
            if prices is None:
                return size
            self.ask(prices)
        return None

    def _separating_prices(self, size: int) -> Longs | None:
        """Prices under which every offer costs more than the box allows: the duals of the nearest mix."""
        low, high = self.box(size)
        counts = np.array([offer.counts for offer in self.offers])
        # Measuring from the box's corner keeps the LP's numbers small.
        distance, self.mix, duals = _nearest_mix(counts - low, high - low)
        if distance < _TOLERANCE:
            return None
        prices: Longs = np.rint(duals * (-UNIT / np.abs(duals).max())).astype(np.int64)
        return prices


def _nearest_mix(points: Any, high: Longs) -> tuple[float, Floats, Floats]:
    """The least 1-norm distance from the points' hull to the box from 0 to `high`, the mix, and the duals."""
    from pyscipopt import LP

    offers, width = points.shape
    lp = LP()
    lp.addRows([[] for _ in range(width + 1)], [0.0] * width + [1.0], [*map(float, high), 1.0])
    mixing = [[(row, x) for row, x in enumerate([*point, 1.0]) if x] for point in points.tolist()]
    slack = [[(row, sign)] for row in range(width) for sign in (-1.0, 1.0)]
    lp.addCols(mixing + slack, [0.0] * offers + [1.0] * len(slack))
    distance = lp.solve()
    return distance, np.array(lp.getPrimal()[:offers]), np.array(lp.getDual()[:width])
