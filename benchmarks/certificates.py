"""Solve, certify and verify each instance of some folders, as whole processes, and sum up.

python benchmarks/certificates.py FOLDER... [--race FILE...] [--skip-open] [--jobs 2] [--limit 60]

A solved instance gets `certify`, and an open one `certify --bound`, each with the limit. If the proof rests
on a row that stands for an argument, `certify --portable` is tried too. Each certificate goes to the
stand-alone checker, and to viprchk, drat-trim or cake_lpr where they are on PATH. The output is Markdown,
and the exit code is 1 if a checker rejects a certificate or a command fails.
"""

import argparse
import itertools
import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

STANDALONE = Path(__file__).resolve().parent.parent / "fairsuite/standalone/check_certificate.py"
OUTSIDE = {
    "vipr": [(["viprchk", "{}proof.vipr"], "Successfully verified infeasibility")],
    "drat": [
        (["drat-trim", "{}formula.cnf", "{}proof.drat"], "s VERIFIED"),
        (["cake_lpr", "{}formula.cnf", "{}proof.lrat"], "s VERIFIED UNSAT"),
    ],
}
COLUMNS = (
    "Instance",
    "`solve`, s",
    "Claim",
    "kB",
    "`certify`, s",
    "`verify`, s",
    "Proving, s",
    "Checking, s",
    "Rests on",
    "Portable",
    "Outside",
)
QUICK_TO_SOLVE = 2
QUICK_TO_CERTIFY = 15
CLOSE = Fraction(99, 100)
INCOMPLETE = 3


class FailureError(Exception):
    """A command failed, or a checker rejected a certificate."""


@dataclass
class Outcome:
    """`solved` is the solver's outcome as a race saves it, and `made` is the result of `certify`."""

    name: str
    solved: dict
    made: dict
    making: float
    checking: float = 0.0
    rests_on: tuple = ()
    is_portable: bool = False
    outside: str = ""

    @property
    def is_solved(self):
        return self.solved["solved"]

    @property
    def solving(self):
        return self.solved["seconds"]

    @property
    def stats(self):
        return self.made["stats"]

    @property
    def bound_share(self):
        """The certified bound over the solver's."""
        ours, theirs = (Fraction(str(result["lower_bound"] or 0)) for result in (self.made, self.solved))
        return ours / theirs if theirs else 1

    def cells(self):
        stats = self.stats
        value = next(
            (self.made[key] for key in ("missed", "cost", "size") if self.made.get(key) is not None), ""
        )
        if "claim" not in stats:
            return [self.name, f"{self.solving:.2f}", "none", *[""] * (len(COLUMNS) - 3)]
        claim = f"{stats['claim']} {value}"
        if stats["claim"] == "bounded":
            claim = f"{self.made['lower_bound']} to {value} (`solve`: {self.solved['lower_bound']})"
        seconds = self.making, self.checking, stats["proving_cpu_seconds"], stats["checking_cpu_seconds"]
        figures = f"{stats['bytes'] / 1000:,.0f}", *(f"{s:.2f}" for s in seconds)
        trust = ", ".join(self.rests_on), "yes" if self.is_portable else "no", self.outside
        return [self.name, f"{self.solving:.2f}", claim, *figures, *trust]


def is_final(result):
    return "stopped" not in result["stats"]


def fairsuite(*arguments):
    start = time.monotonic()
    command = [sys.executable, "-m", "fairsuite", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 3):
        raise FailureError(f"{' '.join(command)} exited {done.returncode}: {done.stdout}{done.stderr}")
    return done.stdout, time.monotonic() - start


def outside_opinion(path, folder, proof, limit):
    """The word "whole" if the stand-alone checker and another program confirm all, or what is lacking."""
    checkers = [(command, success) for command, success in OUTSIDE.get(proof, ()) if shutil.which(command[0])]
    prefixes = ["", "reach-"] if any(folder.glob("reach-*")) else [""]
    options = {"capture_output": True, "text": True, "timeout": limit, "check": False}
    try:
        alone = subprocess.run([sys.executable, STANDALONE, path, folder], **options)
        if alone.returncode not in (0, INCOMPLETE):
            raise FailureError(f"the stand-alone checker rejects it:\n{alone.stdout}{alone.stderr}")
        for (command, success), prefix in itertools.product(checkers, prefixes):
            output = subprocess.run([word.format(prefix) for word in command], cwd=folder, **options).stdout
            if success not in output:
                raise FailureError(f"{command[0]} rejects it:\n{output}")
    except subprocess.TimeoutExpired:
        return "out of time"
    if proof and not checkers:
        return "no program on PATH"
    return "whole" if alone.returncode == 0 or proof == "drat" else "in part"


def raced(files):
    """fairsuite's outcome for each instance of some saved races, by name."""
    saved = [json.loads(file.read_text(encoding="utf-8")) for file in files]
    return {name: row["fairsuite"] for race in saved for name, row in race.get("outcomes", race).items()}


def solve(path, options):
    flags = ["--json", "--solver", options.solver, "--time-limit", options.solve_limit]
    output, seconds = fairsuite("solve", path, *flags)
    result = json.loads(output)
    return {"solved": is_final(result), "seconds": seconds, "lower_bound": result["lower_bound"]}


def measure(path, solved, scratch, options):
    flags = ["--json", "--solver", options.solver, "--time-limit", options.limit, "--proof", options.proof]
    flags += [] if solved["solved"] else ["--bound"]
    folder = scratch / "certificate"
    output, making = fairsuite("certify", path, "--out", folder, *flags)
    outcome = Outcome(path.stem, solved, json.loads(output), making)
    if folder.exists():
        output, outcome.checking = fairsuite("verify", path, folder, "--json")
        outcome.rests_on = tuple(json.loads(output)["rests_on"])
        outcome.outside = outside_opinion(path, folder, outcome.stats["proof"], options.outside_limit)
        outcome.is_portable = not outcome.rests_on
    if outcome.is_solved and outcome.rests_on:
        output, _ = fairsuite("certify", path, "--out", scratch / "portable", "--portable", *flags)
        outcome.is_portable = is_final(json.loads(output))
    return outcome


def report(title, outcomes, holds):
    missed = [outcome.name for outcome in outcomes if not holds(outcome)]
    count = len(outcomes) - len(missed)
    share = f" ({count / len(outcomes):.1%})" if outcomes else ""
    but = f"; not {', '.join(missed)}" if missed else ""
    print(f"- {title}: {count} of {len(outcomes)}{share}{but}")


def summarize(outcomes, limit):
    solved = [o for o in outcomes if o.is_solved]
    proofs = [o for o in outcomes if o.stats.get("proof")]
    report(
        f"Solved in {QUICK_TO_SOLVE} s, and certified within {QUICK_TO_CERTIFY} s",
        [o for o in solved if o.solving <= QUICK_TO_SOLVE],
        lambda o: is_final(o.made) and o.making <= QUICK_TO_CERTIFY,
    )
    report(f"Solved, and certified within {limit:g} s", solved, lambda o: is_final(o.made))
    report(f"Solved, and certified within {limit:g} s with `--portable`", solved, lambda o: o.is_portable)
    report(
        "Checked in no more time than proved",
        proofs,
        lambda o: o.stats["checking_cpu_seconds"] <= o.stats["proving_cpu_seconds"],
    )
    report(
        "Open, with a checked bound within 1% of the solver's",
        [o for o in outcomes if not o.is_solved],
        lambda o: "claim" in o.stats and o.bound_share >= CLOSE,
    )
    report(
        "Proofs checked whole by the stand-alone checker with viprchk", proofs, lambda o: o.outside == "whole"
    )
    report("Proofs with no row that stands for an argument", proofs, lambda o: not o.rests_on)
    if times := [o.making for o in solved if is_final(o.made)]:
        print(
            f"- `certify` took {statistics.median(times):.2f} s in the median, and {max(times):.1f} s at most"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="+", help="each holds instance files, *.json")
    parser.add_argument("--limit", type=float, default=60, help="seconds for each certificate")
    parser.add_argument(
        "--solve-limit", type=float, default=30, help="seconds after which an instance is open"
    )
    parser.add_argument("--outside-limit", type=float, default=60, help="seconds for each outside checker")
    parser.add_argument(
        "--skip-open", action="store_true", help="leave out the instances that are not solved"
    )
    parser.add_argument(
        "--race",
        type=Path,
        nargs="+",
        default=[],
        metavar="FILE",
        help="what `race.py --save` wrote; its instances are not solved again",
    )
    parser.add_argument("--jobs", type=int, default=1, help="how many instances are measured at once")
    parser.add_argument("--proof", default="auto")
    parser.add_argument("--solver", default="auto")
    parser.add_argument("--only", action="append", metavar="PATTERN", help="such as '*polbooks*'; repeatable")
    options = parser.parse_args()
    paths = {
        path
        for folder in options.folders
        for name in options.only or ["*"]
        for path in folder.glob(f"{name}.json")
    }
    print(f"| {' | '.join(COLUMNS)} |\n|---|--:|---|{'--:|' * 5}{'---|' * 3}")
    known = raced(options.race)
    failures = []

    def attempt(path):
        try:
            solved = known.get(path.stem) or solve(path, options)
            if solved["solved"] or not options.skip_open:
                with tempfile.TemporaryDirectory() as scratch:
                    return measure(path, solved, Path(scratch), options)
        except FailureError as error:
            failures.append(f"{path}: {error}")
        return None

    outcomes = []
    with ThreadPoolExecutor(options.jobs) as pool:
        for outcome in filter(None, pool.map(attempt, sorted(paths))):
            outcomes.append(outcome)
            print(f"| {' | '.join(outcome.cells())} |", flush=True)
    print()
    summarize(outcomes, options.limit)
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    main()
