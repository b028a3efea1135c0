"""Campaigns for people: the progress bar, the summary and the findings."""

import sys
import textwrap
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from fairsuite.cli.crosscheck import comparison_table
from fairsuite.cli.display import table
from fairsuite.model.wording import printable

if TYPE_CHECKING:
    from fairsuite.differential import Comparison, Summary

_WIDTH = 100


def describe_campaign(summary: "Summary") -> str:
    from fairsuite.differential.campaign.findings import finding_lines
    from fairsuite.differential.campaign.summary import reach_lines, solver_rows

    findings = ["\n  ".join(map(printable, finding_lines(finding))) for finding in summary.findings]
    solvers = [table(rows)] if (rows := solver_rows(summary)) else []
    reach = "\n".join(
        textwrap.fill(printable(line), _WIDTH, subsequent_indent="    ", break_on_hyphens=False)
        for line in reach_lines(summary)
    )
    return "\n\n".join([*findings, *solvers, reach, printable(summary.summary())])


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

    from fairsuite.differential.campaign.fuzzing import DEFAULT_CASES

    console = Console(stderr=True)
    start = time.monotonic()
    told = set()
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
