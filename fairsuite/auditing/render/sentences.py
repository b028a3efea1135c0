"""An audit in sentences, the same on the terminal and on the page, for a reader who knows no graph theory."""

import math
from collections import Counter
from collections.abc import Iterator

from fairsuite.auditing.analysis.findings import Findings, Group, Span
from fairsuite.auditing.analysis.isolated import linked_vertices
from fairsuite.auditing.analysis.variants import exempt_groups
from fairsuite.auditing.render import causes
from fairsuite.auditing.render.phrases import (
    amount,
    best,
    counted,
    joined,
    number,
    percent,
    ties,
    without_ties,
)
from fairsuite.auditing.render.problems import words_for
from fairsuite.auditing.render.tables import breaks_rule
from fairsuite.checking.witness import verify, verify_vertices
from fairsuite.model.errors import brief
from fairsuite.model.rules import Bounds
from fairsuite.model.wording import as_flags

_GROUPS_TOLD = 3
_NAMES_TOLD = 8


def sections(audit: Findings) -> dict[str, list[str]]:
    """The findings on a smallest or cheapest solution, by topic."""
    solvable = audit.plain.solution is not None
    has_people = audit.fair.solution is not None
    return {
        "answer": [*_plain(audit), *_price(audit), *_rounded(audit)] if solvable else [_unsolvable(audit)],
        "caveats": [*causes.caveats(audit)],
        "why": [] if audit.explanation is None else [*causes.why(audit, audit.explanation)],
        "shares": [*_shares(audit)] if solvable else [],
        "people": [*_changes(audit), *_roles(audit), *_presence(audit)] if has_people else [],
    }


def _unsolvable(audit: Findings) -> str:
    instance = audit.instance
    forbidden = set(instance.forbidden)
    others = [name for v, name in enumerate(instance.graph.names) if v not in forbidden]
    verdict = verify(instance.replace(rule=Bounds()), others)
    return f"There is no solution, fair or not: even if all are chosen who may be, {verdict}."


def _plain(audit: Findings) -> Iterator[str]:
    instance = audit.instance
    optimum = audit.curve[0].size
    plain = audit.plain
    everyone = counted(instance.graph.n)
    if plain.cost is None:
        yield f"If groups are ignored, the smallest solution has {optimum} of the {everyone}."
    elif optimum.exact:
        yield (
            f"If groups are ignored, the cheapest solution costs {optimum} and has {plain.size} of the "
            f"{everyone}."
        )
    else:
        yield f"If groups are ignored, the cheapest solution costs {optimum}."
    if audit.given:
        yours = counted(len(audit.solution))
        if instance.costs is not None:
            cost = instance.costs.total(map(instance.graph.index.__getitem__, audit.solution))
            yours += f" at a cost of {number(cost)}"
        meets = "meets" if verify(instance, audit.solution) else "does not meet"
        yield f"Yours has {yours}, and {meets} the rule."
    elif plain.final:
        yield "This is called the plain solution."
    else:
        yield f"The best one found has {counted(plain.size or 0)}, and is called the plain solution."


def _price(audit: Findings) -> Iterator[str]:
    instance = audit.instance
    fair = audit.fair_value
    price = audit.price
    assert price is not None
    if fair.low == math.inf:
        yield f"No solution meets the rule{causes.given_pins(instance)}."
    elif fair.high == math.inf:
        yield f"No fair solution was found; if there is one, it has {amount(instance, fair)}."
    elif not audit.given and audit.fair.solution == audit.solution and price.high == 0:
        yield "It already meets the rule, so it is the fair solution too, and fairness costs nothing."
    else:
        extra = str(price) if price.low else f"at most {number(price.high)}"
        extra = f"{extra} more" if instance.costs else counted(extra, "more person", "more people")
        if price.exact and audit.curve[0].size.low:
            extra += f" ({percent(price.low, audit.curve[0].size.low)})"
        has = amount(instance, fair)
        has += f" and {counted(audit.fair.size or 0)}" if instance.costs and fair.exact else ""
        yield (
            f"The {best(instance)} fair solution has {has}: fairness costs "
            f"{extra if price.high else 'nothing'}."
        )
        if not fair.exact:
            yield f"The best one found has {counted(audit.fair.size or 0)}, and is called the fair solution."


def _rounded(audit: Findings) -> Iterator[str]:
    if audit.rounded is not None and (price := audit.rounded_price) is not None:
        value = amount(audit.instance, Span.of_result(audit.rounded))
        costs = f"{price} more" if audit.instance.costs else counted(price, "more person", "more people")
        yield (
            f"{causes.rounding_to_blame(audit)}, the {best(audit.instance)} fair solution has {value}, and "
            f"fairness costs {costs if price.high else 'nothing'}."
        )


def _shares(audit: Findings) -> Iterator[str]:
    n = audit.instance.graph.n
    size = len(audit.solution)
    exempt = exempt_groups(audit.instance.rule)
    biased = [(c, g) for c, g in enumerate(audit.groups) if g.cause is not None and g.name not in exempt]
    biased.sort(key=lambda b: (not breaks_rule(audit, b[0]), -abs(b[1].count * n - b[1].population * size)))
    this = "your solution" if audit.given else "the plain solution"
    if size == n - len(audit.instance.forbidden) and not (audit.given or audit.plain.final):
        yield "The only solution found so far is to choose all who may be, so its shares say nothing."
    elif not size:
        yield f"{this.capitalize()} has nobody in it, so there are no shares to compare."
    elif len(audit.groups) == 1:
        yield "There is only one group, so there are no shares to compare."
    elif not biased:
        every = "Every group that is not exempt" if exempt else "Every group"
        yield f"{every} has its proportional part of {this}, give or take a twentieth or one person."
    for c, group in biased[:_GROUPS_TOLD]:
        yield (
            f"Group {brief(group.name)} is {percent(group.population, n)} of all people but "
            f"{percent(group.count, size)} of {this} ({group.count} of {size})"
            f"{'' if breaks_rule(audit, c) else ', which the rule still allows'}.{_blame(audit, group)}"
        )
    if (others := len(biased) - _GROUPS_TOLD) > 0:
        yield (
            f"{counted(others, 'more group is', 'more groups are')} over- or under-represented; see the "
            "table."
        )
    if even := [
        brief(g.name) for c, g in enumerate(audit.groups) if g.bias == "even" and breaks_rule(audit, c)
    ]:
        yield f"For {joined(even)}, {this} breaks the rule although the count is near its proportional part."


def _blame(audit: Findings, group: Group) -> str:
    over = group.bias == "over"
    optimal = f"{best(audit.instance)} solution"
    limit = f"at least {group.fewest.low}" if over else f"at most {group.most.high}"
    every = f"every {optimal} has {'none' if limit == 'at most 0' else limit} of them"
    factors = [f"The {ties(audit.instance.graph)}s", *["the costs"] * (audit.instance.costs is not None)]
    network = (
        joined(factors + ["the people who must or must not be chosen"] * audit.instance.has_pins) + " force"
    )
    match group.cause:
        case "graph":
            return f" {network} this: {every}."
        case "both":
            return f" {network} part of this: {every}."
        case "choice":
            what = "This is avoidable: a" if audit.given else "This is avoidable: another"
            return f" {what} {optimal} has this group in proportion or {'below' if over else 'above'}."
        case _:
            return ""


def _changes(audit: Findings) -> Iterator[str]:
    before = set(audit.solution)
    after = set(audit.fair.solution or ())
    this = "your solution" if audit.given else "the plain one"
    if before == after:
        yield f"The fair solution is the same as {this}."
        return
    kept = len(before & after)
    yield (
        f"Compared with {this}, the fair solution keeps {counted(kept) if kept else 'nobody'}, adds "
        f"{len(after) - kept or 'nobody'} "
        f"and drops {len(before) - kept or 'nobody'}."
    )
    distance = audit.distance or Span(0, math.inf)
    fair = f"{best(audit.instance)} fair solution"
    if distance.exact:
        yield f"No other {fair} changes fewer people."
    else:
        yield f"The fewest changes that a {fair} needs are {distance}."


def _roles(audit: Findings) -> Iterator[str]:
    graph = audit.instance.graph
    members = audit.roles.members
    roles = Counter(members.values())
    if needed := roles["needed"]:
        who = "Everyone" if needed == len(members) else counted(needed)
        verb = "is" if needed in (1, len(members)) else "are"
        failure = words_for(audit.instance).FAILURE
        yield f"{who} in the fair solution {verb} needed: without any one of them, {failure}."
    if roles["required"]:
        who = counted(roles["required"], "person is", "people are")
        yield f"{who} in the fair solution because you required them; the task itself could do without each."
    if padding := [v for v, role in members.items() if role == "padding"]:
        few = len(padding) <= _NAMES_TOLD
        names = f" ({joined([brief(str(graph.names[v])) for v in padding])})" if few else ""
        weights = audit.instance.weights
        free = weights is not None and not all(weights[v] for v in padding)
        purpose = f", so they are there to meet the rule{' or because they cost nothing' * free}"
        yield (
            f"{counted(len(padding), 'person is', 'people are')} padding{names}: without "
            f"{'this person' if len(padding) == 1 else 'any one of them'} it would still be a solution"
            f"{purpose * audit.fair.final}."
        )
        rest = {v for v, role in members.items() if role != "padding"}
        if not verify_vertices(audit.instance.replace(rule=Bounds()), rest):
            yield "Not all the padding could go at once, since some of them stand in for each other."
        if lonely := len(set(padding) - linked_vertices(graph)):
            yield f"Of the padding, {without_ties(lonely, graph)} at all."


def _presence(audit: Findings) -> Iterator[str]:
    tally = Counter(audit.presence)
    fair = f"{best(audit.instance)} fair solution"
    if tally["unproved"]:
        yield (
            f"For {counted(tally['unproved'])} it is not settled whether they are in every {fair}, in some "
            f"or in none.{_swappable(tally['some'])}"
        )
    elif tally["some"]:
        yield (
            f"There is more than one {fair}: {counted(tally['every'], 'person is', 'people are')} in every "
            f"one, {tally['some']} in some but not all, and {tally['none']} in none."
        )
        # Under a budget, the lottery draws from the larger solutions too.
        if audit.instance.minimizes:
            command = " ".join(["fairsuite lottery", *as_flags(audit.instance.rule)])
            yield f"A lottery can share the chance of being chosen among the {tally['some']} ({command})."
    else:
        yield f"There is no other {fair}."


def _swappable(some: int) -> str:
    return f" Another {some} {'is' if some == 1 else 'are'} known to be in some but not all." if some else ""
