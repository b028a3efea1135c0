"""The shapes of the graph's picture. Color and shape together tell the groups apart."""

import cmath
import math
from typing import NamedTuple

from fairsuite.auditing.render.layout import lay_out
from fairsuite.auditing.render.phrases import largest_first
from fairsuite.model.graph import Graph

# Okabe and Ito's colors for color-blind readers, without their yellow, which is lost on white.
COLORS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#444444")

# The corners and the turn of each shape; 0 corners is a circle, and a negative number a star.
_SHAPES = ((0, 0), (4, 45), (3, -90), (4, 0), (3, 90), (-5, -90))
_MANY_EDGES = 2_000
_MOST_LABELS = 60
_MOST_TOOLTIPS = 2_000


class Glyph(NamedTuple):
    """A vertex. Its `large` outline is for a solution that has it."""

    vertex: int
    x: int
    y: int
    small: str
    large: str
    paint: str
    classes: str
    tooltip: str
    label: str


class Drawing:
    side = 1000

    def __init__(self, graph: Graph) -> None:
        layout = lay_out(graph)
        self._graph = graph
        self._rank = {c: rank for rank, c in enumerate(largest_first(graph))}
        self.vertices = sum(v < graph.n for v in layout.places)
        self.edges = len(layout.edges)
        self.is_whole = layout.is_whole
        self.radius = min(19.0, 57 / (self.vertices or 1) ** (1 / 3))
        margin = 2.2 * self.radius + 22
        places = {v: z * (self.side - 2 * margin) + margin * (1 + 1j) for v, z in layout.places.items()}
        points = {v: (round(place.real), round(place.imag)) for v, place in places.items()}
        self._outlines = [[_outline(shape, k * self.radius) for k in (0.68, 1)] for shape in _SHAPES]
        self.glyphs = [self._glyph(v, *point) for v, point in points.items() if v < graph.n]
        self.edge_path = "".join("M{} {}L{} {}".format(*points[u], *points[v]) for u, v in layout.edges)
        self.edge_width = max(0.12, min(2.2, 24 / math.sqrt(self.edges or 1)))
        self.edge_gray = "#b4bbc4" if self.edges < _MANY_EDGES else "#d5d9de"

    def symbol(self, color: int) -> tuple[str, str]:
        """A group's outline around the origin, and its paint. 7 colors and 6 shapes give 42 pairs."""
        rank = self._rank[color]
        return _outline(_SHAPES[rank % len(_SHAPES)], 7), COLORS[rank % len(COLORS)]

    def _glyph(self, v: int, x: int, y: int) -> Glyph:
        graph = self._graph
        name = str(graph.names[v])
        # Of several groups, the smallest is shown, which would otherwise never be seen.
        rank = max(map(self._rank.__getitem__, graph.vertex_colors[v]))
        small, large = self._outlines[rank % len(_SHAPES)]
        return Glyph(
            v,
            x,
            y,
            small,
            large,
            paint=COLORS[rank % len(COLORS)],
            classes=" ".join(f"g{c}" for c in graph.vertex_colors[v]),
            tooltip=f"{name} ({', '.join(graph.color_names(v))})" if self.vertices <= _MOST_TOOLTIPS else "",
            label="" if self.vertices > _MOST_LABELS else name if len(name) <= 10 else name[:9] + "…",
        )


def _outline(shape: tuple[int, int], radius: float) -> str:
    """SVG path data that starts at the shape's center."""
    corners, turn = shape
    if corners == 0:
        radius = round(radius, 1)
        arc = f"a{radius} {radius} 0 1 0 "
        return f"m-{radius} 0{arc}{2 * radius} 0{arc}{-2 * radius} 0"
    reaches = [1.45, 0.7] * -corners if corners < 0 else [1.4 if corners == 3 else 1.24] * corners
    points = [
        cmath.rect(k * radius, math.radians(turn + 360 * i / len(reaches))) for i, k in enumerate(reaches)
    ]
    steps = (point - last for point, last in zip(points, [0j, *points], strict=False))
    return "m" + " ".join(f"{step.real:.1f} {step.imag:.1f}" for step in steps) + "z"
