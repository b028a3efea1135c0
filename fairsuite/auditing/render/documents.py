"""The JSON files of an audit, a lottery and a list of solutions.

An audit has the version of its instance. The other two are of version 1, or 3 where the instance is.
"""

from collections.abc import Hashable, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from fairsuite.auditing.analysis.findings import Explanation, Findings, Reach, Span
from fairsuite.auditing.analysis.rates import Rates
from fairsuite.auditing.render import chances, setting
from fairsuite.auditing.render.report import sections
from fairsuite.formats.stored.documents import cost_to_json
from fairsuite.formats.stored.instance_json import instance_version, names_as_text
from fairsuite.formats.stored.result_json import result_to_json
from fairsuite.formats.stored.rule_json import rule_to_json
from fairsuite.model.costs import Cost
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result

if TYPE_CHECKING:  # its linear program takes long to import
    from fairsuite.optima.distribution import Distribution


def audit_to_json(audit: Findings) -> dict[str, Any]:
    isolated = audit.isolated
    return {
        "format": f"fairsuite-audit/{instance_version(audit.instance)}",
        "final": audit.final,
        **_question(audit.instance),
        "summary": [line for lines in sections(audit).values() for line in lines],
        "given": audit.given,
        "solution": names_as_text(audit.solution),
        "plain": _result(audit.plain),
        "fair": _result(audit.fair),
        "yours": audit.yours and _result(audit.yours),
        "rounded": audit.rounded and _result(audit.rounded),
        "rates": {title: _rates(rates) for title, rates in audit.rates.items()},
        **({} if audit.reach is None else {"reach": _reach(audit.reach)}),
        "groups": [asdict(group) for group in audit.groups],
        "curve": [
            {
                "tolerance": None if point.tolerance is None else str(point.tolerance),
                "size": _span(point.size),
            }
            for point in audit.curve
        ],
        "explanation": audit.explanation and _explanation(audit.explanation),
        "distance": _span(audit.distance),
        "isolated": isolated
        and {"count": isolated.count, "biases": dict(isolated.biases), "price": _span(isolated.price)},
        "people": {
            text: {"role": person.role, "reason": [*map(str, person.reason)], "status": person.status}
            for text, person in zip(names_as_text(audit.people), audit.people.values(), strict=True)
        },
        "solver": audit.plain.solver,
        "seconds": round(audit.seconds, 4),
        "stats": dict(audit.stats),
    }


def lottery_to_json(lottery: "Distribution", seed: str | int | None) -> dict[str, Any]:
    """Probabilities are exact fractions, as text."""
    drawn = seed is not None and bool(lottery.solutions)
    return {
        "format": f"fairsuite-lottery/{_version(lottery.instance)}",
        "final": lottery.final,
        **_question(lottery.instance),
        "summary": [*chances.sentences(lottery)],
        "result": _result(lottery.result),
        "solutions": [*map(names_as_text, lottery.solutions)],
        "probabilities": [*map(str, lottery.probabilities)],
        "chances": dict(zip(names_as_text(lottery.chances), map(str, lottery.chances.values()), strict=True)),
        "unsettled": names_as_text(lottery.unsettled),
        "bound": str(lottery.bound),
        "draw": {"seed": str(seed), "solution": names_as_text(lottery.draw(str(seed)))} if drawn else None,
        "solver": lottery.result.solver,
        "seconds": round(lottery.seconds, 4),
        "stats": dict(lottery.stats),
    }


def solutions_to_json(
    instance: Instance, solutions: Sequence[Sequence[Hashable]], stopped: str | None
) -> dict[str, Any]:
    return {
        "format": f"fairsuite-solutions/{_version(instance)}",
        "solutions": [*map(names_as_text, solutions)],
        "complete": stopped is None,
        "stopped": stopped,
    }


def _version(instance: Instance) -> int:
    return 3 if instance_version(instance) == 3 else 1


def _question(instance: Instance) -> dict[str, Any]:
    question: dict[str, Any] = {"problem": str(instance.problem), "fairness": rule_to_json(instance.rule)}
    if (choice := instance.choice) is not None:
        question["choose"] = {"size": choice.size} | (
            {} if choice.reach is None else {"reach": str(choice.reach)}
        )
    return question | {"warnings": setting.warnings(instance)}


def _rates(rates: Rates) -> dict[str, Any]:
    """Exact fractions, as text."""
    return {
        "chosen": {name: str(rate) for name, rate in rates.chosen.items()},
        "spared": {name: str(rate) for name, rate in rates.spared.items()},
        "chosen_ratio": None if rates.chosen_ratio is None else str(rates.chosen_ratio),
        "spared_ratio": None if rates.spared_ratio is None else str(rates.spared_ratio),
    }


def _reach(reach: Reach) -> dict[str, Any]:
    return {
        "demands": reach.demands,
        "curve": [
            {"size": p.size, "plain": _span(p.plain), "fair": _span(p.fair), "rounded": _span(p.rounded)}
            for p in reach.curve
        ],
    }


def _number(value: Cost | float | None) -> Any:
    """The only float is infinity."""
    return None if isinstance(value, float) else cost_to_json(value)


def _span(span: Span | None) -> dict[str, Any] | None:
    return None if span is None else {"low": _number(span.low), "high": _number(span.high)}


def _result(result: Result) -> dict[str, Any]:
    """A result as in its own file, without what the document has once for all its results."""
    document = result_to_json(result)
    return {key: document[key] for key in document if key not in ("format", "solver", "seconds", "stats")}


def _explanation(why: Explanation) -> dict[str, Any]:
    return {
        "groups": list(why.groups),
        "minimal": why.minimal,
        "size_without": _span(why.size_without),
        "rounding": dict(why.rounding),
        "tiny": {name: _span(span) for name, span in why.tiny.items()},
        "nearest": why.nearest
        and {
            "fairness": rule_to_json(why.nearest.rule),
            "changes": [asdict(change) for change in why.nearest.changes],
            "solution": names_as_text(why.nearest.solution),
            "proved": why.nearest.proved,
        },
    }
