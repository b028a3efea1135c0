"""An audit or a lottery for the terminal, within its width."""

import shutil
import textwrap
from collections.abc import Iterable, Sequence

from fairsuite.auditing.analysis.findings import Findings
from fairsuite.auditing.render import chances, sentences, tables
from fairsuite.auditing.render.phrases import best, short
from fairsuite.cli.display import printable, table
from fairsuite.optima.distribution import Distribution

_WIDEST_TEXT = 100
_NAMES_SHOWN = 100
_NAMES_IN_A_CELL = 8


def describe_audit(audit: Findings) -> str:
    told = {
        key: _paragraph(lines)
        if key in ("stopped", "answer")
        else "\n".join(_paragraph([line], "  ") for line in lines)
        for key, lines in sentences.sections(audit).items()
    }
    blocks = [told[key] for key in ("stopped", "task", "answer", "caveats", "why")]
    if audit.plain.solution is not None:
        blocks += [told["shares"], _groups(audit), _curve(audit), told["people"]]
    if audit.fair.solution is not None:
        blocks.append(_paragraph([f"fair solution: {_names(audit.fair.solution, _NAMES_SHOWN)}"]))
    return "\n\n".join(filter(None, blocks))


def _groups(audit: Findings) -> str:
    audited, optimal = "yours" if audit.given else "plain", f"all {best(audit.instance)}"
    rows = [
        (r.name, _share(r.population), _share(r.audited), r.all_optimal, r.verdict, _share(r.fair), r.allowed)
        for r in tables.group_rows(audit)
    ]
    return table([("group", "all people", audited, optimal, "represented", "fair", "allowed"), *rows])


def _curve(audit: Findings) -> str:
    rows = [(tables.tolerance(p), short(p.size), tables.point_price(audit, p)) for p in audit.curve]
    return table([("tolerance", f"{best(audit.instance)} solution", "price"), *rows])


def describe_lottery(lottery: Distribution, seed: str | None) -> str:
    blocks = [_paragraph(chances.sentences(lottery))]
    if lottery.solutions:
        rows = [
            (label, len(names), _names(names, _NAMES_IN_A_CELL)) for label, names in chances.levels(lottery)
        ]
        drawn = "--seed TEXT draws one solution."
        if seed is not None:
            drawn = f"drawn with the seed {seed!r}: {_names(lottery.draw(seed), _NAMES_SHOWN)}"
        blocks += [table([("chance", "people", "who"), *rows], left_columns=3), _paragraph([drawn])]
    return "\n\n".join(blocks)


def _paragraph(lines: Iterable[str], indent: str = "") -> str:
    width = min(shutil.get_terminal_size((_WIDEST_TEXT, 0)).columns, _WIDEST_TEXT)
    return textwrap.fill(printable(" ".join(lines)), width, subsequent_indent=indent, break_on_hyphens=False)


def _share(share: tables.Share | None) -> str:
    return "-" if share is None else f"{share.number} {share.percent:>5}"


def _names(names: Sequence[object], most: int) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return (", ".join(map(str, names[:most])) or "(nobody)") + more
