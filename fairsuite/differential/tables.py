"""Comparisons and campaigns as rows and lines of text, which the terminal and a notebook both show."""

import json
import math
from collections.abc import Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING

from fairsuite.model.costs import cost_text

if TYPE_CHECKING:
    from fairsuite.differential import Comparison, Finding, Summary

Table = Sequence[Sequence[object]]

_OUTCOMES = ("answered", "wrong", "unknown", "declined")
_SIZE_BANDS = (5, 10, 15, 20, 30, 50, 100, 1000, math.inf)
_MOST_SHOWN = 200


def answer_rows(comparison: "Comparison") -> Table:
    kinds = {fault.position: fault.kind for fault in comparison.faults}
    measures = ["size"]
    for name in ("cost", "missed", "least_share"):
        measures += [name] * any(getattr(answer, name) is not None for answer in comparison.answers)
    headings = (name.replace("_", " ") for name in measures)
    rows: list[Sequence[object]] = [("solver", "status", "verdict", *headings, "bound", "seconds")]
    for position, answer in enumerate(comparison.answers):
        verdict = f"WRONG: {kinds[position]}" if position in kinds else "ok" if answer.takes_a_side else "-"
        numbers = (*(getattr(answer, name) for name in measures), answer.lower_bound)
        shown = ("-" if number is None else cost_text(number) for number in numbers)
        rows.append((answer.solver, answer.status, verdict, *shown, f"{answer.seconds:.2f}"))
    return rows


def answer_notes(comparison: "Comparison") -> list[str]:
    """Why an answer is wrong or missing."""
    messages = {fault.position: fault.message for fault in comparison.faults}
    notes = (
        (answer, messages.get(position, answer.note)) for position, answer in enumerate(comparison.answers)
    )
    return [f"{answer.solver}: {note}" for answer, note in notes if note]


def solver_rows(summary: "Summary") -> Table:
    rows = [
        (name, *(f"{row[outcome]:,}" for outcome in _OUTCOMES), f"{row['seconds']:.1f}")
        for name, row in summary.coverage.items()
    ]
    return [("solver", *_OUTCOMES, "seconds"), *rows] if rows else []


def reach_lines(summary: "Summary") -> list[str]:
    """What was compared, and what was not."""
    reached, counts = summary.reached, summary.counts
    yes = "" if summary.yes_share is None else f"; {summary.yes_share:.0%} of the deciding cases are yes"
    share = f" ({summary.compared_share:.1%})" if summary.cases else ""
    lines = [
        f"{summary.compared:,} of {summary.cases:,} cases compared{share} in {summary.seconds:.1f} s{yes}"
    ]
    if reached["vertices"]:
        lines.append(f"  vertices: {_listed(_bands(reached['vertices']))}")
        for key in ("problems", "rules"):
            lines.append(f"  {key}: {_listed({name: reached[key].get(name, 0) for name in counts[key]})}")
        if reached["features"]:
            lines.append(f"  with: {_listed(reached['features'])}")
    for name, row in summary.coverage.items():
        if row["counters"]:
            lines.append(f"  {name} reached: {_listed(row['counters'])}")
    if summary.most_vertices is not None:
        lines.append(
            "The solver ran out of time on a large graph, so later cases had at most "
            f"{summary.most_vertices} vertices. With --max-vertices, running out of time is a finding."
        )
    return lines


def _bands(by_size: Mapping[str, int]) -> dict[str, int]:
    sizes, bands, start = {int(n): cases for n, cases in by_size.items()}, {}, 0.0
    for end in _SIZE_BANDS:
        if inside := [n for n in sizes if start <= n <= end]:
            least, most = min(inside), max(inside)
            bands[f"{least} to {most}" if least < most else f"{least}"] = sum(sizes[n] for n in inside)
        start = end + 1
    return bands


def _listed(numbers: Mapping[str, int]) -> str:
    return ", ".join(f"{name} ({number:,})" for name, number in numbers.items())


def finding_lines(finding: "Finding") -> list[str]:
    """A headline, and then the details."""
    graph = finding.instance.graph
    who = " ".join([finding.solver, *(f"{key}={value}" for key, value in finding.options.items())])
    m = graph.m + len(graph.loops) + len(graph.sets or ())
    size = f"n = {graph.n}, m = {m}{'' if finding.shrunk else ', not fully shrunk'}"
    if graph.n > _MOST_SHOWN:
        shown = f"{finding.instance.problem} with {len(graph.colors):,} colors; --out saves the instance"
    else:
        shown = finding.contest_input or json.dumps(finding.to_json()["instance"])
    return [
        f"{finding.kind} in {who} ({size}; seen {finding.count:,}×)",
        finding.message,
        " | ".join(shown.splitlines()),
        *([] if finding.replay is None else [f"replay: {finding.replay}"]),
    ]


def html(headline: str, table: Table = (), lines: Sequence[str] = ()) -> str:
    rows = (
        "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in row)
        for row, tag in zip(table, ["th", *["td"] * len(table)], strict=False)
    )
    grid = f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>" if table else ""
    notes = "".join(f"<div>{escape(line)}</div>" for line in lines)
    # The classes keep a notebook from reading a name with $ in it as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(headline)}</b></p>{grid}{notes}</div>'
