"""`lottery`: spread the chance of being chosen as evenly as the optimal solutions allow."""

import time
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from fairsuite.auditing.render import chances, columns, files, setting
from fairsuite.formats.io.atomic import PathLike
from fairsuite.model.errors import suggests_keywords
from fairsuite.model.instance import Instance
from fairsuite.model.run import StopEvent
from fairsuite.model.vertex import Name, V
from fairsuite.optima.distribution import Distribution, find_distribution
from fairsuite.optima.subsolver import Subsolver
from fairsuite.running.keywords import SolverName


class Lottery(Distribution[V]):
    """A distribution over solutions, and its forms as text, files and a data frame.

    With a `seed`, the files and the frame also have the solution that `draw(seed)` gives.
    """

    def summary(self) -> str:
        """The lottery in a few sentences."""
        return " ".join([setting.question(self.instance), *chances.sentences(self)])

    def write(self, path: PathLike, seed: str | int | None = None) -> None:
        """Write a page (.html), the whole lottery (.json), or the chances (.csv, .xlsx, .gexf, .graphml)."""
        files.write_lottery(self, seed, (), path)

    def annotate(self, path: PathLike, seed: str | int | None = None) -> None:
        """Write the table that the groups were read from, with the chances, as .csv or .xlsx."""
        files.annotate(self.instance, columns.of_lottery(self, seed), path)

    def to_frame(self, frame: Any = None, on: Hashable | None = None, seed: str | int | None = None) -> Any:
        """A pandas frame with each vertex's chance, or a copy of `frame` with that as a new column.

        The vertices of `frame` are in its column `on`, or else in its index.
        """
        return columns.to_frame(self.instance, columns.of_lottery(self, seed), frame, on)

    def __repr__(self) -> str:
        proved = "" if self.final else ", stopped early"
        return f"<Lottery over {len(self.solutions)} solutions{proved}; {self.result.summary()}>"


@suggests_keywords
def lottery(
    instance: Instance[Name],
    *,
    solver: SolverName = "auto",
    time_limit: float | None = 60,
    seed: int = 0,
    threads: int | None = 1,
    stop: StopEvent | None = None,
) -> Lottery[Name]:
    """A lottery over `solutions(instance)` that makes the highest chance least, then the next, and so on.

    At `time_limit`, at Ctrl-C or once the event `stop` is set, it is still valid, and says how far from the
    best it may be. `seed` is the solver's; a draw takes one of its own. With one thread, a lottery that
    finishes is the same every time, in whatever order the vertices and edges were listed.

    >>> triangle = lottery(Instance.from_edges(["ab", "bc", "ca"], "vc"))
    >>> triangle.chances["a"], triangle.draw("2031-05-17")
    (Fraction(2, 3), ('a', 'c'))
    """
    start = time.monotonic()
    subsolver = Subsolver(instance, solver, time_limit, seed, threads, stop)
    found = find_distribution(instance, subsolver)
    found = replace(found, seconds=time.monotonic() - start, stats=subsolver.report(found.final))
    return Lottery(**vars(found))
