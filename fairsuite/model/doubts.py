"""Where an instance is valid, but may well not be the question that the user meant to ask."""

from collections.abc import Iterable, Iterator
from typing import assert_never

from fairsuite.model.errors import brief, suggestion
from fairsuite.model.graph import Graph
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule, parts_of


def rule_doubts(rule: Rule, graph: Graph) -> Iterator[str]:
    for part in parts_of(rule):
        match part:
            case Bounds():
                yield from _idle_limits({**part.at_least, **part.at_most}, graph)
            case Exact():
                yield from _idle_limits(part.budget, graph)
            case Relaxed():
                yield from _idle_limits(part.budget, graph)
                if part.alpha == 1 != part.beta and {*map(len, graph.vertex_colors)} == {1}:
                    yield "with alpha at 1, the budgets must be met exactly whatever beta is; lower alpha too"
            case Proportional():
                yield from _one_sided_tolerance(part, graph)
            case _:
                assert_never(part)


def _idle_limits(named: Iterable[str], graph: Graph) -> Iterator[str]:
    known = set(graph.colors)
    for color in [color for color in named if color not in known][:5]:
        yield (
            f"the limit of 0 on {brief(color)} has no effect, since there is no such group"
            + suggestion(color, graph.colors)
        )


def _one_sided_tolerance(rule: Proportional, graph: Graph) -> Iterator[str]:
    """Rounded limits leave room on both sides, so only exact ones can force the shares."""
    if rule.rounded or (rule.alpha == 1) == (rule.beta == 1) or not _shares_add_up(graph, rule.exempt):
        return
    yield (
        "with beta at 1 no group may be above its share, so none can be below it either: alpha alone "
        "forces exact shares, which may take every vertex; raise beta too, or make it inf"
        if rule.beta == 1
        else "with alpha at 1 no group may be below its share, so none can be above it either: beta "
        "alone forces exact shares, which may take every vertex; lower alpha too, or make it 0"
    )


def _shares_add_up(graph: Graph, exempt: tuple[str, ...]) -> bool:
    """Whether every vertex is in equally many limited groups, of all or of one attribute."""
    limited = {c for c, color in enumerate(graph.colors) if color not in exempt}
    by_attribute: dict[str, set[int]] = {}
    for c in limited:
        by_attribute.setdefault(graph.colors[c].rpartition("=")[0], set()).add(c)
    kinds = set(graph.vertex_colors)
    return any(
        len(family) > 1 and len({len(family.intersection(kind)) for kind in kinds}) == 1
        for family in (limited, *by_attribute.values())
    )
