"""An audit in sentences by topic: what every audit says, around what its own kind of question does."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from fairsuite.auditing.analysis.findings import Findings
from fairsuite.auditing.analysis.rates import FOUR_FIFTHS
from fairsuite.auditing.render import sentences, setting, teams
from fairsuite.auditing.render.phrases import counted, percent, ratio
from fairsuite.model.errors import brief
from fairsuite.model.result import Result

TOPICS = (
    "stopped",
    "task",
    "answer",
    "caveats",
    "why",
    "shares",
    "reached",
    "rates",
    "sides",
    "curve",
    "people",
)

_STOPS = {"interrupt": "was interrupted", "stop": "was stopped", "memory": "ran out of memory"}


def sections(audit: Findings) -> dict[str, list[str]]:
    """The sentences on each of `TOPICS`, in that order."""
    told = (sentences if audit.reach is None else teams).sections(audit) | {
        "stopped": [] if audit.final else [_stopped(audit)],
        "task": setting.paragraphs(audit.instance),
        "rates": [*_rates(audit)],
        "sides": [*_sides(audit)],
    }
    return {topic: told.get(topic, []) for topic in TOPICS}


def beside(audit: Findings) -> dict[str, Result]:
    """The solutions that the tables set side by side. The caller's replaces a smallest plain one."""
    drops_plain = audit.given and audit.reach is None
    return {title: result for title, result in audit.compared.items() if title != "plain" or not drops_plain}


def _stopped(audit: Findings) -> str:
    how = _STOPS.get(audit.stats.get("stopped", ""), "ran out of time")
    return f"The audit {how}. Where it gives a range, the true number is somewhere in that range."


def _called(audit: Findings, title: str) -> str:
    return teams.TEAMS[title] if audit.reach else teams.TEAMS[title].replace("team", "solution")


def _rates(audit: Findings) -> Iterator[str]:
    told = None
    for title in beside(audit):
        rates = audit.rates[title]
        if rates == told:
            yield f"In {_called(audit, title)}, the rates are the same."
            continue
        kinds = ("chosen", rates.chosen, rates.chosen_ratio), ("spared", rates.spared, rates.spared_ratio)
        if clauses := [_range(what, own, rates.exempt, low) for what, own, low in kinds if low is not None]:
            told = rates
            yield f"In {_called(audit, title)}, {'; '.join(clauses)}."


def _range(what: str, rates: Mapping[str, Fraction], exempt: frozenset[str], low_to_high: Fraction) -> str:
    compared = [name for name in rates if name not in exempt]
    low = min(compared, key=rates.__getitem__)
    high = max(compared, key=rates.__getitem__)
    if low_to_high == 1:
        return f"{percent(rates[low])} of every group{' that is not exempt' * bool(exempt)} is {what}"
    return (
        f"the rate of being {what} goes from {percent(rates[low])} for {brief(low)} "
        f"to {percent(rates[high])} for {brief(high)}, "
        f"a ratio of {ratio(low_to_high)}{' (below four fifths)' * (low_to_high < FOUR_FIFTHS)}"
    )


def _sides(audit: Findings) -> Iterator[str]:
    for title, result in beside(audit).items():
        if result.sides is not None:
            one, other = map(len, result.sides)
            yield (
                f"Those outside {_called(audit, title)} can be split into sides of {one} and "
                f"{counted(other)}, with no link inside a side."
            )
