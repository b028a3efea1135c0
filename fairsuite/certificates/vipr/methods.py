"""The methods that take turns with the simplex method, and which comes next: first the solver's own."""

import time
from collections import Counter
from contextlib import suppress
from functools import cached_property

from fairsuite.certificates.attempt import Attempt, Win
from fairsuite.certificates.graphs import links_in
from fairsuite.certificates.vipr.color import ColorProof
from fairsuite.certificates.vipr.covers import CoverSearch
from fairsuite.certificates.vipr.cutting import BranchAndCut
from fairsuite.certificates.vipr.ordering import narrow_order, wide_order
from fairsuite.certificates.vipr.plain import PlainTable
from fairsuite.certificates.vipr.pricing import BranchAndPrice
from fairsuite.certificates.vipr.search import PickSearch
from fairsuite.certificates.vipr.tree import ProofTree
from fairsuite.checking.caps import CapError
from fairsuite.checking.independence import MAX_VERTICES
from fairsuite.checking.problems import checks_for
from fairsuite.engine.parameters import DEFAULTS
from fairsuite.model.instance import Instance

Method = BranchAndCut | BranchAndPrice | ColorProof | CoverSearch | PickSearch | PlainTable

_BY_TECHNIQUE = {
    "lp_search": "simplex",
    "coverage_search": "simplex",
    "bit_search": "simplex",
    "tables": "tables",
    "clique_search": "search",
    "lp_bound": "first_order",
    "large_bound": "first_order",
    "degree_bound": "first_order",
}


class Methods:
    """A method is built when first chosen, and keeps what it has learned. `turns` counts its failures."""

    def __init__(self, instance: Instance, portable: bool = False) -> None:
        self.turns = Counter[str]()
        self._instance = instance
        self._portable = portable
        self._start = time.monotonic()
        self._built: dict[str, Method] = {}
        self._order: tuple[list[int], float] | None = None
        self._names = ["color", "picks", "plain_table", "tables", "search", "first_order"]
        if any(not members for members in instance.graph.sets or ()):
            self.drop("tables")  # with an empty set there is no least price
        if not instance.problem.hereditary:
            self.drop("color")
        if (
            instance.graph.n > MAX_VERTICES
            or checks_for(instance.problem).cover_graph(instance.graph) is None
        ):
            self.drop("search")
        if portable or instance.graph.n > MAX_VERTICES or "search" in self._names:
            self.drop("picks")
        if portable or len(instance.graph.colors) > DEFAULTS.most_priced_colors:
            self.drop("tables")
        if links_in(instance.graph) < DEFAULTS.least_first_order_edges:
            self.drop("first_order")
        if instance.problem.hereditary or "tables" not in self._names:
            self.drop("plain_table")

    @cached_property
    def rough(self) -> BranchAndCut:
        return BranchAndCut(self._instance, is_rough=True)

    def drop(self, name: str) -> None:
        self._names = [other for other in self._names if other != name]

    def like(self, win: Win) -> str | None:
        """The method that argues as the solver did, if this instance allows one."""
        if win.color is not None and "color" in self._names:
            return "color"
        if win.technique == "bit_search" and "picks" in self._names:
            return "picks"
        name = _BY_TECHNIQUE.get(win.technique)
        if name == "tables" and "plain_table" in self._names:
            return "plain_table"
        return name if name == "simplex" or name in self._names else None

    def choose(self, attempt: Attempt) -> tuple[str, Method] | None:
        """The next method, if one is ready. The solver's method gets two turns for each of another's."""
        if isinstance(plain := self._built.get("plain_table"), PlainTable) and plain.has_failed:
            self.drop("plain_table")
        wanted = attempt.win and self.like(attempt.win)
        for name in sorted(
            self._names, key=lambda name: (self.turns[name] + 1) / (1 + 1.1 * (name == wanted))
        ):
            if method := self._built.get(name) or self._build(name, attempt):
                self._built[name] = method
                if not isinstance(method, CoverSearch) or method.is_of_use(attempt):
                    return name, method
                continue
            if name == wanted and name in self._names:
                break
        return None

    def _build(self, name: str, attempt: Attempt) -> Method | None:
        instance = self._instance
        if name == "color":
            color = None if attempt.win is None else attempt.win.color
            return None if color is None else ColorProof(ProofTree(instance, 0), color)
        if name == "picks":
            if attempt.win is None or self.like(attempt.win) != name:
                return None
            if PickSearch.is_quick(instance, attempt.cutoff):
                return PickSearch(ProofTree(instance, 0))
            self.drop(name)
            return None
        if name == "plain_table":
            if attempt.win is None or self.like(attempt.win) != name:
                return None
            if order := wide_order(instance, attempt.run):
                return PlainTable(ProofTree(instance, 0), order)
            self.drop(name)
            return None
        if name == "search":
            return CoverSearch(ProofTree(instance, 0), self._portable)
        if name == "first_order":
            return self.rough
        self._order = self._order or narrow_order(instance, attempt.run)
        order, seconds = self._order
        if order and time.monotonic() - self._start < seconds:
            return None  # viprchk takes tables on trust, so the others first get as long as they take
        with suppress(CapError):
            if order:
                return BranchAndPrice(ProofTree(instance, 0), order, attempt.run)
        self.drop(name)
        return None
