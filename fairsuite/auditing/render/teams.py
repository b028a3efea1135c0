"""The audit of a fixed number in sentences and table cells. Demands that are missed are told as those met."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from fairsuite.auditing.analysis.choice_survey import MORE
from fairsuite.auditing.analysis.findings import Findings, Reach, Span
from fairsuite.auditing.render import causes
from fairsuite.auditing.render.phrases import counted, joined, percent, short
from fairsuite.auditing.render.tables import Table, breaks_rule
from fairsuite.checking.witness import allowed_range, verify
from fairsuite.model.choice import FAIREST, Choice, demands_of
from fairsuite.model.errors import brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result
from fairsuite.running.obstacles import evident_obstacle

_GROUPS_TOLD = 3
TEAMS = {
    "yours": "your team",
    "plain": "the plain team",
    "fair": "the fair team",
    "rounded": "the rounded team",
}


class Words(NamedTuple):
    """What a team does to its demands, and what those are called."""

    verb: str
    does: str
    done: str
    one: str
    many: str

    @classmethod
    def of(cls, instance: Instance) -> "Words":
        return _WORDS[demands_of(instance.problem, instance.graph)]


_WORDS = {
    "people": Words("reach", "reaches", "reached", "person", "people"),
    "ties": Words("cover", "covers", "covered", "link", "links"),
    "sets": Words("cover", "covers", "covered", "set", "sets"),
}


def met(reach: Reach, missed: Span) -> Span:
    """The demands that the best team meets. With no team known, that may be none."""
    if missed.low == math.inf:
        return missed
    return Span(0 if missed.high == math.inf else reach.demands - missed.high, reach.demands - missed.low)


def has_team(reach: Reach, missed: Span) -> bool:
    """Whether a team is known that the best is no worse than. A fairer team may always miss more."""
    return missed.high < reach.demands or missed.low == missed.high < math.inf


def met_text(reach: Reach, missed: Span, spelled: Callable[[Span], str] = str) -> str:
    """`met` for a sentence, or with `short` for a table or a label."""
    if has_team(reach, missed):
        return spelled(met(reach, missed))
    return "no team" if missed.exact else f"at most {met(reach, missed).high}"


def met_cell(reach: Reach, missed: Span) -> str:
    return met_text(reach, missed, short)


def curve(audit: Findings) -> Table:
    """What teams of other sizes would meet."""
    reach = audit.reach
    assert reach is not None
    kinds = ["plain", "fair", *(["rounded"] if reach.curve[0].rounded else [])]
    rows = [
        [str(point.size), *(met_cell(reach, getattr(point, kind)) for kind in kinds)] for point in reach.curve
    ]
    return Table(["team of", *(f"{kind} {Words.of(audit.instance).does}" for kind in kinds)], rows)


def sections(audit: Findings) -> dict[str, list[str]]:
    """The findings on a fixed number, by topic."""
    story = _Story(audit)
    if audit.plain.solution is None:
        return {"answer": [story.no_team(), *story.yours()]}
    return {
        "answer": [*story.plain(), *story.fair(), *story.rounded(), *story.yours()],
        "why": [*story.why()],
        "shares": [*story.shares()],
        "reached": [*story.least_reached()],
        "curve": [*story.more()],
    }


class _Story:
    def __init__(self, audit: Findings) -> None:
        assert audit.reach is not None
        assert audit.instance.choice is not None
        self._audit = audit
        self._instance = audit.instance
        self._reach = audit.reach
        self._choice = audit.instance.choice
        self._words = Words.of(audit.instance)

    def _counted(self, number: int | Span) -> str:
        return counted(number, self._words.one, self._words.many)

    def _meets(self, missed: Span) -> str:
        """Such as "reaches 129 of the 134 people"."""
        return (
            f"{self._words.does} {met_text(self._reach, missed)} of the {self._counted(self._reach.demands)}"
        )

    def _price(self, price: Span) -> str:
        if not price.high:
            return "fairness costs nothing"
        return f"fairness costs {self._counted(price)} {self._words.done}"

    def _found(self, result: Result, title: str) -> Iterator[str]:
        if not result.final:
            found = self._reach.demands - (result.missed or 0)
            yield f"The best one found {self._words.does} {found}, and is called {TEAMS[title]}."

    def no_team(self) -> str:
        if self._audit.plain.final:
            return f"There is no such team, fair or not: {self._audit.plain.cause}."
        return f"No team of {self._choice.size} was found."

    def plain(self) -> Iterator[str]:
        audit = self._audit
        meets = self._meets(audit.curve[0].size)
        yield f"If groups are ignored, the best team of {self._choice.size} {meets}."
        if audit.plain.final:
            yield "This is called the plain team."
        yield from self._found(audit.plain, "plain")

    def fair(self) -> Iterator[str]:
        audit = self._audit
        missed = audit.fair_value
        assert audit.price is not None
        if missed.low == math.inf:
            yield f"No team of {self._choice.size} meets the rule{causes.given_pins(self._instance)}."
        elif missed.high == math.inf:
            yield "No fair team was found, though there may be one."
        else:
            yield f"The best fair team {self._meets(missed)}: {self._price(audit.price)}."
            yield from self._found(audit.fair, "fair")

    def rounded(self) -> Iterator[str]:
        audit = self._audit
        point = self._reach.at(self._choice.size)
        if point and point.rounded and (price := audit.rounded_price) is not None:
            yield (
                f"{causes.rounding_to_blame(audit)}, the best fair team {self._meets(point.rounded)}, and "
                f"{self._price(price)}. This is called the rounded team."
            )

    def yours(self) -> Iterator[str]:
        """How far the caller's team is from the best of its own size."""
        yours = self._audit.yours
        if yours is None or yours.missed is None or yours.size is None:
            return
        point = self._reach.at(yours.size)
        assert point is not None
        own = Span(yours.missed, yours.missed)
        short_by = own.above(point.plain)
        distance = f"{short_by} fewer than the best team of that size"
        yield (
            f"Your team of {yours.size} {self._meets(own)}, which is "
            f"{distance if short_by.high else 'as many as any team of that size'}."
        )
        is_fairest = self._choice.reach == FAIREST
        is_fair = verify(self._instance.replace(choice=Choice(yours.size, self._choice.reach)), yours)
        verdict = "It meets the rule" if is_fair else "It does not meet the rule"
        if point.fair.low == math.inf:
            yield f"{verdict}, and no team of {yours.size} does."
        elif point.fair.high == math.inf:
            yield f"{verdict}."
        else:
            # Whether a team's least share is the highest takes a search; the table of groups shows both.
            start = "The" if is_fair and is_fairest else f"{verdict}; the"
            most = met_text(self._reach, point.fair)
            yield f"{start} best fair team of {yours.size} {self._words.does} {most}."

    def why(self) -> Iterator[str]:
        """Causes of there being no fair team that take no search."""
        instance = self._instance
        size = self._choice.size
        if self._audit.fair.status != "infeasible":
            return
        colors = instance.graph.colors
        ranges = [allowed_range(instance, c, size) for c in range(len(colors))]
        empty = [
            brief(colors[c]) for c, (least, most) in enumerate(ranges) if most is not None and least > most
        ]
        if obstacle := evident_obstacle(instance):
            yield f"The cause: {obstacle}."
        elif empty:
            yield f"In a team of {size}, any number from {joined(empty)} is too few or too many for the rule."
        if self._choice.reach not in (None, FAIREST):
            yield "--reach fairest finds the highest share of every group that can be reached, if any can."

    def shares(self) -> Iterator[str]:
        audit = self._audit
        n = self._instance.graph.n
        size = len(audit.solution)
        team = TEAMS["yours" if audit.given else "plain"]
        broken = [group for c, group in enumerate(audit.groups) if breaks_rule(audit, c)]
        broken.sort(key=lambda group: -abs(group.count * n - group.population * size))
        for group in broken[:_GROUPS_TOLD]:
            yield (
                f"Group {brief(group.name)} is {percent(group.population, n)} of all people and has "
                f"{group.count} of the {size} places in {team}, which the rule does not allow."
            )
        if (others := len(broken) - _GROUPS_TOLD) > 0:
            yield f"The same goes for {counted(others, 'more group', 'more groups')}; see the table."

    def least_reached(self) -> Iterator[str]:
        graph = self._instance.graph
        for title, result in self._audit.compared.items() if len(graph.colors) > 1 else ():
            if result.reached is not None:
                shares = dict(
                    zip(graph.colors, map(Fraction, result.reached.values(), graph.population), strict=True)
                )
                least = min(shares.values())
                groups = joined([brief(name) for name, share in shares.items() if share == least])
                if least == max(shares.values()):
                    yield f"{TEAMS[title].capitalize()} reaches {percent(least)} of every group."
                else:
                    yield f"{TEAMS[title].capitalize()} reaches {groups} least, with {percent(least)}."

    def more(self) -> Iterator[str]:
        """What a few more people would buy."""
        size = self._choice.size
        here = self._reach.at(size)
        there = self._reach.at(size + MORE)
        for kind in ("plain", "fair", "rounded") if here and there else ():
            now: Span | None = getattr(here, kind)
            then: Span | None = getattr(there, kind)
            if now is None or then is None or (now.high == math.inf and then.high == math.inf):
                continue
            start = f"With {MORE} more, the best {kind} team"
            if then.high < math.inf:
                change = ""
                if now.exact and then.exact and now.low < math.inf:
                    gain = now.low - then.low
                    change = f", which is {abs(gain) or 'no'} {'fewer' if gain < 0 else 'more'}"
                yield f"{start} {self._words.does} {met_text(self._reach, then)}{change}."
            elif then.exact:
                yield f"With {MORE} more, there is no {kind} team."
