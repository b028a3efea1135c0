"""The measures of the shares' bars, and of the curve of the price."""

import math
from itertools import pairwise
from typing import NamedTuple

from fairsuite.auditing.analysis.findings import Findings, Group
from fairsuite.auditing.render.phrases import short
from fairsuite.auditing.render.tables import point_price, tolerance

BARS_WIDTH = 240
WIDTH, TOP, BOTTOM = 960, 46, 212

# So that a price of one vertex does not look like a cliff.
_LEAST_RISE = 4
# One step with more than this part of the whole rise would flatten the rest, so the scale breaks there.
_STEEP = 0.6
_BREAK_HEIGHT = 54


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
        shares["fewest"], shares["most"] = (
            float(e.low / audit.plain.size) for e in (group.fewest, group.most)
        )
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
