"""An audit as a file: the page, the findings as `fairsuite-audit/1`, or the solutions as a table."""

import csv
import io
import json
from collections.abc import Callable, Collection, Hashable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from fairsuite.auditing.analysis.findings import Audit, Explanation
from fairsuite.auditing.render.wording import sections
from fairsuite.formats.io.atomic import PathLike, check_writable, write_text
from fairsuite.formats.stored.answers import read_answer
from fairsuite.formats.stored.instance_json import names_as_text, rule_to_json
from fairsuite.model.errors import InputError
from fairsuite.model.graph import Graph
from fairsuite.model.result import Result

# A spreadsheet would run a cell that starts with one of these.
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def audit_to_json(audit: Audit) -> dict[str, Any]:
    return {
        "format": "fairsuite-audit/1",
        "final": audit.final,
        "problem": str(audit.instance.problem),
        "fairness": rule_to_json(audit.instance.rule),
        "summary": [line for lines in sections(audit).values() for line in lines],
        "given": audit.given,
        "solution": names_as_text(audit.solution),
        "plain": _result(audit.plain),
        "fair": _result(audit.fair),
        "groups": [asdict(group) for group in audit.groups],
        "curve": [
            {
                "tolerance": None if point.tolerance is None else str(point.tolerance),
                "size": asdict(point.size),
            }
            for point in audit.curve
        ],
        "explanation": audit.explanation and _explanation(audit.explanation),
        "solver": audit.plain.solver,
        "seconds": round(audit.seconds, 4),
        "stats": dict(audit.stats),
    }


def _result(result: Result) -> dict[str, Any]:
    return {
        "status": str(result.status),
        "solution": None if result.solution is None else names_as_text(result.solution),
        "size": result.size,
        "counts": result.counts,
        "lower_bound": result.lower_bound,
    }


def _explanation(why: Explanation) -> dict[str, Any]:
    return {
        "groups": list(why.groups),
        "minimal": why.minimal,
        "size_without": why.size_without and asdict(why.size_without),
        "rounding": dict(why.rounding),
        "nearest": why.nearest
        and {
            "fairness": rule_to_json(why.nearest.rule),
            "changes": [asdict(change) for change in why.nearest.changes],
            "solution": names_as_text(why.nearest.solution),
            "proved": why.nearest.proved,
        },
    }


def audit_to_csv(audit: Audit) -> str:
    """A row for each vertex, with 1 under each solution that has it."""
    graph = audit.instance.graph
    solutions = {
        "yours": audit.solution if audit.given else None,
        "plain": audit.plain.solution,
        "fair": audit.fair.solution,
    }
    columns = {title: set(solution) for title, solution in solutions.items() if solution is not None}
    table = io.StringIO()
    writer = csv.writer(table, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["vertex", "groups", *columns])
    for v, (name, text) in enumerate(zip(graph.names, names_as_text(graph.names), strict=True)):
        marks = (int(name in chosen) for chosen in columns.values())
        writer.writerow([_inert(text), _inert(";".join(graph.color_names(v))), *marks])
    # Without the mark, Excel reads the file in a local code page.
    return table.getvalue() if table.getvalue().isascii() else "\ufeff" + table.getvalue()


def _inert(text: str) -> str:
    return "'" + text if text.lstrip().startswith(_FORMULA_STARTS) or text[:1] in ("\t", "\r") else text


def _page(audit: Audit) -> str:
    from fairsuite.auditing.render.page import page

    return page(audit)


_WRITERS: dict[str, Callable[[Audit], str]] = {
    ".html": _page,
    ".htm": _page,
    ".json": lambda audit: json.dumps(audit_to_json(audit)) + "\n",
    ".csv": audit_to_csv,
}


def check_target(path: PathLike) -> None:
    if Path(path).suffix.lower() not in _WRITERS:
        raise InputError(f"cannot write an audit to {path}: the name must end in .html, .json or .csv")
    check_writable(path)


def write_audit(audit: Audit, path: PathLike) -> None:
    check_target(path)
    write_text(path, _WRITERS[Path(path).suffix.lower()](audit))


def writing_seconds(graph: Graph, paths: Collection[PathLike]) -> float:
    """Roughly how long writing these files takes, which must fit into a time limit."""
    pages = sum(_WRITERS[Path(path).suffix.lower()] is _page for path in paths)
    return pages * (min(1.0, graph.n / 500) + 4e-7 * graph.m) + 3e-6 * graph.n * len(paths)


def read_solution(path: PathLike, graph: Graph) -> list[Hashable]:
    """The solution in any file that `verify` takes."""
    answer = read_answer(path, graph)
    if answer.solution is None:
        raise InputError(f"{path} has no solution to audit: it says {answer.status}")
    named = dict(zip(names_as_text(graph.names), graph.names, strict=True))
    return [named.get(text, text) for text in answer.solution]
