"""Text for people: tables, and live bounds on a terminal."""

import io
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from fairsuite.checking.witness import allowed_range
from fairsuite.model.costs import Cost, cost_text
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result

_NAMES_SHOWN = 100
_ROWS_SHOWN = 1000
_QUIET_SECONDS = 1.0
_WIDTH_OF_A_FILE = 10_000


def printable(name: object) -> str:
    """A user's name with its control characters escaped, so that it cannot drive the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(name))


def table(rows: Sequence[Sequence[object]], left_columns: int = 1) -> str:
    """A header and rows, folded to the terminal's width. Columns after `left_columns` are flush right."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    header, *body = ([Text(printable(cell)) for cell in row] for row in rows)
    grid = Table(box=None, pad_edge=False, header_style=None)
    for c, title in enumerate(header):
        grid.add_column(title, justify="left" if c < left_columns else "right", overflow="fold")
    for row in body:
        grid.add_row(*row)
    width = shutil.get_terminal_size((_WIDTH_OF_A_FILE, 0)).columns
    Console(file=(text := io.StringIO()), width=width, color_system=None, force_jupyter=False).print(grid)
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines())


def describe(instance: Instance, result: Result) -> str:
    """The answer, the table per color and the solution."""
    headline = f"{result.summary()} ({instance.problem}, {result.solver}, {result.seconds:.2f} s)"
    if result.solution is None or result.counts is None:
        return headline
    graph, size = instance.graph, len(result.solution)
    rows = [["color", "population", "solution", "allowed"]]
    for c, color in enumerate(graph.colors[:_ROWS_SHOWN]):
        least, most = allowed_range(instance, c, size)
        allowed = (f"{least} or more" if least else "any") if most is None else f"{least} to {most}"
        shares = _share(graph.population[c], graph.n), _share(result.counts[color], size)
        rows.append([color, *shares, str(least) if least == most else allowed])
    if instance.costs is not None:
        weights = [0] * len(graph.colors)
        for v in map(graph.index.__getitem__, result.solution):
            for c in graph.vertex_colors[v]:
                weights[c] += instance.costs.weights[v]
        for row, cost in zip(rows, ["cost", *map(cost_text, map(instance.objective, weights))], strict=False):
            row.append(cost)
    if len(graph.colors) > _ROWS_SHOWN:
        rows.append([f"and {len(graph.colors) - _ROWS_SHOWN:,} more"])
    names = ", ".join(map(printable, result.solution[:_NAMES_SHOWN])) or "(empty)"
    if size > _NAMES_SHOWN:
        names += f" and {size - _NAMES_SHOWN} more; --json or --out gives all"
    return f"{headline}\n\n{table(rows)}\n\nsolution: {names}"


def _share(part: int, whole: int) -> str:
    return f"{part} ({part / whole:6.1%})" if whole else str(part)


@contextmanager
def live_bounds() -> Iterator[Callable[[Cost | None, Cost | None], None]]:
    """A callback for `on_progress`. On a terminal, a run that lasts shows its bounds on standard error."""
    start, done, bounds = time.monotonic(), threading.Event(), "searching"

    def hear(lower_bound: Cost | None, best: Cost | None) -> None:
        nonlocal bounds
        bounds = "no solution yet" if best is None else f"best {cost_text(best)}"
        bounds += "" if lower_bound is None else f", lower bound {cost_text(lower_bound)}"

    def show() -> None:
        if done.wait(_QUIET_SECONDS):
            return
        from rich.console import Console

        with Console(stderr=True).status(bounds, refresh_per_second=5) as status:
            while not done.is_set():
                status.update(f"{time.monotonic() - start:.0f} s: {bounds} (Ctrl-C keeps the best so far)")
                done.wait(0.2)

    painter = threading.Thread(target=show, daemon=True)
    if sys.stderr.isatty():
        painter.start()
    try:
        yield hear
    finally:
        done.set()
        if painter.is_alive():
            painter.join()
