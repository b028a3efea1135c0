"""Campaigns for people: the progress bar, the summary and the findings."""

import json
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from fairsuite.cli.crosscheck import comparison_table
from fairsuite.cli.display import printable, table
from fairsuite.formats.stored.instance_json import instance_to_json

if TYPE_CHECKING:
    from fairsuite.differential import Comparison, Finding, Summary

_COLUMNS = ("answered", "wrong", "unknown", "declined")


def describe_campaign(summary: "Summary") -> str:
    rows = [
        (name, *(f"{row[column]:,}" for column in _COLUMNS), f"{row['seconds']:.1f}")
        for name, row in summary.coverage.items()
    ]
    balance = "" if summary.yes_share is None else f"; {summary.yes_share:.0%} of the deciding cases are yes"
    return "\n\n".join(
        [
            *map(_describe_finding, summary.findings),
            *([table([("solver", *_COLUMNS, "seconds"), *rows])] if rows else []),
            f"{summary.compared:,} compared in {summary.seconds:.1f} s{balance}\n{summary.summary()}",
        ]
    )


def _describe_finding(finding: "Finding") -> str:
    graph = finding.instance.graph
    who = " ".join([finding.solver, *(f"{key}={value}" for key, value in finding.options.items())])
    size = f"n = {graph.n}, m = {graph.m + len(graph.loops)}{'' if finding.shrunk else ', not fully shrunk'}"
    lines = [
        f"{finding.kind} in {who} ({size}; seen {finding.count:,}×)",
        f"  {finding.message}",
        f"  {json.dumps(instance_to_json(finding.instance))}",
        *([] if finding.replay is None else [f"  replay: {finding.replay}"]),
    ]
    return "\n".join(map(printable, lines))


def describe_replay(comparisons: Mapping[str, "Comparison"]) -> str:
    lines = []
    for name, comparison in comparisons.items():
        lines.append(printable(f"{name}: {comparison.summary()}"))
        if not comparison:
            lines.append(f"\n{comparison_table(comparison)}\n")
    return "\n".join([*lines, f"{sum(map(bool, comparisons.values()))} of {len(comparisons)} pass"])


@contextmanager
def progress_bar(cases: int | None, time_limit: float | None) -> Iterator[Callable[["Summary"], None]]:
    """A callback for `on_progress`. It tells of each finding on standard error, under a bar on a terminal."""
    from rich.console import Console
    from rich.progress import Progress

    from fairsuite.differential.campaign import DEFAULT_CASES

    console, start, told = Console(stderr=True), time.monotonic(), set()
    by_time = cases is None and time_limit is not None
    with Progress(
        console=console, transient=True, disable=not sys.stderr.isatty(), refresh_per_second=4
    ) as bar:
        task = bar.add_task("starting", total=time_limit if by_time else cases or DEFAULT_CASES)

        def show(summary: "Summary") -> None:
            for finding in summary.findings:
                if finding.name not in told:
                    told.add(finding.name)
                    console.out(printable(f"found {finding.name} in case {finding.index}"), highlight=False)
            bar.update(
                task,
                completed=time.monotonic() - start if by_time else summary.cases,
                description=f"{summary.cases:,} cases, {len(summary.findings)} found",
            )

        yield show
