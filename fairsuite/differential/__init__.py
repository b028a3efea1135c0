"""Differential testing: generators, cross-checks, metamorphic relations, shrinking and campaigns."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fairsuite.differential.answers import Answer, Fault, Kind
    from fairsuite.differential.campaign import fuzz
    from fairsuite.differential.comparing import crosscheck
    from fairsuite.differential.findings import Finding
    from fairsuite.differential.generators import Scope, generate
    from fairsuite.differential.judging import Comparison
    from fairsuite.differential.replaying import replay
    from fairsuite.differential.shrinking import shrink
    from fairsuite.differential.strategies import instances
    from fairsuite.differential.summary import Summary

__all__ = [
    "Answer",
    "Comparison",
    "Fault",
    "Finding",
    "Kind",
    "Scope",
    "Summary",
    "crosscheck",
    "fuzz",
    "generate",
    "instances",
    "replay",
    "shrink",
]

# Names load on first use: every sandbox imports this package, and needs few of them.
_HOMES = {
    "answers": ("Answer", "Fault", "Kind"),
    "campaign": ("fuzz",),
    "comparing": ("crosscheck",),
    "findings": ("Finding",),
    "generators": ("Scope", "generate"),
    "judging": ("Comparison",),
    "replaying": ("replay",),
    "shrinking": ("shrink",),
    "strategies": ("instances",),
    "summary": ("Summary",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__]
