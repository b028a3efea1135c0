"""What all searches of one run share."""

from typing import Any

from fairsuite.engine.options import enabled_by
from fairsuite.engine.parameters import DEFAULTS, Parameters
from fairsuite.engine.stop import Stop


class Context:
    """`enabled` names the techniques, reductions and row families that are on; by default all are."""

    def __init__(
        self,
        stop: Stop | None = None,
        *,
        enabled: frozenset[str] | None = None,
        seed: int = 0,
        stats: dict[str, Any] | None = None,
        parameters: Parameters = DEFAULTS,
    ) -> None:
        self.stop = Stop() if stop is None else stop
        self.enabled = enabled_by({}) if enabled is None else enabled
        self.seed = seed
        self.stats = {} if stats is None else stats
        self.parameters = parameters

    def count(self, counter: str, amount: int = 1) -> None:
        """Add to a counter in the result's `stats`."""
        self.stats[counter] = self.stats.get(counter, 0) + amount
