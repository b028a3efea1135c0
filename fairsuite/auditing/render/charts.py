"""The bars of the shares, and the curve of the price."""

from collections.abc import Iterator

from fairsuite.auditing.analysis.findings import Audit, Group, Point
from fairsuite.auditing.render.markup import Markup, tag
from fairsuite.auditing.render.wording import extra, percent, short, tolerance

_BARS_WIDTH = 240
_WIDTH, _HEIGHT = 960, 270
_TOP, _BOTTOM = 46, 212
# So that a price of one vertex does not look like a cliff.
_LEAST_RISE = 4


def share_bars(audit: Audit) -> Iterator[Markup]:
    """A small chart for each group, all on one scale."""
    shares = [_shares(audit, group) for group in audit.groups]
    scale = (_BARS_WIDTH - 2) / max((share for row in shares for share in row.values()), default=1)
    for row in shares:
        marks = [
            tag("rect", x=0, y=y, width=scale * row[kind], height=7, class_=kind)
            for kind, y in (("population", 1), ("plain", 10), ("fair", 19))
            if kind in row
        ]
        if "most" in row:
            left, right = 1 + scale * row["fewest"], 1 + scale * row["most"]
            whisker = f"M{left:.1f} 9v9m0 -4.5H{right:.1f}m0 -4.5v9"
            marks.append(tag("path", d=whisker, class_="whisker"))
        yield tag(
            "svg",
            marks,
            class_="bars",
            viewBox=f"0 0 {_BARS_WIDTH} 27",
            preserveAspectRatio="none",
            aria_hidden="true",
        )


def _shares(audit: Audit, group: Group) -> dict[str, float]:
    shares = {"population": group.population / audit.instance.graph.n}
    if audit.solution:
        shares["plain"] = group.count / len(audit.solution)
    if audit.fair.size and audit.fair.counts:
        shares["fair"] = audit.fair.counts[group.name] / audit.fair.size
    if audit.plain.size and group.fewest.exact and group.most.exact:
        shares |= {"fewest": group.fewest.low / audit.plain.size, "most": group.most.low / audit.plain.size}
    return shares


def price_curve(audit: Audit) -> Markup:
    """A proved size is a dot, and any other a bar from its bound to its best witness."""
    points, plain = audit.curve, audit.curve[0].size
    rise = max(points[-1].size.high - plain.low, _LEAST_RISE)
    columns = [_WIDTH * (i + 0.5) / len(points) for i in range(len(points))]

    def height(size: int) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * (size - plain.low) / rise

    marks = [tag("path", d=f"M0 {_BOTTOM}H{_WIDTH}", class_="floor")]
    for x, next_x, a, b in zip(columns, columns[1:], points, points[1:], strict=False):
        line = f"M{x:.1f} {height(a.size.high):.1f}L{next_x:.1f} {height(b.size.high):.1f}"
        marks.append(tag("path", d=line, class_="line" if a.size.exact and b.size.exact else "line open"))
    for x, point in zip(columns, points, strict=True):
        top, bottom = height(point.size.high), height(point.size.low)
        if point.size.exact:
            marks.append(tag("circle", cx=x, cy=top, r=6, class_="proved"))
        else:
            marks.append(
                tag("rect", x=x - 6, y=top - 4, width=12, height=bottom - top + 8, class_="unproved")
            )
        marks += [
            tag("text", short(point.size), x=x, y=top - 16, class_="size"),
            tag("text", tolerance(point), x=x, y=_BOTTOM + 30, class_="tick"),
            tag("text", _price(audit, point), x=x, y=_BOTTOM + 50, class_="price"),
        ]
    label = "; ".join(f"{tolerance(point)}: {point.size}" for point in points)
    return tag("svg", marks, class_="curve", viewBox=f"0 0 {_WIDTH} {_HEIGHT}", role="img", aria_label=label)


def _price(audit: Audit, point: Point) -> str:
    plain = audit.curve[0].size
    price = extra(point.size, plain)
    if point.tolerance is None:
        return ""
    if price.high == 0:
        return "free"
    share = f" ({percent(price.low, plain.low)})" if price.exact and plain.low else ""
    return f"+{short(price)}{share}"
