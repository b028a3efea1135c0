"""In sentences: why the rule has a price or no solution, and what the verdict depends on."""

import math
import shlex
from collections.abc import Iterator

from fairsuite.auditing.analysis.explanation import TINY
from fairsuite.auditing.analysis.findings import Change, Explanation, Findings, Isolated, Nearest, Span
from fairsuite.auditing.analysis.variants import exempt_groups, moves_with_size, rounded
from fairsuite.auditing.render.phrases import amount, best, counted, joined, percent, without_ties
from fairsuite.checking.witness import allowed_range, allowed_size
from fairsuite.model.choice import DEMANDS
from fairsuite.model.errors import brief
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Exact, Proportional
from fairsuite.model.wording import as_flags

_BIASES = {"over": "over-represented", "under": "under-represented", "even": "in proportion", None: "empty"}


def given_pins(instance: Instance) -> str:
    """The end of a sentence that would otherwise blame the rule alone."""
    return ", given who must or must not be chosen" if instance.has_pins else ""


def rounding_to_blame(audit: Findings) -> str:
    """The start of a sentence about the rule with its shares rounded."""
    flags = " ".join(as_flags(rounded(audit.instance.rule))) or "--rounded"
    what = "That is" if audit.fair.status == "infeasible" else "Most of the price arises"
    return f"{what} because the rule allows no rounding. With shares rounded to whole people ({flags})"


def caveats(audit: Findings) -> Iterator[str]:
    """What a reader must know before trusting the verdict."""
    if audit.fair.final and audit.fair.size == audit.instance.graph.n > (audit.plain.size or 0):
        yield "The fair solution chooses everyone, so the rule is probably stricter than you meant."
    if audit.isolated is not None:
        yield from _isolated(audit, audit.isolated)
    yield from _tiny(audit)


def _isolated(audit: Findings, isolated: Isolated) -> Iterator[str]:
    exempt = exempt_groups(audit.instance.rule)
    now = audit.price
    then = isolated.price
    moved: dict[tuple[str, str], list[str]] = {}
    for group in audit.groups:
        if group.name in isolated.biases and group.name not in exempt:
            move = _BIASES[isolated.biases[group.name]], _BIASES[group.bias]
            moved.setdefault(move, []).append(brief(group.name))
    changes = [f"{joined(names)} would be {new} instead of {old}" for (new, old), names in moved.items()]
    if now is not None and then is not None and (then.high < now.low or then.low > now.high):
        changes.insert(0, _other_price(now, then))
    if changes:
        who = without_ties(isolated.count, audit.instance.graph, "who ")
        yield f"The verdict depends on counting {who}. Without them (--drop-isolated), {'; '.join(changes)}."


def _other_price(now: Span, then: Span) -> str:
    if then.low == math.inf:
        return "no solution would be fair"
    instead = "there would be a fair solution, and " if now.low == math.inf else ""
    return f"{instead}the price of fairness would be {then}{'' if instead else f' instead of {now}'}"


def _tiny(audit: Findings) -> Iterator[str]:
    instance = audit.instance
    price = audit.price
    exempt = exempt_groups(instance.rule)
    population = {group.name: group.population for group in audit.groups}
    for name, value in audit.explanation.tiny.items() if audit.explanation else ():
        rest = value.above(audit.curve[0].size).high
        if price is not None and rest < math.inf and 2 * rest < price.low:
            flag = f" (--exempt {shlex.quote(name)})" if isinstance(instance.rule, Proportional) else ""
            yield (
                f"The verdict depends on a tiny group, {brief(name)}, with {counted(population[name])}. With "
                f"no limit on it{flag}, the {best(instance)} fair solution would have "
                f"{amount(instance, value)}."
            )
    biased = [group for group in audit.groups if group.bias != "even" and group.name not in exempt]
    if len(biased) == 1 and (group := biased[0]).population <= TINY * instance.graph.n:
        yield (
            f"The only group out of proportion, {brief(group.name)}, is tiny: it has "
            f"{counted(group.population)}, so one person is {percent(1, group.population)} of it."
        )


def why(audit: Findings, explanation: Explanation) -> Iterator[str]:
    n = audit.instance.graph.n
    infeasible = audit.fair.status == "infeasible"
    population = {group.name: group.population for group in audit.groups}
    for name, size in list(explanation.rounding.items())[:1]:
        yield (
            f"Group {brief(name)} has {counted(population[name])}, and people come in whole numbers: in "
            f"a solution with fewer than {size} of the {n} people, any number of them is too few or too many."
        )
        if alike := [
            brief(other) for other, k in explanation.rounding.items() if k == size and other != name
        ]:
            yield f"The same holds for {joined(alike)}."
    for c, group in enumerate(audit.groups if infeasible else ()):
        least = allowed_range(audit.instance, c, 0)[0]
        if group.name in explanation.groups and least > group.population:
            yield f"The rule asks for {least} from {brief(group.name)}, which has only {group.population}."
    yield from _conflict(audit, explanation)
    if explanation.nearest is not None:
        yield _nearest(audit, explanation.nearest)


def _conflict(audit: Findings, explanation: Explanation) -> Iterator[str]:
    instance = audit.instance
    fair = audit.fair_value
    without = explanation.size_without
    infeasible = audit.fair.status == "infeasible"
    most = allowed_size(instance)
    takes = _takes(audit, Span(fair.low, fair.low if fair.exact else math.inf))
    if not explanation.groups:
        effect = "no solution is that small" if infeasible else f"meeting it {takes}"
        yield f"No group is the cause, but the limit on the number of people in all: {effect}."
        can_choose = instance.problem in DEMANDS and instance.costs is None and instance.rule.minimizes
        if infeasible and most and can_choose:
            yield f"In its place, --choose {most} finds the team of that size that misses the least."
        return
    limits = f"the limits on {joined([*map(brief, explanation.groups)])}"
    limits += " together" if len(explanation.groups) > 1 else ""
    # A limit on the size stays when those on groups are dropped, so it may be part of the cause.
    if most is not None and most < instance.graph.n and (infeasible or instance.costs is not None):
        limits += f" with at most {counted(most)} in all"
    if infeasible:
        yield f"No solution can meet {limits}{given_pins(instance)}."
    elif without is not None and without.low >= fair.high:
        yield (
            f"The price has more than one cause. Meeting only {limits} {takes}, and so does meeting only "
            "those on the other groups."
        )
    else:
        rest = ""
        if without is not None and len(explanation.groups) < len(audit.groups):
            rest = f" Meeting just the rest of the rule {_takes(audit, without)}."
        yield f"The price comes from {limits}: meeting them {takes}.{rest}"
    if not explanation.minimal and len(explanation.groups) > 1:
        yield "Fewer of these groups may be enough for that."


def _takes(audit: Findings, value: Span) -> str:
    return f"takes {counted(value)}" if audit.instance.costs is None else f"costs {value}"


def _nearest(audit: Findings, nearest: Nearest) -> str:
    aim = "To allow a solution"
    if audit.fair.status != "infeasible" or moves_with_size(audit.instance):
        aim = f"To get by with {amount(audit.instance, audit.curve[0].size)}"
    change = f"{aim}, the rule would have to give way. The mildest change{'' if nearest.proved else ' found'}"
    if isinstance(nearest.rule, Exact):
        moves = [f"{c.new or 'nobody'} from {brief(c.group)} instead of {c.old}" for c in nearest.changes]
        return f"{change} is to take {joined(moves)}."
    return f"{change} is to accept {joined([*map(_move, nearest.changes)])}."


def _move(change: Change) -> str:
    subject = "in all" if change.group is None else f"from {brief(change.group)}"
    limit = "asks for" if change.limit == "at_least" else "allows"
    return f"{change.new or 'nobody'} {subject} (the rule {limit} {change.old or 'none'})"
