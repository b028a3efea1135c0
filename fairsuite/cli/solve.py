"""`fairsuite solve`."""

import json
from collections.abc import Callable
from typing import Any

import click

from fairsuite.cli import exits
from fairsuite.cli.display import describe, live_bounds
from fairsuite.cli.help import Section, option, subcommand
from fairsuite.cli.inputs import takes_instance
from fairsuite.cli.options import own_options, seed_option, solver_option, threads_option, time_limit_option
from fairsuite.formats.io.atomic import check_writable
from fairsuite.formats.stored.documents import check_json_suffix
from fairsuite.formats.stored.result_json import result_to_json, write_result
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import percentage
from fairsuite.model.result import Result
from fairsuite.running.advice import advise
from fairsuite.running.keywords import SolverName
from fairsuite.running.solve import solve


@subcommand(
    "solve",
    "examples/friends.csv --colors examples/people.csv --color-by team --within 20% --rounded",
    "examples/friends.csv --colors examples/people.csv --color-by team --problem ds --choose 4 --rounded",
)
@time_limit_option("Seconds, reading included.")
@option("--out", metavar="FILE", help="Also write the result (.json), or a row for each vertex (.csv).")
@option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
@takes_instance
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
    out: str | None,
) -> None:
    """Find a fair solution, or prove that there is none."""
    if list_all or limit is not None:
        from fairsuite.cli.solve_all import print_solutions

        if not list_all or any((gap, start, td, options, out)):
            raise click.UsageError(
                "--limit needs --all, which takes no --gap, --start, --td, --option or --out"
            )
        raise SystemExit(print_solutions(load(), limit, as_json, solver, seconds_left(), seed, threads))
    if out is not None:
        check_writable(out)
        if not _is_table(out):
            check_json_suffix(out, " or .csv")
    ratio = None if gap is None else percentage(gap, "--gap")
    if td is not None and solver != "treewidth":
        raise click.UsageError("--td goes with --solver treewidth")
    instance = load()
    if td is not None:
        from fairsuite.formats.pace_td import read_decomposition

        options["decomposition"] = read_decomposition(td, instance.graph)
    with live_bounds() as hear:
        result = solve(
            instance,
            solver,
            time_limit=seconds_left(),
            seed=seed,
            threads=threads,
            on_progress=hear,
            start=None if start is None else _read_start(start, instance),
            gap=ratio,
            **options,
        )
    try:
        if out is not None:
            _write(instance, result, out)
    finally:
        if as_json:
            click.echo(json.dumps(result_to_json(result)))
        else:
            click.echo(describe(instance, result, advise(instance, result, seconds_left(), seed)))
    good_enough = result.final or result.stats.get("stopped") == "gap"
    raise SystemExit(exits.OK if good_enough else exits.STOPPED)


def _read_start(path: str, instance: Instance) -> tuple[str, ...]:
    from fairsuite.formats.stored.answers import read_answer

    if (solution := read_answer(path, instance.graph, instance.problem).solution) is None:
        raise InputError(f"--start: {path} holds no solution")
    return solution


def _is_table(path: str) -> bool:
    return path.lower().endswith(".csv")


def _write(instance: Instance, result: Result, path: str) -> None:
    if _is_table(path):
        from fairsuite.formats.stored.result_table import write_result_table

        write_result_table(instance, result, path)
    else:
        write_result(result, path)
