"""An audit in sentences and table cells, the same on the terminal and on the page. All is plain text."""

import textwrap
from collections.abc import Iterator, Sequence
from fractions import Fraction

from fairsuite.auditing.analysis.findings import Audit, Change, Explanation, Group, Nearest, Point, Span
from fairsuite.checking.witness import allowed_range, verify
from fairsuite.model.errors import brief, listing
from fairsuite.model.graph import Graph
from fairsuite.model.result import Result
from fairsuite.model.rules import Exact, Proportional

PROBLEMS = {"vc": "vertex cover", "fvs": "feedback vertex set"}

_GROUPS_TOLD = 3
_NAMES_LISTED = 12
_CAUSES = {"graph": "forced", "both": "partly forced"}
_STOPS = {"interrupt": "was interrupted", "memory": "ran out of memory"}


def sections(audit: Audit) -> dict[str, list[str]]:
    return {
        "stopped": list(_stopped(audit)),
        "plain": list(_plain(audit)),
        "shares": list(_shares(audit)),
        "price": list(_price(audit)),
        "why": [] if audit.explanation is None else list(_why(audit, audit.explanation)),
    }


def for_terminal(audit: Audit, group_table: str, curve_table: str) -> str:
    told = sections(audit)
    blocks = [
        _wrapped(told["stopped"] + told["plain"] + told["shares"]),
        group_table,
        _wrapped(told["price"] + told["why"]),
        curve_table,
    ]
    return "\n\n".join(blocks)


def _wrapped(sentences: list[str]) -> str:
    return "\n".join(textwrap.fill(sentence, 100, subsequent_indent="  ") for sentence in sentences)


def largest_first(graph: Graph) -> list[int]:
    return sorted(range(len(graph.colors)), key=lambda c: -graph.population[c])


def size_of(result: Result, n: int) -> Span:
    """Of a result that is not "infeasible"."""
    return Span(result.lower_bound or 0, n if result.size is None else result.size)


def percent(part: float, whole: float) -> str:
    return f"{part / whole:.1%}" if whole else "-"


def counted(number: int | Span | str, one: str = "vertex", many: str = "vertices") -> str:
    return f"{number} {one if str(number) in ('1', 'at most 1') else many}"


def short(span: Span) -> str:
    return str(span.low) if span.exact else f"{span.low}–{span.high}"


def count_range(group: Group) -> str:
    """Over all smallest solutions. An end that is not proved is the farthest one found."""
    if group.fewest == group.most:
        return str(group.most) if group.most.exact else "unproved"
    fewest, most = group.fewest, group.most
    return f"{'' if fewest.exact else '≤'}{fewest.high} to {'' if most.exact else '≥'}{most.low}"


def verdict(audit: Audit, group: Group) -> str:
    if group.cause is None or group.cause == "unproved":
        return group.bias
    return f"{group.bias}, {_CAUSES.get(group.cause, 'avoidable' if audit.given else 'by tie-break')}"


def allowed(audit: Audit, color: int) -> str:
    """What the rule allows the group, at the size of the fair solution."""
    if audit.fair.size is None and isinstance(audit.instance.rule, Proportional):
        return "-"
    least, most = allowed_range(audit.instance, color, audit.fair.size or 0)
    if most is None:
        return f"{least} or more" if least else "any"
    return str(least) if least == most else f"{least} to {most}"


def tolerance(point: Point) -> str:
    if point.tolerance is None:
        return "no rule"
    return f"±{_as_percent(point.tolerance)}" if point.tolerance else "strict"


def extra(size: Span, plain: Span) -> Span:
    """The price of a size."""
    return Span(max(0, size.low - plain.high), max(0, size.high - plain.low))


def group_rows(audit: Audit) -> list[tuple[str, ...]]:
    """A header and a row for each group, the largest first."""
    audited, size, n = "yours" if audit.given else "plain", len(audit.solution), audit.instance.graph.n
    rows: list[tuple[str, ...]] = [
        ("group", "population", audited, "all smallest", "bias", "fair", "allowed")
    ]
    for c in largest_first(audit.instance.graph):
        group = audit.groups[c]
        fair = None if audit.fair.counts is None else audit.fair.counts[group.name]
        rows.append(
            (
                group.name,
                _with_share(group.population, n),
                _with_share(group.count, size),
                count_range(group),
                verdict(audit, group),
                "-" if fair is None else _with_share(fair, audit.fair.size or 0),
                allowed(audit, c),
            )
        )
    return rows


def curve_rows(audit: Audit) -> list[tuple[str, ...]]:
    return [
        ("tolerance", *map(tolerance, audit.curve)),
        ("smallest size", *(short(point.size) for point in audit.curve)),
    ]


def _with_share(part: int, whole: int) -> str:
    return f"{part} ({percent(part, whole):>6})" if whole else str(part)


def _as_percent(ratio: Fraction) -> str:
    return f"{float(ratio) * 100:.6g}%" if ratio < 10**9 else "over 10^11%"


def _stopped(audit: Audit) -> Iterator[str]:
    if not audit.final:
        how = _STOPS.get(audit.stats.get("stopped", ""), "ran out of time")
        yield f"The audit {how}; a number shown as a–b, ≤a or ≥a is only proved to lie in that range."


def _plain(audit: Audit) -> Iterator[str]:
    graph, problem = audit.instance.graph, PROBLEMS[audit.instance.problem]
    yield f"The smallest {problem} has {audit.curve[0].size} of the {counted(graph.n)}."
    if audit.given:
        meets = "meets" if verify(audit.instance, audit.solution) else "does not meet"
        yield f"Yours has {len(audit.solution)}, and {meets} the rule."
    elif not audit.plain.final:
        yield f"The shares are those of the best one found, which has {audit.plain.size}."


def _shares(audit: Audit) -> Iterator[str]:
    n, size = audit.instance.graph.n, len(audit.solution)
    biased = [group for group in audit.groups if group.cause is not None]
    biased.sort(key=lambda group: -abs(group.count * n - group.population * size))
    if size == n and not (audit.given or audit.plain.final):
        yield "Only the set of all vertices was found, so its shares say nothing."
    elif len(audit.groups) == 1:
        yield "There is only one group, so there are no shares to compare."
    elif not biased:
        yield "Every group has its proportional part of this solution, to within 5% or rounding."
    for group in biased[:_GROUPS_TOLD]:
        shares = f"{percent(group.population, n)} of the population but {percent(group.count, size)}"
        yield f"Group {brief(group.name)} is {shares} of this solution{_blame(audit, group)}."
    if (others := len(biased) - _GROUPS_TOLD) > 0:
        yield f"{counted(others, 'more group is', 'more groups are')} out of proportion."


def _blame(audit: Audit, group: Group) -> str:
    over = group.bias == "over"
    every = f"at least {group.fewest.low}" if over else f"at most {group.most.high}"
    every = "none" if every == "at most 0" else every
    match group.cause:
        case "graph":
            return f", and the graph forces that: every smallest solution has {every}"
        case "both":
            return f" ({group.count}); the graph forces part of that, as every smallest solution has {every}"
        case "choice":
            what = "that is avoidable" if audit.given else "a tie-break chose that"
            other = f"as few as {group.fewest.high}" if over else f"as many as {group.most.low}"
            return f" ({group.count}); {what}, since a smallest solution can have {other}"
        case _:
            return ""


def _price(audit: Audit) -> Iterator[str]:
    rule, fair, plain = audit.instance.rule, audit.fair, audit.curve[0].size
    under = "Under the rule"
    if isinstance(rule, Proportional):
        band = f"at least {_as_percent(rule.alpha)}"
        if rule.beta is not None:
            band = f"{_as_percent(rule.alpha)} to {_as_percent(rule.beta)}"
        band = "exactly" if rule.alpha == rule.beta else f"{band} of"
        under = f"With each group at {band} its proportional part"
    if fair.status == "infeasible":
        yield "No solution meets the rule."
    elif fair.size is None:
        yield f"No solution that meets the rule was found; none has fewer than {fair.lower_bound} vertices."
    else:
        size = size_of(fair, audit.instance.graph.n)
        price = extra(size, plain)
        cost = "nothing" if price.high == 0 else counted(price if price.low else f"at most {price.high}")
        cost += f" ({percent(price.low, plain.low)})" if price.exact and price.low and plain.low else ""
        yield f"{under}, the smallest solution has {counted(size)}: fairness costs {cost}."


def _why(audit: Audit, why: Explanation) -> Iterator[str]:
    n, infeasible = audit.instance.graph.n, audit.fair.status == "infeasible"
    population = {group.name: group.population for group in audit.groups}
    for name, size in list(why.rounding.items())[:1]:
        yield (
            f"Group {brief(name)}, with {counted(population[name], 'member', 'members')}, alone forces "
            f"{size} of the {n} vertices into the solution: in a smaller one, no whole number of its members "
            "is within its limits."
        )
    if alike := [name for name, size in why.rounding.items() if size == max(why.rounding.values())][1:]:
        yield f"The same holds for {listing(alike, _NAMES_LISTED)}."
    for c, group in enumerate(audit.groups if infeasible else ()):
        if group.name in why.groups and (least := allowed_range(audit.instance, c, 0)[0]) > group.population:
            yield f"The rule asks for {least} of group {brief(group.name)}, which has {group.population}."
    yield _cause(audit, why)
    if why.size_without is not None and len(why.groups) < len(audit.groups):
        if why.size_without.low == audit.fair.size:
            yield "Dropping those limits would not help: those of the other groups cost as much."
        else:
            yield f"Without those limits, the smallest solution has {counted(why.size_without)}."
    if why.nearest is not None:
        yield _nearest(why.nearest, None if infeasible else audit.plain.size)


def _cause(audit: Audit, why: Explanation) -> str:
    if not why.groups:
        return "No group is the cause: the limit on the size is below the size of every solution."
    if audit.fair.status == "infeasible":
        effect = "leave no solution"
    else:
        effect = (
            "are enough to cause the whole price"
            if audit.fair.final
            else f"force {counted(audit.fair.lower_bound or 0)}"
        )
    if len(why.groups) == 1:
        return f"The limits of group {brief(why.groups[0])} alone {effect}."
    minimal = "and none of these groups can be left out" if why.minimal else "though fewer groups may do"
    return f"Together, the limits of the groups {listing(why.groups, _NAMES_LISTED)} {effect}, {minimal}."


def _nearest(nearest: Nearest, size: int | None) -> str:
    near = "The nearest" if nearest.proved else "The nearest known"
    works = "that works" if size is None else f"that allows size {size}"
    if isinstance(nearest.rule, Exact):
        moves = [f"{brief(change.group)} {change.new} (not {change.old})" for change in nearest.changes]
        return f"{near} budget {works} has {_some(moves)}."
    return f"{near} rule {works} has {_some([*map(_move, nearest.changes)])}."


def _move(change: Change) -> str:
    subject = "in all" if change.group is None else f"of {brief(change.group)}"
    return (
        f"{'at least' if change.limit == 'at_least' else 'at most'} {change.new} {subject} (not {change.old})"
    )


def _some(parts: Sequence[str]) -> str:
    rest = len(parts) - _NAMES_LISTED
    *first, last = [
        *parts[:_NAMES_LISTED],
        *([counted(rest, "more change", "more changes")] if rest > 0 else []),
    ]
    return f"{', '.join(first)} and {last}" if first else last
