"""Which instances to draw from."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Literal

from fairsuite.differential.generators import gadgets, graphs
from fairsuite.differential.generators.rules import RULES
from fairsuite.differential.problems import PROBLEMS
from fairsuite.model.errors import InputError, brief, listing, suggests_keywords
from fairsuite.model.numbers import count
from fairsuite.model.problem import ProblemName

RuleKind = Literal["exact", "relaxed", "bounds", "proportional", "plain"]

FIRST_FAMILIES = (*graphs.SHAPES, "planted", "atlas")
FAMILIES = (*FIRST_FAMILIES, *gadgets.SHAPES, "terminals")
FIRST_PROBLEMS: tuple[ProblemName, ...] = ("vc", "fvs")
FAIR_RULES: tuple[RuleKind, ...] = ("exact", "relaxed", "bounds", "proportional")
MOST_VERTICES = 1000
USUAL_VERTICES = 100


class _Default(int):
    """A number that the user did not give, so that a campaign may choose another."""


@dataclass(frozen=True, kw_only=True)
class Scope:
    """The instances to draw from. Narrow it to what a solver supports.

    Problems besides "vc" and "fvs", the rule "plain", `costs`, `pins` and `exempt` colors come only when
    asked for. So do these:

    - `shares`: rounded proportions, proportions of the rest, percentages, and several rules at once;
    - `choose`: a fixed number of vertices for "vc", "ds" and "hs", with and without a reach;
    - `limits`: costs across 15 orders of magnitude, and in a campaign, large instances with thousands of
      groups, on which fairsuite's solvers must keep a time limit.

    Without `near_ties`, no tolerance or cost is decided by less than floating point can tell.

    `version` is that of the generators. Version 1 has fewer families and smaller graphs. Version 3 adds what
    version 2 cannot be asked for. `generate` uses the oldest that has all that the scope asks for, so a seed
    keeps its instances. A new campaign does so too, but never uses version 1.

    >>> Scope(problems=["vc"], rules=["exact"], loops=False).rules
    ('exact',)
    """

    problems: Collection[ProblemName] = FIRST_PROBLEMS
    rules: Collection[RuleKind] = FAIR_RULES
    families: Collection[str] = FAMILIES
    min_vertices: int = 0
    max_vertices: int = _Default(30)
    loops: bool = True
    overlap: bool = True
    costs: bool = False
    pins: bool = False
    exempt: bool = False
    shares: bool = False
    choose: bool = False
    limits: bool = False
    near_ties: bool = True
    version: int | None = None

    def __post_init__(self) -> None:
        least = count(self.min_vertices, "min_vertices")
        most = count(self.max_vertices, "max_vertices")
        if self.size_is_open:
            most = _Default(most if least <= most else max(least, USUAL_VERTICES))
        if not least <= most <= MOST_VERTICES:
            raise InputError(
                f"min_vertices ≤ max_vertices ≤ {MOST_VERTICES} must hold, but they are {least} and {most}"
            )
        vars(self).update(
            problems=_chosen(self.problems, PROBLEMS, "problems"),
            rules=_chosen(self.rules, tuple(RULES), "rules"),
            families=_chosen(self.families, FAMILIES, "families"),
            min_vertices=least,
            max_vertices=most,
        )
        if self.families == ("atlas",) and least > graphs.ATLAS_VERTICES:
            raise InputError(f"the family atlas has no graph of more than {graphs.ATLAS_VERTICES} vertices")
        if self.version not in (None, 1, 2, 3):
            raise InputError(f"the generators' version must be 1, 2 or 3, not {brief(self.version)}")
        if self.version is not None and self.version < self.oldest_version:
            raise InputError(
                f"version {self.version} of the generators does not have all that this scope asks for"
            )

    @property
    def size_is_open(self) -> bool:
        """Whether `max_vertices` was left to its default."""
        return isinstance(self.max_vertices, _Default)

    @property
    def oldest_version(self) -> int:
        """The oldest version of the generators that has all that the scope asks for."""
        if self.shares or self.choose or self.limits or "hs" in self.problems:
            return 3
        is_old = (
            {*self.problems} <= {*FIRST_PROBLEMS}
            and {*self.rules} <= {*FAIR_RULES}
            and (self.families == FAMILIES or {*self.families} <= {*FIRST_FAMILIES})
            and self.near_ties
            and not (self.costs or self.pins or self.exempt)
        )
        return 1 if is_old else 2

    def settled(self, version: int, usual_vertices: int = USUAL_VERTICES) -> "Scope":
        """The scope with its version and `max_vertices` fixed.

        From version 2 on, `max_vertices` defaults to `usual_vertices`.
        """
        most = int(self.max_vertices)
        families = self.families
        if version == 1:
            families = [family for family in families if family in FIRST_FAMILIES]
        elif self.size_is_open:
            most = usual_vertices if self.min_vertices <= usual_vertices else most
        return replace(self, families=families, max_vertices=most, version=version)


Scope.__init__ = suggests_keywords(Scope.__init__)  # type: ignore[method-assign]


def _chosen(given: object, known: tuple[str, ...], what: str) -> tuple[str, ...]:
    names = [*given] if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not names or any(name not in known for name in names):
        raise InputError(f"the {what} must be some of {listing(known)}, not {brief(given)}")
    return tuple(name for name in known if name in names)
