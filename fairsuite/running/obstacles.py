"""Causes of an instance having no solution that counting shows, with no search."""

from fairsuite.checking.problems import checks_for
from fairsuite.checking.witness import allowed_size
from fairsuite.model.choice import FAIREST
from fairsuite.model.errors import brief
from fairsuite.model.instance import Instance
from fairsuite.model.quota import Quota
from fairsuite.model.rule_checks import excess_of_shares
from fairsuite.model.rules import Bounds


def cause_of_no_solution(instance: Instance) -> str | None:
    """For an instance that is known to have none: why, or what is not met. None stands for the rule alone."""
    if obstacle := evident_obstacle(instance):
        return obstacle
    demands = []
    if instance.rule != Bounds():
        demands.append("the rule")
    if instance.has_pins:
        demands.append("the pins")
    if instance.choice is not None and instance.choice.reach not in (None, FAIREST):
        demands.append("the reach")
    if instance.choice is not None:
        return f"no choice of {instance.choice.size:,} meets {' and '.join(demands)}"
    return f"no solution meets {' and '.join(demands)}" if instance.has_pins else None


def evident_obstacle(instance: Instance) -> str | None:
    """For an instance that is known to have no solution, a cause that is enough by itself."""
    graph = instance.graph
    allowed = set(range(graph.n)).difference(instance.forbidden)
    if instance.choice is None:
        for violation in checks_for(instance.problem).violations(graph, allowed):
            is_empty_set = (
                graph.sets is not None and not graph.sets[graph.sets.names.index(violation.subject[0])]
            )
            return violation.message + (
                "" if is_empty_set else " even if all are chosen but those you forbid"
            )
    elif obstacle := _obstacle_to_size(instance, instance.choice.size, len(allowed)):
        return obstacle
    quota = Quota.of(instance)
    supply = graph.counts(allowed)
    required = graph.counts(instance.required)
    for c, color in enumerate(graph.colors):
        if quota.low[c] > supply[c]:
            there = "there are" if supply[c] == graph.population[c] else "those you forbid leave"
            return f"the rule needs more of color {brief(color)} than the {supply[c]:,} that {there}"
        if quota.low[c] > quota.high[c]:
            return f"the rule needs {quota.low[c]:,} of color {brief(color)}, but allows {quota.high[c]:,}"
        if required[c] > quota.high[c]:
            return (
                f"{required[c]:,} of color {brief(color)} are required, but the rule allows {quota.high[c]:,}"
            )
    return excess_of_shares(instance.rule, graph)


def _obstacle_to_size(instance: Instance, size: int, allowed: int) -> str | None:
    """What rules out choosing so many, if anything does. `allowed` counts those who are not forbidden."""
    start = f"the number to choose is {size:,}, but"
    if size < len(instance.required):
        return f"{start} you require {len(instance.required):,}"
    if size > allowed:
        return f"{start} those you forbid leave {allowed:,}"
    most = allowed_size(instance)
    return f"{start} the rule allows at most {most:,}" if most is not None and size > most else None
