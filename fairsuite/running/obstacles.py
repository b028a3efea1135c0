"""Causes of an instance having no solution that counting shows, with no search."""

from fairsuite.checking.problems import checks_for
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
    if instance.choice is not None and instance.choice.reach not in (None, "fairest"):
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
    elif not len(instance.required) <= instance.choice.size <= len(allowed):
        return (
            f"{instance.choice.size:,} are to be chosen, but {len(instance.required):,} are required and "
            f"{len(allowed):,} are allowed"
        )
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
