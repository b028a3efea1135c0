"""Differential testing: generators, cross-checks, metamorphic relations, shrinking and campaigns."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fairsuite.differential.answers import Answer, Fault, Kind
    from fairsuite.differential.campaign.findings import Finding
    from fairsuite.differential.campaign.fuzzing import fuzz
    from fairsuite.differential.campaign.replaying import replay
    from fairsuite.differential.campaign.summary import Summary
    from fairsuite.differential.comparing import crosscheck
    from fairsuite.differential.generators.sampling import generate
    from fairsuite.differential.generators.scope import Scope
    from fairsuite.differential.generators.strategies import instances
    from fairsuite.differential.judging import Comparison
    from fairsuite.differential.shrinking.search import shrink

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

# Names load on first use: every worker imports this package, and needs few of them.
_HOMES = {
    "answers": ("Answer", "Fault", "Kind"),
    "campaign.fuzzing": ("fuzz",),
    "comparing": ("crosscheck",),
    "campaign.findings": ("Finding",),
    "generators.sampling": ("generate",),
    "generators.scope": ("Scope",),
    "judging": ("Comparison",),
    "campaign.replaying": ("replay",),
    "shrinking.search": ("shrink",),
    "generators.strategies": ("instances",),
    "campaign.summary": ("Summary",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__]
