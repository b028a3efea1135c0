"""`audit`: whom does the smallest solution fall on, and what would fairness cost?"""

import time
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from fairsuite.auditing.analysis.findings import Findings
from fairsuite.auditing.analysis.survey import Survey
from fairsuite.auditing.render import columns, files, sentences
from fairsuite.checking.witness import verify
from fairsuite.formats.io.atomic import PathLike
from fairsuite.model.errors import InputError, TooLargeError, suggests_keywords
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result
from fairsuite.model.rules import Bounds, Proportional
from fairsuite.model.run import StopEvent
from fairsuite.model.selection import selected
from fairsuite.optima.solution import Solution
from fairsuite.optima.subsolver import Subsolver

DEFAULT_RULE = Proportional("0.8", "1.2")
MAX_GROUPS = 500


class Audit(Findings):
    """An audit's findings, and their forms as text, a page, files and a data frame."""

    @property
    def interrupted(self) -> bool:
        return self.stats.get("stopped") == "interrupt"

    def summary(self) -> str:
        """The findings in a few sentences."""
        return "\n\n".join(" ".join(lines) for lines in sentences.sections(self).values() if lines)

    def write(self, path: PathLike) -> None:
        """Write the page (.html), the findings (.json), or each vertex's (.csv, .xlsx, .gexf, .graphml)."""
        files.write_audit(self, path)

    def annotate(self, path: PathLike) -> None:
        """Write the table that the groups were read from, with new columns, as .csv or .xlsx."""
        files.annotate(self.instance, columns.of_audit(self), path)

    def to_frame(self, frame: Any = None, on: Hashable | None = None) -> Any:
        """A pandas frame with a row for each vertex, or a copy of `frame` with new columns.

        The vertices of `frame` are in its column `on`, or else in its index.
        """
        return columns.to_frame(self.instance, columns.of_audit(self), frame, on)

    def _repr_html_(self) -> str:
        from fairsuite.auditing.render.page import fragment

        return fragment(self)

    def __repr__(self) -> str:
        return (
            f"<Audit of {len(self.groups)} groups; plain {self.plain.summary()}; fair {self.fair.summary()}>"
        )


@suggests_keywords
def audit(
    instance: Instance,
    solution: Result | Iterable[Hashable] | None = None,
    *,
    solver: str = "auto",
    time_limit: float | None = 60,
    seed: int = 0,
    threads: int | None = None,
    stop: StopEvent | None = None,
) -> Audit:
    """Audit `solution`, or else a smallest plain one, and set the instance's rule against it.

    Without a rule, the fair side keeps each group's share within 20% of its share of the population.
    `time_limit` is for the whole audit. What is not proved by then, at Ctrl-C or once the event `stop` is
    set, is given as a range.

    >>> import networkx as nx
    >>> report = audit(Instance.from_networkx(nx.karate_club_graph(), "vc", color_by="club"))
    >>> report.plain.size, report.final
    (14, True)
    """
    start = time.monotonic()
    if isinstance(instance, Instance) and instance.rule == Bounds():
        instance = instance.replace(rule=DEFAULT_RULE)
    subsolver = Subsolver(instance, solver, time_limit, seed, threads, stop)
    if (groups := len(instance.graph.colors)) > MAX_GROUPS:
        raise TooLargeError(f"an audit takes at most {MAX_GROUPS} groups, and this graph has {groups}")
    findings = Survey(instance, subsolver, None if solution is None else _given(instance, solution)).run()
    findings = replace(findings, seconds=time.monotonic() - start, stats=subsolver.report(findings.final))
    return Audit(**vars(findings))


def _given(instance: Instance, solution: Result | Iterable[Hashable]) -> Solution:
    """The caller's solution may be unfair, but it must solve the problem and keep the pins."""
    index = instance.graph.index
    if isinstance(solution, Result):
        if solution.solution is None:
            raise InputError(f"the result has no solution to audit: it is {solution.status}")
        solution = solution.solution
    if isinstance(solution, Iterable) and not isinstance(solution, str):
        solution = selected(solution, index)
    if not (verdict := verify(instance.replace(rule=Bounds()), solution)):
        raise InputError(f"the solution to audit does not solve the problem: {verdict}")
    return Solution.of(instance, map(index.__getitem__, solution))
