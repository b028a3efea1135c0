"""The audit as one HTML page, with no script and nothing to fetch."""

import zlib
from collections.abc import Hashable, Iterable, Iterator
from importlib.resources import files

from fairsuite.auditing.analysis.findings import Audit
from fairsuite.auditing.render import wording
from fairsuite.auditing.render.charts import price_curve, share_bars
from fairsuite.auditing.render.drawing import Drawing
from fairsuite.auditing.render.markup import Markup, tag

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def page(audit: Audit) -> str:
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        tag("title", _title(audit)),
    )
    return f"<!DOCTYPE html>\n{tag('html', head, tag('body', fragment(audit)), lang='en')}\n"


def fragment(audit: Audit) -> Markup:
    """The page's content. Its styles reach no further than itself, so that a notebook can show it."""
    graph, told = audit.instance.graph, wording.sections(audit)
    drawing = Drawing(graph, f"{zlib.crc32(graph.heads, zlib.crc32(graph.tails, graph.n)):x}")
    counts = (
        wording.counted(graph.n),
        wording.counted(graph.m + len(graph.loops), "edge", "edges"),
        wording.counted(len(graph.colors), "group", "groups"),
    )
    return tag(
        "div",
        tag("style", _styles(len(graph.colors))),
        tag("h1", _title(audit)),
        tag("p", " · ".join(counts), class_="note"),
        (tag("p", line, class_="stopped") for line in told["stopped"]),
        tag("div", _figures(audit), class_="figures"),
        tag("p", " ".join(told["plain"] + told["price"]), class_="lead"),
        [tag("ul", (tag("li", line) for line in told["why"]), class_="why")] if told["why"] else [],
        _pictures(audit, drawing),
        tag("h2", "Whom the solution falls on"),
        tag("ul", (tag("li", line) for line in told["shares"])),
        _shares(audit, drawing),
        tag("h2", "The price of fairness"),
        tag("div", price_curve(audit), class_="wide"),
        tag(
            "p",
            "The smallest solution at each tolerance. At ±10%, a group that is 40% of the population must be "
            "36% to 44% of the solution. A dot is proved; a hollow bar holds the true size.",
            class_="note",
        ),
        tag("p", f"fairsuite, solver {audit.plain.solver}, {audit.seconds:.1f} s", class_="note end"),
        class_="fairsuite-audit tex2jax_ignore mathjax_ignore",
    )


def _title(audit: Audit) -> str:
    return f"Fairness audit: {wording.PROBLEMS[audit.instance.problem]}"


def _styles(groups: int) -> Markup:
    """With a rule for each group, which fades the other vertices while it is picked."""
    picks = ",".join(f".fairsuite-audit:has(.pick{c}:checked) .network g>:not(.g{c})" for c in range(groups))
    sheet = files("fairsuite.auditing.render").joinpath("page.css").read_text(encoding="utf-8")
    return Markup(sheet + (f"{picks} {{ opacity: .1 }}" if picks else ""))


def _figures(audit: Audit) -> Iterator[Markup]:
    plain = audit.curve[0].size
    figures = {"your solution": str(len(audit.solution))} if audit.given else {}
    figures["smallest solution"] = wording.short(plain)
    if audit.fair.size is None:
        figures["smallest fair solution"] = "none" if audit.fair.final else "unknown"
    else:
        size = wording.size_of(audit.fair, audit.instance.graph.n)
        price = wording.extra(size, plain)
        figures["smallest fair solution"] = wording.short(size)
        figures["price of fairness"] = f"+{wording.short(price)}" if price.high else "0"
    biased = sum(group.bias != "even" for group in audit.groups)
    figures["groups out of proportion"] = f"{biased} of {len(audit.groups)}"
    return (tag("div", tag("b", value), tag("span", label)) for label, value in figures.items())


def _pictures(audit: Audit, drawing: Drawing) -> Markup:
    graph, nearest = audit.instance.graph, audit.explanation and audit.explanation.nearest

    def numbered(solution: Iterable[Hashable]) -> set[int]:
        return {graph.index[name] for name in solution}

    left = numbered(audit.solution)
    panels = {"Yours" if audit.given else "Plain": left}
    if audit.fair.solution is not None:
        panels["Fair"] = numbered(audit.fair.solution)
    elif nearest:
        panels["Nearest that works"] = numbered(nearest.solution)
    figures: list[Markup] = []
    for title, chosen in panels.items():
        moved = f", {len(chosen - left)} added and {len(left - chosen)} dropped" if chosen != left else ""
        moved = ", the same" if figures and not moved else moved
        caption = tag("figcaption", tag("b", title), f" {wording.counted(len(chosen))}{moved}")
        picture = drawing.picture(f"{title} solution", chosen, chosen - left, first=not figures)
        figures.append(tag("figure", caption, picture))
    note = "Filled vertices are in the solution; ringed ones were added. Pick a group to see it alone."
    if sum(graph.population) > graph.n:
        note += " A vertex in several groups has the mark of the smallest."
    if (drawn := (len(drawing.layout.places), len(drawing.layout.edges))) != (graph.n, graph.m):
        note += f" Only a part of the graph is drawn: {drawn[0]} vertices and {drawn[1]} edges."
    return tag(
        "div", tag("div", figures, class_="pair"), _legend(audit, drawing), tag("p", note, class_="note")
    )


def _legend(audit: Audit, drawing: Drawing) -> Markup:
    everyone = tag("label", tag("input", type="radio", name="group", checked=""), "all groups")
    groups = (
        tag(
            "label",
            tag("input", type="radio", name="group", class_=f"pick{c}"),
            drawing.symbol(c),
            tag("bdi", audit.groups[c].name),
        )
        for c in drawing.by_size
    )
    return tag("form", everyone, groups, class_="legend")


def _shares(audit: Audit, drawing: Drawing) -> Markup:
    header, *rows = wording.group_rows(audit)
    bars = list(share_bars(audit))
    keys = {1: "population", 2: "plain", 3: "whisker", 5: "fair"}
    titles = [
        tag("th", [tag("i", class_=f"key {keys[i]}")] if i in keys else [], title)
        for i, title in enumerate(header)
    ]
    body = []
    for c, (name, population, count, span, verdict, fair, allowed) in zip(drawing.by_size, rows, strict=True):
        body.append(
            tag(
                "tr",
                tag("th", drawing.symbol(c), tag("bdi", name), scope="row"),
                tag("td", bars[c]),
                (_count_cell(population), _count_cell(count), tag("td", span)),
                tag("td", tag("span", verdict, class_=f"verdict {audit.groups[c].cause or 'even'}")),
                (_count_cell(fair), tag("td", allowed)),
            )
        )
    head = tag("thead", tag("tr", titles[0], tag("th", "shares"), titles[1:]))
    note = (
        "“All smallest” is the range of the group's count over every smallest solution. A bias is forced if "
        "all of those have it. A count is even if it is within 5% or rounding of the group's "
        "proportional part."
    )
    table = tag("div", tag("table", head, tag("tbody", body)), class_="wide")
    return tag("div", table, tag("p", note, class_="note"))


def _count_cell(cell: str) -> Markup:
    count, _, share = cell.partition(" ")
    return tag("td", count, tag("small", share.strip("( )")))
