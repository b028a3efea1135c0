"""`audit`: whom does the smallest solution fall on, and what would fairness cost?"""

import time
from collections.abc import Hashable, Iterable
from dataclasses import fields, replace
from typing import Any

from fairsuite.auditing.analysis.choice_survey import ChoiceSurvey
from fairsuite.auditing.analysis.findings import Findings
from fairsuite.auditing.analysis.survey import Survey
from fairsuite.auditing.analysis.variants import DEFAULT_RULE
from fairsuite.auditing.render import columns, files, report
from fairsuite.checking.witness import verify
from fairsuite.formats.io.atomic import PathLike
from fairsuite.model.choice import DEMANDS
from fairsuite.model.errors import InputError, TooLargeError, suggests_keywords
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result, solution_in
from fairsuite.model.rules import Bounds
from fairsuite.model.run import StopEvent
from fairsuite.model.selection import selected
from fairsuite.model.vertex import Name, V
from fairsuite.optima.solution import Solution
from fairsuite.optima.subsolver import Subsolver
from fairsuite.running.keywords import SolverName

MAX_GROUPS = 500


class Audit(Findings[V]):
    """An audit's findings, and their forms as text, a page, files and a data frame."""

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C ended the audit."""
        return self.stats.get("stopped") == "interrupt"

    def summary(self) -> str:
        """The findings in a few sentences."""
        return "\n\n".join(" ".join(lines) for lines in report.sections(self).values() if lines)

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
        from fairsuite.auditing.render.page import audit_fragment

        return audit_fragment(self)

    def __repr__(self) -> str:
        return (
            f"<Audit of {len(self.groups)} groups; plain {self.plain.summary()}; fair {self.fair.summary()}>"
        )


@suggests_keywords
def audit(
    instance: Instance[Name],
    solution: Result[Name] | Iterable[Name] | None = None,
    *,
    solver: SolverName = "auto",
    time_limit: float | None = 60,
    seed: int = 0,
    threads: int | None = None,
    stop: StopEvent | None = None,
) -> Audit[Name]:
    """Audit `solution`, or else a smallest plain one, and set the instance's rule against it.

    Without a rule, the fair side keeps each group's share within 20% of its share of the population.
    For a fixed number (`instance.choosing`), `solution` may be a team of any size, and a reach that is asked
    for counts as a rule. `time_limit` is for the whole audit. What is not proved by then, at Ctrl-C or
    once the event `stop` is set, is given as a range.

    >>> import networkx as nx
    >>> report = audit(Instance.from_networkx(nx.karate_club_graph(), "vc", color_by="club"))
    >>> report.plain.size, report.final
    (14, True)
    """
    start = time.monotonic()
    if isinstance(instance, Instance) and not _asks_for_fairness(instance):
        instance = instance.replace(rule=DEFAULT_RULE)
    subsolver = Subsolver(instance, solver, time_limit, seed, threads, stop)
    if (groups := len(instance.graph.colors)) > MAX_GROUPS:
        raise TooLargeError(f"an audit takes at most {MAX_GROUPS} groups, and this graph has {groups}")
    survey = Survey if instance.choice is None else ChoiceSurvey
    findings = survey(instance, subsolver, None if solution is None else _given(instance, solution)).run()
    findings = replace(findings, seconds=time.monotonic() - start, stats=subsolver.report(findings.final))
    return Audit(**{field.name: getattr(findings, field.name) for field in fields(findings)})


def _asks_for_fairness(instance: Instance) -> bool:
    return instance.rule != Bounds() or (instance.choice is not None and instance.choice.reach is not None)


def _given(instance: Instance, solution: Result | Iterable[Hashable]) -> Solution:
    """The caller's solution may be unfair, but must keep the pins; only a team may miss something."""
    index = instance.graph.index
    names = solution_in(solution)
    if isinstance(names, Iterable) and not isinstance(names, str):
        names = list(selected(names, index))
    plain = instance.replace(rule=Bounds())
    if instance.choice is not None and isinstance(names, list):
        plain = plain.choosing(min(len(names), instance.graph.n))
    if verdict := verify(plain, names):
        return Solution.of(instance, map(index.__getitem__, names))
    kinds = {violation.kind for violation in verdict.violations}
    if instance.choice is not None or kinds <= {"vertex", "required", "forbidden"}:
        raise InputError(f"the solution cannot be audited: {verdict}")
    hint = ""
    if instance.problem in DEMANDS and instance.costs is None and isinstance(names, list):
        hint = f"; to audit it as a team that may miss some, add --choose {len(names)} (`choosing` in Python)"
    raise InputError(f"the solution to audit does not solve the problem: {verdict}{hint}")
