"""The cells of an audit's tables, the same on the terminal and on the page. All is plain text."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fairsuite.auditing.analysis.findings import Findings, Group, Point
from fairsuite.auditing.analysis.people import Person
from fairsuite.auditing.analysis.rates import Rates
from fairsuite.auditing.analysis.variants import moves_with_size
from fairsuite.auditing.render.phrases import best, largest_first, percent, ratio, short
from fairsuite.auditing.render.problems import words_for
from fairsuite.checking.witness import allowed_range
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.result import Result
from fairsuite.model.rules import Bounds
from fairsuite.model.wording import state_range

MOST_GROUPS = 500

_CAUSES = {"graph": "forced", "both": "partly forced", "choice": "avoidable"}


class Share(NamedTuple):
    number: int
    of: int

    @property
    def percent(self) -> str:
        return percent(self.number, self.of) if self.of else ""


class Table(NamedTuple):
    """Row i is about the group `colors[i]`, if there is one. The first `left` columns are text."""

    header: Sequence[str]
    rows: Sequence[Sequence[str | int | Share]]
    colors: Sequence[int] = ()
    left: int = 1


class GroupRow(NamedTuple):
    color: int
    name: str
    population: Share
    audited: Share
    all_optimal: str
    verdict: str
    fair: Share | None
    allowed: str


def breaks_rule(audit: Findings, color: int) -> bool:
    """Whether the group's count in the audited solution is outside its limits."""
    least, most = allowed_range(audit.instance, color, len(audit.solution))
    count = audit.groups[color].count
    return count < least or (most is not None and count > most)


def group_rows(audit: Findings) -> list[GroupRow]:
    """The largest group first."""
    graph = audit.instance.graph
    fair = audit.fair
    return [
        GroupRow(
            c,
            (group := audit.groups[c]).name,
            Share(group.population, graph.n),
            Share(group.count, len(audit.solution)),
            _count_range(group),
            _verdict(audit, c),
            None if fair.counts is None else Share(fair.counts[group.name], fair.size or 0),
            allowed(audit.instance, c, fair.size),
        )
        for c in largest_first(graph)
    ]


def _verdict(audit: Findings, color: int) -> str:
    """A group can be in proportion up to a whole person, and still be why the rule is not met."""
    group = audit.groups[color]
    words: list[str] = [group.bias, *([_CAUSES[group.cause]] if group.cause in _CAUSES else [])]
    if group.bias == "even" and breaks_rule(audit, color):
        words.append("yet breaks the rule")
    elif group.bias == "even" and audit.explanation and group.name in audit.explanation.groups:
        words.append("yet its limits bind")
    return ", ".join(words)


def _count_range(group: Group) -> str:
    """The group's counts over all smallest solutions."""
    fewest = group.fewest
    most = group.most
    widest = str(fewest.low) if fewest.low == most.high else f"{fewest.low} to {most.high}"
    return widest if fewest.exact and most.exact else f"within {widest}"


def allowed(instance: Instance, color: int, size: int | None) -> str:
    """What the rule allows the group in a solution of this size."""
    if size is None and moves_with_size(instance):
        return "-"
    return state_range(*allowed_range(instance, color, size or 0))


def by_group(instance: Instance, columns: Mapping[str, Sequence[str | Share]]) -> Table:
    """A table of the largest groups, from columns that have a cell for each color."""
    colors = largest_first(instance.graph)[:MOST_GROUPS]
    rows = [[instance.graph.colors[c], *(cells[c] for cells in columns.values())] for c in colors]
    return Table(["group", *columns], rows, colors)


def chosen(instance: Instance, results: Mapping[str, Result], limits: Result | None) -> Table:
    """Each group's count in some solutions, and what the rule allows at the size of `limits`."""
    graph = instance.graph
    columns: dict[str, Sequence[str | Share]] = {"all people": [Share(k, graph.n) for k in graph.population]}
    for title, result in results.items():
        columns[title] = [Share(k, result.size or 0) for k in (result.counts or {}).values()]
    size = instance.choice.size if instance.choice else None if limits is None else limits.size
    if size is not None and instance.rule != Bounds():
        columns["allowed"] = [allowed(instance, c, size) for c in range(len(graph.colors))]
    return by_group(instance, columns)


def reached(instance: Instance, results: Mapping[str, Result]) -> Table | None:
    """How many of each group are reached, where solutions may leave some out."""
    population = instance.graph.population
    columns = {
        _titled(title, "reached", results): [*map(Share, result.reached.values(), population)]
        for title, result in results.items()
        if result.reached is not None
    }
    return by_group(instance, {"people": [*map(str, population)], **columns}) if columns else None


def sides(instance: Instance, results: Mapping[str, Result]) -> Table | None:
    """Each group's count on the two sides of an odd cycle transversal."""
    graph = instance.graph
    columns = {
        _titled(title, f"side {number}", results): [
            Share(count, len(side)) for count in graph.counts(map(graph.index.__getitem__, side))
        ]
        for title, result in results.items()
        for number, side in enumerate(result.sides or (), 1)
    }
    return by_group(instance, columns) if columns else None


def rates(instance: Instance, results: Mapping[str, Result]) -> Table | None:
    """The part of each group that is chosen and that is spared, and last the lowest over the highest."""
    if len(instance.graph.colors) < 2 or not results:
        return None
    columns = {}
    ratios = []
    for title, result in results.items():
        own = Rates.of(instance, result)
        columns[_titled(title, "chosen", results)] = [*map(percent, own.chosen.values())]
        columns[_titled(title, "spared", results)] = [*map(percent, own.spared.values())]
        ratios += [ratio(own.chosen_ratio), ratio(own.spared_ratio)]
    table = by_group(instance, columns)
    return table._replace(rows=[*table.rows, ["lowest / highest", *ratios]])


def _titled(title: str, column: str, results: Mapping[str, Result]) -> str:
    return f"{title}: {column}" if len(results) > 1 or title in ("yours", "plain", "fair") else column


def prices(audit: Findings) -> Table:
    """The curve of the price of fairness."""
    rows = [(tolerance(point), short(point.size), point_price(audit, point)) for point in audit.curve]
    return Table(("tolerance", f"{best(audit.instance)} solution", "price"), rows)


def tolerance(point: Point) -> str:
    if point.tolerance is None:
        return "no rule"
    return f"±{Percent(point.tolerance)}" if point.tolerance else "exact"


def point_price(audit: Findings, point: Point) -> str:
    plain = audit.curve[0].size
    if point.tolerance is None or point.size.high == math.inf:
        return ""
    price = point.size.above(plain)
    share = f" ({percent(price.low, plain.low)})" if price.exact and plain.low else ""
    return f"+{short(price)}{share}" if price.high else "free"


def reason(audit: Findings, person: Person) -> str:
    return words_for(audit.instance).reason([*map(str, person.reason)]) if person.reason else ""
