"""The options of `auto`: each reduction, row family and technique can be off, and each technique forced."""

from collections.abc import Mapping
from typing import Any

from fairsuite.engine.parameters import REDUCTIONS, ROW_FAMILIES, TECHNIQUES

# Techniques of earlier releases. Switching one off changes nothing, and forcing it runs the one named here.
RETIRED = {"branch_and_cut": "lp_search", "small_search": "lp_search"}

CHOICES: dict[str, tuple[Any, ...]] = {
    "technique": ("all", *TECHNIQUES, *RETIRED),
    **dict.fromkeys(("presolve", *REDUCTIONS, *ROW_FAMILIES, *TECHNIQUES, *RETIRED), (True, False)),
}


def enabled_by(options: Mapping[str, Any]) -> frozenset[str]:
    """The names that these options leave on."""
    reductions = REDUCTIONS if options.get("presolve", True) else ()
    return frozenset(name for name in (*reductions, *ROW_FAMILIES, *TECHNIQUES) if options.get(name, True))
