"""A technique's entry in the schedule."""

from importlib import import_module
from typing import Any, NamedTuple


class Technique(NamedTuple):
    """The module `engine/techniques/NAME.py`, and its claim on the portfolio's work.

    It starts once each of the others has done `delay` work, and `delay_per_edge` more for each edge of the
    core, which is about what it needs to set itself up. From then on it gets work in proportion to `share`.
    `ends` says that it stops by itself. With `copies_from` threads it runs twice on the same search, and once
    more for each further thread. Each copy does other work, by its seed or by sharing a tree.
    """

    name: str
    share: float
    delay: int
    delay_per_edge: int = 0
    ends: bool = True
    copies_from: int | None = None

    @property
    def module(self) -> Any:
        return import_module(f"fairsuite.engine.techniques.{self.name}")
