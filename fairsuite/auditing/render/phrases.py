"""Numbers, ranges and lists as the sentences and the tables spell them. All is plain text."""

import math
from collections.abc import Sequence
from fractions import Fraction

from fairsuite.auditing.analysis.findings import Span
from fairsuite.model.costs import Cost
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import exact_text

_MOST_LISTED = 12


def largest_first(graph: Graph) -> list[int]:
    return sorted(range(len(graph.colors)), key=lambda c: -graph.population[c])


def percent(part: Cost | float, whole: Cost | float = 1) -> str:
    """Only none is 0.0%, and only all is 100.0%."""
    if not whole:
        return "-"
    text = f"{float(part / whole):.1%}"
    return "<0.1%" if text == "0.0%" and part else ">99.9%" if text == "100.0%" and part < whole else text


def ratio(value: Fraction | None) -> str:
    """Rounded down, so that nothing below four fifths shows as 0.80."""
    return "-" if value is None else f"{math.floor(100 * value) / 100:.2f}"


def counted(number: int | Span | str, one: str = "person", many: str = "people") -> str:
    if number == 0 and one.startswith("person "):
        return one.replace("person", "nobody", 1)
    return f"{number} {one if str(number) in ('1', 'at most 1', 'at least 1') else many}"


def number(value: Cost | float) -> str:
    return "∞" if isinstance(value, float) else exact_text(value)


def short(span: Span) -> str:
    """A span for a table or a label."""
    if span.high == math.inf:
        return "none" if span.exact else f"{number(span.low)} or more"
    return number(span.low) if span.exact else f"{number(span.low)}–{number(span.high)}"


def best(instance: Instance) -> str:
    return "smallest" if instance.costs is None else "cheapest"


def amount(instance: Instance, span: Span) -> str:
    """A size or a cost, to follow "has" or "with"."""
    if instance.costs is None:
        return counted(span)
    return f"a cost {'' if str(span).startswith('between') else 'of '}{span}"


def ties(graph: Graph) -> str:
    """What binds the people together."""
    return "link" if graph.sets is None or graph.reached_by is not None else "set"


def without_ties(number: int, graph: Graph, relative: str = "") -> str:
    """So many people with no link or in no set, as a sentence, or as a noun if `relative` is "who "."""
    one, many = (
        ("has no link", "have no link") if ties(graph) == "link" else ("is in no set", "are in no set")
    )
    return counted(number, f"person {relative}{one}", f"people {relative}{many}")


def joined(parts: Sequence[str]) -> str:
    rest = len(parts) - _MOST_LISTED
    *first, last = [*parts[:_MOST_LISTED], *([f"{rest} more"] if rest > 0 else [])]
    return f"{', '.join(first)} and {last}" if first else last
