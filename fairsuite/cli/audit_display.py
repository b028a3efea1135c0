"""An audit or a lottery for the terminal, within its width."""

import shutil
import textwrap
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from fairsuite.auditing.analysis.findings import Findings
from fairsuite.auditing.render import chances, report, setting, tables, teams
from fairsuite.auditing.render.phrases import best
from fairsuite.cli.display import table
from fairsuite.model.result import Result
from fairsuite.model.wording import printable

if TYPE_CHECKING:  # its linear program takes long to import
    from fairsuite.optima.distribution import Distribution

_WIDEST_TEXT = 100
_NAMES_SHOWN = 100
_NAMES_IN_A_CELL = 8


def describe_audit(audit: Findings) -> str:
    """The sentences on each topic, each followed by its table; and last the fair solution."""
    instance = audit.instance
    results = report.beside(audit)
    grids: dict[str, tables.Table | None] = {}
    if results:
        grids = {
            "shares": _groups(audit) if audit.reach is None else tables.chosen(instance, results, None),
            "reached": tables.reached(instance, results),
            "rates": tables.rates(instance, results),
            "sides": tables.sides(instance, results),
            "curve": tables.prices(audit) if audit.reach is None else teams.curve(audit),
        }
    blocks = []
    for topic, lines in report.sections(audit).items():
        is_prose = topic in ("stopped", "answer")
        blocks.append(_paragraph(lines) if is_prose else _listed(lines))
        blocks.append(_grid(grid) if (grid := grids.get(topic)) else "")
    for title in ("fair", "rounded"):
        if title in results:
            blocks.append(
                _members(f"{title} {'solution' if audit.reach is None else 'team'}", results[title])
            )
    return "\n\n".join(filter(None, blocks))


def _groups(audit: Findings) -> tables.Table:
    audited = "yours" if audit.given else "plain"
    header = "group", "all people", audited, f"all {best(audit.instance)}", "represented", "fair", "allowed"
    rows = [
        (r.name, r.population, r.audited, r.all_optimal, r.verdict, r.fair or "-", r.allowed)
        for r in tables.group_rows(audit)
    ]
    return tables.Table(header, rows)


def describe_lottery(lottery: "Distribution", seed: str | None, advice: Sequence[str]) -> str:
    """The rule, the lottery, any advice, who has which chance, and the draw."""
    blocks = [
        _paragraph([setting.question(lottery.instance)]),
        _paragraph(chances.sentences(lottery)),
        _listed(f"note: {line}" for line in advice),
    ]
    if lottery.solutions:
        rows = [
            (label, len(names), _names(names, _NAMES_IN_A_CELL)) for label, names in chances.levels(lottery)
        ]
        blocks.append(table([("chance", "people", "who"), *rows], left_columns=3))
        if seed is None:
            blocks.append("--seed TEXT draws one solution.")
        else:
            blocks.append(_members(f"drawn with the seed {seed!r}", lottery.drawn(seed)))
    return "\n\n".join(filter(None, blocks))


def _members(label: str, result: Result) -> str:
    lists = [(label, result.solution or ()), *zip(("side 1", "side 2"), result.sides or (), strict=False)]
    return "\n".join(_paragraph([f"{title}: {_names(names, _NAMES_SHOWN)}"]) for title, names in lists)


def _grid(grid: tables.Table) -> str:
    return table([grid.header, *([*map(_cell, row)] for row in grid.rows)], grid.left)


def _listed(lines: Iterable[str]) -> str:
    return "\n".join(_paragraph([line], "  ") for line in lines)


def _paragraph(lines: Iterable[str], indent: str = "") -> str:
    width = min(shutil.get_terminal_size((_WIDEST_TEXT, 0)).columns, _WIDEST_TEXT)
    return textwrap.fill(printable(" ".join(lines)), width, subsequent_indent=indent, break_on_hyphens=False)


def _cell(cell: str | int | tables.Share) -> str:
    return f"{cell.number} {cell.percent:>5}" if isinstance(cell, tables.Share) else str(cell)


def _names(names: Sequence[object], most: int) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return (", ".join(map(str, names[:most])) or "(nobody)") + more
