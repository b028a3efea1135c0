"""The cells of an audit's tables, the same on the terminal and on the page. All is plain text."""

from typing import NamedTuple

from fairsuite.auditing.analysis.findings import Findings, Group, Point
from fairsuite.auditing.analysis.people import Person
from fairsuite.auditing.render.phrases import largest_first, percent, short, whole_percent
from fairsuite.auditing.render.problems import words_for
from fairsuite.checking.witness import allowed_range
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Proportional

_CAUSES = {"graph": "forced", "both": "partly forced", "choice": "avoidable"}


class Share(NamedTuple):
    number: int
    of: int

    @property
    def percent(self) -> str:
        return percent(self.number, self.of) if self.of else ""


class GroupRow(NamedTuple):
    color: int
    name: str
    population: Share
    audited: Share
    all_optimal: str
    verdict: str
    fair: Share | None
    allowed: str


def exempt_groups(instance: Instance) -> tuple[str, ...]:
    return instance.rule.exempt if isinstance(instance.rule, Proportional) else ()


def breaks_rule(audit: Findings, color: int) -> bool:
    """Whether the group's count in the audited solution is outside its limits."""
    least, most = allowed_range(audit.instance, color, len(audit.solution))
    count = audit.groups[color].count
    return count < least or (most is not None and count > most)


def group_rows(audit: Findings) -> list[GroupRow]:
    """The largest group first."""
    graph, fair = audit.instance.graph, audit.fair
    return [
        GroupRow(
            c,
            (group := audit.groups[c]).name,
            Share(group.population, graph.n),
            Share(group.count, len(audit.solution)),
            _count_range(group),
            group.bias + (f", {_CAUSES[group.cause]}" if group.cause in _CAUSES else ""),
            None if fair.counts is None else Share(fair.counts[group.name], fair.size or 0),
            _allowed(audit, c),
        )
        for c in largest_first(graph)
    ]


def _count_range(group: Group) -> str:
    """Over all smallest solutions."""
    fewest, most = group.fewest, group.most
    widest = str(fewest.low) if fewest.low == most.high else f"{fewest.low} to {most.high}"
    return widest if fewest.exact and most.exact else f"within {widest}"


def _allowed(audit: Findings, color: int) -> str:
    """What the rule allows the group, at the size of the fair solution."""
    if audit.fair.size is None and isinstance(audit.instance.rule, Proportional):
        return "-"
    least, most = allowed_range(audit.instance, color, audit.fair.size or 0)
    if most is None:
        return f"{least} or more" if least else "any"
    return str(least) if least == most else f"{least} to {most}"


def tolerance(point: Point) -> str:
    if point.tolerance is None:
        return "no rule"
    return f"±{whole_percent(point.tolerance)}" if point.tolerance else "exact"


def point_price(audit: Findings, point: Point) -> str:
    plain = audit.curve[0].size
    if point.tolerance is None or point.size.high == float("inf"):
        return ""
    price = point.size.above(plain)
    share = f" ({percent(price.low, plain.low)})" if price.exact and plain.low else ""
    return f"+{short(price)}{share}" if price.high else "free"


def reason(audit: Findings, person: Person) -> str:
    return words_for(audit.instance.problem).reason([*map(str, person.reason)]) if person.reason else ""
