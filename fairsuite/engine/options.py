"""The options of `auto`. Each rule and technique can be switched off, and each technique forced."""

from collections.abc import Mapping
from typing import Any

from fairsuite.engine.techniques import TECHNIQUES

RULES = ("peel", "high_degree", "domination", "funnel", "unconfined", "bypass", "weight_transfer")
ROWS = ("clique_rows", "cycle_rows", "degree_rows", "orientation_rows", "rank_rows", "zero_half_rows")

CHOICES: dict[str, tuple[Any, ...]] = {
    "technique": ("all", *TECHNIQUES),
    **dict.fromkeys(("presolve", *RULES, *ROWS, *TECHNIQUES), (True, False)),
}


def enabled_by(options: Mapping[str, Any]) -> frozenset[str]:
    rules = RULES if options.get("presolve", True) else ()
    return frozenset(name for name in (*rules, *ROWS, *TECHNIQUES) if options.get(name, True))
