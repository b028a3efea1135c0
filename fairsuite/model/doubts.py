"""Where an instance is valid, but may well not be the question that the user meant to ask."""

from collections.abc import Iterator

from fairsuite.model.errors import brief, suggestion
from fairsuite.model.graph import Graph
from fairsuite.model.problem import Problem
from fairsuite.model.rules import All, Bounds, Exact, Proportional, Relaxed, Rule

_SAME_WHEN_DIRECTED = (Problem.VC,)
_CHANGED_BY_PARALLEL_EDGES = (Problem.FVS,)


def edge_doubt(problem: Problem, directed: bool, repeats: int) -> str | None:
    """What was dropped from the edges, if that can change the answer."""
    if directed and problem not in _SAME_WHEN_DIRECTED:
        return (
            f"the graph is directed, but the directions were dropped: this is the {problem.full_name} "
            "problem of the undirected graph, whose answer can differ"
        )
    if repeats and problem in _CHANGED_BY_PARALLEL_EDGES:
        return (
            f"merged {repeats:,} repeated or reversed edge{'s' * (repeats > 1)}, so two edges between the "
            "same vertices do not count as a cycle"
        )
    return None


def rule_doubts(rule: Rule, graph: Graph) -> Iterator[str]:
    if isinstance(rule, All):
        for part in rule.rules:
            yield from rule_doubts(part, graph)
        return
    if not isinstance(rule, Proportional):
        named = {**rule.at_least, **rule.at_most} if isinstance(rule, Bounds) else rule.budget
        known = set(graph.colors)
        for color in [color for color in named if color not in known][:5]:
            yield (
                f"the limit of 0 on {brief(color)} has no effect, since there is no such group"
                + suggestion(color, graph.colors)
            )
    if isinstance(rule, Exact | Bounds) or (rule.alpha == 1) == (rule.beta == 1):
        return
    if isinstance(rule, Relaxed):
        if rule.alpha == 1 and {*map(len, graph.vertex_colors)} == {1}:
            yield "with alpha at 1, the budgets must be met exactly whatever beta is; lower alpha too"
    elif _shares_add_up(graph, rule.exempt):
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
