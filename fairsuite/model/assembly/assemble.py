"""The one step from a raw graph and columns to the parts of an instance: join, group, price and pin."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from fairsuite.model.assembly.columns import Columns
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.population import Population
from fairsuite.model.assembly.raw_graph import RawGraph, check_set_sizes
from fairsuite.model.assembly.settings import Settings
from fairsuite.model.choice import Choice
from fairsuite.model.doubts import rule_doubts
from fairsuite.model.errors import InputError, listing
from fairsuite.model.graph import Graph
from fairsuite.model.problem import Problem
from fairsuite.model.rule_checks import check_colors, check_shares, excess_of_shares
from fairsuite.model.rules import Bounds, Exact, Relaxed, Rule


def assemble(
    raw: RawGraph,
    find_columns: Callable[[], Columns],
    problem: str | None,
    rule: Rule | None,
    settings: Settings,
    notes: Notes,
) -> dict[str, Any]:
    """The arguments of `Instance`. `problem` and `rule` replace the source's own.

    `find_columns` is called once the vertices are settled, since they show which column holds the ids.
    """
    is_stored = raw.rule is not None
    with notes.about(raw.source):
        problem = _problem(raw, problem, notes)
        if not is_stored or settings.changes_links():
            from fairsuite.model.assembly.links import settle_links

            settle_links(raw, problem, settings, notes)
    columns = find_columns()
    attributes = raw.source_attributes()
    if raw.mirrors_edges and not settings.directed and (repeats := raw.merge_mirrors()):
        with notes.about(raw.source):
            notes.tell(f"merged {counted(repeats, 'repeated arc')}")
    people = Population(raw, columns, settings, notes)
    colors = people.colors()
    costs = people.costs()
    required, forbidden = people.pins()
    with notes.about(raw.source):
        if settings.directed:
            from fairsuite.model.assembly.links import sets_from_arcs

            sets_from_arcs(raw, notes)
            problem = Problem.HS
        if raw.sets is not None:
            check_set_sizes(len(raw.sets), len(raw.sets.members))
        graph = Graph.build(raw.names, raw.tails, raw.heads, colors, raw.sets)
        if not is_stored:
            from fairsuite.model.assembly.account import account_for

            account_for(raw, graph, problem, rule, columns, settings, notes)
        _mention_merged(raw, graph, problem, settings, notes)
        rule = _rule(raw, rule, graph, notes)
    return {
        "graph": replace(graph, loops=()) if settings.drop_loops else graph,
        "problem": problem,
        "rule": rule,
        "costs": costs,
        "required": required,
        "forbidden": forbidden,
        "choice": _choice(raw, settings),
        "origin": people.origin._replace(
            edge_columns=raw.edge_columns, notes=tuple(notes.record), attributes=attributes
        ),
    }


def _problem(raw: RawGraph, given: str | None, notes: Notes) -> Problem:
    if given is None and raw.rule is None:
        reason = "since --problem was not given" if raw.problem is None else "as the input says"
        notes.tell(f"the problem is {raw.problem or 'vc'}, {reason}")
    if raw.problem is not None and given not in (None, raw.problem):
        notes.tell(f"the problem {given} replaces the file's {raw.problem}")
    return Problem.named((raw.problem or Problem.VC) if given is None else given)


def _rule(raw: RawGraph, given: Rule | None, graph: Graph, notes: Notes) -> Rule:
    """A rule that the user has just written down is held to more than one that a file has stored."""
    rule = (raw.rule or Bounds()) if given is None else given
    check_colors(rule, graph.colors)
    if raw.rule is not None and raw.rule not in (rule, Bounds()):
        notes.tell(f"the given rule replaces the file's {raw.rule.kind} rule")
    if given is not None:
        check_shares(rule, graph)
    elif excess := excess_of_shares(rule, graph):
        notes.guess(excess)
    # A stored budget may well name a color that its graph has lost, as a kernel's does.
    if given is not None or not isinstance(rule, Exact | Relaxed):
        for doubt in rule_doubts(rule, graph):
            notes.guess(doubt)
    return rule


def _choice(raw: RawGraph, settings: Settings) -> Choice | None:
    if settings.choose is not None:
        return Choice.of(settings.choose, settings.reach)
    if settings.reach is None:
        return raw.choice
    if raw.choice is None:
        raise InputError(f"{settings.option('reach')} needs {settings.option('choose')}")
    return Choice.of(raw.choice.size, settings.reach)


def _mention_merged(raw: RawGraph, graph: Graph, problem: Problem, settings: Settings, notes: Notes) -> None:
    """Loops are meant in an instance file and in a caller's graph. In other files they are often slips."""
    if repeats := len(raw.tails) - graph.m - len(graph.loops):
        notes.tell(f"merged {counted(repeats, 'repeated or reversed edge')}")
    if graph.loops and settings.drop_loops:
        notes.tell(f"dropped {counted(len(graph.loops), 'self-loop')}")
    elif graph.loops and problem.loop_forces:
        looped = listing([graph.names[v] for v in graph.loops], 3)
        (notes.tell if raw.rule is not None or settings.keeps_objects else notes.guess)(
            f"self-loops force {counted(len(graph.loops), 'vertex')} into every solution ({looped}); "
            f"{settings.option('drop_loops')} drops them"
        )
