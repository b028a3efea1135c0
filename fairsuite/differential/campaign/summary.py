"""What a campaign did and found."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from fairsuite.differential import tables
from fairsuite.differential.campaign.findings import Finding

_OUTCOMES = ("answered", "wrong", "unknown", "declined")
_SIZE_BANDS = (5, 10, 15, 20, 30, 50, 100, 1000, math.inf)
# A campaign that compared a smaller share of its cases says little, and does not pass.
LEAST_COMPARED = 0.5


@dataclass(frozen=True, kw_only=True)
class Summary:
    """A campaign's totals, earlier runs in the same folder included. It is true if it `passed`.

    `resumed` counts the cases of those earlier runs. `stopped` is None if the campaign did all that it was
    asked to, and otherwise "time limit", "interrupt", "findings" or, while it runs, "running".
    `most_vertices` is set if the cases were made smaller because the solver under test ran out of time on
    large ones.
    """

    findings: tuple[Finding, ...]
    seconds: float
    resumed: int
    stopped: str | None
    settings: Mapping[str, Any] = field(repr=False)
    counts: Mapping[str, Any] = field(repr=False)
    most_vertices: int | None = field(default=None, repr=False)
    under_test: tuple[str, ...] = field(default=(), repr=False)

    @property
    def cases(self) -> int:
        """The number of cases that are done."""
        return int(self.counts.get("cases", 0))

    @property
    def compared(self) -> int:
        """The cases in which a solver under test was held against another answer."""
        return int(self.counts.get("compared", 0))

    @property
    def compared_share(self) -> float:
        """The share of the cases that were compared."""
        return self.compared / self.cases if self.cases else 0.0

    @property
    def reached(self) -> dict[str, dict[str, int]]:
        """The compared cases by their "vertices", "problems", "rules" and "features", such as costs."""
        reached = self.counts.get("reached", {})
        return {key: reached.get(key, {}) for key in ("vertices", "problems", "rules", "features")}

    @property
    def yes_share(self) -> float | None:
        """The share of "yes" among the settled cases that ask only whether a solution exists."""
        yes, no = (self.counts.get("deciding", {}).get(outcome, 0) for outcome in ("yes", "no"))
        return yes / (yes + no) if yes + no else None

    @property
    def coverage(self) -> dict[str, dict[str, Any]]:
        """For each solver, how many of its runs ended in each way, its seconds, and its options' uses.

        "counters" has the number of runs in which each of its own counters was not zero.
        """
        return {
            name: {
                **{outcome: counts.get(outcome, 0) for outcome in _OUTCOMES},
                "seconds": round(counts.get("microseconds", 0) / 1e6, 3),
                "options": counts.get("options", {}),
                "counters": counts.get("counters", {}),
            }
            for name, counts in self.counts.get("solvers", {}).items()
        }

    @property
    def passed(self) -> bool:
        """Whether the campaign ran to its end, found nothing, and compared at least half of its cases."""
        return self.stopped is None and self.compared > 0 and not self.findings and not self._doubt

    @property
    def _doubt(self) -> str:
        """Why a clean run would mean little."""
        if 0 < self.compared_share < LEAST_COMPARED:
            return f"only {self.compared:,} could be compared"
        for name in self.under_test if self.compared else ():
            row = self.coverage.get(name, dict.fromkeys(_OUTCOMES, 0))
            runs = sum(row[outcome] for outcome in _OUTCOMES)
            sides = row["answered"] + row["wrong"]
            if sides < LEAST_COMPARED * max(runs, 1):
                return f"{name} answered only {sides:,} of {runs:,} times"
        return ""

    def __bool__(self) -> bool:
        return self.passed

    def summary(self) -> str:
        """The outcome in one sentence."""
        found = f"{len(self.findings)} finding{'s' * (len(self.findings) != 1)}"
        if not self.findings and not self.compared:
            found = "nothing could be compared"
        earlier = f", {self.resumed:,} of them from an earlier run" if self.resumed else ""
        stopped = f"; stopped early ({self.stopped})" if self.stopped else ""
        doubt = f", but {self._doubt}" if self._doubt and not self.findings else ""
        return f"{found} in {self.cases:,} case{'s' * (self.cases != 1)}{earlier}{doubt}{stopped}"

    def _repr_html_(self) -> str:
        totals = tables.html(self.summary(), solver_rows(self), reach_lines(self))
        return totals + "".join(finding._repr_html_() for finding in self.findings)

    def to_json(self) -> dict[str, Any]:
        """The summary as `fairsuite fuzz --json` prints it."""
        return {
            "format": f"fairsuite-fuzz/{3 if self.settings.get('version') == 3 else 1}",
            "passed": self.passed,
            "stopped": self.stopped,
            "cases": self.cases,
            "compared": self.compared,
            "reached": self.reached,
            "most_vertices": self.most_vertices,
            "resumed": self.resumed,
            "seconds": round(self.seconds, 3),
            "yes_share": self.yes_share,
            **{
                task: {
                    outcome: self.counts.get(task, {}).get(outcome, 0) for outcome in ("yes", "no", "unknown")
                }
                for task in ("deciding", "minimizing")
            },
            "solvers": self.coverage,
            **{
                key: self.counts.get(key, {})
                for key in ("problems", "rules", "families", "relations", "vertices")
            },
            "settings": dict(self.settings),
            "findings": [finding.to_json() | {"count": finding.count} for finding in self.findings],
        }


def solver_rows(summary: Summary) -> tables.Table:
    """How each solver's runs ended."""
    rows = [
        (name, *(f"{row[outcome]:,}" for outcome in _OUTCOMES), f"{row['seconds']:.1f}")
        for name, row in summary.coverage.items()
    ]
    return [("solver", *_OUTCOMES, "seconds"), *rows] if rows else []


def reach_lines(summary: Summary) -> list[str]:
    """What was compared, and what was not."""
    reached = summary.reached
    counts = summary.counts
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
    sizes = {int(n): cases for n, cases in by_size.items()}
    bands = {}
    start = 0.0
    for end in _SIZE_BANDS:
        if inside := [n for n in sizes if start <= n <= end]:
            least = min(inside)
            most = max(inside)
            bands[f"{least} to {most}" if least < most else f"{least}"] = sum(sizes[n] for n in inside)
        start = end + 1
    return bands


def _listed(numbers: Mapping[str, int]) -> str:
    return ", ".join(f"{name} ({number:,})" for name, number in numbers.items())
