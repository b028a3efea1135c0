"""Text for people: tables, and live bounds on a terminal."""

import io
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction

from fairsuite.checking.witness import allowed_range
from fairsuite.model.choice import FAIREST
from fairsuite.model.costs import Cost
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent, exact_text
from fairsuite.model.result import Result
from fairsuite.model.wording import printable, state_question, state_range

_NAMES_SHOWN = 100
_ROWS_SHOWN = 1000
_QUIET_SECONDS = 1.0
_WIDTH_OF_A_FILE = 10_000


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


def describe(instance: Instance, result: Result, advice: Sequence[str] = ()) -> str:
    """The answer, the question that it answers, any advice, the table per color and the solution."""
    lines = [
        f"{result.summary()} ({instance.problem}, {result.solver}, {result.seconds:.2f} s)",
        f"rule: {state_question(instance)}",
        *_fairest_reach(instance, result),
        *(f"note: {line}" for line in advice),
    ]
    head = "\n".join(map(printable, lines))
    if result.solution is None:
        return head
    lists = [("solution", result.solution), *zip(("side 1", "side 2"), result.sides or (), strict=False)]
    names = "\n".join(f"{label}: {_names(members)}" for label, members in lists)
    return f"{head}\n\n{table(_color_rows(instance, result))}\n\n{names}"


def _fairest_reach(instance: Instance, result: Result) -> Iterator[str]:
    """The aim that comes first, of which the summary says nothing: it counts only the missed."""
    if instance.choice is None or instance.choice.reach != FAIREST or not result.reached:
        return
    share = min(map(Fraction, result.reached.values(), instance.graph.population))
    least = f"reach: at least {Percent(share).rounded_down()} of every group"
    # No bound on the missed is reported until the share is proved.
    if result.lower_bound or share == 1:
        yield f"{least}, proved highest" + "; a less even choice may miss fewer" * (share < 1)
    else:
        yield f"{least}; a higher share may be possible"


def _color_rows(instance: Instance, result: Result) -> list[list[str]]:
    assert result.solution is not None
    assert result.counts is not None
    graph = instance.graph
    size = len(result.solution)
    colors = graph.colors[:_ROWS_SHOWN]
    columns = {
        "color": [*colors],
        "population": [_share(members, graph.n) for members in graph.population[:_ROWS_SHOWN]],
        "solution": [_share(result.counts[color], size) for color in colors],
        "allowed": [state_range(*allowed_range(instance, c, size)) for c in range(len(colors))],
    }
    if instance.costs is not None:
        weights = [0] * len(graph.colors)
        for v in map(graph.index.__getitem__, result.solution):
            for c in graph.vertex_colors[v]:
                weights[c] += instance.costs.weights[v]
        columns["cost"] = [exact_text(instance.objective(weight)) for weight in weights[:_ROWS_SHOWN]]
    if result.reached is not None:
        columns["reached"] = [
            _share(result.reached[color], graph.population[c]) for c, color in enumerate(colors)
        ]
    for number, side in enumerate(result.sides or (), 1):
        counts = graph.counts(map(graph.index.__getitem__, side))
        columns[f"side {number}"] = [_share(count, len(side)) for count in counts[:_ROWS_SHOWN]]
    rows = [[*columns], *map(list, zip(*columns.values(), strict=True))]
    more = len(graph.colors) - len(colors)
    return [*rows, [f"and {more:,} more"]] if more else rows


def _names(names: Sequence[object]) -> str:
    shown = ", ".join(map(printable, names[:_NAMES_SHOWN])) or "(empty)"
    more = len(names) - _NAMES_SHOWN
    return f"{shown} and {more} more; --json or --out gives all" if more > 0 else shown


def _share(part: int, whole: int) -> str:
    return f"{part} ({part / whole:6.1%})" if whole else str(part)


@contextmanager
def live_bounds() -> Iterator[Callable[[Cost | None, Cost | None], None]]:
    """A callback for `on_progress`. On a terminal, a run that lasts shows its bounds on standard error."""
    start = time.monotonic()
    done = threading.Event()
    bounds = "searching"

    def hear(lower_bound: Cost | None, best: Cost | None) -> None:
        nonlocal bounds
        bounds = "no solution yet" if best is None else f"best {exact_text(best)}"
        bounds += "" if lower_bound is None else f", lower bound {exact_text(lower_bound)}"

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
