"""`fairsuite solve`."""

import json
from collections.abc import Callable
from typing import Any

import click

from fairsuite.cli import exits
from fairsuite.cli.display import describe, live_bounds
from fairsuite.cli.help import Section, option, subcommand
from fairsuite.cli.inputs import read_solution, takes_instance
from fairsuite.cli.options import (
    annotate_option,
    out_option,
    own_options,
    seed_option,
    solver_option,
    threads_option,
    time_limit_option,
)
from fairsuite.cli.solve_files import ResultFiles
from fairsuite.formats.stored.result_json import result_to_json
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import percentage
from fairsuite.running.advice import advise
from fairsuite.running.keywords import SolverName
from fairsuite.running.solve import solve


@subcommand(
    "solve",
    "examples/friends.csv --colors examples/people.csv --color-by team --within 20% --rounded",
    "examples/friends.csv --colors examples/people.csv --color-by team --problem ds --choose 4 --rounded",
)
@time_limit_option("Seconds, reading included.")
@out_option("the result")
@option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
@takes_instance
@annotate_option
@option(
    "--all",
    "list_all",
    is_flag=True,
    help="List the optimal solutions, or all under a budget.",
    section=Section.OUTPUT,
)
@option(
    "--limit",
    type=click.IntRange(min=0),
    metavar="N",
    help="With --all, list at most N.",
    section=Section.OUTPUT,
)
@solver_option("The fast engine, one of the paper's algorithms, or an oracle.")
@seed_option
@threads_option
@option(
    "--gap", metavar="G", help="Stop once the bound is this near, such as 0.01 or 1%.", section=Section.SEARCH
)
@option(
    "--start",
    metavar="FILE",
    help="A fair solution to improve on, in any form that verify reads.",
    section=Section.SEARCH,
)
@option(
    "--td", metavar="FILE", help="A PACE tree decomposition for the solver treewidth.", section=Section.SEARCH
)
@own_options("One of the solver's own options.")
def command(
    load: Callable[[], Instance],
    as_json: bool,
    list_all: bool,
    limit: int | None,
    solver: SolverName,
    seconds_left: Callable[[], float | None],
    seed: int,
    threads: int | None,
    gap: str | None,
    start: str | None,
    td: str | None,
    options: dict[str, Any],
    targets: tuple[str, ...],
    copies: tuple[str, ...],
) -> None:
    """Find a fair solution, or prove that there is none."""
    if limit is not None and not list_all:
        raise click.UsageError("--limit needs --all")
    for flag, value in (("--gap", gap), ("--start", start), ("--td", td), ("--option", options)):
        if list_all and value:
            raise click.UsageError(f"--all takes no {flag}")
    files = ResultFiles(targets, copies, is_list=list_all)
    files.check()
    ratio = None if gap is None else percentage(gap, "--gap")
    if td is not None and solver != "treewidth":
        raise click.UsageError("--td goes with --solver treewidth")
    instance = load()
    files.check(instance)

    def search_seconds() -> float | None:
        left = seconds_left()
        return None if left is None else max(left - files.seconds(instance), 0.0)

    if list_all:
        from fairsuite.cli.solve_all import print_solutions
        from fairsuite.optima.enumeration import solutions

        listed = solutions(
            instance, limit, solver=solver, time_limit=search_seconds(), seed=seed, threads=threads
        )
        raise SystemExit(print_solutions(instance, listed, as_json, targets, copies))
    if td is not None:
        from fairsuite.formats.pace_td import read_decomposition

        options["decomposition"] = read_decomposition(td, instance.graph)
    with live_bounds() as hear:
        result = solve(
            instance,
            solver,
            time_limit=search_seconds(),
            seed=seed,
            threads=threads,
            on_progress=hear,
            start=None if start is None else read_solution(start, instance),
            gap=ratio,
            **options,
        )
    advice = advise(instance, result, search_seconds(), seed) if files.has_page or not as_json else []
    try:
        files.write(instance, result, advice)
    finally:
        click.echo(json.dumps(result_to_json(result)) if as_json else describe(instance, result, advice))
    good_enough = result.final or result.stats.get("stopped") == "gap"
    raise SystemExit(exits.OK if good_enough else exits.STOPPED)
