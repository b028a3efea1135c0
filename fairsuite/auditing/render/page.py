"""The audit as one HTML page, with no script and nothing to fetch. The templates escape all text."""

import zlib
from collections.abc import Hashable, Iterable
from functools import cache
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from fairsuite.auditing.analysis.findings import Findings
from fairsuite.auditing.render import charts, phrases, tables
from fairsuite.auditing.render.drawing import Drawing
from fairsuite.auditing.render.sentences import sections

MOST_PEOPLE = 1000


class Panel(NamedTuple):
    title: str
    chosen: set[int]


class PersonRow(NamedTuple):
    name: str
    groups: str
    change: str
    role: str
    reason: str
    status: str


def page(audit: Findings) -> str:
    return _environment().get_template("page.html").render(_context(audit)) + "\n"


def fragment(audit: Findings) -> str:
    """The page's content. Its styles reach no further than itself, so that a notebook can show it."""
    return _environment().get_template("audit.html").render(_context(audit))


@cache
def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def _shown(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.2f}".rstrip("0").removesuffix(".")
    return phrases.printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _context(audit: Findings) -> dict[str, Any]:
    graph, solvable = audit.instance.graph, audit.plain.solution is not None
    context = {
        "audit": audit,
        "graph": graph,
        "told": sections(audit),
        "best": phrases.best(audit.instance),
        "counted": phrases.counted,
        "solvable": solvable,
    }
    if not solvable:
        return context
    return context | {
        "figures": _figures(audit),
        "drawing": Drawing(graph),
        # Keeps apart the drawings of several audits in one notebook.
        "key": f"{zlib.crc32(graph.heads, zlib.crc32(graph.tails, graph.n)):x}",
        "panels": _panels(audit),
        "groups": tables.group_rows(audit),
        "charts": charts,
        "people": _people(audit),
        "most_people": MOST_PEOPLE,
    }


def _figures(audit: Findings) -> dict[str, str]:
    best, fair, price = phrases.best(audit.instance), audit.fair_value, audit.price
    unit = "people in" if audit.instance.costs is None else "cost of"
    figures = {"people in your solution": str(len(audit.solution))} if audit.given else {}
    figures[f"{unit} the {best} solution"] = phrases.short(audit.curve[0].size)
    figures[f"{unit} the {best} fair solution"] = phrases.short(fair)
    if audit.fair.solution is not None and price is not None:
        figures["price of fairness"] = f"+{phrases.short(price)}" if price.high else "0"
    broken = sum(tables.breaks_rule(audit, c) for c in range(len(audit.groups)))
    whose = "your" if audit.given else "the plain"
    figures[f"groups for which {whose} solution breaks the rule"] = f"{broken} of {len(audit.groups)}"
    return figures


def _panels(audit: Findings) -> list[Panel]:
    def numbered(solution: Iterable[Hashable]) -> set[int]:
        return set(map(audit.instance.graph.index.__getitem__, solution))

    panels = [Panel("Yours" if audit.given else "Plain", numbered(audit.solution))]
    if audit.fair.solution is not None:
        panels.append(Panel("Fair", numbered(audit.fair.solution)))
    elif audit.explanation and audit.explanation.nearest:
        panels.append(Panel("With the mildest change", numbered(audit.explanation.nearest.solution)))
    return panels


def _people(audit: Findings) -> list[PersonRow]:
    """Those in either solution: first whom fairness adds, then whom it drops, then the padding."""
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
