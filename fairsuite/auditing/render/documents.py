"""The JSON files: `fairsuite-audit/1` and `/2`, and `fairsuite-lottery/1`."""

from dataclasses import asdict
from typing import Any

from fairsuite.auditing.analysis.findings import Explanation, Findings, Span
from fairsuite.auditing.render import chances
from fairsuite.auditing.render.sentences import sections
from fairsuite.formats.stored.documents import cost_to_json
from fairsuite.formats.stored.instance_json import instance_version, names_as_text
from fairsuite.formats.stored.rule_json import rule_to_json
from fairsuite.model.costs import Cost
from fairsuite.model.result import Result
from fairsuite.optima.distribution import Distribution


def audit_to_json(audit: Findings) -> dict[str, Any]:
    isolated = audit.isolated
    return {
        "format": f"fairsuite-audit/{instance_version(audit.instance)}",
        "final": audit.final,
        "problem": str(audit.instance.problem),
        "fairness": rule_to_json(audit.instance.rule),
        "summary": [line for lines in sections(audit).values() for line in lines],
        "given": audit.given,
        "solution": names_as_text(audit.solution),
        "plain": _result(audit.plain),
        "fair": _result(audit.fair),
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


def lottery_to_json(lottery: Distribution, seed: str | int | None) -> dict[str, Any]:
    """Probabilities are exact fractions, as text."""
    drawn = seed is not None and bool(lottery.solutions)
    return {
        "format": "fairsuite-lottery/1",
        "final": lottery.final,
        "problem": str(lottery.instance.problem),
        "fairness": rule_to_json(lottery.instance.rule),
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


def _number(value: Cost | float | None) -> Any:
    """The only float is infinity."""
    return None if isinstance(value, float) else cost_to_json(value)


def _span(span: Span | None) -> dict[str, Any] | None:
    return None if span is None else {"low": _number(span.low), "high": _number(span.high)}


def _result(result: Result) -> dict[str, Any]:
    return {
        "status": str(result.status),
        "solution": None if result.solution is None else names_as_text(result.solution),
        "size": result.size,
        "counts": result.counts,
        "lower_bound": _number(result.lower_bound),
    } | ({"cost": _number(result.cost)} if result.has_costs else {})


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
