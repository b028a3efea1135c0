"""An audit, a lottery or a result as one HTML page, with no script and nothing to fetch.

The templates escape all text.
"""

import math
import zlib
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

import jinja2
from markupsafe import Markup

from fairsuite.auditing.analysis.findings import Findings, Span
from fairsuite.auditing.render import chances, charts, phrases, report, setting, tables, teams
from fairsuite.auditing.render.drawing import Drawing
from fairsuite.auditing.render.tables import Table
from fairsuite.checking.reach import reached_people
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result
from fairsuite.model.wording import printable

if TYPE_CHECKING:  # its linear program takes long to import
    from fairsuite.optima.distribution import Distribution

MOST_PEOPLE = 1000


class Panel(NamedTuple):
    """One picture of the graph, with the vertices that are chosen, out of reach, and on the second side."""

    title: str
    chosen: set[int]
    missed: set[int]
    shaded: set[int]


class PersonRow(NamedTuple):
    name: str
    groups: str
    change: str
    role: str
    reason: str
    status: str


def audit_page(audit: Findings) -> str:
    return _page(*_audit(audit))


def audit_fragment(audit: Findings) -> str:
    """The page's content. Its styles reach no further than itself, so that a notebook can show it."""
    content, context = _audit(audit)
    return _environment().get_template(content).render(context)


def result_page(instance: Instance, result: Result, advice: Sequence[str]) -> str:
    results = {} if result.solution is None else {"solution": result}
    context = _common("Solution", instance, results, result.solver, result.seconds)
    return _page(
        "result.html",
        context
        | {
            "task": setting.paragraphs(instance, instance.minimizes),
            "result": result,
            "advice": advice,
            "figures": _figures_of(instance, result),
            "people": _members(instance, results),
        },
    )


def lottery_page(lottery: "Distribution", seed: str | int | None, advice: Sequence[str]) -> str:
    instance = lottery.instance
    graph = instance.graph
    results = {"drawn": lottery.drawn(seed)} if seed is not None and lottery.solutions else {}
    drawn = {name for result in results.values() for name in result.solution or ()}
    ranked = sorted(
        filter(lottery.chances.__getitem__, lottery.chances),
        key=lambda name: (name not in drawn, -lottery.chances[name]),
    )
    people = [
        [
            str(name),
            ", ".join(graph.color_names(graph.index[name])),
            phrases.percent(lottery.chances[name]),
            *["yes" if name in drawn else ""] * len(results),
        ]
        for name in ranked
    ]
    context = _common("Lottery", instance, results, lottery.result.solver, lottery.seconds)
    return _page(
        "lottery.html",
        context
        | {
            "task": setting.paragraphs(instance, instance.minimizes),
            "answer": [*chances.sentences(lottery)],
            "advice": advice,
            "seed": str(seed),
            "chances": chances.groups(lottery) if lottery.solutions else None,
            "people": Table(["person", "group", "chance", *results], people, left=2),
        },
    )


def _page(content: str, context: Mapping[str, Any]) -> str:
    return _environment().get_template("page.html").render(context, content=content) + "\n"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(charts=charts, counted=phrases.counted, most_people=MOST_PEOPLE)
    return environment


def _shown(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.2f}".rstrip("0").removesuffix(".")
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _common(
    kind: str, instance: Instance, results: Mapping[str, Result], solver: str, seconds: float
) -> dict[str, Any]:
    """What every page has: its frame, and the pictures and tables of the solutions that it shows."""
    graph = instance.graph
    subject = instance.problem.full_name if instance.choice is None else f"a team of {instance.choice.size}"
    last = next(reversed([*results.values()]), None)
    return {
        "title": f"{kind}: {subject}",
        "graph": graph,
        "warnings": setting.warnings(instance),
        "solver": solver,
        "seconds": seconds,
        "legend": phrases.largest_first(graph)[: tables.MOST_GROUPS],
        "drawing": Drawing(graph) if results else None,
        # Keeps apart the drawings of several audits in one notebook.
        "key": f"{zlib.crc32(graph.sets.members if graph.sets else graph.tails + graph.heads, graph.n):x}",
        "panels": [_panel(instance, title.capitalize(), result) for title, result in results.items()],
        "chosen": tables.chosen(instance, results, last),
        "reached": tables.reached(instance, results),
        "rates": tables.rates(instance, results),
        "sides": tables.sides(instance, results),
    }


def _numbered(instance: Instance, names: Iterable[Hashable]) -> set[int]:
    return set(map(instance.graph.index.__getitem__, names))


def _panel(instance: Instance, title: str, result: Result) -> Panel:
    graph = instance.graph
    chosen = _numbered(instance, result.solution or ())
    missed = set() if result.reached is None else set(range(graph.n)) - reached_people(graph, chosen)
    return Panel(title, chosen, missed, _numbered(instance, result.sides[1] if result.sides else ()))


def _audit(audit: Findings) -> tuple[str, dict[str, Any]]:
    """The template of an audit, and what it is filled with."""
    instance = audit.instance
    results = report.beside(audit)
    told = report.sections(audit)
    solver = audit.plain.solver
    if stand_in := audit.stats.get("solver for costs and pins"):
        solver += f", and {stand_in} for the questions that it cannot take"
    context = _common("Fairness audit", instance, results, solver, audit.seconds)
    context.update(audit=audit, told=told, task=told["task"])
    if audit.reach is not None:
        assert instance.choice is not None
        return "team.html", context | {
            "words": teams.Words.of(instance),
            "figures": _figures_of_teams(audit),
            "curve": teams.curve(audit),
            "chart": charts.reach_curve(audit.reach, instance.choice.size),
            "people": _members(instance, results),
        }
    if audit.fair.solution is None and audit.explanation and audit.explanation.nearest:
        mildest = _numbered(instance, audit.explanation.nearest.solution)
        context["panels"].append(Panel("With the mildest change", mildest, set(), set()))
    return "audit.html", context | {
        "best": phrases.best(instance),
        "figures": _figures(audit) if results else {},
        "groups": tables.group_rows(audit),
        "tolerances": setting.tolerances(instance),
        "curve": tables.prices(audit) if results else None,
        "people": _people(audit),
    }


def _added(price: Span) -> str:
    return f"+{phrases.short(price)}" if price.high else "0"


def _figures(audit: Findings) -> dict[str, str]:
    best = phrases.best(audit.instance)
    unit = "chosen in" if audit.instance.costs is None else "cost of"
    figures = {"chosen in your solution": str(len(audit.solution))} if audit.given else {}
    figures[f"{unit} the {best} solution"] = phrases.short(audit.curve[0].size)
    figures[f"{unit} the {best} fair solution"] = phrases.short(audit.fair_value)
    if audit.fair.solution is not None and audit.price is not None:
        figures["price of fairness"] = _added(audit.price)
    if audit.rounded_price is not None:
        figures["price with shares rounded to whole people"] = _added(audit.rounded_price)
    broken = sum(tables.breaks_rule(audit, c) for c in range(len(audit.groups)))
    whose = "your" if audit.given else "the plain"
    figures[f"groups for which {whose} solution breaks the rule"] = f"{broken} of {len(audit.groups)}"
    return figures


def _figures_of_teams(audit: Findings) -> dict[str, str]:
    reach = audit.reach
    assert reach is not None
    words = teams.Words.of(audit.instance)
    done = f"of {reach.demands} {words.done} by"
    figures = {}
    if audit.yours is not None:
        figures[f"{done} your team of {audit.yours.size}"] = str(reach.demands - (audit.yours.missed or 0))
    figures[f"{done} the best team"] = teams.met_cell(reach, audit.curve[0].size)
    figures[f"{done} the best fair team"] = teams.met_cell(reach, audit.fair_value)
    prices = {"fairness": audit.price, "fairness with rounded shares": audit.rounded_price}
    for cause, price in prices.items():
        if price is not None and price.high < math.inf:
            figures[f"the price of {cause}, in {words.many} {words.done}"] = phrases.short(price)
    return figures


def _figures_of(instance: Instance, result: Result) -> dict[str, str]:
    if result.solution is None:
        return {}
    figures = {f"of {instance.graph.n} chosen": str(result.size)}
    if result.cost is not None:
        figures["total cost"] = phrases.number(result.cost)
    if result.missed is not None:
        figures[f"{teams.Words.of(instance).many} missed"] = str(result.missed)
    return figures


def _members(instance: Instance, results: Mapping[str, Result]) -> Table:
    """Whoever is in any of these solutions, and in which of them if there are several."""
    graph = instance.graph
    solutions = [_numbered(instance, result.solution or ()) for result in results.values()]
    everyone = sorted(set().union(*solutions), key=lambda v: ([v not in own for own in solutions], v))
    titles = [*results] if len(results) > 1 else []
    rows = [
        [
            str(graph.names[v]),
            ", ".join(graph.color_names(v)),
            *("yes" if v in own else "" for own in solutions[: len(titles)]),
        ]
        for v in everyone
    ]
    return Table(["person", "group", *titles], rows, left=2)


def _people(audit: Findings) -> list[PersonRow]:
    """The people in either solution: first whom fairness adds, then whom it drops, then the padding."""
    if audit.fair.solution is None:
        return []
    shown = [person for person in audit.people.values() if person.audited or person.role]
    shown.sort(key=lambda person: (person.audited, person.role is not None, person.role == "needed"))
    return [
        PersonRow(
            str(person.name),
            ", ".join(person.groups),
            "dropped" if person.role is None else "kept" if person.audited else "added",
            person.role or "",
            tables.reason(audit, person),
            person.status or "",
        )
        for person in shown
    ]
