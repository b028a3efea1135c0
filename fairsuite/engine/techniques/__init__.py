"""The techniques by name. Each is a module of this package with three functions:

- `supports(core)`: whether it can work on the core at all;
- `suits(core)`: whether it is worth a share of the time, given the core's size or density;
- `steps(search, copy)`: a generator that reports to the search, and yields its work every few milliseconds.
  `copy` tells apart several runs of it on one search.
"""

from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Any, NamedTuple

from fairsuite.engine import parameters

Steps = Iterator[int]


def slowed(steps: Steps, factor: Callable[[], float]) -> Steps:
    """A technique whose prospects are poor counts its work several times, and so gets fewer turns."""
    for work in steps:
        yield int(work * min(max(factor(), 1.0), parameters.MOST_SLOWING))


class Technique(NamedTuple):
    """`ends` if it stops by itself, `has_copies` if a copy does other work: by its seed, or by sharing."""

    name: str
    ends: bool = True
    has_copies: bool = False
    needs_worker: bool = False

    @property
    def module(self) -> Any:
        return import_module(f"{__name__}.{self.name}")


TECHNIQUES = {
    technique.name: technique
    for technique in (
        Technique("small_search"),
        Technique("local_search", ends=False, has_copies=True),
        Technique("neighborhoods", ends=False, has_copies=True),
        Technique("tables"),
        Technique("clique_search"),
        Technique("degree_bound"),
        Technique("subproblems", ends=False),
        Technique("lp_bound", ends=False, has_copies=True),
        Technique("large_bound", ends=False),
        Technique("lp_search", has_copies=True),
        Technique("branch_and_cut", needs_worker=True),
        Technique("weighting", ends=False, has_copies=True),
    )
}
