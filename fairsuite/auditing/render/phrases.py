"""Numbers, ranges and lists as the sentences and the tables spell them. All is plain text."""

import math
from collections.abc import Sequence
from fractions import Fraction

from fairsuite.auditing.analysis.findings import Span
from fairsuite.model.costs import Cost, cost_text
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance

_MOST_LISTED = 12


def printable(name: object) -> str:
    """With control characters escaped, which would drive a terminal and break XML."""
    text = str(name)
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def largest_first(graph: Graph) -> list[int]:
    return sorted(range(len(graph.colors)), key=lambda c: -graph.population[c])


def percent(part: Cost | float, whole: Cost | float = 1) -> str:
    return f"{float(part / whole):.1%}" if whole else "-"


def whole_percent(ratio: Fraction) -> str:
    return f"{float(ratio) * 100:.6g}%" if ratio < 10**9 else "over 10^11%"


def counted(number: int | Span | str, one: str = "person", many: str = "people") -> str:
    if number == 0 and one.startswith("person "):
        return one.replace("person", "nobody", 1)
    return f"{number} {one if str(number) in ('1', 'at most 1', 'at least 1') else many}"


def number(value: Cost | float) -> str:
    return "∞" if isinstance(value, float) else cost_text(value)


def short(span: Span) -> str:
    """For a table or a label."""
    if span.high == math.inf:
        return "none" if span.exact else f"{number(span.low)} or more"
    return number(span.low) if span.exact else f"{number(span.low)}–{number(span.high)}"


def best(instance: Instance) -> str:
    return "smallest" if instance.costs is None else "cheapest"


def amount(instance: Instance, span: Span) -> str:
    """Follows "has" or "with"."""
    if instance.costs is None:
        return counted(span)
    return f"a cost {'' if str(span).startswith('between') else 'of '}{span}"


def joined(parts: Sequence[str]) -> str:
    rest = len(parts) - _MOST_LISTED
    *first, last = [*parts[:_MOST_LISTED], *([f"{rest} more"] if rest > 0 else [])]
    return f"{', '.join(first)} and {last}" if first else last
