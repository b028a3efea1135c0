"""What was asked, in sentences: the task, the files that were read, and the rule."""

from collections.abc import Iterator
from pathlib import PurePath

from fairsuite.auditing.render.phrases import counted, joined, whole_percent
from fairsuite.auditing.render.problems import words_for
from fairsuite.checking.witness import allowed_range, allowed_size
from fairsuite.formats.graphs.edge_list import END_COLORS
from fairsuite.model.errors import brief
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Proportional


def task(instance: Instance) -> Iterator[str]:
    yield f"The task is to choose people so that {words_for(instance.problem).GOAL}."
    aim = (
        "the fewer people, the better" if instance.costs is None else "the lower their total cost, the better"
    )
    yield f"Any such choice is a solution (the technical name is {instance.problem.full_name}); {aim}."
    for pins, verb in ((instance.required, "must"), (instance.forbidden, "must not")):
        if pins:
            names = joined([brief(str(instance.graph.names[v])) for v in pins])
            yield f"{'Person' if len(pins) == 1 else 'Persons'} {names} {verb} be chosen."


def sources(instance: Instance) -> Iterator[str]:
    """Files go by their names alone, since a page is passed on and its folders are private."""
    graph, origin = instance.graph, instance.origin
    links = counted(graph.m + len(graph.loops), "link", "links")
    read = f", read from {_file(origin.graph_file)}," if origin.graph_file else ""
    yield f"The network{read} has {counted(graph.n)} and {links}."
    if origin.dropped_isolated:
        yield (
            f"{counted(origin.dropped_isolated, 'person with no link was', 'people with no link were')} left "
            "out."
        )
    table = f" in {_file(origin.table_file)}" if origin.table_file else ""
    groups = counted(len(graph.colors), "group", "groups")
    if origin.color_by:
        yield f"They form {groups} by {joined([*map(_column, origin.color_by)])}{table}."
    else:
        yield f"They form {groups}{f', as given{table}' if table else ''}."
    if origin.cost_by:
        yield f"Each person's cost is taken from {_column(origin.cost_by)}."


def _file(path: str) -> str:
    return "standard input" if path == "-" else brief(PurePath(path).name)


def _column(name: str) -> str:
    if name == END_COLORS:
        return "the columns beside each link"
    return f"column {name}" if name.isdecimal() else brief(name)


def rule(instance: Instance) -> str:
    if isinstance(instance.rule, Proportional):
        return f"The rule: a solution is fair if {_shares(instance.rule)}."
    limits = []
    for c, name in enumerate(instance.graph.colors):
        least, most = allowed_range(instance, c, 0)
        if least or most is not None:
            limits.append(f"{_band(least, most)} from {brief(name)}")
    if (most := allowed_size(instance)) is not None:
        limits.append(f"at most {counted(most)} in all")
    return f"The rule: a solution is fair if it has {joined(limits or ['any people'])}."


def _shares(rule: Proportional) -> str:
    low, high = whole_percent(rule.alpha), rule.beta and whole_percent(rule.beta)
    if rule.alpha == rule.beta:
        band = "exactly"
    else:
        band = (
            f"{low} to {high} of"
            if rule.alpha and high
            else f"at most {high} of"
            if high
            else f"at least {low} of"
        )
    exempt = f", with no limit on {joined([*map(brief, rule.exempt)])}" if rule.exempt else ""
    return f"each group's share of the chosen is {band} its share of all people{exempt}"


def _band(least: int, most: int | None) -> str:
    if most is None:
        return f"at least {least}"
    if least == most:
        return f"exactly {least}" if least else "nobody"
    return f"{least} to {most}" if least else f"at most {most}"
