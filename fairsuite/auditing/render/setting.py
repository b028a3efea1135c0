"""What was asked, in sentences: the task, the files that were read, and the rule."""

from collections.abc import Iterator
from fractions import Fraction
from pathlib import PurePath

from fairsuite.auditing.analysis.variants import within
from fairsuite.auditing.render.phrases import counted, joined, without_ties
from fairsuite.auditing.render.problems import words_for
from fairsuite.formats.options import END_COLORS
from fairsuite.model.choice import demands_of
from fairsuite.model.errors import brief
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Proportional
from fairsuite.model.wording import state_conditions, state_question

_AIMS = {
    "people": "reach as many people as they can: themselves, and those whom they are linked to",
    "ties": "cover as many links as they can, where a link is covered if a chosen person is at either end",
    "sets": "cover as many sets as they can, where a set is covered if a chosen person is in it",
}


def paragraphs(instance: Instance, minimizes: bool = True) -> list[str]:
    """The task, the input and the rule."""
    rule = f"The rule: {state_conditions(instance)}."
    return [" ".join(_task(instance, minimizes)), " ".join(_sources(instance)), rule]


def question(instance: Instance) -> str:
    """The rule and any fixed number, in the one sentence that `solve` has too."""
    return f"The rule: {state_question(instance)}."


def warnings(instance: Instance) -> list[str]:
    """The warnings of reading. Files go by their names alone, since a page is passed on."""
    origin = instance.origin
    lines = []
    for note in origin.warnings:
        line = str(note)
        for path in filter(None, (note.source, origin.graph_file, origin.table_file)):
            line = line.replace(path, PurePath(path).name)
        lines.append(line)
    return lines


def tolerances(instance: Instance) -> str:
    """What the rules of the curve ask, by an example."""
    rule = within(instance.rule, Fraction(0))
    among = {"chosen": "the chosen", "rest": "those not chosen", "both": "the chosen and of the rest"}[
        rule.of
    ]
    rounding = "Each limit is rounded out to whole people." if rule.rounded else "There is no rounding."
    return (
        f"At ±10%, a group that is 40% of all people must be 36% to 44% of {among}, and at “exact” 40%. "
        + rounding
        + (" Exempt groups have no limit." if rule.exempt else "")
        + ("" if isinstance(instance.rule, Proportional) else " These rules take the place of the one above.")
    )


def _task(instance: Instance, minimizes: bool) -> Iterator[str]:
    graph = instance.graph
    if instance.choice is not None:
        aim = _AIMS[demands_of(instance.problem, graph)]
        yield f"The task is to choose a team of {instance.choice.size} who {aim}."
    else:
        yield f"The task is to choose people so that {words_for(instance).GOAL}."
        aim = "the fewer people" if instance.costs is None else "the lower their total cost"
        better = f"; {aim}, the better" if minimizes else ""
        yield f"Any such choice is a solution (the technical name is {instance.problem.full_name}){better}."
    if graph.reached_by is not None:
        yield "A link reaches only in its own direction."
    for pins, verb in ((instance.required, "must"), (instance.forbidden, "must not")):
        if pins:
            names = joined([brief(str(graph.names[v])) for v in pins])
            yield f"{'Person' if len(pins) == 1 else 'Persons'} {names} {verb} be chosen."


def _sources(instance: Instance) -> Iterator[str]:
    """Files go by their names alone, since a page is passed on and its folders are private."""
    graph = instance.graph
    origin = instance.origin
    read = f", read from {_file(origin.graph_file)}," if origin.graph_file else ""
    if graph.sets is not None and graph.reached_by is None:
        yield f"The input{read} has {counted(graph.n)} and {counted(len(graph.sets), 'set', 'sets')}."
    else:
        links = graph.m + len(graph.loops) if graph.sets is None else len(graph.sets.members) - graph.n
        yield f"The network{read} has {counted(graph.n)} and {counted(links, 'link', 'links')}."
    table = f" in {_file(origin.table_file)}" if origin.table_file else ""
    groups = counted(len(graph.colors), "group", "groups")
    if origin.color_by:
        yield f"The people form {groups} by {joined([*map(_column, origin.color_by)])}{table}."
    else:
        yield f"The people form {groups}{f', as given{table}' if table else ''}."
    if origin.cost_by:
        yield f"Each person's cost is taken from {_column(origin.cost_by)}."
    if origin.dropped_isolated:
        yield f"These numbers leave out {without_ties(origin.dropped_isolated, graph, 'who ')}."


def _file(path: str) -> str:
    return "standard input" if path == "-" else brief(PurePath(path).name)


def _column(name: str) -> str:
    if name == END_COLORS:
        return "the columns beside each link"
    return f"column {name}" if name.isdecimal() else brief(name)
