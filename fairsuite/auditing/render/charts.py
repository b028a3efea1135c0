"""The measures of the shares' bars, of the curve of the price, and of the curve of the reach."""

import math
from itertools import pairwise
from typing import NamedTuple

from fairsuite.auditing.analysis.findings import Findings, Group, Reach
from fairsuite.auditing.render.phrases import short
from fairsuite.auditing.render.tables import point_price, tolerance
from fairsuite.auditing.render.teams import has_team, met
from fairsuite.model.costs import Cost

BARS_WIDTH = 240
WIDTH = 960
TOP = 46
BOTTOM = 212

# So that a price of one vertex does not look like a cliff.
_LEAST_RISE = 4
# One step with more than this part of the whole rise would flatten the rest, so the scale breaks there.
_STEEP = 0.6
_BREAK_HEIGHT = 54

# The shares at which the chart of the reach may end, and the percent of its width that a label takes.
_CEILINGS = (0.01, 0.04, 0.1, 0.2, 0.4, 0.6, 0.8, 1)
_LABEL_WIDTH = 9


def share_bars(audit: Findings) -> list[dict[str, float]]:
    """The lengths in each group's chart, all on one scale."""
    shares = [_shares(audit, group) for group in audit.groups]
    scale = (BARS_WIDTH - 2) / max((share for row in shares for share in row.values()), default=1)
    return [{kind: scale * share for kind, share in row.items()} for row in shares]


def _shares(audit: Findings, group: Group) -> dict[str, float]:
    shares = {"population": group.population / audit.instance.graph.n}
    if audit.solution:
        shares["plain"] = group.count / len(audit.solution)
    if audit.fair.size and audit.fair.counts:
        shares["fair"] = audit.fair.counts[group.name] / audit.fair.size
    # The cheapest solutions differ in size, so their counts are no shares.
    if audit.plain.size and audit.instance.costs is None and group.fewest.exact and group.most.exact:
        shares["fewest"] = float(group.fewest.low / audit.plain.size)
        shares["most"] = float(group.most.low / audit.plain.size)
    return shares


class CurvePoint(NamedTuple):
    """`kind` is "proved" for a dot, "unproved" for a bar from `top` to `bottom`, or "none" if impossible."""

    kind: str
    x: float
    top: float
    bottom: float
    value: str
    tolerance: str
    price: str


def price_curve(audit: Findings) -> tuple[list[CurvePoint], float | None]:
    """The points, and the height at which the scale breaks, if it does."""
    base = audit.curve[0].size.low
    ends = {end for point in audit.curve for end in (point.size.low, point.size.high)}
    prices = sorted(float(end - base) for end in ends - {math.inf})
    steep = (low for low, high in pairwise(prices) if low and high - low > _STEEP * prices[-1])
    least = _LEAST_RISE if audit.instance.costs is None else float(base) / 20
    highest = next(steep, prices[-1]) if prices[-1] > 2 * least else prices[-1]
    broken = highest < prices[-1] or math.inf in ends
    ceiling = TOP + _BREAK_HEIGHT * broken

    def height(price: float) -> float:
        return TOP if price > highest else BOTTOM - (BOTTOM - ceiling) * price / (max(highest, least) or 1)

    points = [
        CurvePoint(
            "none" if point.size.low == math.inf else "proved" if point.size.exact else "unproved",
            WIDTH * (i + 0.5) / len(audit.curve),
            height(float(point.size.high - base)),
            height(float(point.size.low - base)),
            short(point.size),
            tolerance(point),
            point_price(audit, point),
        )
        for i, point in enumerate(audit.curve)
    ]
    return points, TOP + 0.3 * _BREAK_HEIGHT if broken else None


class ReachMark(NamedTuple):
    """The best team known is at `bottom`, and none is above `top`. All are in percent of the chart."""

    x: float
    top: float
    bottom: float


class ReachChart(NamedTuple):
    """The marks of each kind of team, and the labels of the two axes by their place."""

    lines: dict[str, list[ReachMark]]
    sizes: list[tuple[float, int]]
    levels: list[tuple[float, str]]


def reach_curve(reach: Reach, own_size: int) -> ReachChart:
    """The share that is met against the size of the team. Both axes start at 0."""
    largest = reach.curve[-1].size or 1
    spans = {
        kind: [
            (point.size, met(reach, missed))
            for point in reach.curve
            if (missed := getattr(point, kind)) is not None and has_team(reach, missed)
        ]
        for kind in ("plain", "fair", "rounded")
    }
    highest = max((span.high for own in spans.values() for _, span in own), default=0) / (reach.demands or 1)
    ceiling = next(share for share in _CEILINGS if highest <= share)

    def x(size: int) -> float:
        return 100 * size / largest

    def y(number: Cost | float) -> float:
        return 100 - 100 * float(number) / (ceiling * (reach.demands or 1))

    sizes = [own_size]
    for point in reach.curve:
        if all(abs(x(point.size) - x(size)) >= _LABEL_WIDTH for size in sizes):
            sizes.append(point.size)
    return ReachChart(
        {kind: [ReachMark(x(k), y(s.high), y(s.low)) for k, s in own] for kind, own in spans.items() if own},
        [(x(size), size) for size in sizes],
        [(100 - 25 * quarter, f"{25 * quarter * ceiling:g}%") for quarter in range(5)],
    )
