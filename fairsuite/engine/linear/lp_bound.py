"""The LP's bound on a fair solution: add rows until it stalls, then let prices bring in the rule."""

import numpy as np

from fairsuite.engine.board import Board
from fairsuite.engine.core import PaddedCore
from fairsuite.engine.linear.first_order import FirstOrderLp
from fairsuite.engine.linear.relaxation import Relaxation
from fairsuite.engine.native.arrays import Longs
from fairsuite.engine.prices import UNIT, Market, Quote

NAME = "lp_bound"

_PRICING_ROUNDS = 12
_RESTARTS = 2
# With so many entries a step takes a tenth of a second, and an early bound beats a tight one.
_HUGE_ENTRIES, _STEPS_IF_HUGE = 3_000_000, 25


class LpBound:
    def __init__(self, relaxation: Relaxation, board: Board) -> None:
        self.n, self.board = relaxation.core.n, board
        self.lp = FirstOrderLp(relaxation, board)
        self.market = Market(PaddedCore(relaxation.core, board.ceiling), board, self.quote, NAME)
        self.prices: Longs | None = None

    def quote(self, weights: Longs) -> Quote:
        own, padding = np.split(weights, [self.n])
        if len(self.lp.rows.columns) > _HUGE_ENTRIES:
            least = self.lp.improve(own, 1, _STEPS_IF_HUGE)
        else:
            least = self.lp.improve(own, _RESTARTS)
            if self.lp.separate():
                least = max(least, self.lp.improve(own, _RESTARTS))
        return Quote(
            least + int(padding[padding < 0].sum()), np.concatenate([self.lp.values[: self.n], padding < 0])
        )

    def converge(self, least_gain: float) -> float:
        """Quote at the present prices until a round gains less than this share of the gap.

        Returns the bound on the weight, in vertices of unit price.
        """
        market, board = self.market, self.board
        offer = market.ask(self.prices)
        while True:
            board.check()
            before, offer = offer, market.ask(self.prices)
            if offer.least - before.least < UNIT * least_gain * (board.ceiling + 1 - board.floor):
                break
        # The earlier solutions break rows that the LP has now, and would mislead the prices.
        market.offers[:] = [offer]
        return offer.least / UNIT

    def reprice(self) -> bool:
        """Look for better prices, and say whether they raised the floor."""
        floor = self.board.floor
        self.market.haggle(_PRICING_ROUNDS)
        self.board.check()
        self.prices = self.market.tightest(self.board.floor).prices
        return self.board.floor > floor
