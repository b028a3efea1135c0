"""The graph, drawn once for each solution. Color and shape together tell the groups apart."""

import cmath
import math
from collections.abc import Collection, Iterator

from fairsuite.auditing.render.layout import lay_out
from fairsuite.auditing.render.markup import Markup, tag
from fairsuite.auditing.render.wording import largest_first
from fairsuite.model.graph import Graph

# Okabe and Ito's colors for color-blind readers, without their yellow, which is lost on white.
COLORS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#444444")

# The corners and the turn of each shape; 0 corners is a circle, and a negative number a star.
_SHAPES = ((0, 0), (4, 45), (3, -90), (4, 0), (3, 90), (-5, -90))
_SIDE = 1000
_MANY_EDGES = 2_000
_MOST_LABELS = 60
_MOST_TOOLTIPS = 2_000


class Drawing:
    def __init__(self, graph: Graph, key: str) -> None:
        """`key` keeps apart the drawings on one page, as in a notebook."""
        self._graph, self._key, self.layout = graph, key, lay_out(graph)
        self.by_size = largest_first(graph)
        self._rank = {c: rank for rank, c in enumerate(self.by_size)}
        self._radius = min(19.0, 57 / (len(self.layout.places) or 1) ** (1 / 3))
        margin = 2.2 * self._radius + 22
        self._places = {
            v: place * (_SIDE - 2 * margin) + margin * (1 + 1j) for v, place in self.layout.places.items()
        }

    def symbol(self, color: int) -> Markup:
        """A group's mark, for legends and tables."""
        mark = tag("path", d=self._outline(color, 10 + 10j, 7), fill=self._paint(color))
        return tag("svg", mark, class_="symbol", viewBox="0 0 20 20", aria_hidden="true")

    def picture(self, label: str, chosen: Collection[int], ringed: Collection[int], first: bool) -> Markup:
        """The first picture has the edges, and the others refer to it."""
        name = f"edges-{self._key}"
        return tag(
            "svg",
            self._edges(name) if first else tag("use", href=f"#{name}"),
            tag("g", (self._vertex(v, False) for v in self._places if v not in chosen), class_="out"),
            tag("g", (self._vertex(v, True) for v in self._places if v in chosen), class_="in"),
            tag("g", self._rings(ringed), class_="rings"),
            tag("g", self._labels(), class_="names"),
            class_="network",
            viewBox=f"0 0 {_SIDE} {_SIDE}",
            stroke_width=self._radius / 5,
            role="img",
            aria_label=label,
        )

    def _edges(self, name: str) -> Markup:
        ends = ((self._places[u], self._places[v]) for u, v in self.layout.edges)
        path = "".join(f"M{a.real:.0f} {a.imag:.0f}L{b.real:.0f} {b.imag:.0f}" for a, b in ends)
        width = max(0.12, min(2.2, 24 / math.sqrt(len(self.layout.edges) or 1)))
        gray = "#b4bbc4" if len(self.layout.edges) < _MANY_EDGES else "#d5d9de"
        return tag("path", id=name, d=path, fill="none", stroke=gray, stroke_width=f"{width:.2f}")

    def _vertex(self, v: int, chosen: bool) -> Markup:
        graph = self._graph
        # Of several groups, the smallest is shown, which would otherwise never be seen.
        color = max(graph.vertex_colors[v], key=self._rank.__getitem__)
        tooltip = []
        if len(self._places) <= _MOST_TOOLTIPS:
            tooltip = [tag("title", f"{graph.names[v]} ({', '.join(graph.color_names(v))})")]
        return tag(
            "path",
            tooltip,
            d=self._outline(color, self._places[v], self._radius * (1 if chosen else 0.68)),
            class_=" ".join(f"g{c}" for c in graph.vertex_colors[v]),
            **{"fill" if chosen else "stroke": self._paint(color)},
        )

    def _rings(self, vertices: Collection[int]) -> Iterator[Markup]:
        for v, place in self._places.items():
            if v in vertices:
                groups = " ".join(f"g{c}" for c in self._graph.vertex_colors[v])
                yield tag("circle", cx=place.real, cy=place.imag, r=1.65 * self._radius, class_=groups)

    def _labels(self) -> Iterator[Markup]:
        for v, place in self._places.items() if len(self._places) <= _MOST_LABELS else ():
            name = str(self._graph.names[v])
            text = name if len(name) <= 10 else name[:9] + "…"
            yield tag("text", text, x=place.real, y=place.imag + 1.75 * self._radius + 20)

    def _paint(self, color: int) -> str:
        return COLORS[self._rank[color] % len(COLORS)]

    def _outline(self, color: int, center: complex, radius: float) -> str:
        # 7 colors and 6 shapes have no common factor, so 42 groups in a row all look different.
        corners, turn = _SHAPES[self._rank[color] % len(_SHAPES)]
        if corners == 0:
            arc = f"a{radius:.1f} {radius:.1f} 0 1 0 "
            start = f"M{center.real - radius:.1f} {center.imag:.1f}"
            return f"{start}{arc}{2 * radius:.1f} 0{arc}{-2 * radius:.1f} 0"
        reaches = [1.45, 0.7] * -corners if corners < 0 else [1.4 if corners == 3 else 1.24] * corners
        points = (
            center + cmath.rect(reach * radius, math.radians(turn + 360 * i / len(reaches)))
            for i, reach in enumerate(reaches)
        )
        return "M" + " ".join(f"{point.real:.1f} {point.imag:.1f}" for point in points) + "z"
