"""How the search for a proof can end without one."""

from collections.abc import Iterable


class SolutionExistsError(Exception):
    """The claim is false: these vertices are a fair solution within the size that was to be ruled out."""

    def __init__(self, vertices: Iterable[int]) -> None:
        self.vertices = tuple(vertices)


class InexactError(Exception):
    """A floating-point step could not be made exact."""
