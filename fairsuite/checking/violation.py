"""What keeps a set from being a fair solution."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from fairsuite.model.errors import brief
from fairsuite.model.graph import Graph

_NAMES_SHOWN = 20


@dataclass(frozen=True)
class Violation:
    """`subject` has the vertices or the color at fault.

    `kind` is "vertex", "required", "forbidden", "color", "size", or the problem's own, such as "edge".
    """

    kind: str
    subject: tuple[Hashable, ...]
    message: str


def remaining_cycle(graph: Graph, vertices: Sequence[int], noun: str) -> Violation:
    names = tuple(graph.names[v] for v in vertices)
    more = len(names) - _NAMES_SHOWN
    shown = [*map(brief, names[:_NAMES_SHOWN]), *([f"({more} more)"] if more > 0 else [])]
    return Violation("cycle", names, f"the {noun} {' - '.join([*shown, shown[0]])} remains")
